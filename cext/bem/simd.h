/* A vector of floats as wide as the instruction set for which this file is compiled. */
#ifndef WEAKSCAT_SIMD_H
#define WEAKSCAT_SIMD_H

#include <math.h>

#define ALWAYS_INLINE inline __attribute__((always_inline))
#define UNROLL _Pragma("GCC unroll 20")

#if defined(__AVX512F__)
#include <immintrin.h>
#define LANES 16
#define ESTIMATE_RECIPROCAL_ROOT _mm512_rsqrt14_ps
#elif defined(__AVX2__)
#include <immintrin.h>
#define LANES 8
#define ESTIMATE_RECIPROCAL_ROOT _mm256_rsqrt_ps
#else
#define LANES 4
#endif

/* May point at any float. */
typedef float vector __attribute__((vector_size(4 * LANES), aligned(4), may_alias));

static ALWAYS_INLINE vector reciprocal_root(vector x)
{
#ifdef ESTIMATE_RECIPROCAL_ROOT
    const vector y = ESTIMATE_RECIPROCAL_ROOT(x);
    return y * (1.5f - 0.5f * x * y * y); /* one step of Newton's method */
#else
    for (int lane = 0; lane < LANES; lane++)
        x[lane] = sqrtf(x[lane]);
    return 1 / x;
#endif
}

#endif
