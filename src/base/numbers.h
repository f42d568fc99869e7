/* Small numerical helpers that every layer uses. */
#ifndef HOPFKIT_NUMBERS_H
#define HOPFKIT_NUMBERS_H

#include <complex.h>
#include <float.h>
#include <hopfkit/core.h>
#include <math.h>
#include <stdint.h>

typedef double complex cplx;

#define PI 3.14159265358979323846
#define TWO_PI (2 * PI)
#define EPSILON DBL_EPSILON

static inline cplx cplx_of(double re, double im)
{
    union {
        double parts[2];
        cplx value;
    } number = {{re, im}};
    return number.value;
}

static inline hk_complex public_complex(cplx z)
{
    return (hk_complex){creal(z), cimag(z)};
}

static inline cplx private_complex(hk_complex z)
{
    return cplx_of(z.re, z.im);
}

static inline double square(double x)
{
    return x * x;
}

/* |z|^2 */
static inline double norm2(cplx z)
{
    return square(creal(z)) + square(cimag(z));
}

/* A cheap upper bound on |z|, at most sqrt(2) too large. */
static inline double norm1(cplx z)
{
    return fabs(creal(z)) + fabs(cimag(z));
}

/* exp(i angle) */
static inline cplx turn(double angle)
{
    return cplx_of(cos(angle), sin(angle));
}

/* The angle in [-pi, pi] that differs from this one by whole turns. */
static inline double wrapped(double angle)
{
    return angle - TWO_PI * rint(angle / TWO_PI);
}

static inline int sign_of(double x)
{
    return (x > 0) - (x < 0);
}

/* Unlike fmax and fmin these inline, and pass on a NaN in `a`. */
static inline double larger(double a, double b)
{
    return b > a ? b : a;
}

static inline double lesser(double a, double b)
{
    return b < a ? b : a;
}

static inline bool all_finite(const double *values, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (!isfinite(values[i]))
            return false;
    return true;
}

/* The i-th of `count` even values over a range, both ends included exactly. */
static inline double grid_value(hk_interval range, size_t i, size_t count)
{
    if (i + 1 == count && i > 0)
        return range.high;
    return i ? range.low + (range.high - range.low) * (double)i / (double)(count - 1) : range.low;
}

/* Uniform in (0, 1), by SplitMix64. Every search owns its seed, so results repeat. */
static inline double random_uniform(uint64_t *seed)
{
    uint64_t bits = *seed += 0x9E3779B97F4A7C15U;
    bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9U;
    bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EBU;
    return ((double)((bits ^ (bits >> 31)) >> 12) + 0.5) * 0x1p-52;
}

static inline double random_between(uint64_t *seed, double low, double high)
{
    return low + (high - low) * random_uniform(seed);
}

#endif
