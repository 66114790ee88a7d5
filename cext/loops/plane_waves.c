/* Sums of plane waves of several headings, each added at every point.
 *
 * A wavenumber is held as k_x + i k_y, and the phase is theta = k_x x + k_y y - omega t.
 */
#include <complex.h>

#include "elementary.h"
#include "routine.h"
#include "vectors.h"

/* Finds the real and imaginary parts of amplitude exp(i theta). */
static inline void turned(double complex amplitude, double theta, double *real, double *imaginary)
{
    double cosine, sine;
    cosine_and_sine(theta, &cosine, &sine);
    *real = creal(amplitude) * cosine - cimag(amplitude) * sine;
    *imaginary = creal(amplitude) * sine + cimag(amplitude) * cosine;
}

/* Return eta = Re sum(amplitudes exp(i theta)) and its derivatives in t, x and y. */
ROUTINE void plane_wave_elevations(extent m, extent n, const double omega[m],
                                   const double complex k[m], const double complex amplitudes[m],
                                   const double places[2][n], double time, double sums[4][n])
{
    for (extent wave = 0; wave < m; wave++) {
        const double kx = creal(k[wave]), ky = cimag(k[wave]), rate = omega[wave];
        const double complex now = amplitudes[wave] * cexp(-I * rate * time);
#pragma GCC ivdep
        for (extent i = 0; i < n; i++) {
            double real, imaginary;
            turned(now, kx * places[0][i] + ky * places[1][i], &real, &imaginary);
            sums[0][i] += real;
            sums[1][i] += rate * imaginary;
            sums[2][i] -= kx * imaginary;
            sums[3][i] -= ky * imaginary;
        }
    }
}

/* Return phi and its derivatives in t, x, y, z, xz, yz, zz and zt, where
 *
 *     phi = Re sum(amplitudes exp(i theta) cosh(|k| (z + depth)) / cosh(|k| depth))
 */
ROUTINE void plane_wave_potentials(extent m, extent n, const double omega[m],
                                   const double complex k[m], const double complex amplitudes[m],
                                   double depth, const double places[3][n], double time,
                                   double sums[9][n])
{
    for (extent wave = 0; wave < m; wave++) {
        const double kx = creal(k[wave]), ky = cimag(k[wave]), rate = omega[wave];
        const double size = greater(cabs(k[wave]), 1e-300), seabed = exp(-2 * size * depth);
        const double complex now = amplitudes[wave] * cexp(-I * rate * time) / (1 + seabed);
#pragma GCC ivdep
        for (extent i = 0; i < n; i++) {
            double real, imaginary;
            turned(now, kx * places[0][i] + ky * places[1][i], &real, &imaginary);
            const double direct = exponential(size * places[2][i]);
            const double image = seabed / greater(direct, 1e-308);
            const double profile = direct + image, slope = size * (direct - image);
            sums[0][i] += real * profile;
            sums[1][i] += rate * imaginary * profile;
            sums[2][i] -= kx * imaginary * profile;
            sums[3][i] -= ky * imaginary * profile;
            sums[4][i] += real * slope;
            sums[5][i] -= kx * imaginary * slope;
            sums[6][i] -= ky * imaginary * slope;
            sums[7][i] += size * size * real * profile;
            sums[8][i] += rate * imaginary * slope;
        }
    }
}
