/* weakscat.bem._kernel: checks the arrays that Python passes, and calls the C core. */
#include "plans.h"

#include <string.h>

static const struct variant *variants[3];
static int variant_count;

enum { MAX_ITERATIONS = 10000 };

static const struct variant *choose(const char *name, int threads)
{
    require(threads >= 1 && threads <= MAX_THREADS, "threads must be from 1 to 1024");
    for (int i = 0; i < variant_count; i++)
        if (!strcmp(variants[i]->name, name))
            return variants[i];
    require(false, "this processor cannot run that variant of the kernel");
    return NULL;
}

static void *plan_of(PyObject *capsule, const char *name)
{
    return PyErr_Occurred() ? NULL : PyCapsule_GetPointer(capsule, name);
}

static void *borrow_shaped(struct call *call, PyObject *array, const char *name, enum access access,
                           int rank, const extent shape[])
{
    extent found[3] = {0};
    void *data = borrow(call, array, name, FLOAT64, access, rank, found);
    require_shape(name, rank, found, shape);
    return data;
}

/* Takes new places for the meshes and the targets, and marks the blocks that they change. */
static void move(struct assembly *job, PyObject *new_targets, PyObject *new_points)
{
    struct call call;
    call.count = 0;
    require(PyList_Size(new_points) == job->mesh_count, "each mesh needs its points");
    for (extent m = 0; m < job->mesh_count && !PyErr_Occurred(); m++) {
        struct sources *mesh = &job->meshes[m];
        const size_t bytes = (size_t)mesh->node_count * sizeof *mesh->points;
        const void *points = borrow_shaped(&call, PyList_GetItem(new_points, m), "points", READ, 2, (extent[]){mesh->node_count, 3});
        if (!PyErr_Occurred() && (mesh->has_moved = !job->is_assembled || memcmp(mesh->points, points, bytes)))
            memcpy(mesh->points, points, bytes);
        end_call(&call, NULL);
    }
    double(*targets)[3] = borrow_shaped(&call, new_targets, "targets", READ, 3, (extent[]){job->image_count, job->row_count, 3});
    for (extent b = 0; b < job->block_count && !PyErr_Occurred(); b++) {
        struct block *block = &job->blocks[b];
        block->has_moved = block->sources->has_moved;
        for (extent image = block->first_image; image < block->first_image + block->image_count; image++) {
            const extent first = image * job->row_count + block->first_row;
            block->has_moved = block->has_moved || memcmp(job->targets + first, targets + first, (size_t)block->row_count * sizeof *targets);
        }
    }
    if (!PyErr_Occurred())
        memcpy(job->targets, targets, (size_t)(job->image_count * job->row_count) * sizeof *targets);
    job->is_assembled = false;
    end_call(&call, NULL);
}

static PyObject *py_assemble(PyObject *Py_UNUSED(module), PyObject *arguments)
{
    PyObject *plan, *targets, *points;
    float reaches[2];
    const char *name;
    int threads, failed;
    if (!PyArg_ParseTuple(arguments, "OOO!(ff)si", &plan, &targets, &PyList_Type, &points, &reaches[0],
                          &reaches[1], &name, &threads))
        return NULL;
    const struct variant *variant = choose(name, threads);
    require(reaches[0] >= 1 && reaches[1] >= reaches[0], "reaches must rise from 1");
    struct assembly *job = plan_of(plan, ASSEMBLY);
    if (job)
        move(job, targets, points);
    if (PyErr_Occurred())
        return NULL;
    int64_t work[RULES] = {0};
    Py_BEGIN_ALLOW_THREADS
    failed = assemble(variant, job, reaches, threads, work);
    Py_END_ALLOW_THREADS
    if (failed)
        return PyErr_NoMemory();
    return Py_BuildValue("LLL", (long long)work[EXACT], (long long)work[QUADRUPOLE], (long long)work[MONOPOLE]);
}

static PyObject *py_apply(PyObject *Py_UNUSED(module), PyObject *arguments)
{
    PyObject *plan, *given, *result;
    const char *name;
    int threads, failed;
    if (!PyArg_ParseTuple(arguments, "OOsi", &plan, &given, &name, &threads))
        return NULL;
    const struct variant *variant = choose(name, threads);
    const struct operator *operator = plan_of(plan, OPERATOR);
    if (!operator)
        return NULL;
    struct call call;
    call.count = 0;
    const double *argument = borrow_shaped(&call, given, "argument", READ, 1, &operator->inputs);
    double *values = create(&call, &result, FLOAT64, 1, &operator->outputs);
    if (PyErr_Occurred())
        return end_call(&call, NULL);
    Py_BEGIN_ALLOW_THREADS
    failed = apply(variant, operator, argument, values, threads);
    Py_END_ALLOW_THREADS
    return end_call(&call, failed ? PyErr_NoMemory() : Py_NewRef(result));
}

static PyObject *py_gmres(PyObject *Py_UNUSED(module), PyObject *arguments)
{
    PyObject *plans[2], *given, *guess, *left;
    double goal;
    const char *name;
    int most_iterations, threads, iterations;
    if (!PyArg_ParseTuple(arguments, "OOOOdisi", &plans[0], &plans[1], &given, &guess, &goal, &most_iterations, &name, &threads))
        return NULL;
    const struct variant *variant = choose(name, threads);
    require(most_iterations >= 0 && most_iterations <= MAX_ITERATIONS, "iterations must be from 0 to 10000");
    const struct operator *matrix = plan_of(plans[0], OPERATOR), *preconditioner = plan_of(plans[1], OPERATOR);
    if (!preconditioner)
        return NULL;
    const extent size = matrix->outputs;
    require(size > 0 && matrix->inputs == size && preconditioner->inputs == size && preconditioner->outputs == size,
            "both operators must be square, and of one size");
    struct call call;
    call.count = 0;
    const double *right_side = borrow_shaped(&call, given, "right_side", READ, 1, &size);
    double *solution = borrow_shaped(&call, guess, "solution", WRITE, 1, &size);
    double *residual = create(&call, &left, FLOAT64, 1, &size);
    if (PyErr_Occurred())
        return end_call(&call, NULL);
    Py_BEGIN_ALLOW_THREADS
    iterations = gmres(variant, matrix, preconditioner, right_side, goal, most_iterations, solution, residual, threads);
    Py_END_ALLOW_THREADS
    return end_call(&call, iterations == OUT_OF_MEMORY ? PyErr_NoMemory() : Py_BuildValue("Oi", left, iterations));
}

static PyObject *py_variants(PyObject *Py_UNUSED(module), PyObject *Py_UNUSED(arguments))
{
    const char *names[3] = {NULL};
    for (int i = 0; i < variant_count; i++)
        names[i] = variants[i]->name;
    const char *formats[] = {"(s)", "(ss)", "(sss)"};
    return Py_BuildValue(formats[variant_count - 1], names[0], names[1], names[2]);
}

static PyMethodDef methods[] = {
    {"plan_assembly", plan_assembly, METH_VARARGS, "Check and keep the meshes and blocks of an assembly."},
    {"assemble", py_assemble, METH_VARARGS, "Fill the blocks that have moved, and count the work."},
    {"plan_operator", plan_operator, METH_VARARGS, "Check and keep the stages of a linear operator."},
    {"apply", py_apply, METH_VARARGS, "Return an operator's product with a vector."},
    {"gmres", py_gmres, METH_VARARGS, "Improve a solution in place; return its residual and the iterations."},
    {"variants", py_variants, METH_NOARGS, "Return the builds that this processor runs, fastest first."},
    {NULL, NULL, 0, NULL},
};

static struct PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "_kernel", .m_methods = methods};

PyMODINIT_FUNC PyInit__kernel(void)
{
    variant_count = usable_variants(variants);
    PyObject *module = prepare_arrays() ? NULL : PyModule_Create(&definition);
#ifdef _OPENMP
    PyObject *openmp = Py_True;
#else
    PyObject *openmp = Py_False;
#endif
    if (module && (PyModule_AddIntMacro(module, TILE) || PyModule_AddObjectRef(module, "OPENMP", openmp)))
        Py_CLEAR(module);
    return module;
}
