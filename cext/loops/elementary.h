/* The sine, cosine and exponential, with no branches and no calls, so that loops over them vectorise.
 *
 * Each takes whole periods off its argument (Cody and Waite 1980), and sums Taylor's series on the
 * rest. They are right to a few units in the last place, and give NaN for NaN.
 */
#ifndef WEAKSCAT_ELEMENTARY_H
#define WEAKSCAT_ELEMENTARY_H

#include <stdint.h>
#include <string.h>

/* A number that is added to this is rounded to an integer, which the sum's lowest bits then hold. */
#define ROUNDER 0x1.8p52

static inline uint64_t bits_of(double number)
{
    uint64_t bits;
    memcpy(&bits, &number, sizeof bits);
    return bits;
}

static inline double from_bits(uint64_t bits)
{
    double number;
    memcpy(&number, &bits, sizeof number);
    return number;
}

/* Past a million radians, the error grows to that of rounding the angle itself. */
static inline void cosine_and_sine(double angle, double *cosine, double *sine)
{
    const double rounded = angle * 0.6366197723675814 + ROUNDER, quarters = rounded - ROUNDER;
    const double x = angle - quarters * 0x1.921fb544p0 - quarters * 0x1.0b4611a6p-34
                     - quarters * 0x1.3198a2e037073p-69; /* pi / 2, in three parts */
    const double q = x * x;
    const double odd = x + x * q * (-1 / 6. + q * (1 / 120. + q * (-1 / 5040. + q * (1 / 362880.
        + q * (-1 / 39916800. + q * (1 / 6227020800. + q * (-1 / 1307674368000.)))))));
    const double even = 1 + q * (-1 / 2. + q * (1 / 24. + q * (-1 / 720. + q * (1 / 40320.
        + q * (-1 / 3628800. + q * (1 / 479001600. + q * (-1 / 87178291200.
        + q * (1 / 20922789888000.))))))));
    /* Each quarter turn swaps the two, and changes a sign. */
    const uint64_t turns = bits_of(rounded), swap = (bits_of(odd) ^ bits_of(even)) & -(turns & 1);
    *cosine = from_bits(bits_of(even) ^ swap ^ ((turns + 1) >> 1 << 63));
    *sine = from_bits(bits_of(odd) ^ swap ^ (turns >> 1 << 63));
}

/* Returns 2 to the power of a whole number from -1022 to 1023. */
static inline double power_of_two(double whole)
{
    return from_bits((bits_of(whole + ROUNDER) + 1023) << 52);
}

/* Like exp, this underflows to zero and overflows to infinity. */
static inline double exponential(double power)
{
    power = power < -750 ? -750 : power;
    power = power > 750 ? 750 : power;
    const double doublings = power * 1.4426950408889634 + ROUNDER - ROUNDER;
    const double half = doublings / 2 + ROUNDER - ROUNDER;
    const double x = power - doublings * 0x1.62e42feep-1 - doublings * 0x1.a39ef35793c76p-33; /* ln 2 */
    const double q = x * x;
    const double even = 1 / 2. + q * (1 / 24. + q * (1 / 720. + q * (1 / 40320. + q * (1 / 3628800.
        + q * (1 / 479001600.)))));
    const double odd = 1 / 6. + q * (1 / 120. + q * (1 / 5040. + q * (1 / 362880. + q * (1 / 39916800.
        + q * (1 / 6227020800.)))));
    return (1 + (x + q * (even + x * odd))) * power_of_two(half) * power_of_two(doublings - half);
}

#endif
