/* Three Fourier series at once, summed at scattered angles x + i y.
 *
 * Each routine returns the real parts of the three sums, and then their imaginary parts.
 * Where y is None, the angles are real.
 */
#include <complex.h>

#include "cells.h"
#include "elementary.h"
#include "lanes.h"
#include "routine.h"
#include "vectors.h"

enum { BATCH = 16, TAPS = 16 }; /* angles that are taken together; samples under the Gaussian */

/* Copies the next batch of angles, and fills it up with zeros. Returns how many there are. */
static inline int next_batch(extent n, const double *angles, extent start, double batch[BATCH])
{
    const int count = n - start < BATCH ? (int)(n - start) : BATCH;
    for (int i = 0; i < BATCH; i++)
        batch[i] = angles && i < count ? angles[start + i] : 0;
    return count;
}

/* Finds growth exp(i angle) for a batch, given the logarithm of the growth. */
static void polar(const double logarithms[BATCH], const double angles[BATCH],
                  double real[restrict BATCH], double imaginary[restrict BATCH])
{
    for (int i = 0; i < BATCH; i++) {
        double cosine, sine;
        cosine_and_sine(angles[i], &cosine, &sine);
        const double growth = exponential(logarithms[i]);
        real[i] = growth * cosine;
        imaginary[i] = growth * sine;
    }
}

/* Finds sum(terms[j stride] w^(j + 1)) over j < count by Horner's rule, for a w in each lane. */
static inline void sum_powers(const double complex (*terms)[3], extent stride, extent count,
                              const double real[LANES], const double imaginary[LANES],
                              doubles sums[2][3])
{
    const doubles c = DOUBLES(real), d = DOUBLES(imaginary);
    doubles a[3] = {{0}}, b[3] = {{0}};
    for (extent j = count - 1; j >= 0; j--)
        for (int row = 0; row < 3; row++) {
            const double complex term = terms[j * stride][row];
            const doubles next = creal(term) + a[row] * c - b[row] * d;
            b[row] = cimag(term) + a[row] * d + b[row] * c;
            a[row] = next;
        }
    for (int row = 0; row < 3; row++) {
        sums[0][row] = a[row] * c - b[row] * d;
        sums[1][row] = a[row] * d + b[row] * c;
    }
}

/* Return sum(terms[j] exp(i (lowest + j) (x + i y))), term by term. One term must be constant.
 *
 * Each half is summed towards the constant term, so that no power overflows.
 */
ROUTINE void fourier_sums(extent m, extent n, const double complex terms[m][3], int64_t lowest,
                          const double x[n], OPTIONAL const double y[n], double sums[2][3][n])
{
    if (lowest > 0 || lowest <= -m)
        return;
    const double complex (*constant)[3] = terms - lowest;
    for (extent start = 0; start < n; start += BATCH) {
        double angles[BATCH], decays[BATCH], real[2][BATCH], imaginary[2][BATCH];
        const int count = next_batch(n, x, start, angles);
        next_batch(n, y, start, decays);
        for (int i = 0; i < BATCH; i++)
            decays[i] = -decays[i];
        polar(decays, angles, real[0], imaginary[0]);
        for (int i = 0; i < BATCH; i++) {
            const double square = real[0][i] * real[0][i] + imaginary[0][i] * imaginary[0][i];
            real[1][i] = real[0][i] / square;
            imaginary[1][i] = -imaginary[0][i] / square;
        }
        for (int i = 0; i < count; i += LANES) {
            doubles above[2][3], below[2][3];
            sum_powers(constant + 1, 1, m + lowest - 1, &real[0][i], &imaginary[0][i], above);
            sum_powers(constant - !!lowest, -1, -lowest, &real[1][i], &imaginary[1][i], below);
            for (int part = 0; part < 2; part++)
                for (int row = 0; row < 3; row++) {
                    const double complex term = (*constant)[row];
                    const doubles sum = below[part][row] + above[part][row]
                                     + (part ? cimag(term) : creal(term));
                    for (int lane = 0; lane < LANES && i + lane < count; lane++)
                        sums[part][row][start + i + lane] = sum[lane];
                }
        }
    }
}

/* Finds exp(-(offset - j)^2 / (2 variance)) for a batch of complex offsets, and j from -7 to 8.
 * That is a bell in j times a geometric progression. */
static void gaussians(const double offsets[2][BATCH], double variance, const double bell[TAPS],
                      double weights[restrict TAPS][2][BATCH])
{
    double logarithms[2][BATCH], angles[2][BATCH], real[2][BATCH], imaginary[2][BATCH];
    for (int i = 0; i < BATCH; i++) {
        const double a = offsets[0][i], b = offsets[1][i];
        logarithms[0][i] = (a * (2 - TAPS - a) + b * b) * (0.5 / variance);
        angles[0][i] = b * (2 - TAPS - 2 * a) * (0.5 / variance);
        logarithms[1][i] = a * (1 / variance);
        angles[1][i] = b * (1 / variance);
    }
    polar(logarithms[0], angles[0], real[0], imaginary[0]); /* the first term */
    polar(logarithms[1], angles[1], real[1], imaginary[1]); /* the ratio */
    for (int tap = 0; tap < TAPS; tap++)
        for (int i = 0; i < BATCH; i += LANES) {
            const doubles a = DOUBLES(&real[0][i]), b = DOUBLES(&imaginary[0][i]);
            const doubles c = DOUBLES(&real[1][i]), d = DOUBLES(&imaginary[1][i]);
            DOUBLES(&weights[tap][0][i]) = bell[tap] * a;
            DOUBLES(&weights[tap][1][i]) = bell[tap] * b;
            DOUBLES(&real[0][i]) = a * c - b * d;
            DOUBLES(&imaginary[0][i]) = a * d + b * c;
        }
}

/* Return the convolution of a Gaussian with even samples over one turn, at the angles x + i y.
 *
 * The Gaussian is exp(-d^2 / (2 variance)) at d samples away, and is cut off at eight.
 */
ROUTINE void gaussian_convolution(extent m, extent n, const double complex samples[m][3],
                                  double variance, const double x[n], OPTIONAL const double y[n],
                                  SCRATCH double complex wrapped[m + TAPS][3], double sums[2][3][n])
{
    if (!m)
        return;
    const double per_radian = (double)m / (2 * PI);
    double bell[TAPS];
    memcpy(wrapped, samples, (size_t)m * sizeof *samples);
    for (int tap = 0; tap < TAPS; tap++) {
        memcpy(wrapped[m + tap], samples[tap % m], sizeof *samples);
        bell[tap] = exp(-(tap + 1 - TAPS / 2) * (tap + 1 - TAPS / 2) / (2 * variance));
    }
    for (extent start = 0; start < n; start += BATCH) {
        double offsets[2][BATCH], firsts[BATCH], weights[TAPS][2][BATCH];
        const int count = next_batch(n, x, start, offsets[0]);
        next_batch(n, y, start, offsets[1]);
        for (int i = 0; i < BATCH; i++) {
            const double place = offsets[0][i] * per_radian, first = floor(place) + 1 - TAPS / 2;
            offsets[0][i] = place - floor(place);
            offsets[1][i] *= per_radian;
            firsts[i] = first - (double)m * floor(first / (double)m);
        }
        gaussians(offsets, variance, bell, weights);
        for (int i = 0; i < count; i++) {
            /* The three series are covered by sets of lanes, which may overlap. */
            enum { SETS = 4 - LANES / 2 };
            const double complex (*near)[3] = wrapped + cell_of(firsts[i], m);
            doubles by_real[SETS] = {{0}}, by_imaginary[SETS] = {{0}};
            for (int tap = 0; tap < TAPS; tap++)
                for (int set = 0; set < SETS; set++) {
                    by_real[set] += weights[tap][0][i] * DOUBLES(&near[tap][set]);
                    by_imaginary[set] += weights[tap][1][i] * DOUBLES(&near[tap][set]);
                }
            for (int row = 0; row < 3; row++) {
                const int set = row < SETS ? row : SETS - 1, lane = 2 * (row - set);
                sums[0][row][start + i] = by_real[set][lane] - by_imaginary[set][lane + 1];
                sums[1][row][start + i] = by_real[set][lane + 1] + by_imaginary[set][lane];
            }
        }
    }
}
