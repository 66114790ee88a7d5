/* The inner product of two long vectors, summed in lanes so that it is vectorised. */
#include "routine.h"

static inline double inner_product(extent n, const double a[n], const double b[n])
{
    double sums[16] = {0}, sum = 0;
    extent i = 0;
    for (; i + 16 <= n; i += 16)
#pragma GCC unroll 1
        for (int lane = 0; lane < 16; lane++)
            sums[lane] += a[i + lane] * b[i + lane];
    for (; i < n; i++)
        sum += a[i] * b[i];
    for (int lane = 0; lane < 16; lane++)
        sum += sums[lane];
    return sum;
}
