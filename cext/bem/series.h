/* Logarithms and arctangents of whole arrays, with no branch and no maths library.
 *
 * Each reduces its arguments in one loop and sums a series in another. Short loops let the processor
 * overlap their turns, where it would wait on one long chain. Included once for each precision.
 */

/* Adds Int dt / (1 - sign t^2) from 0 to t: atanh(t) if the sign is 1, and atan(t) if it is -1. */
static ALWAYS_INLINE void NAMED(add_series)(int count, const REAL *restrict t, int sign, int terms,
                                            REAL *restrict sums)
{
    for (int i = 0; i < count; i++) {
        const REAL square = t[i] * t[i], fourth = square * square;
        REAL even = (REAL)1 / (REAL)(2 * terms - 3), odd = (REAL)sign / (REAL)(2 * terms - 1);
        UNROLL for (int k = terms - 4; k >= 0; k -= 2) {
            even = even * fourth + (REAL)1 / (REAL)(2 * k + 1);
            odd = odd * fourth + (REAL)sign / (REAL)(2 * k + 3);
        }
        sums[i] += t[i] * (even + square * odd);
    }
}

/* Half of log(above / below), both positive. `excess` is above - below, known without cancellation,
 * and is overwritten. */
static ALWAYS_INLINE void NAMED(half_logs)(int count, const REAL *restrict above, const REAL *restrict below,
                                           REAL *restrict excess, REAL *restrict logs)
{
    for (int i = 0; i < count; i++) {
        /* Bit patterns are nearly logarithms: their difference finds the nearest power of two. */
        union { REAL value; BITS bits; } a = {above[i]}, b = {below[i]};
        const BITS one = (BITS)1 << MANTISSA, shift = (a.bits - b.bits + one / 2) & -one;
        b.bits += shift;
        const REAL difference = above[i] - b.value;
        excess[i] = (shift == 0 ? excess[i] : difference) / (above[i] + b.value); /* below 0.21 */
        logs[i] = (REAL)((int32_t)(shift >> (8 * sizeof shift - 32)) >> (MANTISSA + 32 - 8 * sizeof shift))
                  * (REAL)0.34657359027997264;
    }
    NAMED(add_series)(count, excess, 1, LOG_TERMS, logs);
}

/* atan2(y, x), not both zero. `y` is overwritten. */
static ALWAYS_INLINE void NAMED(angles)(int count, REAL *restrict y, const REAL *restrict x, REAL *restrict angles)
{
    const REAL pi = (REAL)3.141592653589793, slope = (REAL)0.41421356;
    for (int i = 0; i < count; i++) {
        /* Turn (|x|, |y|) back by the nearest of 0, pi / 4 and pi / 2. */
        const REAL rise = ABS(y[i]), run = ABS(x[i]);
        const REAL sine = rise > slope * run ? 1 : 0, cosine = run >= slope * rise ? 1 : 0;
        const REAL turn = (1 + sine - cosine) * (pi / 4), sign = COPY_SIGN(1, y[i]);
        const REAL mirror = COPY_SIGN(1, x[i]);
        angles[i] = sign * (pi / 2 - mirror * (pi / 2) + mirror * turn);
        y[i] = sign * mirror * ((cosine * rise - sine * run) / (cosine * run + sine * rise)); /* below 0.42 */
    }
    NAMED(add_series)(count, y, -1, ATAN_TERMS, angles);
}
