/* The Fourier series of a wave of permanent form, as `SteadySeries` in waves/steady.py defines it.
 *
 * At the point x, theta = k heading . x + phase, where the heading is a unit vector and the phase
 * includes -omega t. The harmonics follow from the first by recurrence. Points are summed in
 * batches, with the loop over a batch innermost, so that it vectorises.
 */
#include <math.h>

#include "elementary.h"
#include "routine.h"

enum { BATCH = 32 };

struct batch {
    extent count;
    double cos[BATCH], sin[BATCH], z[BATCH]; /* of theta; and the height, which may be eta */
    double eta_theta[BATCH];
    double phi[BATCH], u[BATCH], w[BATCH], u_z[BATCH], w_z[BATCH]; /* u is along the heading */
};

/* Starts a batch with as many as it holds of the points that are left, which are `stride` apart. */
static inline void start_batch(struct batch *at, extent left, const double *points, extent stride,
                               double k, const double heading[2], double phase)
{
    at->count = left < BATCH ? left : BATCH;
    for (extent i = 0; i < at->count; i++) {
        const double along = points[stride * i] * heading[0] + points[stride * i + 1] * heading[1];
        cosine_and_sine(k * along + phase, &at->cos[i], &at->sin[i]);
    }
}

static void sum_elevation(struct batch *at, extent order, const double elevation[order])
{
    double cos_j[BATCH], sin_j[BATCH];
    for (extent i = 0; i < at->count; i++)
        cos_j[i] = at->cos[i], sin_j[i] = at->sin[i], at->z[i] = at->eta_theta[i] = 0;
    for (extent j = 1; j <= order; j++) {
        const double a = elevation[j - 1];
        for (extent i = 0; i < at->count; i++) {
            const double c = cos_j[i], s = sin_j[i];
            at->z[i] += a * c;
            at->eta_theta[i] -= j * a * s;
            cos_j[i] = c * at->cos[i] - s * at->sin[i];
            sin_j[i] = s * at->cos[i] + c * at->sin[i];
        }
    }
}

static void sum_potential(struct batch *at, extent order, const double potential[order], double k,
                          double depth)
{
    const double seabed = exp(-2 * k * depth);
    double direct[BATCH], image[BATCH], direct_j[BATCH], image_j[BATCH], cos_j[BATCH], sin_j[BATCH];
    for (extent i = 0; i < at->count; i++) {
        direct_j[i] = direct[i] = exponential(k * at->z[i]);
        image_j[i] = image[i] = seabed / (seabed > 0 ? direct[i] : 1);
        cos_j[i] = at->cos[i], sin_j[i] = at->sin[i];
        at->phi[i] = at->u[i] = at->w[i] = at->u_z[i] = at->w_z[i] = 0;
    }
    for (extent j = 1; j <= order; j++) {
        const double b = potential[j - 1], jk = j * k;
        for (extent i = 0; i < at->count; i++) {
            const double c = cos_j[i], s = sin_j[i];
            const double cosh = b * (direct_j[i] + image_j[i]), sinh = b * (direct_j[i] - image_j[i]);
            at->phi[i] += cosh * s;
            at->u[i] += jk * (cosh * c);
            at->w[i] += jk * (sinh * s);
            at->u_z[i] += jk * jk * (sinh * c);
            at->w_z[i] += jk * jk * (cosh * s);
            cos_j[i] = c * at->cos[i] - s * at->sin[i];
            sin_j[i] = s * at->cos[i] + c * at->sin[i];
            direct_j[i] *= direct[i];
            image_j[i] *= image[i];
        }
    }
}

static inline void on_world_axes(const double heading[2], double along, double up, double vector[3])
{
    vector[0] = along * heading[0], vector[1] = along * heading[1], vector[2] = up;
}

/* Return a steady wave's elevation above horizontal points. */
ROUTINE void steady_elevation(extent n, extent order, const double points[n][2],
                              const double heading[2], double phase, double k,
                              const double elevation[order], double eta[n])
{
    struct batch at;
    for (extent first = 0; first < n; first += BATCH) {
        start_batch(&at, n - first, points[first], 2, k, heading, phase);
        sum_elevation(&at, order, elevation);
        for (extent i = 0; i < at.count; i++)
            eta[first + i] = at.z[i];
    }
}

/* Return the fields of a `Surface`: a steady wave's elevation and its flow on z = eta. */
ROUTINE void steady_surface(extent n, extent order, extent terms, const double points[n][2],
                            const double heading[2], double phase, double omega, double k,
                            double depth, const double elevation[order],
                            const double potential[terms], double eta[n], double eta_t[n],
                            double slope[n][2], double velocity[n][3], double velocity_dz[n][3],
                            double phi_zt[n])
{
    struct batch at;
    for (extent first = 0; first < n; first += BATCH) {
        start_batch(&at, n - first, points[first], 2, k, heading, phase);
        sum_elevation(&at, order, elevation);
        sum_potential(&at, terms, potential, k, depth);
        for (extent i = 0, point = first; i < at.count; i++, point++) {
            eta[point] = at.z[i];
            eta_t[point] = -omega * at.eta_theta[i];
            slope[point][0] = k * at.eta_theta[i] * heading[0];
            slope[point][1] = k * at.eta_theta[i] * heading[1];
            on_world_axes(heading, at.u[i], at.w[i], velocity[point]);
            on_world_axes(heading, at.u_z[i], at.w_z[i], velocity_dz[point]);
            phi_zt[point] = -omega / k * at.u_z[i];
        }
    }
}

/* Return the fields of a `Flow`: a steady wave's potential, its rate and the velocity at points. */
ROUTINE void steady_flow(extent n, extent terms, const double points[n][3], const double heading[2],
                         double phase, double omega, double k, double depth,
                         const double potential[terms], double bernoulli, double time,
                         double phi[n], double phi_t[n], double velocity[n][3])
{
    struct batch at;
    for (extent first = 0; first < n; first += BATCH) {
        start_batch(&at, n - first, points[first], 3, k, heading, phase);
        for (extent i = 0; i < at.count; i++)
            at.z[i] = points[first + i][2];
        sum_potential(&at, terms, potential, k, depth);
        for (extent i = 0, point = first; i < at.count; i++, point++) {
            phi[point] = at.phi[i] - bernoulli * time;
            phi_t[point] = -omega / k * at.u[i] - bernoulli;
            on_world_axes(heading, at.u[i], at.w[i], velocity[point]);
        }
    }
}
