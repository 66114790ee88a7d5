/* weakscat.bem._kernel: checks the arrays that Python passes, and calls the C core. */
#include <Python.h>
#include <string.h>

#include "influence.h"

static const struct variant *variants[3];
static int variant_count;

enum { ANY = -1, MAX_ARRAYS = 6, MAX_THREADS = 1024 };

struct borrowed {
    Py_buffer views[MAX_ARRAYS];
    int is_output[MAX_ARRAYS];
    int count;
};

static int overlap(const Py_buffer *a, const Py_buffer *b)
{
    const uintptr_t x = (uintptr_t)a->buf, y = (uintptr_t)b->buf;
    return x < y + (uintptr_t)b->len && y < x + (uintptr_t)a->len;
}

/* Borrows a contiguous array of the given type and shape, and fills in the extents that are ANY.
 * An output may share no memory with another array: it could overwrite indices already checked.
 * Returns NULL, with an error set, if this array or an earlier one is unfit. */
static void *borrow(struct borrowed *held, PyObject *array, const char *name, const char *format,
                    int flags, int rank, Py_ssize_t shape[])
{
    Py_buffer *view = &held->views[held->count];
    if (PyErr_Occurred())
        return NULL;
    if (PyObject_GetBuffer(array, view, flags | PyBUF_C_CONTIGUOUS | PyBUF_FORMAT)) {
        PyErr_Clear();
        return PyErr_Format(PyExc_TypeError, "%s must be a %sC-contiguous array", name, flags ? "writable " : "");
    }
    held->is_output[held->count++] = flags == PyBUF_WRITABLE;
    if ((uintptr_t)view->buf % (*format == 'd' ? sizeof(double) : sizeof(float)))
        return PyErr_Format(PyExc_ValueError, "%s is not aligned in memory", name);
    if (!view->format || strcmp(view->format, format) || view->ndim != rank)
        return PyErr_Format(PyExc_TypeError, "%s needs %d dimensions and type code '%s'", name, rank, format);
    for (int axis = 0; axis < rank; axis++) {
        if (view->shape[axis] == 0 || view->shape[axis] > INT32_MAX
            || (shape[axis] != ANY && shape[axis] != view->shape[axis]))
            return PyErr_Format(PyExc_ValueError, "%s has the wrong extent on axis %d", name, axis);
        shape[axis] = view->shape[axis];
    }
    for (int i = 0; i < held->count - 1; i++)
        if ((flags || held->is_output[i]) && overlap(view, &held->views[i]))
            return PyErr_Format(PyExc_ValueError, "%s shares memory with another array", name);
    return view->buf;
}

static void give_back(struct borrowed *held)
{
    while (held->count)
        PyBuffer_Release(&held->views[--held->count]);
}

static void require(int condition, const char *message)
{
    if (!condition && !PyErr_Occurred())
        PyErr_SetString(PyExc_ValueError, message);
}

static int all_below(const int32_t *indices, Py_ssize_t count, Py_ssize_t limit)
{
    int fit = 1;
    for (Py_ssize_t i = 0; indices && i < count; i++)
        fit &= (indices[i] >= 0) & (indices[i] < limit);
    return fit;
}

static const struct variant *choose(const char *name, int threads)
{
    require(threads >= 1 && threads <= MAX_THREADS, "threads must be from 1 to 1024");
    for (int i = 0; i < variant_count; i++)
        if (!strcmp(variants[i]->name, name))
            return variants[i];
    require(0, "this processor cannot run that variant of the kernel");
    return NULL;
}

static PyObject *py_assemble(PyObject *Py_UNUSED(module), PyObject *args)
{
    PyObject *targets, *points, *triangles, *columns, *single_layer, *double_layer;
    struct assembly job = {0};
    struct mesh mesh;
    const char *name;
    int threads, failed = 0;
    if (!PyArg_ParseTuple(args, "OOOOOO(ff)si", &targets, &points, &triangles, &columns, &single_layer,
                          &double_layer, &job.exact_reach, &job.quadrupole_reach, &name, &threads))
        return NULL;
    const struct variant *variant = choose(name, threads);

    struct borrowed held = {.count = 0};
    Py_ssize_t images[] = {ANY, ANY, 3}, nodes[] = {ANY, 3}, panels[] = {ANY, 3};
    job.targets = borrow(&held, targets, "targets", "d", 0, 3, images);
    mesh.points = borrow(&held, points, "points", "d", 0, 2, nodes);
    mesh.triangles = borrow(&held, triangles, "triangles", "i", 0, 2, panels);
    mesh.columns = borrow(&held, columns, "columns", "i", 0, 1, nodes);
    Py_ssize_t layer[] = {tiles_of(images[1]), ANY, TILE};
    if (single_layer != Py_None)
        job.single_layer = borrow(&held, single_layer, "single_layer", "f", PyBUF_WRITABLE, 3, layer);
    if (double_layer != Py_None)
        job.double_layer = borrow(&held, double_layer, "double_layer", "f", PyBUF_WRITABLE, 3, layer);
    job.image_count = (int)images[0];
    job.target_count = images[1];
    job.column_count = layer[1];
    mesh.node_count = nodes[0];
    mesh.triangle_count = panels[0];
    require(images[0] <= MAX_IMAGES, "targets has more than four images");
    require(single_layer != Py_None || double_layer != Py_None, "there is no layer to fill");
    require(job.exact_reach >= 1 && job.quadrupole_reach >= job.exact_reach, "reaches must rise from 1");
    require(all_below((const int32_t *)mesh.triangles, 3 * panels[0], nodes[0]), "triangles names a missing point");
    require(all_below(mesh.columns, nodes[0], layer[1]), "columns names a missing column");

    int64_t work[RULES] = {0};
    if (!PyErr_Occurred()) {
        Py_BEGIN_ALLOW_THREADS
        failed = assemble(variant, &job, &mesh, threads, work);
        Py_END_ALLOW_THREADS
    }
    give_back(&held);
    if (failed || PyErr_Occurred())
        return failed ? PyErr_NoMemory() : NULL;
    return Py_BuildValue("LLL", (long long)work[EXACT], (long long)work[QUADRUPOLE], (long long)work[MONOPOLE]);
}

static PyObject *py_multiply(PyObject *Py_UNUSED(module), PyObject *args)
{
    PyObject *matrix, *vector, *product;
    const char *name;
    double factor;
    int threads, failed = 0;
    if (!PyArg_ParseTuple(args, "OOdOsi", &matrix, &vector, &factor, &product, &name, &threads))
        return NULL;
    const struct variant *variant = choose(name, threads);

    struct borrowed held = {.count = 0};
    Py_ssize_t rows[] = {ANY}, columns[] = {ANY};
    const double *factors = borrow(&held, vector, "vector", "d", 0, 1, columns);
    double *sums = borrow(&held, product, "product", "d", PyBUF_WRITABLE, 1, rows);
    Py_ssize_t shape[] = {tiles_of(rows[0]), columns[0], TILE};
    const float *tiles = borrow(&held, matrix, "matrix", "f", 0, 3, shape);
    if (!PyErr_Occurred()) {
        Py_BEGIN_ALLOW_THREADS
        failed = multiply(variant, tiles, rows[0], columns[0], factors, factor, sums, threads);
        Py_END_ALLOW_THREADS
    }
    give_back(&held);
    if (failed || PyErr_Occurred())
        return failed ? PyErr_NoMemory() : NULL;
    Py_RETURN_NONE;
}

static PyObject *py_variants(PyObject *Py_UNUSED(module), PyObject *Py_UNUSED(args))
{
    const char *names[3] = {NULL};
    for (int i = 0; i < variant_count; i++)
        names[i] = variants[i]->name;
    const char *formats[] = {"(s)", "(ss)", "(sss)"};
    return Py_BuildValue(formats[variant_count - 1], names[0], names[1], names[2]);
}

static PyMethodDef methods[] = {
    {"assemble", py_assemble, METH_VARARGS, "Fill the single and double layers; count the work."},
    {"multiply", py_multiply, METH_VARARGS, "product += factor * matrix @ vector"},
    {"variants", py_variants, METH_NOARGS, "The builds that this processor runs, fastest first."},
    {NULL, NULL, 0, NULL},
};

static struct PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "_kernel", .m_methods = methods};

PyMODINIT_FUNC PyInit__kernel(void)
{
    variant_count = usable_variants(variants);
    PyObject *module = PyModule_Create(&definition);
#ifdef _OPENMP
    PyObject *openmp = Py_True;
#else
    PyObject *openmp = Py_False;
#endif
    if (module && (PyModule_AddIntMacro(module, TILE) || PyModule_AddObjectRef(module, "OPENMP", openmp)))
        Py_CLEAR(module);
    return module;
}
