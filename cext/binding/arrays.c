#include "arrays.h"

#define NPY_NO_DEPRECATED_API NPY_2_0_API_VERSION
#include <numpy/arrayobject.h>

static const struct {
    const char *name;
    int number;
} types[TYPES] = {
    {"float64", NPY_FLOAT64}, {"float32", NPY_FLOAT32}, {"complex128", NPY_COMPLEX128},
    {"int64", NPY_INT64},     {"int32", NPY_INT32},     {"bool", NPY_BOOL},
};

enum { FORMAT, SHAPE, STARTS, INDICES, VALUES, ATTRIBUTES };
static PyObject *attributes[ATTRIBUTES];
static PyArray_Descr *dtypes[TYPES];

int prepare_arrays(void)
{
    const char *names[ATTRIBUTES] = {"format", "shape", "indptr", "indices", "data"};
    bool found = PyArray_ImportNumPyAPI() == 0;
    for (int type = 0; found && type < TYPES; type++)
        found = (dtypes[type] = PyArray_DescrFromType(types[type].number));
    for (int i = 0; found && i < ATTRIBUTES; i++)
        found = (attributes[i] = PyUnicode_InternFromString(names[i]));
    return found ? 0 : -1;
}

static PyArray_Descr *new_dtype(enum type type) { return (PyArray_Descr *)Py_NewRef((PyObject *)dtypes[type]); }

static bool is_fit(PyObject *object, enum type type, enum access access)
{
    PyArrayObject *array = (PyArrayObject *)object;
    return PyArray_Check(object) && PyArray_CHKFLAGS(array, access == WRITE ? NPY_ARRAY_CARRAY : NPY_ARRAY_CARRAY_RO)
           && (PyArray_DESCR(array) == dtypes[type] || PyArray_EquivTypes(PyArray_DESCR(array), dtypes[type]));
}

/* A copy is never made by dropping a fraction or an imaginary part. */
static PyObject *fit_copy(PyObject *object, enum type type)
{
    PyArrayObject *array = (PyArrayObject *)PyArray_FromAny(object, NULL, 0, 0, 0, NULL);
    PyObject *copy = NULL;
    if (array && PyArray_CanCastArrayTo(array, dtypes[type], NPY_SAME_KIND_CASTING))
        copy = PyArray_FromArray(array, new_dtype(type), NPY_ARRAY_CARRAY_RO | NPY_ARRAY_FORCECAST);
    Py_XDECREF((PyObject *)array);
    return copy;
}

static bool overlap(PyObject *first, PyObject *second)
{
    PyArrayObject *a = (PyArrayObject *)first, *b = (PyArrayObject *)second;
    const uintptr_t x = (uintptr_t)PyArray_DATA(a), y = (uintptr_t)PyArray_DATA(b);
    return x < y + (uintptr_t)PyArray_NBYTES(b) && y < x + (uintptr_t)PyArray_NBYTES(a)
           && PyArray_NBYTES(a) && PyArray_NBYTES(b);
}

void *borrow(struct call *call, PyObject *object, const char *name, enum type type,
             enum access access, int rank, extent shape[])
{
    require(call->count < MOST_ARRAYS, "a call holds too many arrays");
    if (PyErr_Occurred())
        return NULL;
    PyObject *held = is_fit(object, type, access) ? Py_NewRef(object) : access == READ ? fit_copy(object, type) : NULL;
    if (!held)
        return PyErr_Occurred() ? NULL : PyErr_Format(PyExc_TypeError, "%s must be %s array of %s", name,
                                                      access == WRITE ? "a writable, aligned and C-contiguous" : "an",
                                                      types[type].name);
    PyArrayObject *array = (PyArrayObject *)(call->arrays[call->count] = held);
    call->written[call->count++] = access == WRITE;
    if (PyArray_NDIM(array) != rank)
        return PyErr_Format(PyExc_TypeError, "%s needs %d dimensions", name, rank);
    for (int axis = 0; axis < rank; axis++)
        if ((shape[axis] = PyArray_DIM(array, axis)) > INT32_MAX)
            return PyErr_Format(PyExc_ValueError, "%s is too long on axis %d", name, axis);
    /* Writing to it could otherwise change indices that have been checked already. */
    for (int i = 0; i < call->count - 1; i++)
        if ((access == WRITE || call->written[i]) && overlap(held, call->arrays[i]))
            return PyErr_Format(PyExc_ValueError, "%s shares memory with another array", name);
    return PyArray_DATA(array);
}

void *create(struct call *call, PyObject **array, enum type type, int rank, const extent shape[])
{
    require(call->count < MOST_ARRAYS, "a call holds too many arrays");
    if (PyErr_Occurred() || !(*array = PyArray_Zeros(rank, shape, new_dtype(type), 0)))
        return NULL;
    call->written[call->count] = false;
    call->arrays[call->count++] = *array;
    return PyArray_DATA((PyArrayObject *)*array);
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
    sparse.entries = values;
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
        Py_DecRef(call->arrays[--call->count]);
    return result;
}
