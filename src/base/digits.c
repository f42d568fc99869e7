#include "base/digits.h"

#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static digits by_printf(double value)
{
    digits made = {""};
    if (isfinite(value))
        snprintf(made.text, sizeof made.text, "%.15g", value + 0.0);
    if (isfinite(value) && strtod(made.text, NULL) != value)
        snprintf(made.text, sizeof made.text, "%.17g", value);
    return made;
}

#ifdef __SIZEOF_INT128__
__extension__ typedef unsigned __int128 wide;

/* All are exact. */
static const double TENS[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,  1e9, 1e10,
                              1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20};

/* size 10^places, rounded as printf does: exactly, and a tie to even. */
static uint64_t scaled(double size, int places)
{
    int exponent = 0;
    wide product = (uint64_t)(frexp(size, &exponent) * 0x1p53) * (wide)TENS[places];
    int shift = 53 - exponent;
    return (uint64_t)((product + ((wide)1 << (shift - 1)) - 1 + (product >> shift & 1)) >> shift);
}

static digits with_point(double sign, uint64_t whole, int places)
{
    for (; places > 0 && whole % 10 == 0; places--)
        whole /= 10;
    char backwards[sizeof(digits)], *start = backwards + sizeof backwards;
    for (int place = 0; whole > 0 || place <= places; place++, whole /= 10) {
        if (place == places && places > 0)
            *--start = '.';
        *--start = (char)('0' + whole % 10);
    }
    if (sign < 0)
        *--start = '-';
    digits made = {""};
    memcpy(made.text, start, (size_t)(backwards + sizeof backwards - start));
    return made;
}

/* Numbers without an exponent, which fill most tables, take a tenth of printf's time this way. */
digits exact_digits(double value)
{
    double size = fabs(value);
    if (value == 0)
        return (digits){"0"};
    if (!(size >= 1e-4 && size < 1e14))
        return by_printf(value);
    int places = 18; /* that make 15 digits */
    while (places > 14 ? size >= 1 / TENS[places - 15] : size >= TENS[15 - places])
        places--;
    uint64_t whole = scaled(size, places);
    return (double)whole / TENS[places] == size
               ? with_point(value, whole, places)
               : with_point(value, scaled(size, places + 2), places + 2);
}
#else
digits exact_digits(double value)
{
    return by_printf(value);
}
#endif
