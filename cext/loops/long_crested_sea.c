/* A long-crested sea at one instant, as Fourier series in the distance s along its heading. */
#include <complex.h>

#include "routine.h"
#include "vectors.h"

/* Return the distances s of points along a heading (rad), and the least and greatest of them.
 *
 * Those two are zero if there is no point, and NaN if a distance is.
 */
ROUTINE void distances_along(extent n, extent axes, double heading, const double points[n][axes],
                             double s[n], double *least, double *greatest)
{
    const double cosine = cos(heading), sine = sin(heading);
    double low = n ? INFINITY : 0, high = n ? -INFINITY : 0;
    bool is_lost = false;
    for (extent i = 0; i < n; i++) {
        s[i] = axes < 2 ? NAN : points[i][0] * cosine + points[i][1] * sine;
        low = lesser(low, s[i]);
        high = greater(high, s[i]);
        is_lost |= isnan(s[i]);
    }
    *least = is_lost ? NAN : low;
    *greatest = is_lost ? NAN : high;
}

/* Return world vectors from their components along a heading (rad) and, unless it is None, up. */
ROUTINE void heading_to_world(extent n, double heading, const double along[n],
                              OPTIONAL const double up[n], double vectors[n][up ? 3 : 2])
{
    const double cosine = cos(heading), sine = sin(heading);
    for (extent i = 0; i < n; i++) {
        vectors[i][0] = along[i] * cosine;
        vectors[i][1] = along[i] * sine;
        if (up)
            vectors[i][2] = up[i];
    }
}

/* Returns i times a number. */
static inline double complex times_i(double complex number)
{
    return -cimag(number) + I * creal(number);
}

/* Return the terms of the elevation and the complex potential, and their derivatives in t and s.
 *
 * The table holds the amplitudes of exp(i (k s - omega t)) in the elevation, the potential and its
 * image in the seabed. Its wavenumbers are `spacing` times first, first + 1 and so on. The image of
 * a wave is its conjugate at -k, and only so many are kept that the potential's terms begin at
 * `lowest`, which may not be above `first`.
 */
ROUTINE void sea_terms(extent m, extent n, const double omega[m],
                       const double complex table[m][n][3], double spacing, int64_t first,
                       int64_t lowest, double time,
                       SCRATCH double complex parts[4][n][3], double complex elevation[n][3],
                       double complex potential[n + first - lowest][3])
{
    if (lowest > first)
        return;
    /* The table is summed, with cos(omega t), sin(omega t) and omega times each. */
    double (*sums)[6 * n] = (void *)parts;
    for (extent start = 0; start < m; start += 4) {
        const double *rows[4];
        double weights[4][4] = {{0}};
        for (int j = 0; j < 4; j++) {
            const extent row = start + j < m ? start + j : start;
            rows[j] = (const double *)table[row];
            if (start + j < m) {
                weights[0][j] = cos(omega[row] * time);
                weights[1][j] = sin(omega[row] * time);
                weights[2][j] = omega[row] * weights[0][j];
                weights[3][j] = omega[row] * weights[1][j];
            }
        }
#pragma GCC ivdep
        for (extent i = 0; i < 6 * n; i++) {
            const double a = rows[0][i], b = rows[1][i], c = rows[2][i], d = rows[3][i];
            for (int part = 0; part < 4; part++)
                sums[part][i] = sums[part][i] + weights[part][0] * a + weights[part][1] * b
                                + weights[part][2] * c + weights[part][3] * d;
        }
    }
    const extent count = n + first - lowest;
    for (extent i = 0; i < n; i++) {
        const extent direct = first + i - lowest, image = -first - i - lowest;
        for (int is_rate = 0; is_rate < 2; is_rate++) {
            double complex now[3];
            for (int field = 0; field < 3; field++)
                now[field] = is_rate ? -parts[3][i][field] - times_i(parts[2][i][field])
                                     : parts[0][i][field] - times_i(parts[1][i][field]);
            elevation[i][is_rate] = now[0];
            potential[direct][is_rate] += now[1];
            if (image >= 0 && image < count)
                potential[image][is_rate] += conj(now[2]);
        }
        elevation[i][2] = spacing * (double)(first + i) * times_i(elevation[i][0]);
    }
    for (extent i = 0; i < count; i++)
        potential[i][2] = spacing * (double)(lowest + i) * times_i(potential[i][0]);
}
