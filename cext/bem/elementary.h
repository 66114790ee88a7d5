/* Branch-free logarithm and arctangent that the compiler can vectorise without a maths library.
 * Included once for each precision: see exact.h. */

/* log(above / below), both positive. `excess` is above - below, known without cancellation. */
static ALWAYS_INLINE REAL NAMED(log_ratio)(REAL above, REAL below, REAL excess)
{
    /* Bit patterns are nearly logarithms: their difference finds the nearest power of two. */
    union { REAL value; BITS bits; } a = {above}, b = {below};
    const BITS one = (BITS)1 << MANTISSA;
    const BITS power = (a.bits - b.bits + one / 2) >> MANTISSA;
    b.bits += power * one;
    const REAL t = (power == 0 ? excess : above - b.value) / (above + b.value);
    REAL series = 0; /* of atanh(t) / t, with |t| < 0.21 */
    UNROLL for (int k = LOG_TERMS - 1; k >= 0; k--)
        series = series * (t * t) + (REAL)1 / (REAL)(2 * k + 1);
    return 2 * t * series + (REAL)(int32_t)power * (REAL)0.6931471805599453;
}

/* atan2(y, x), not both zero. */
static ALWAYS_INLINE REAL NAMED(angle)(REAL y, REAL x)
{
    const REAL pi = (REAL)3.141592653589793, rise = ABS(y), run = ABS(x);
    const REAL least = rise < run ? rise : run, most = rise < run ? run : rise;
    const REAL turned = least > (REAL)0.41421356 * most ? 1 : 0; /* by pi / 4 */
    const REAL t = (least - turned * most) / (most + turned * least);
    REAL series = 0; /* of atan(t) / t, with |t| < 0.42 */
    UNROLL for (int k = ATAN_TERMS - 1; k >= 0; k--)
        series = (REAL)1 / (REAL)(2 * k + 1) - series * (t * t);
    REAL angle = t * series + turned * (pi / 4);
    angle = rise > run ? pi / 2 - angle : angle;
    angle = x < 0 ? pi - angle : angle;
    return y < 0 ? -angle : angle;
}
