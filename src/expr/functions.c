#include "expr/functions.h"

#include "base/numbers.h"

/* Each formula below also writes the lanes in which it holds. */

/* Adding this rounds a number to a whole one, which then stands in the low bits. */
static const double ROUNDER = 0x1.8p52;

/* In parts whose products with a whole number of up to 20 bits are exact. */
static const double LN2[] = {0x1.62e42fee00000p-1, 0x1.a39ef35793c76p-33},
                    HALF_PI[] = {0x1.921fb54400000p0, 0x1.0b4611a600000p-34, 0x1.3198a2e037073p-69};

/* The sum of terms[k] x^k, as two chains for the even and the odd powers. `count` is even. */
static ALWAYS_INLINE void series(const double *terms, size_t count, const lanes *x, lanes *sum)
{
    lanes square = *x * *x, even = ALL_LANES(terms[count - 2]), odd = ALL_LANES(terms[count - 1]);
#pragma GCC unroll 8
    for (size_t k = count - 2; k > 0; k -= 2) {
        even = even * square + terms[k - 2];
        odd = odd * square + terms[k - 1];
    }
    *sum = even + odd * *x;
}

/* exp(x) = scale (1 + excess), for |x| < 700. */
static ALWAYS_INLINE void split_exp(const lanes *x, lanes *scale, lanes *excess)
{
    static const double TERMS[] = {1 / 2.0,        1 / 6.0,         1 / 24.0,
                                   1 / 120.0,      1 / 720.0,       1 / 5040.0,
                                   1 / 40320.0,    1 / 362880.0,    1 / 3628800.0,
                                   1 / 39916800.0, 1 / 479001600.0, 1 / 6227020800.0};
    lanes shifted = *x * (1 / (LN2[0] + LN2[1])) + ROUNDER, k = shifted - ROUNDER,
          r = (*x - k * LN2[0]) - k * LN2[1], sum;
    series(TERMS, COUNT_OF(TERMS), &r, &sum);
    *excess = r + r * r * sum;
    *scale = (lanes)(((lane_word)shifted + 1023) << 52);
}

static ALWAYS_INLINE void lanes_exp(const lanes *x, lanes *y, lane_mask *holds)
{
    lanes scale, excess;
    split_exp(x, &scale, &excess);
    *y = scale + scale * excess;
    *holds = LANES_BELOW(LANES_ABS(*x), ALL_LANES(700));
}

/* (exp(2x) - 1)/(exp(2x) + 1), without the cancellation near 0. */
static ALWAYS_INLINE void lanes_tanh(const lanes *x, lanes *y, lane_mask *holds)
{
    lanes size = LANES_ABS(*x), twice = 2 * LANES_MIN(size, ALL_LANES(20)), scale, excess;
    split_exp(&twice, &scale, &excess);
    lanes rise = (scale - 1) + scale * excess;
    *y = (lanes)((lane_mask)(rise / (rise + 2)) | ((lane_mask)*x & INT64_MIN));
    *holds = LANES_BELOW(size, ALL_LANES(INFINITY));
}

/* x = 2^k m with m near 1, and log m = 2 atanh((m - 1)/(m + 1)). */
static ALWAYS_INLINE void lanes_log(const lanes *x, lanes *y, lane_mask *holds)
{
    static const double TERMS[] = {1 / 3.0,  1 / 5.0,  1 / 7.0,  1 / 9.0,  1 / 11.0,
                                   1 / 13.0, 1 / 15.0, 1 / 17.0, 1 / 19.0, 1 / 21.0};
    lanes size = LANES_ABS(*x);
    lane_word exponent = ((lane_word)(size * 1.4142135623730951) >> 52) - 1023;
    lanes m = (lanes)((lane_word)size - (exponent << 52)),
          k = (lanes)(exponent + (lane_word)ALL_LANES(ROUNDER)) - ROUNDER,
          s = 2 * (m - 1) / (m + 1), square = s * s / 4, sum;
    series(TERMS, COUNT_OF(TERMS), &square, &sum);
    *y = k * LN2[0] + (s + (s * square * sum + k * LN2[1]));
    *holds = LANES_BELOW(ALL_LANES(1e-300), size) & LANES_BELOW(size, ALL_LANES(1e300)) &
             ~LANES_NEGATIVE(*x);
}

/* The logarithm's rounding grows by |b log a|, so larger powers are left to pow. */
static ALWAYS_INLINE void lanes_power(const lanes *a, const lanes *b, lanes *y, lane_mask *holds)
{
    lanes exponent;
    lane_mask is_positive;
    lanes_log(a, &exponent, &is_positive);
    exponent *= *b;
    lanes_exp(&exponent, y, holds);
    *holds = is_positive & LANES_BELOW(LANES_ABS(exponent), ALL_LANES(20));
}

/* sin(x + quarters pi/2), from the series for the sine or cosine of what is left of x. */
static ALWAYS_INLINE void lanes_sine(const lanes *x, uint64_t quarters, lanes *y, lane_mask *holds)
{
    static const double SINE[] = {-1 / 6.0,          1 / 120.0,         -1 / 5040.0,
                                  1 / 362880.0,      -1 / 39916800.0,   1 / 6227020800.0,
                                  -1 / 1307674368e3, 1 / 355687428096e3},
                        COSINE[] = {-1 / 2.0,           1 / 24.0,         -1 / 720.0,
                                    1 / 40320.0,        -1 / 3628800.0,   1 / 479001600.0,
                                    -1 / 87178291200.0, 1 / 20922789888e3};
    lanes shifted = *x * (2 / PI) + ROUNDER, k = shifted - ROUNDER,
          r = ((*x - k * HALF_PI[0]) - k * HALF_PI[1]) - k * HALF_PI[2], square = r * r, sine,
          cosine;
    series(SINE, COUNT_OF(SINE), &square, &sine);
    series(COSINE, COUNT_OF(COSINE), &square, &cosine);
    lane_word quadrant = (lane_word)shifted + quarters;
    lanes value =
        LANES_WHERE(LANES_NEGATIVE(quadrant << 63), 1 + square * cosine, r + r * square * sine);
    *y = (lanes)((lane_word)value ^ (quadrant >> 1) << 63);
    *holds = LANES_BELOW(LANES_ABS(*x), ALL_LANES(1e6));
}

VECTORISED void apply_to_lanes(operation op, const lanes *a, const lanes *b, size_t count,
                               unsigned idle, lanes *result)
{
    for (size_t k = 0; k < count; k++) {
        lane_mask holds = {0};
        if (op == OP_EXP)
            lanes_exp(a + k, result + k, &holds);
        else if (op == OP_TANH)
            lanes_tanh(a + k, result + k, &holds);
        else if (op == OP_LOG)
            lanes_log(a + k, result + k, &holds);
        else if (op == OP_POWER)
            lanes_power(a + k, b + k, result + k, &holds);
        else if (op == OP_SIN || op == OP_COS)
            lanes_sine(a + k, op == OP_COS, result + k, &holds);
        FOR_BITS (lane, ~(LANES_BITS(holds) | idle) & EVERY_LANE)
            result[k][lane] = operation_value(op, a[k][lane], b[k][lane]);
    }
}
