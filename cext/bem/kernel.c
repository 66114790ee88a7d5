/* One tile of an influence matrix, and its product. Compiled once for each instruction set. */
#include <string.h>

#include "influence.h"
#include "simd.h"

#define PRECISION 32
#include "exact.h"
#define PRECISION 64
#include "exact.h"

/* The exact integrals cancel more as a triangle is seen from farther. Beyond this many of its
 * least heights, which for a sliver is anywhere, they are taken in double precision. */
static const double SINGLE_PRECISION_RANGE = 16;

struct box {
    float centre[3], half_side[3];
};

/* One image of a tile's targets. */
struct targets {
    double centre[3], radius_squared;
    double near[3][TILE]; /* from their own centre, so that single precision serves anywhere */
    float near_float[3][TILE];
    float far[3][TILE];   /* from the sources' origin */
    struct box box;       /* around `far` */
};

static void gather(struct targets *tile, const double (*points)[3], ptrdiff_t count,
                   const double origin[3])
{
    tile->radius_squared = 0;
    for (int i = 0; i < 3; i++) {
        double x[TILE], low = INFINITY, high = -INFINITY;
        for (int lane = 0; lane < TILE; lane++) {
            x[lane] = points[lane < count ? lane : count - 1][i];
            low = x[lane] < low ? x[lane] : low;
            high = x[lane] > high ? x[lane] : high;
        }
        tile->centre[i] = (low + high) / 2;
        tile->radius_squared += (high - low) * (high - low) / 4;
        tile->box.centre[i] = (float)(tile->centre[i] - origin[i]);
        tile->box.half_side[i] = (float)((high - low) / 2);
        for (int lane = 0; lane < TILE; lane++) {
            tile->near[i][lane] = x[lane] - tile->centre[i];
            tile->near_float[i][lane] = (float)tile->near[i][lane];
            tile->far[i][lane] = (float)(x[lane] - origin[i]);
        }
    }
}

static void choose_rules(const struct assembly *job, const struct sources *sources,
                         const struct targets *tile, uint8_t *restrict rules, int64_t work[RULES])
{
    const float exact = job->exact_reach * job->exact_reach;
    const float quadrupole = job->quadrupole_reach * job->quadrupole_reach;
    const ptrdiff_t count = sources->mesh.node_count;
    const float *centroid[3] = {sources->centroid[0], sources->centroid[1], sources->centroid[2]};
    const float *radius_squared = sources->radius_squared;
    const struct box box = tile->box;
    int32_t expanded = 0, monopoles = 0;
    for (ptrdiff_t node = 0; node < count; node++) {
        float square = 0;
        UNROLL for (int i = 0; i < 3; i++) {
            const float gap = fabsf(centroid[i][node] - box.centre[i]) - box.half_side[i];
            square += gap > 0 ? gap * gap : 0;
        }
        const int32_t is_expanded = square > exact * radius_squared[node];
        const int32_t is_monopole = square > quadrupole * radius_squared[node];
        rules[node] = (uint8_t)(is_expanded + is_monopole);
        expanded += is_expanded;
        monopoles += is_monopole;
    }
    work[QUADRUPOLE] += expanded - monopoles;
    work[MONOPOLE] += monopoles;
}

static ALWAYS_INLINE vector form(const float c[6], vector x, vector y, vector z)
{
    return x * (c[0] * x + c[3] * y) + y * (c[1] * y + c[4] * z) + z * (c[2] * z + c[5] * x);
}

/* Adds the hat functions that are far enough to expand, summing the images in registers. The
 * layers that are wanted are constants in each inlined copy. */
static ALWAYS_INLINE void add_far(const struct sources *sources, const struct targets images[],
                                  int image_count, const uint8_t *rules, float *single_layer,
                                  float *double_layer, int want_single, int want_double)
{
    const ptrdiff_t count = sources->mesh.node_count;
    for (ptrdiff_t node = 0; node < count; node++) {
        const struct multipole *pole = &sources->multipoles[node];
        for (int lane = 0; lane < TILE; lane += LANES) {
            vector source = {0}, doublet = {0};
            for (int image = 0; image < image_count; image++) {
                const uint8_t rule = rules[image * count + node];
                if (rule == EXACT)
                    continue;
                const float(*far)[TILE] = images[image].far;
                const vector x = *(const vector *)&far[0][lane] - sources->centroid[0][node];
                const vector y = *(const vector *)&far[1][lane] - sources->centroid[1][node];
                const vector z = *(const vector *)&far[2][lane] - sources->centroid[2][node];
                const vector inverse = reciprocal_root(x * x + y * y + z * z);
                const vector inverse2 = inverse * inverse;
                vector height = pole->dipole[0] * x + pole->dipole[1] * y + pole->dipole[2] * z;
                source += inverse;
                if (rule == QUADRUPOLE) {
                    const vector shape = form(pole->shape, x, y, z) * inverse2;
                    source += shape * (inverse * inverse2);
                    height += (height * (5 * shape + pole->spread) + form(pole->bend, x, y, z)) * inverse2;
                }
                doublet += height * (inverse * inverse2);
            }
            const ptrdiff_t entry = (ptrdiff_t)sources->mesh.columns[node] * TILE + lane;
            if (want_single)
                *(vector *)&single_layer[entry] += pole->area * source;
            if (want_double)
                *(vector *)&double_layer[entry] += doublet;
        }
    }
}

static ALWAYS_INLINE void add_column(float *restrict layer, ptrdiff_t column, const float *restrict values)
{
    for (int lane = 0; layer && lane < TILE; lane += LANES)
        *(vector *)&layer[column * TILE + lane] += *(const vector *)&values[lane];
}

/* Adds the other hat functions, triangle by triangle, and returns the number of triangles. */
static int64_t add_near(const struct sources *sources, struct targets *tile, const uint8_t *rules,
                        float *single_layer, float *double_layer)
{
    const struct mesh *mesh = &sources->mesh;
    int64_t count = 0;
    for (ptrdiff_t t = 0; t < mesh->triangle_count; t++) {
        const int32_t *nodes = mesh->triangles[t];
        const struct panel *panel = &sources->panels[t];
        if (rules[nodes[0]] * rules[nodes[1]] * rules[nodes[2]] != EXACT || panel->twice_area == 0)
            continue;
        double corners[3][3];
        float source[3][TILE], doublet[3][TILE];
        double range_squared = tile->radius_squared;
        for (int k = 0; k < 3; k++)
            for (int i = 0; i < 3; i++) {
                corners[k][i] = mesh->points[nodes[k]][i] - tile->centre[i];
                range_squared += corners[k][i] * corners[k][i] * (1.0 / 3);
            }
        const double limit = SINGLE_PRECISION_RANGE * panel->least_height;
        if (range_squared > limit * limit)
            integrate_double(panel, corners, tile->near, source, doublet);
        else
            integrate_float(panel, corners, tile->near_float, source, doublet);
        for (int k = 0; k < 3; k++)
            if (rules[nodes[k]] == EXACT) {
                add_column(single_layer, mesh->columns[nodes[k]], source[k]);
                add_column(double_layer, mesh->columns[nodes[k]], doublet[k]);
            }
        count++;
    }
    return count;
}

static float *cleared_tile(float *layer, ptrdiff_t tile, ptrdiff_t column_count)
{
    const size_t size = (size_t)column_count * TILE;
    return layer ? memset(layer + (size_t)tile * size, 0, size * sizeof(float)) : NULL;
}

static void assemble_tile(const struct assembly *job, const struct sources *sources, ptrdiff_t tile,
                          uint8_t *rules, int64_t work[RULES])
{
    float *single_layer = cleared_tile(job->single_layer, tile, job->column_count);
    float *double_layer = cleared_tile(job->double_layer, tile, job->column_count);
    struct targets images[MAX_IMAGES];
    for (int image = 0; image < job->image_count; image++) {
        uint8_t *own_rules = rules + image * sources->mesh.node_count;
        const int64_t expanded = work[QUADRUPOLE] + work[MONOPOLE];
        gather(&images[image], job->targets + image * job->target_count + tile * TILE,
               job->target_count - tile * TILE, sources->origin);
        choose_rules(job, sources, &images[image], own_rules, work);
        if (work[QUADRUPOLE] + work[MONOPOLE] - expanded < sources->mesh.node_count)
            work[EXACT] += add_near(sources, &images[image], own_rules, single_layer, double_layer);
    }
    if (single_layer && double_layer)
        add_far(sources, images, job->image_count, rules, single_layer, double_layer, 1, 1);
    else if (single_layer)
        add_far(sources, images, job->image_count, rules, single_layer, NULL, 1, 0);
    else if (double_layer)
        add_far(sources, images, job->image_count, rules, NULL, double_layer, 0, 1);
}

static void multiply_tile(const float *tile, const float *factors, ptrdiff_t column_count,
                          float product[TILE])
{
    enum { PARTS = TILE / LANES, CHAINS = LANES / 2 }; /* eight independent sums hide the latency */
    vector sums[CHAINS][PARTS] = {{{0}}};
    ptrdiff_t column = 0;
    for (; column + CHAINS <= column_count; column += CHAINS)
        UNROLL for (int chain = 0; chain < CHAINS; chain++)
            UNROLL for (int part = 0; part < PARTS; part++)
                sums[chain][part] += ((const vector *)&tile[(column + chain) * TILE])[part] * factors[column + chain];
    UNROLL for (int part = 0; part < PARTS; part++) {
        vector sum = {0};
        UNROLL for (int chain = 0; chain < CHAINS; chain++)
            sum += sums[chain][part];
        for (ptrdiff_t rest = column; rest < column_count; rest++)
            sum += ((const vector *)&tile[rest * TILE])[part] * factors[rest];
        ((vector *)product)[part] = sum;
    }
}

#define QUOTED(name) #name
#define DEFINE_VARIANT(name) const struct variant name = {QUOTED(name), assemble_tile, multiply_tile}
DEFINE_VARIANT(VARIANT);
