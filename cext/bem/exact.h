/* Closed-form integrals of the three hat functions over one flat triangle, for a tile of targets.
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
 * Included twice by kernel.c, with PRECISION 32 and 64.
 */
#if PRECISION == 32
#define REAL float
#define BITS int32_t
#define NAMED(name) name##_float
#define ABS fabsf
#define SQRT sqrtf
#define MANTISSA 23
#define LOG_TERMS 5
#define ATAN_TERMS 8
#define IN_PLANE 1e-6f
#else
#define REAL double
#define BITS int64_t
#define NAMED(name) name##_double
#define ABS fabs
#define SQRT sqrt
#define MANTISSA 52
#define LOG_TERMS 11
#define ATAN_TERMS 19
#define IN_PLANE 1e-12
#endif

#include "elementary.h"

#define DOT(a, b) ((REAL)(a)[0] * (REAL)(b)[0] + (REAL)(a)[1] * (REAL)(b)[1] + (REAL)(a)[2] * (REAL)(b)[2])

/* `corners` and `targets` count from one nearby origin. Results are [corner][target]. */
static void NAMED(integrate)(const struct panel *restrict panel, double corners[restrict 3][3],
                             REAL targets[restrict 3][TILE], float single_layer[restrict 3][TILE],
                             float double_layer[restrict 3][TILE])
{
    const REAL twice_area = (REAL)panel->twice_area, scale = (REAL)0.07957747154594767 / twice_area;
    const REAL tiny = IN_PLANE * (REAL)panel->length[0];
    REAL cosine[3]; /* between side k and the next */
    for (int k = 0; k < 3; k++)
        cosine[k] = DOT(panel->outward[k], panel->outward[(k + 1) % 3]);

    for (int lane = 0; lane < TILE; lane++) {
        REAL r[3][3], distance[3], inside[3], line[3], moment[3], overlap[3];
        UNROLL for (int k = 0; k < 3; k++) {
            UNROLL for (int i = 0; i < 3; i++)
                r[k][i] = (REAL)corners[k][i] - targets[i][lane];
            distance[k] = SQRT(DOT(r[k], r[k]));
        }
        const REAL z = -DOT(r[0], panel->normal);

        UNROLL for (int k = 0; k < 3; k++) {
            const int next = (k + 1) % 3;
            const REAL length = (REAL)panel->length[k], start = DOT(r[k], panel->tangent[k]);
            inside[k] = DOT(r[k], panel->outward[k]);
            overlap[k] = DOT(r[k], r[next]);
            const REAL off_line = inside[k] * inside[k] + z * z;

            /* l = log((Ra + Rb + length)^2 / (2 w)) with w = Ra Rb + ra . rb. Beside the side that
             * sum cancels, and w = length^2 off_line / (Ra Rb - ra . rb) is used instead. */
            const REAL perimeter = distance[k] + distance[next] + length;
            const REAL sum = distance[k] * distance[next] + ABS(overlap[k]);
            const REAL above = perimeter * perimeter * (overlap[k] < 0 ? sum : 1);
            const REAL below = 2 * (overlap[k] < 0 ? length * length * off_line : sum)
                               + IN_PLANE * IN_PLANE * above;
            line[k] = NAMED(log_ratio)(above, below, 2 * length * perimeter);
            moment[k] = (off_line * line[k] + (start + length) * distance[next]
                         - start * distance[k]) / 2;
        }

        const REAL product = distance[0] * distance[1] * distance[2];
        const REAL run = product + overlap[0] * distance[2] + overlap[1] * distance[0]
                         + overlap[2] * distance[1];
        const int in_plane = (ABS(z) < tiny) | (product == 0);
        const REAL solid_angle = 2 * NAMED(angle)(in_plane ? 0 : twice_area * z, in_plane ? 1 : run);
        const REAL potential = DOT(inside, line) - z * solid_angle;

        UNROLL for (int k = 0; k < 3; k++) {
            const int next = (k + 1) % 3, opposite = (k + 2) % 3;
            const REAL slope = scale * (REAL)panel->length[k];
            const REAL moments = moment[k] + cosine[k] * moment[next] + cosine[opposite] * moment[opposite];
            const REAL lines = line[k] + cosine[k] * line[next] + cosine[opposite] * line[opposite];
            single_layer[opposite][lane] = (float)(slope * (inside[k] * potential - moments));
            double_layer[opposite][lane] = (float)(slope * (inside[k] * solid_angle + z * lines));
        }
    }
}

#undef PRECISION
#undef REAL
#undef BITS
#undef NAMED
#undef ABS
#undef SQRT
#undef MANTISSA
#undef LOG_TERMS
#undef ATAN_TERMS
#undef IN_PLANE
#undef DOT
