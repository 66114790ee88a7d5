/* Assembling many blocks at once, with their tiles shared between threads. */
#include <stdlib.h>
#include <string.h>

#include "influence.h"
#include "threads.h"

static void find_fans(struct sources *mesh)
{
    const int32_t *corners = (const int32_t *)mesh->triangles;
    int32_t *starts = mesh->fan_starts;
    memset(starts, 0, (size_t)(mesh->node_count + 1) * sizeof(int32_t));
    for (extent k = 0; k < 3 * mesh->triangle_count; k++)
        starts[corners[k]]++;
    for (extent node = 0; node < mesh->node_count; node++)
        starts[node + 1] += starts[node];
    for (extent k = 3 * mesh->triangle_count - 1; k >= 0; k--)
        mesh->fans[--starts[corners[k]]] = (int32_t)(k / 3);
}

/* Returns the edge from `start` to `end` if a triangle before `limit` has it, and else -1. */
static int32_t earlier_edge(const struct sources *mesh, int32_t start, int32_t end, extent limit)
{
    for (int32_t f = mesh->fan_starts[start]; f < mesh->fan_starts[start + 1] && mesh->fans[f] < limit; f++)
        for (int k = 0; k < 3; k++) {
            const int32_t edge = mesh->sides[mesh->fans[f]][k], *ends = mesh->ends[edge];
            if ((ends[0] == start && ends[1] == end) || (ends[0] == end && ends[1] == start))
                return edge;
        }
    return -1;
}

void connect_sources(struct sources *mesh)
{
    find_fans(mesh);
    mesh->edge_count = 0;
    for (extent t = 0; t < mesh->triangle_count; t++)
        for (int k = 0; k < 3; k++) {
            const int32_t start = mesh->triangles[t][k], end = mesh->triangles[t][(k + 1) % 3];
            if ((mesh->sides[t][k] = earlier_edge(mesh, start, end, t)) >= 0)
                continue;
            mesh->ends[mesh->edge_count][0] = start;
            mesh->ends[mesh->edge_count][1] = end;
            mesh->sides[t][k] = (int32_t)mesh->edge_count++;
        }
}

static extent larger(extent a, extent b) { return a > b ? a : b; }

/* Hands out the next part of a piece of memory, on a cache line of its own. */
static void *part_of(uintptr_t *next, extent count, size_t size)
{
    const uintptr_t start = (*next + 63) / 64 * 64;
    *next = start + (size_t)count * size;
    return (void *)start;
}

/* Lays a workshop out from `start`, and returns where it ends. A list has room for one more. */
static uintptr_t lay_out(struct workshop *room, uintptr_t next, extent nodes, extent edges, extent triangles)
{
    room->triangle_marks = part_of(&next, triangles, sizeof(int64_t));
    room->edge_marks = part_of(&next, edges, sizeof(int64_t));
    room->node_marks = part_of(&next, nodes, sizeof(int64_t));
    room->column_of = part_of(&next, nodes, sizeof(int32_t));
    for (int i = 0; i < 3; i++)
        room->centroid[i] = part_of(&next, nodes, sizeof(float));
    room->radius_squared = part_of(&next, nodes, sizeof(float));
    room->rules = part_of(&next, nodes, MAX_IMAGES);
    for (int i = 0; i < 2; i++)
        room->triangles[i] = part_of(&next, triangles + 1, sizeof(int32_t));
    room->edges = part_of(&next, edges + 1, sizeof(int32_t));
    room->nodes = part_of(&next, nodes + 1, sizeof(int32_t));
    room->at_nodes = part_of(&next, nodes, BYTES_AT_NODE);
    room->at_edges = part_of(&next, edges, BYTES_AT_EDGE);
    return next;
}

/* Returns the memory to free, or NULL if there is none to be had. */
static void *open_workshop(struct workshop *room, const struct assembly *job)
{
    extent nodes = 0, edges = 0, triangles = 0;
    for (extent m = 0; m < job->mesh_count; m++) {
        nodes = larger(nodes, job->meshes[m].node_count);
        edges = larger(edges, job->meshes[m].edge_count);
        triangles = larger(triangles, job->meshes[m].triangle_count);
    }
    *room = (struct workshop){0};
    void *memory = malloc(64 + lay_out(room, 0, nodes, edges, triangles));
    if (memory) {
        lay_out(room, (uintptr_t)memory, nodes, edges, triangles);
        memset(memory, -1, (uintptr_t)(room->column_of + nodes) - (uintptr_t)memory); /* and the marks */
    }
    return memory;
}

static int by_row(const void *first, const void *second)
{
    const struct task *a = first, *b = second;
    const extent rows = a->block->first_row + a->tile * TILE - (b->block->first_row + b->tile * TILE);
    return rows ? (rows > 0) - (rows < 0) : (a->block > b->block) - (a->block < b->block);
}

void list_tasks(struct assembly *job)
{
    struct task *task = job->tasks;
    for (const struct block *block = job->blocks; block < job->blocks + job->block_count; block++)
        for (extent tile = 0; tile < tiles_of(block->row_count); tile++)
            *task++ = (struct task){block, tile, 0};
    qsort(job->tasks, (size_t)job->task_count, sizeof *task, by_row);
    for (task = job->tasks; task < job->tasks + job->task_count; task++)
        task[1].entries_before = task->entries_before + (double)task->block->column_count;
}

/* Returns the first task of a thread's share. A product shares the rows in about the same way, so
 * a thread mostly multiplies by the tiles that it has made, which lie in its own caches. */
static extent first_task(const struct assembly *job, int thread, int threads)
{
    const double wanted = job->tasks[job->task_count].entries_before * thread / threads;
    extent task = 0;
    while (task < job->task_count && (thread == threads || job->tasks[task].entries_before < wanted))
        task++;
    return task;
}

int assemble(const struct variant *variant, struct assembly *job, const float reaches[2], int threads,
             int64_t work[RULES])
{
    struct { _Alignas(64) extent next; extent end; } shares[threads];
    for (int thread = 0; thread < threads; thread++) {
        shares[thread].next = thread ? shares[thread - 1].end : 0;
        shares[thread].end = first_task(job, thread + 1, threads);
    }
    int failed = 0;
#pragma omp parallel num_threads(threads) reduction(| : failed) reduction(+ : work[:RULES])
    {
        struct workshop room;
        void *memory = open_workshop(&room, job);
        failed = !memory;
#pragma omp for schedule(static, 1)
        for (extent m = 0; m < job->mesh_count; m++)
            if (job->meshes[m].has_moved)
                variant->describe_sources(&job->meshes[m]);
        /* A thread does its own share, and then helps with the others. */
        for (int turn = 0; memory && turn < threads; turn++)
            for (const int owner = (omp_get_thread_num() + turn) % threads;;) {
                extent number;
#pragma omp atomic capture
                number = shares[owner].next++;
                if (number >= shares[owner].end)
                    break;
                const struct task *task = &job->tasks[number];
                if (task->block->has_moved)
                    variant->assemble_tile(job, task->block, task->tile, reaches, &room, work);
            }
        free(memory);
    }
    job->is_assembled = !failed;
    return -failed;
}
