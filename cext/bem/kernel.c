/* One tile of an influence matrix, and products with such matrices. Compiled once for each instruction set. */
#include "simd.h"
#include "sources.h"

enum { PARTS = TILE / LANES };
enum { BATCH = 16 }; /* this many edges or triangles keep their passes in the nearest cache */

struct box {
    float centre[3], half_side[3];
};

/* One image of a tile's targets. */
struct targets {
    _Alignas(64) double near_double[3][TILE]; /* from their own centre, which any precision serves */
    float near_float[3][TILE];
    float far[3][TILE];                       /* from the sources' origin */
    struct box box;                           /* around `far` */
    double centre[3], radius_squared;
};

/* One tile of each layer. Either may be NULL. */
struct layers {
    float *single, *dipole;
};

/* Appends an item to a list, unless it is there. Its mark, less `first`, is its place in the list.
 * No branch is taken, since none could be predicted. */
static ALWAYS_INLINE void list_once(int32_t item, int64_t *restrict marks, int64_t first,
                                    int32_t *restrict list, extent *restrict count)
{
    const int64_t mark = marks[item], is_new = mark < first;
    marks[item] = mark + (-is_new & (first + *count - mark));
    list[*count] = item;
    *count += is_new;
}

static ALWAYS_INLINE void add_column(float *column, const float *values)
{
    UNROLL for (int part = 0; part < PARTS; part++)
        ((vector *)column)[part] += ((const vector *)values)[part];
}

static ALWAYS_INLINE int batch_of(extent left) { return left < BATCH ? (int)left : BATCH; }

#define PRECISION 32
#include "exact.h"
#define PRECISION 64
#include "exact.h"

static void gather(struct targets *tile, const double (*points)[3], extent count, const double origin[3])
{
    tile->radius_squared = 0;
    for (int i = 0; i < 3; i++) {
        double x[TILE], low = INFINITY, high = -INFINITY;
        for (int lane = 0; lane < TILE; lane++) {
            x[lane] = points[lane < count ? lane : count - 1][i];
            low = lesser(x[lane], low);
            high = greater(x[lane], high);
        }
        tile->centre[i] = (low + high) / 2;
        tile->radius_squared += (high - low) * (high - low) / 4;
        tile->box.centre[i] = (float)(tile->centre[i] - origin[i]);
        tile->box.half_side[i] = (float)((high - low) / 2);
        for (int lane = 0; lane < TILE; lane++) {
            tile->near_double[i][lane] = x[lane] - tile->centre[i];
            tile->near_float[i][lane] = (float)tile->near_double[i][lane];
            tile->far[i][lane] = (float)(x[lane] - origin[i]);
        }
    }
}

/* Lays out where a block's hat functions are, so that their rules are chosen many at a time. */
static void take_up(const struct block *block, struct workshop *room)
{
    for (extent n = 0; n < block->node_count; n++) {
        const struct multipole *pole = &block->sources->multipoles[block->nodes[n]];
        for (int i = 0; i < 3; i++)
            room->centroid[i][n] = pole->centroid[i];
        room->radius_squared[n] = pole->radius_squared;
    }
    room->block = block;
}

/* Returns the number of hat functions that need the exact rule. */
static extent choose_rules(const struct workshop *room, struct box box, const float reaches[2],
                           uint8_t *restrict rules, int64_t work[RULES])
{
    const float exact = reaches[0] * reaches[0], quadrupole = reaches[1] * reaches[1];
    const extent count = room->block->node_count;
    const float *centroid[3] = {room->centroid[0], room->centroid[1], room->centroid[2]};
    const float *radius_squared = room->radius_squared;
    int32_t expanded = 0, monopoles = 0;
    for (extent n = 0; n < count; n++) {
        float square = 0;
        UNROLL for (int i = 0; i < 3; i++) {
            const float gap = fabsf(centroid[i][n] - box.centre[i]) - box.half_side[i];
            square += gap > 0 ? gap * gap : 0;
        }
        const int32_t is_expanded = square > exact * radius_squared[n];
        const int32_t is_monopole = square > quadrupole * radius_squared[n];
        rules[n] = (uint8_t)(is_expanded + is_monopole);
        expanded += is_expanded;
        monopoles += is_monopole;
    }
    work[QUADRUPOLE] += expanded - monopoles;
    work[MONOPOLE] += monopoles;
    return count - expanded;
}

static ALWAYS_INLINE vector form(const float c[6], vector x, vector y, vector z)
{
    return x * (c[0] * x + c[3] * y) + y * (c[1] * y + c[4] * z) + z * (c[2] * z + c[5] * x);
}

/* Adds one image's potentials of a hat function, by a rule that is a constant where it is inlined. */
static ALWAYS_INLINE void add_expansion(const struct multipole *pole, const float far[3][TILE],
                                        enum rule rule, vector source[PARTS], vector doublet[PARTS])
{
    UNROLL for (int part = 0; part < PARTS; part++) {
        const vector x = ((const vector *)far[0])[part] - pole->centroid[0];
        const vector y = ((const vector *)far[1])[part] - pole->centroid[1];
        const vector z = ((const vector *)far[2])[part] - pole->centroid[2];
        const vector inverse = reciprocal_root(x * x + y * y + z * z);
        const vector inverse2 = inverse * inverse, inverse3 = inverse * inverse2;
        vector height = pole->dipole[0] * x + pole->dipole[1] * y + pole->dipole[2] * z;
        source[part] += inverse;
        if (rule == QUADRUPOLE) {
            const vector shape = form(pole->shape, x, y, z) * inverse2;
            source[part] += shape * inverse3;
            height += (height * (5 * shape + pole->spread) + form(pole->bend, x, y, z)) * inverse2;
        }
        doublet[part] += height * inverse3;
    }
}

/* A column that has only one node need not be cleared or read first. */
static ALWAYS_INLINE void put(vector *entry, vector value, bool is_alone)
{
    if (!is_alone)
        value += *entry;
    *entry = value;
}

/* Writes the hat functions that are far enough to expand, summing the images in registers. The
 * layers that are wanted are constants in each inlined copy. */
static ALWAYS_INLINE void write_far(const struct block *block, const struct targets images[],
                                    const uint8_t *rules, struct layers layers, bool want_single,
                                    bool want_dipole)
{
    const extent count = block->node_count, image_count = block->image_count;
    const struct multipole *multipoles = block->sources->multipoles;
    const int32_t *nodes = block->nodes, *columns = block->columns;
    const bool in_order = block->in_order;
    for (extent n = 0; n < count; n++) {
        const struct multipole *pole = &multipoles[nodes[n]];
        vector source[PARTS] = {{0}}, doublet[PARTS] = {{0}};
        for (extent image = 0; image < image_count; image++)
            if (rules[image * count + n] == MONOPOLE)
                add_expansion(pole, images[image].far, MONOPOLE, source, doublet);
            else if (rules[image * count + n] == QUADRUPOLE)
                add_expansion(pole, images[image].far, QUADRUPOLE, source, doublet);
        const float area = pole->area;
        const extent first = (extent)columns[n] * PARTS;
        UNROLL for (int part = 0; part < PARTS; part++) {
            if (want_single)
                put((vector *)layers.single + first + part, area * source[part], in_order);
            if (want_dipole)
                put((vector *)layers.dipole + first + part, doublet[part], in_order);
        }
    }
}

/* Adds the other hat functions, triangle by triangle, and returns the number of triangles. */
static extent add_near(const struct block *block, const struct targets *tile, const uint8_t *rules,
                       struct workshop *room, struct layers layers)
{
    const struct sources *sources = block->sources;
    const uint8_t *end = rules + block->node_count;
    int32_t *in_float = room->triangles[0], *in_double = room->triangles[1];
    extent count = 0, floats = 0, doubles = 0, first_exact = block->node_count, last_exact = -1;
    for (const uint8_t *rule = rules; (rule = memchr(rule, EXACT, (size_t)(end - rule))); rule++) {
        const int32_t node = block->nodes[last_exact = rule - rules];
        first_exact = first_exact < last_exact ? first_exact : last_exact;
        room->column_of[node] = block->columns[last_exact];
        for (int32_t k = sources->fan_starts[node]; k < sources->fan_starts[node + 1]; k++)
            list_once(sources->fans[k], room->triangle_marks, room->visits, in_float, &count);
    }
    room->visits += count;
    for (extent k = 0; k < count; k++) {
        const int32_t t = in_float[k];
        double away[3];
        subtract(sources->precisions[t].centre, tile->centre, away);
        const bool has_area = sources->panels_double[t].twice_area != 0;
        const bool cancels = tile->radius_squared + dot(away, away) > sources->precisions[t].range_squared;
        in_float[floats] = in_double[doubles] = t;
        floats += has_area & !cancels;
        doubles += has_area & cancels;
    }
    add_triangles_float(sources, in_float, floats, tile, room, layers);
    add_triangles_double(sources, in_double, doubles, tile, room, layers);
    for (extent k = first_exact; k <= last_exact; k++)
        room->column_of[block->nodes[k]] = -1;
    return floats + doubles;
}

static float *tile_of(float *layer, const struct block *block, extent tile)
{
    const size_t size = (size_t)block->column_count * TILE;
    if (layer && !block->in_order)
        memset(layer + (size_t)tile * size, 0, size * sizeof(float));
    return layer ? layer + (size_t)tile * size : NULL;
}

static void assemble_tile(const struct assembly *job, const struct block *block, extent tile,
                          const float reaches[2], struct workshop *room, int64_t work[RULES])
{
    const struct layers layers = {tile_of(block->single_layer, block, tile), tile_of(block->double_layer, block, tile)};
    struct targets images[MAX_IMAGES];
    bool is_near[MAX_IMAGES];
    if (room->block != block)
        take_up(block, room);
    for (extent image = 0; image < block->image_count; image++) {
        const extent first = (block->first_image + image) * job->row_count + block->first_row + tile * TILE;
        gather(&images[image], (const double(*)[3])job->targets + first, block->row_count - tile * TILE,
               block->sources->origin);
        is_near[image] = choose_rules(room, images[image].box, reaches, room->rules + image * block->node_count, work);
    }
    if (layers.single && layers.dipole)
        write_far(block, images, room->rules, layers, true, true);
    else if (layers.single)
        write_far(block, images, room->rules, layers, true, false);
    else
        write_far(block, images, room->rules, layers, false, true);
    for (extent image = 0; image < block->image_count; image++)
        if (is_near[image])
            work[EXACT] += add_near(block, &images[image], room->rules + image * block->node_count, room, layers);
}

/* A product waits on memory, which serves several streams faster than one. So this many tiles are
 * read side by side. Their sums also hide one another's latency. */
enum { STREAMS = 8 / PARTS };
enum { RUN = 64 }; /* columns are summed this many at a time, which keeps round-off small */

static ALWAYS_INLINE void multiply_tiles(const float *tiles[STREAMS], const float *factors, extent count,
                                         vector products[STREAMS][PARTS])
{
    for (extent start = 0; start < count; start += RUN) {
        vector sums[STREAMS][PARTS] = {{{0}}};
        for (extent column = start, end = start + RUN < count ? start + RUN : count; column < end; column++)
            UNROLL for (int s = 0; s < STREAMS; s++)
                UNROLL for (int part = 0; part < PARTS; part++)
                    sums[s][part] += ((const vector *)&tiles[s][column * TILE])[part] * factors[column];
        UNROLL for (int s = 0; s < STREAMS; s++)
            UNROLL for (int part = 0; part < PARTS; part++)
                products[s][part] += sums[s][part];
    }
}

static void add_product(const float *matrix, const float *factors, extent column_count, extent first,
                        extent end, double factor, double *sums)
{
    const extent last = (end - 1) / TILE, turns = (last - first / TILE) / STREAMS + 1;
    for (extent turn = first / TILE; turn < first / TILE + turns; turn++) {
        const float *tiles[STREAMS];
        vector products[STREAMS][PARTS] = {{{0}}};
        for (extent s = 0, tile = turn; s < STREAMS; s++, tile += turns)
            tiles[s] = matrix + (tile <= last ? tile : turn) * column_count * TILE;
        multiply_tiles(tiles, factors, column_count, products);
        for (extent s = 0, top = turn * TILE; s < STREAMS; s++, top += turns * TILE)
            for (extent row = top > first ? top : first; row < top + TILE && row < end; row++)
                sums[row] += factor * ((const float *)products[s])[row - top];
    }
}

#define QUOTED(name) #name
#define DEFINE_VARIANT(name) \
    const struct variant name = {QUOTED(name), describe_sources, assemble_tile, add_product}
DEFINE_VARIANT(VARIANT);
