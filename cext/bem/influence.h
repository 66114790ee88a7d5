/* Influence matrices of the Rankine source G = 1 / (4 pi R) on linear triangles.
 *
 * With N_j the hat function of node j and n the normal of the triangles,
 *     single layer  S[i][j] = Int N_j(y) G(x_i, y) dS(y)
 *     double layer  D[i][j] = Int N_j(y) dG/dn(y)  dS(y)   (principal value)
 * summed over the images of each target x_i.
 *
 * A matrix is stored in tiles of TILE rows, as [tile][column][TILE], so that one vector holds
 * neighbouring targets. Rows past the last target repeat it.
 */
#ifndef WEAKSCAT_INFLUENCE_H
#define WEAKSCAT_INFLUENCE_H

#include "routine.h"

enum { TILE = 16, MAX_IMAGES = 4, MAX_THREADS = 1024 };

static inline extent tiles_of(extent rows) { return (rows + TILE - 1) / TILE; }

/* How a node's hat function is integrated, by its distance from a tile of targets. */
enum rule { EXACT, QUADRUPOLE, MONOPOLE, RULES };

/* Side k of a triangle runs from corner k to corner k + 1. Each shape is kept in both precisions. */
#define SHAPES(real)                                                                       \
    struct edge_##real { real tangent[3], length; };                                       \
    struct panel_##real {                                                                  \
        real normal[3], outward[3][3];                                                     \
        real cosine[3]; /* between the outward normals of side k and the next */           \
        real slope[3];  /* of the hat function opposite side k, over 4 pi */               \
        real twice_area, longest;                                                          \
    }
SHAPES(float);
SHAPES(double);

/* A triangle's integrals may be taken in single precision for the points of any ball whose radius
 * and distance from `centre` have squares that sum to less than `range_squared`. */
struct precision {
    double centre[3], range_squared;
};

/* A hat function seen from afar, about its centroid. Quadratic forms hold the coefficients of
 * xx, yy, zz, xy, yz, zx. The area, `dipole` and `bend` include the factor 1 / (4 pi). */
struct multipole {
    float centroid[3], radius_squared;
    float area, shape[6], spread; /* Int N; its traceless second moment and trace, over the area */
    float dipole[3], bend[6];     /* Int N n; the traceless part of Int N n (y - centroid) */
};

/* Integrals of a hat function N, with d measured from its node. Symmetric tensors are stored as
 * xx, yy, zz, xy, yz, zx. */
struct moments {
    double area, first[3], second[6]; /* N, N d, N d d */
    double normal[3], mixed[6];       /* N n, N n d */
    double radius;
};

/* A mesh whose hat functions carry layers. */
struct sources {
    extent node_count, triangle_count, edge_count;
    int32_t (*triangles)[3], (*sides)[3], (*ends)[2]; /* sides are edges, and ends are nodes */
    int32_t *fan_starts, *fans;                       /* the triangles at each node */

    double (*points)[3], origin[3]; /* centroids count from the origin */
    bool has_moved;
    struct edge_float *edges_float;
    struct edge_double *edges_double;
    struct panel_float *panels_float;
    struct panel_double *panels_double;
    struct precision *precisions;
    struct moments *moments;
    struct multipole *multipoles;
};

/* What some nodes of one mesh induce at some of the targets, summed over some of their images. */
struct block {
    struct sources *sources;
    extent first_image, image_count, first_row, row_count;
    extent node_count, column_count;
    const int32_t *nodes, *columns;     /* the column to which each listed node adds */
    bool in_order;                      /* the columns are 0, 1, 2 and so on, to the last */
    bool has_moved;
    float *single_layer, *double_layer; /* either may be NULL */
};

/* One tile of one block. */
struct task {
    const struct block *block;
    extent tile;
    double entries_before; /* in all earlier tasks */
};

struct assembly {
    extent image_count, row_count, mesh_count, block_count;
    double (*targets)[3]; /* [image][row] */
    struct sources *meshes;
    struct block *blocks;
    extent task_count;
    struct task *tasks; /* in the order of their rows */
    bool is_assembled;
};

/* The room that one thread works in, large enough for any of the meshes. */
struct workshop {
    const struct block *block;          /* whose nodes these are: */
    float *centroid[3], *radius_squared;
    uint8_t *rules;                     /* [image][listed node] */

    int64_t visits;                     /* rises as items are listed; older marks are stale */
    int64_t *triangle_marks, *edge_marks, *node_marks;
    int32_t *column_of;                 /* by node, where it is exact, and else -1 */
    int32_t *triangles[2], *edges, *nodes;
    void *at_edges, *at_nodes;
};
enum { BYTES_AT_EDGE = 3 * TILE * sizeof(double), BYTES_AT_NODE = 2 * TILE * sizeof(double) };

/* One build of kernel.c. The reaches of the exact rule and the quadrupole are in radii of a hat
 * function. `work` counts the triangles or nodes that each rule integrated. */
struct variant {
    const char *name;
    void (*describe_sources)(struct sources *);
    void (*assemble_tile)(const struct assembly *, const struct block *, extent tile,
                          const float reaches[2], struct workshop *, int64_t work[RULES]);
    /* sums += factor * matrix vector, in the rows from `first` to before `end` */
    void (*add_product)(const float *matrix, const float *vector, extent column_count, extent first,
                        extent end, double factor, double *sums);
};

/* Lists the variants that this processor can run, fastest first, and returns their number. */
int usable_variants(const struct variant *list[3]);

/* Finds the edges and the fans of a mesh from its triangles. */
void connect_sources(struct sources *);

/* Lists the tiles of all blocks as tasks, in room that has been made for them. */
void list_tasks(struct assembly *);

/* Fills the blocks that have moved. Returns 0, or -1 when memory runs out. */
int assemble(const struct variant *, struct assembly *, const float reaches[2], int threads,
             int64_t work[RULES]);

#endif
