#include "plans.h"

#include <string.h>

enum { ANY = -1 };

/* All that a plan owns is an item of one Python list, `kept`, and so is freed with it. */
static bool keep(PyObject *kept, PyObject *owned)
{
    const bool is_kept = owned && !PyList_Append(kept, owned);
    Py_XDECREF(owned);
    return is_kept;
}

/* Returns `count` items: a copy of `from`, or else zeros. */
static void *own(PyObject *kept, const void *from, extent count, size_t size)
{
    const size_t bytes = (size_t)count * size;
    PyObject *memory = PyErr_Occurred() ? NULL : PyByteArray_FromStringAndSize(NULL, (extent)bytes + 64);
    if (!keep(kept, memory))
        return NULL;
    void *start = (void *)(((uintptr_t)PyByteArray_AsString(memory) + 63) / 64 * 64);
    return from ? memcpy(start, from, bytes) : memset(start, 0, bytes);
}

static void require_extents(const char *name, int rank, const extent found[], extent wanted[])
{
    for (int axis = 0; axis < rank && !PyErr_Occurred(); axis++)
        wanted[axis] = wanted[axis] == ANY ? found[axis] : wanted[axis];
    require_shape(name, rank, found, wanted);
}

/* Returns an array's own memory. Its extents that are ANY are filled in. */
static void *hold(PyObject *kept, PyObject *array, const char *name, enum type type, int rank, extent shape[])
{
    struct call call;
    extent found[3] = {0};
    call.count = 0;
    void *data = borrow(&call, array, name, type, WRITE, rank, found);
    require_extents(name, rank, found, shape);
    if (!PyErr_Occurred())
        keep(kept, Py_NewRef(array));
    end_call(&call, NULL);
    return data;
}

/* Returns a copy of an array of indices, all below `limit`. */
static void *own_indices(PyObject *kept, PyObject *array, const char *name, int rank, extent shape[], extent limit)
{
    struct call call;
    extent found[2] = {0, 1};
    call.count = 0;
    const int64_t *given = borrow(&call, array, name, INT64, READ, rank, found);
    require_extents(name, rank, found, shape);
    require(found[0] < INT32_MAX / 4, "there are too many indices");
    const extent count = PyErr_Occurred() ? 0 : found[0] * found[1];
    require_indices(name, given, count, limit);
    int32_t *indices = own(kept, NULL, count, sizeof(int32_t));
    for (extent i = 0; indices && i < count; i++)
        indices[i] = (int32_t)given[i];
    end_call(&call, NULL);
    return indices;
}

/* Reads item `number` of a list, which must be a tuple, as PyArg_ParseTuple does. */
static bool read_item(PyObject *list, extent number, const char *format, ...)
{
    PyObject *item = PyErr_Occurred() ? NULL : PyList_GetItem(list, number);
    require(!item || PyTuple_Check(item), "each item must be a tuple");
    va_list places;
    va_start(places, format);
    const bool is_read = !PyErr_Occurred() && PyArg_VaParse(item, format, places);
    va_end(places);
    return is_read;
}

static bool is_within(extent first, extent count, extent size)
{
    return first >= 0 && count >= 0 && count <= size && first <= size - count;
}

static void release(PyObject *capsule) { Py_XDECREF(PyCapsule_GetContext(capsule)); }

static PyObject *capsule_of(void *plan, const char *name, PyObject *kept)
{
    PyObject *capsule = PyErr_Occurred() ? NULL : PyCapsule_New(plan, name, release);
    if (capsule)
        PyCapsule_SetContext(capsule, kept);
    else
        Py_XDECREF(kept);
    return capsule;
}

static void read_mesh(PyObject *kept, PyObject *meshes, extent number, struct sources *mesh)
{
    PyObject *triangles;
    extent shape[] = {ANY, 3};
    if (!read_item(meshes, number, "nO", &mesh->node_count, &triangles))
        return;
    require(mesh->node_count > 0 && mesh->node_count < INT32_MAX, "a mesh needs nodes");
    mesh->triangles = own_indices(kept, triangles, "triangles", 2, shape, mesh->node_count);
    const extent count = mesh->triangle_count = shape[0], nodes = mesh->node_count;
#define OWN(member, count) mesh->member = own(kept, NULL, count, sizeof *mesh->member)
    OWN(sides, count), OWN(ends, 3 * count), OWN(fan_starts, nodes + 1), OWN(fans, 3 * count);
    if (!PyErr_Occurred())
        connect_sources(mesh);
    OWN(points, nodes), OWN(moments, nodes), OWN(multipoles, nodes);
    OWN(edges_float, mesh->edge_count), OWN(edges_double, mesh->edge_count);
    OWN(panels_float, count), OWN(panels_double, count), OWN(precisions, count);
#undef OWN
}

static void read_block(PyObject *kept, PyObject *blocks, extent number, struct assembly *job)
{
    struct block *block = &job->blocks[number];
    PyObject *nodes, *columns, *single_layer, *double_layer;
    extent mesh;
    if (!read_item(blocks, number, "n(nn)(nn)OOOO", &mesh, &block->first_image, &block->image_count,
                   &block->first_row, &block->row_count, &nodes, &columns, &single_layer, &double_layer))
        return;
    require(is_within(mesh, 1, job->mesh_count), "a block names a missing mesh");
    require(is_within(block->first_image, block->image_count, job->image_count), "a block names a missing image");
    require(is_within(block->first_row, block->row_count, job->row_count), "a block names a missing row");
    require(single_layer != Py_None || double_layer != Py_None, "there is no layer to fill");
    if (PyErr_Occurred())
        return;
    block->sources = &job->meshes[mesh];
    extent listed[] = {ANY}, layer[] = {tiles_of(block->row_count), ANY, TILE};
    if (single_layer != Py_None)
        block->single_layer = hold(kept, single_layer, "single_layer", FLOAT32, 3, layer);
    if (double_layer != Py_None)
        block->double_layer = hold(kept, double_layer, "double_layer", FLOAT32, 3, layer);
    block->nodes = own_indices(kept, nodes, "nodes", 1, listed, block->sources->node_count);
    block->columns = own_indices(kept, columns, "columns", 1, listed, layer[1]);
    require(listed[0] <= block->sources->node_count, "a block lists more nodes than its mesh has");
    block->node_count = listed[0];
    block->column_count = layer[1];
    block->in_order = !PyErr_Occurred() && block->node_count == block->column_count;
    for (extent n = 0; block->in_order && n < block->node_count; n++)
        block->in_order = block->columns[n] == n;
    job->task_count += layer[0];
}

PyObject *plan_assembly(PyObject *Py_UNUSED(module), PyObject *arguments)
{
    struct assembly job = {0};
    PyObject *meshes, *blocks, *kept;
    if (!PyArg_ParseTuple(arguments, "nnO!O!", &job.image_count, &job.row_count, &PyList_Type, &meshes,
                          &PyList_Type, &blocks) || !(kept = PyList_New(0)))
        return NULL;
    require(job.image_count >= 1 && job.image_count <= MAX_IMAGES, "targets have from one to four images");
    require(job.row_count >= 1 && job.row_count < INT32_MAX, "there must be targets");
    job.targets = own(kept, NULL, PyErr_Occurred() ? 0 : job.image_count * job.row_count, sizeof *job.targets);
    job.meshes = own(kept, NULL, job.mesh_count = PyList_Size(meshes), sizeof *job.meshes);
    job.blocks = own(kept, NULL, job.block_count = PyList_Size(blocks), sizeof *job.blocks);
    for (extent m = 0; m < job.mesh_count && !PyErr_Occurred(); m++)
        read_mesh(kept, meshes, m, &job.meshes[m]);
    for (extent b = 0; b < job.block_count && !PyErr_Occurred(); b++)
        read_block(kept, blocks, b, &job);
    if ((job.tasks = own(kept, NULL, job.task_count + 1, sizeof *job.tasks)))
        list_tasks(&job);
    return capsule_of(own(kept, &job, 1, sizeof job), ASSEMBLY, kept);
}

static void read_sparse(PyObject *kept, PyObject *matrix, struct term *term)
{
    struct call call;
    call.count = 0;
    const struct sparse given = borrow_sparse(&call, matrix, "matrix");
    require_shape("matrix", 2, (extent[]){given.rows, given.columns}, (extent[]){term->rows, term->columns});
    PyObject *values = PyErr_Occurred() ? NULL : PyObject_GetAttrString(matrix, "data");
    if (values) {
        extent entries[] = {given.entries};
        term->sparse = given;
        term->sparse.starts = own(kept, given.starts, given.rows + 1, sizeof(int32_t));
        term->sparse.indices = own(kept, given.indices, entries[0], sizeof(int32_t));
        term->sparse.values = hold(kept, values, "matrix", FLOAT64, 1, entries);
        Py_DECREF(values);
    }
    end_call(&call, NULL);
}

static void read_term(PyObject *kept, PyObject *terms, extent number, struct operator *operator, struct term *term)
{
    PyObject *matrix, *gathered;
    const char *kind;
    extent span;
    if (!read_item(terms, number, "sO(nn)(nn)dO", &kind, &matrix, &term->source, &span, &term->target,
                   &term->rows, &term->factor, &gathered))
        return;
    require(is_within(term->source, span, operator->size) && is_within(term->target, term->rows, operator->size),
            "a term reaches beyond the scratch");
    require(gathered == Py_None || !strcmp(kind, "tiled"), "only a tiled matrix can gather its columns");
    if (PyErr_Occurred())
        return;
    term->columns = gathered == Py_None ? span : ANY;
    if (gathered != Py_None)
        term->gathered = own_indices(kept, gathered, "gathered", 1, &term->columns, span);
    if (!strcmp(kind, "tiled"))
        term->tiles = hold(kept, matrix, "matrix", FLOAT32, 3, (extent[]){tiles_of(term->rows), term->columns, TILE});
    else if (!strcmp(kind, "dense"))
        term->dense = hold(kept, matrix, "matrix", FLOAT64, 2, (extent[]){term->rows, term->columns});
    else
        read_sparse(kept, matrix, term);
    if (term->columns > operator->most_columns)
        operator->most_columns = term->columns;
}

PyObject *plan_operator(PyObject *Py_UNUSED(module), PyObject *arguments)
{
    struct operator operator = {0};
    PyObject *stages, *kept;
    if (!PyArg_ParseTuple(arguments, "nnnO!", &operator.inputs, &operator.outputs, &operator.size,
                          &PyList_Type, &stages) || !(kept = PyList_New(0)))
        return NULL;
    require(operator.size > 0 && operator.size < INT32_MAX && is_within(0, operator.inputs, operator.size)
                && is_within(0, operator.outputs, operator.size),
            "the argument and the result must fit in the scratch");
    operator.stages = own(kept, NULL, operator.stage_count = PyList_Size(stages), sizeof(struct stage));
    for (extent s = 0; s < operator.stage_count && !PyErr_Occurred(); s++) {
        struct stage *stage = &operator.stages[s];
        PyObject *listed = PyList_GetItem(stages, s);
        require(listed && PyList_Check(listed), "each stage must be a list");
        stage->term_count = PyErr_Occurred() ? 0 : PyList_Size(listed);
        struct term *terms = own(kept, NULL, stage->term_count, sizeof *terms);
        for (extent t = 0; t < stage->term_count && !PyErr_Occurred(); t++)
            read_term(kept, listed, t, &operator, &terms[t]);
        stage->terms = terms;
        if ((stage->work_before = own(kept, NULL, operator.size + 1, sizeof(double))))
            weigh_stage(stage, operator.size);
    }
    return capsule_of(own(kept, &operator, 1, sizeof operator), OPERATOR, kept);
}
