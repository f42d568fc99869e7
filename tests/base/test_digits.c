#include "support/support.h"

#include "base/digits.h"

#include <stdlib.h>

static void compare_with_printf(double value)
{
    char expected[32];
    snprintf(expected, sizeof expected, "%.15g", value + 0.0);
    if (strtod(expected, NULL) != value)
        snprintf(expected, sizeof expected, "%.17g", value);
    assert_string_equal(exact_digits(value).text, expected);
}

TEST(the_digits_are_those_of_printf)
{
    uint64_t seed = 1;
    for (int k = 0; k < 40000; k++) {
        double value = random_between(&seed, -1, 1) * pow(10, random_between(&seed, -6, 17));
        compare_with_printf(value);
        compare_with_printf(rint(value * 1e3) / 1e3);
        compare_with_printf(rint(value * 64) / 64); /* ties */
    }
    for (int power = -7; power < 18; power++) {
        double ten = strtod(format("1e%d", power), NULL);
        compare_with_printf(ten);
        compare_with_printf(nextafter(ten, 0));
        compare_with_printf(nextafter(ten, INFINITY));
    }
    assert_string_equal(exact_digits(NAN).text, "");
}

RUN_TESTS(CASE(the_digits_are_those_of_printf))
