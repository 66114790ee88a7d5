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

#include <stddef.h>
#include <stdint.h>

enum { TILE = 16, MAX_IMAGES = 4 };

/* How a node's hat function is integrated, by its distance from a tile of targets. */
enum rule { EXACT, QUADRUPOLE, MONOPOLE, RULES };

struct mesh {
    ptrdiff_t node_count, triangle_count;
    const double (*points)[3];
    const int32_t (*triangles)[3];
    const int32_t *columns; /* the column to which each node adds */
};

/* Side k runs from corner k to corner k + 1. */
struct panel {
    double normal[3], tangent[3][3], outward[3][3];
    double length[3], twice_area, least_height;
};

/* A hat function seen from afar, about its centroid. Quadratic forms hold the coefficients of
 * xx, yy, zz, xy, yz, zx. All but `shape` and `spread` include the factor 1 / (4 pi). */
struct multipole {
    float area, shape[6], spread; /* Int N; its traceless second moment and trace, over the area */
    float dipole[3], bend[6];     /* Int N n; the traceless part of Int N n (y - centroid) */
};

/* A mesh made ready for integration. Centroids count from `origin`. */
struct sources {
    struct mesh mesh;
    double origin[3];
    struct panel *panels;
    struct multipole *multipoles;
    float *centroid[3], *radius_squared;
};

struct assembly {
    ptrdiff_t target_count, column_count;
    int image_count;
    const double (*targets)[3];             /* [image][target] */
    float exact_reach, quadrupole_reach;    /* in radii of the hat function */
    float *single_layer, *double_layer;     /* either may be NULL */
};

/* One build of kernel.c. `rules` is scratch space for MAX_IMAGES bytes a node; `work` counts the
 * triangles or nodes that each rule integrated. */
struct variant {
    const char *name;
    void (*assemble_tile)(const struct assembly *, const struct sources *, ptrdiff_t tile,
                          uint8_t *rules, int64_t work[RULES]);
    void (*multiply_tile)(const float *tile, const float *vector, ptrdiff_t column_count,
                          float product[TILE]);
};

static inline ptrdiff_t tiles_of(ptrdiff_t rows) { return (rows + TILE - 1) / TILE; }

/* Functions that return int return 0, or -1 when memory runs out. */
int prepare_sources(struct sources *, const struct mesh *);
void release_sources(struct sources *);

/* Lists the variants that this processor can run, fastest first, and returns their number. */
int usable_variants(const struct variant *list[3]);

int assemble(const struct variant *, const struct assembly *, const struct mesh *, int threads,
             int64_t work[RULES]);

/* product += factor * matrix vector */
int multiply(const struct variant *, const float *matrix, ptrdiff_t row_count,
             ptrdiff_t column_count, const double *vector, double factor, double *product,
             int threads);

#endif
