#include "arrays.h"

#include <string.h>

static const struct {
    const char *name, *codes; /* in NumPy, and in the buffer protocol */
    size_t size, alignment;
} types[TYPES] = {
    {"float64", "d", 8, 8}, {"float32", "f", 4, 4}, {"complex128", "Z", 16, 8},
    {"int64", "lq", 8, 8},  {"int32", "il", 4, 4},  {"bool", "?", 1, 1},
};

enum { FORMAT, SHAPE, STARTS, INDICES, VALUES, ATTRIBUTES };
static PyObject *zeros, *asarray, *dtypes[TYPES], *attributes[ATTRIBUTES];

int prepare_arrays(void)
{
    const char *names[ATTRIBUTES] = {"format", "shape", "indptr", "indices", "data"};
    PyObject *numpy = PyImport_ImportModule("numpy");
    bool found = numpy && (zeros = PyObject_GetAttrString(numpy, "zeros"))
                 && (asarray = PyObject_GetAttrString(numpy, "asarray"));
    for (int type = 0; found && type < TYPES; type++)
        found = (dtypes[type] = PyObject_CallMethod(numpy, "dtype", "s", types[type].name));
    for (int i = 0; found && i < ATTRIBUTES; i++)
        found = (attributes[i] = PyUnicode_InternFromString(names[i]));
    Py_XDECREF(numpy);
    return found ? 0 : -1;
}

/* Fills `view` if the array can be used as it is. */
static bool view_if_fit(PyObject *array, Py_buffer *view, enum type type, enum access access)
{
    const int flags = PyBUF_C_CONTIGUOUS | PyBUF_FORMAT | (access == WRITE ? PyBUF_WRITABLE : 0);
    if (PyObject_GetBuffer(array, view, flags)) {
        PyErr_Clear();
        return false;
    }
    if (view->format && view->format[0] && strchr(types[type].codes, view->format[0])
        && (size_t)view->itemsize == types[type].size
        && (uintptr_t)view->buf % types[type].alignment == 0)
        return true;
    PyBuffer_Release(view);
    return false;
}

/* Fills `view` from a copy. It is never made by dropping a fraction or an imaginary part. */
static bool view_of_copy(PyObject *object, Py_buffer *view, enum type type)
{
    PyObject *array = PyObject_CallFunctionObjArgs(asarray, object, NULL);
    PyObject *copy = array ? PyObject_CallMethod(array, "astype", "Oss", dtypes[type], "C", "same_kind") : NULL;
    const bool fit = copy && view_if_fit(copy, view, type, READ);
    Py_XDECREF(array);
    Py_XDECREF(copy);
    return fit;
}

static bool overlap(const Py_buffer *a, const Py_buffer *b)
{
    const uintptr_t x = (uintptr_t)a->buf, y = (uintptr_t)b->buf;
    return a->len && b->len && x < y + (uintptr_t)b->len && y < x + (uintptr_t)a->len;
}

void *borrow(struct call *call, PyObject *array, const char *name, enum type type,
             enum access access, int rank, extent shape[])
{
    require(call->count < MOST_ARRAYS, "a call holds too many arrays");
    if (PyErr_Occurred())
        return NULL;
    Py_buffer *view = &call->views[call->count];
    if (!view_if_fit(array, view, type, access) && (access == WRITE || !view_of_copy(array, view, type))) {
        if (PyErr_Occurred() && !PyErr_ExceptionMatches(PyExc_TypeError))
            return NULL;
        return PyErr_Format(PyExc_TypeError, "%s must be %s array of %s", name,
                            access == WRITE ? "a writable, aligned and C-contiguous" : "an", types[type].name);
    }
    call->written[call->count++] = access == WRITE;
    if (view->ndim != rank)
        return PyErr_Format(PyExc_TypeError, "%s needs %d dimensions", name, rank);
    for (int axis = 0; axis < rank; axis++)
        if ((shape[axis] = view->shape[axis]) > INT32_MAX)
            return PyErr_Format(PyExc_ValueError, "%s is too long on axis %d", name, axis);
    /* Writing to it could otherwise change indices that have been checked already. */
    for (int i = 0; i < call->count - 1; i++)
        if ((access == WRITE || call->written[i]) && overlap(view, &call->views[i]))
            return PyErr_Format(PyExc_ValueError, "%s shares memory with another array", name);
    return view->buf;
}

void *create(struct call *call, PyObject **array, enum type type, int rank, const extent shape[])
{
    require(call->count < MOST_ARRAYS, "a call holds too many arrays");
    PyObject *extents = PyErr_Occurred() ? NULL : PyTuple_New(rank);
    for (int axis = 0; extents && axis < rank; axis++)
        PyTuple_SetItem(extents, axis, PyLong_FromSsize_t(shape[axis]));
    *array = PyErr_Occurred() ? NULL : PyObject_CallFunctionObjArgs(zeros, extents, dtypes[type], NULL);
    const bool made = *array && !PyObject_GetBuffer(*array, &call->views[call->count], PyBUF_WRITABLE);
    Py_XDECREF(extents);
    Py_XDECREF(*array); /* the view keeps it */
    if (!made)
        return NULL;
    call->written[call->count] = false;
    return call->views[call->count++].buf;
}

static PyObject *attribute(PyObject *object, int number)
{
    return PyErr_Occurred() ? NULL : PyObject_GetAttr(object, attributes[number]);
}

struct sparse borrow_sparse(struct call *call, PyObject *matrix, const char *name)
{
    struct sparse sparse = {0};
    PyObject *parts[ATTRIBUTES];
    for (int i = 0; i < ATTRIBUTES; i++)
        parts[i] = attribute(matrix, i);
    if (!PyErr_Occurred() && (!PyUnicode_Check(parts[FORMAT]) || PyUnicode_CompareWithASCIIString(parts[FORMAT], "csr")))
        PyErr_Format(PyExc_TypeError, "%s must be stored by rows, as a csr_array", name);
    if (!PyErr_Occurred())
        PyArg_ParseTuple(parts[SHAPE], "nn", &sparse.rows, &sparse.columns);
    extent starts = 0, indices = 0, values = 0;
    sparse.starts = borrow(call, parts[STARTS], name, INT32, READ, 1, &starts);
    sparse.indices = borrow(call, parts[INDICES], name, INT32, READ, 1, &indices);
    sparse.values = borrow(call, parts[VALUES], name, FLOAT64, READ, 1, &values);
    if (!PyErr_Occurred()
        && !(sparse.rows >= 0 && starts == sparse.rows + 1 && indices == values
             && all_below(sparse.starts, starts, values + 1) && all_below(sparse.indices, indices, sparse.columns)))
        PyErr_Format(PyExc_ValueError, "%s is a damaged sparse matrix", name);
    for (int i = 0; i < ATTRIBUTES; i++)
        Py_XDECREF(parts[i]);
    return sparse;
}

void require(bool condition, const char *message)
{
    if (!condition && !PyErr_Occurred())
        PyErr_SetString(PyExc_ValueError, message);
}

void require_shape(const char *name, int rank, const extent found[], const extent wanted[])
{
    for (int axis = 0; axis < rank; axis++)
        if (found[axis] != wanted[axis] && !PyErr_Occurred())
            PyErr_Format(PyExc_ValueError, "%s has the wrong extent on axis %d: %zd, not %zd", name,
                         axis, found[axis], wanted[axis]);
}

/* An index is out of range if it, or its distance below the last one, has the sign bit set. */
void require_indices(const char *name, const int64_t *indices, extent count, extent limit)
{
    if (PyErr_Occurred() || !indices)
        return;
    uint64_t signs = 0;
    for (extent i = 0; i < count; i++)
        signs |= (uint64_t)indices[i] | ((uint64_t)(limit - 1) - (uint64_t)indices[i]);
    if (signs >> 63)
        PyErr_Format(PyExc_ValueError, "%s holds an index that is out of range", name);
}

bool all_below(const int32_t *indices, extent count, extent limit)
{
    uint32_t signs = 0;
    for (extent i = 0; indices && i < count; i++)
        signs |= (uint32_t)indices[i] | ((uint32_t)(limit - 1) - (uint32_t)indices[i]);
    return !(signs >> 31);
}

double as_double(PyObject *number) { return PyErr_Occurred() ? 0 : PyFloat_AsDouble(number); }
int64_t as_int64_t(PyObject *number) { return PyErr_Occurred() ? 0 : PyLong_AsLongLong(number); }
bool as_bool(PyObject *flag) { return !PyErr_Occurred() && PyObject_IsTrue(flag) > 0; }

PyObject *end_call(struct call *call, PyObject *result)
{
    while (call->count)
        PyBuffer_Release(&call->views[--call->count]);
    return result;
}
