/* Closed-form integrals of the three hat functions over flat triangles, for a tile of targets.
 *
 * Let p be the target's projection on the plane and z its height above it. For each side let m be
 * the outward normal in the plane, d the distance of p inside it, s the coordinate along it and
 * l = Int ds / R. With Omega = Int z / R^3 dS, the solid angle (Van Oosterom and Strackee 1983),
 * the divergence theorem in the plane gives
 *
 *     Int 1 / R dS           = Sum d l - z Omega
 *     Int (y - p) / R dS     = Sum m [(d^2 + z^2) l + s R] / 2
 *     Int (y - p) z / R^3 dS = -z Sum m l
 *
 * and the hat function of the corner opposite a side is (d - m . (y - p)) length / (2 area).
 *
 * Both l and the bracket, which is Int R ds, belong to an edge and not to a triangle. So the work
 * is done in three passes, over the nodes, the edges and the triangles, each met only once.
 *
 * Included twice by kernel.c, with PRECISION 32 and 64.
 */
#if PRECISION == 32
#define REAL float
#define BITS int32_t
#define NAMED(name) name##_float
#define ABS fabsf
#define SQRT sqrtf
#define COPY_SIGN copysignf
#define MANTISSA 23
#define LOG_TERMS 6
#define ATAN_TERMS 8
#define IN_PLANE 1e-6f
#else
#define REAL double
#define BITS int64_t
#define NAMED(name) name##_double
#define ABS fabs
#define SQRT sqrt
#define COPY_SIGN copysign
#define MANTISSA 52
#define LOG_TERMS 10
#define ATAN_TERMS 18
#define IN_PLANE 1e-12
#endif

#include "series.h"

#define DOT(a, b) ((a)[0] * (b)[0] + (a)[1] * (b)[1] + (a)[2] * (b)[2])

struct NAMED(at_node) {
    REAL distance[TILE], place[TILE]; /* the first three places, from the centre of the tile */
};

struct NAMED(at_edge) {
    REAL line[TILE], moment[TILE], overlap[TILE]; /* l, Int R ds, and ra . rb */
};

static ALWAYS_INLINE void NAMED(measure_node)(const double point[3], const struct targets *restrict tile,
                                              struct NAMED(at_node) *restrict node)
{
    REAL place[3];
    UNROLL for (int i = 0; i < 3; i++)
        node->place[i] = place[i] = (REAL)(point[i] - tile->centre[i]);
#pragma GCC unroll 1 /* or the loop over the nodes is vectorised instead */
    for (int lane = 0; lane < TILE; lane++) {
        REAL r[3];
        UNROLL for (int i = 0; i < 3; i++)
            r[i] = place[i] - tile->NAMED(near)[i][lane];
        node->distance[lane] = SQRT(DOT(r, r));
    }
}

#define AT_NODE(node) ((const struct NAMED(at_node) *)room->at_nodes + (room->node_marks[node] - room->visits))
#define AT_EDGE(edge) ((const struct NAMED(at_edge) *)room->at_edges + (room->edge_marks[edge] - room->visits))

static void NAMED(integrate_edges)(const struct sources *sources, const int32_t *edges, int count,
                                   const struct targets *restrict tile, const struct workshop *room,
                                   struct NAMED(at_edge) *restrict found)
{
    _Alignas(64) REAL above[BATCH][TILE], below[BATCH][TILE], excess[BATCH][TILE], off_lines[BATCH][TILE];
    _Alignas(64) REAL logs[BATCH][TILE];
    for (int e = 0; e < count; e++) {
        const struct NAMED(edge) edge = sources->NAMED(edges)[edges[e]];
        const struct NAMED(at_node) *a = AT_NODE(sources->ends[edges[e]][0]), *b = AT_NODE(sources->ends[edges[e]][1]);
#pragma GCC ivdep
        for (int lane = 0; lane < TILE; lane++) {
            REAL ra[3], rb[3], across[3];
            UNROLL for (int i = 0; i < 3; i++) {
                ra[i] = a->place[i] - tile->NAMED(near)[i][lane];
                rb[i] = b->place[i] - tile->NAMED(near)[i][lane];
            }
            const REAL start = DOT(ra, edge.tangent), overlap = DOT(ra, rb);
            UNROLL for (int i = 0; i < 3; i++)
                across[i] = ra[i] - start * edge.tangent[i];
            const REAL off_line = DOT(across, across), to_a = a->distance[lane], to_b = b->distance[lane];

            /* l = log((Ra + Rb + length)^2 / (2 w)) with w = Ra Rb + ra . rb. Beside the side that
             * sum cancels, and w = length^2 off_line / (Ra Rb - ra . rb) is used instead. */
            const REAL perimeter = to_a + to_b + edge.length, sum = to_a * to_b + ABS(overlap);
            above[e][lane] = perimeter * perimeter * (overlap < 0 ? sum : 1);
            below[e][lane] = 2 * (overlap < 0 ? edge.length * edge.length * off_line : sum)
                             + IN_PLANE * IN_PLANE * above[e][lane];
            excess[e][lane] = 2 * edge.length * perimeter;
            off_lines[e][lane] = off_line;
            found[e].moment[lane] = ((start + edge.length) * to_b - start * to_a) / 2;
            found[e].overlap[lane] = overlap;
        }
    }
    NAMED(half_logs)(count * TILE, (REAL *)above, (REAL *)below, (REAL *)excess, (REAL *)logs);
    for (int e = 0; e < count; e++)
        for (int lane = 0; lane < TILE; lane++) {
            found[e].line[lane] = 2 * logs[e][lane];
            found[e].moment[lane] += off_lines[e][lane] * logs[e][lane];
        }
}

/* Finds the targets' heights z above some triangles, and half of the solid angles Omega. */
static ALWAYS_INLINE void NAMED(subtend)(const struct sources *sources, const int32_t *triangles, int count,
                                         const struct targets *restrict tile, const struct workshop *room,
                                         REAL heights[restrict][TILE], REAL half_angles[restrict][TILE])
{
    _Alignas(64) REAL rises[BATCH][TILE], runs[BATCH][TILE];
    for (int t = 0; t < count; t++) {
        const struct NAMED(panel) *panel = &sources->NAMED(panels)[triangles[t]];
        const REAL twice_area = panel->twice_area, tiny = IN_PLANE * panel->longest;
        const struct NAMED(at_node) *corners[3];
        const struct NAMED(at_edge) *sides[3];
        UNROLL for (int k = 0; k < 3; k++) {
            corners[k] = AT_NODE(sources->triangles[triangles[t]][k]);
            sides[k] = AT_EDGE(sources->sides[triangles[t]][k]);
        }
#pragma GCC ivdep
        for (int lane = 0; lane < TILE; lane++) {
            REAL r[3], product = 1, run = 0;
            UNROLL for (int k = 0; k < 3; k++) {
                r[k] = tile->NAMED(near)[k][lane] - corners[0]->place[k];
                product *= corners[k]->distance[lane];
                run += sides[k]->overlap[lane] * corners[(k + 2) % 3]->distance[lane];
            }
            const REAL z = heights[t][lane] = DOT(r, panel->normal);
            const REAL clearance = product == 0 ? 0 : ABS(z), is_off_plane = clearance < tiny ? 0 : 1;
            rises[t][lane] = is_off_plane * (twice_area * z);
            runs[t][lane] = is_off_plane * (product + run) + (1 - is_off_plane);
        }
    }
    NAMED(angles)(count * TILE, (REAL *)rises, (REAL *)runs, (REAL *)half_angles);
}

static void NAMED(integrate_triangles)(const struct sources *sources, const int32_t *triangles, int count,
                                       const struct targets *restrict tile, const struct workshop *room,
                                       struct layers layers)
{
    _Alignas(64) REAL heights[BATCH][TILE], half_angles[BATCH][TILE];
    NAMED(subtend)(sources, triangles, count, tile, room, heights, half_angles);
    for (int t = 0; t < count; t++) {
        const struct NAMED(panel) *panel = &sources->NAMED(panels)[triangles[t]];
        const int32_t *nodes = sources->triangles[triangles[t]];
        const struct NAMED(at_node) *corners[2] = {AT_NODE(nodes[0]), AT_NODE(nodes[1])};
        const struct NAMED(at_edge) *sides[3];
        float *single_layer[3], *double_layer[3];
        _Alignas(64) float unwanted[TILE] = {0};
        UNROLL for (int k = 0; k < 3; k++) {
            const extent entry = (extent)room->column_of[nodes[k]] * TILE;
            sides[k] = AT_EDGE(sources->sides[triangles[t]][k]);
            single_layer[k] = entry >= 0 && layers.single ? layers.single + entry : unwanted;
            double_layer[k] = entry >= 0 && layers.dipole ? layers.dipole + entry : unwanted;
        }
        _Alignas(64) float source[3][TILE], doublet[3][TILE];
#pragma GCC ivdep
        for (int lane = 0; lane < TILE; lane++) {
            REAL r[2][3], line[3], moment[3];
            UNROLL for (int i = 0; i < 3; i++) {
                r[0][i] = corners[0]->place[i] - tile->NAMED(near)[i][lane];
                r[1][i] = corners[1]->place[i] - tile->NAMED(near)[i][lane];
                line[i] = sides[i]->line[lane];
                moment[i] = sides[i]->moment[lane];
            }
            const REAL inside[3] = {DOT(r[0], panel->outward[0]), DOT(r[1], panel->outward[1]),
                                    DOT(r[0], panel->outward[2])};
            const REAL z = heights[t][lane], solid_angle = 2 * half_angles[t][lane];
            const REAL potential = DOT(inside, line) - z * solid_angle;
            UNROLL for (int k = 0; k < 3; k++) {
                const int next = (k + 1) % 3, opposite = (k + 2) % 3;
                const REAL *cosine = panel->cosine, slope = panel->slope[k];
                const REAL moments = moment[k] + cosine[k] * moment[next] + cosine[opposite] * moment[opposite];
                const REAL lines = line[k] + cosine[k] * line[next] + cosine[opposite] * line[opposite];
                source[opposite][lane] = (float)(slope * (inside[k] * potential - moments));
                doublet[opposite][lane] = (float)(slope * (inside[k] * solid_angle + z * lines));
            }
        }
        UNROLL for (int k = 0; k < 3; k++) {
            add_column(single_layer[k], source[k]);
            add_column(double_layer[k], doublet[k]);
        }
    }
}

/* Adds these triangles' integrals to the columns of their exact corners. */
static void NAMED(add_triangles)(const struct sources *sources, const int32_t *triangles, extent count,
                                 const struct targets *tile, struct workshop *room, struct layers layers)
{
    const int64_t first = room->visits;
    extent node_count = 0, edge_count = 0;
    for (extent t = 0; t < count; t++)
        UNROLL for (int k = 0; k < 3; k++) {
            list_once(sources->triangles[triangles[t]][k], room->node_marks, first, room->nodes, &node_count);
            list_once(sources->sides[triangles[t]][k], room->edge_marks, first, room->edges, &edge_count);
        }
    for (extent n = 0; n < node_count; n++)
        NAMED(measure_node)(sources->points[room->nodes[n]], tile, (struct NAMED(at_node) *)room->at_nodes + n);
    for (extent e = 0; e < edge_count; e += BATCH)
        NAMED(integrate_edges)(sources, room->edges + e, batch_of(edge_count - e), tile, room,
                               (struct NAMED(at_edge) *)room->at_edges + e);
    for (extent t = 0; t < count; t += BATCH)
        NAMED(integrate_triangles)(sources, triangles + t, batch_of(count - t), tile, room, layers);
    room->visits += node_count + edge_count;
}

#undef AT_NODE
#undef AT_EDGE
#undef PRECISION
#undef REAL
#undef BITS
#undef NAMED
#undef ABS
#undef SQRT
#undef COPY_SIGN
#undef MANTISSA
#undef LOG_TERMS
#undef ATAN_TERMS
#undef IN_PLANE
#undef DOT
