#include "support/support.h"

#include "expr/functions.h"

static const operation OPERATIONS[] = {OP_EXP, OP_TANH, OP_LOG, OP_POWER, OP_SIN, OP_COS, OP_SQRT};

static void compare(operation op, const lanes *a, const lanes *b)
{
    lanes found;
    apply_to_lanes(op, a, b, 1, 0, &found);
    for (size_t lane = 0; lane < LANES; lane++) {
        double expected = operation_value(op, (*a)[lane], (*b)[lane]),
               units = op == OP_POWER ? 3 + 2 * lesser(20, fabs(log(fabs(expected)))) : 3;
        if (!(found[lane] == expected || (isnan(found[lane]) && isnan(expected)) ||
              fabs(found[lane] - expected) <= units * EPSILON * lesser(fabs(expected), DBL_MAX)))
            fail_msg("operation %d of %.17g, %.17g gives %.17g, not %.17g", op, (*a)[lane],
                     (*b)[lane], found[lane], expected);
    }
}

TEST(they_agree_with_the_c_library_over_all_scales)
{
    uint64_t seed = 1;
    for (size_t k = 0; k < 20000 * LENGTH(OPERATIONS); k++) {
        lanes a = {0}, b = {0};
        for (size_t lane = 0; lane < LANES; lane++) {
            double decades = lane == 0 ? 308 : lane < 3 ? 7 : 1;
            a[lane] =
                random_between(&seed, -1, 1) * pow(10, random_between(&seed, -decades, decades));
            b[lane] = random_between(&seed, -12, 12);
        }
        a[LANES - 1] = rint(random_between(&seed, 0, 6e5)) * (PI / 2); /* near a zero */
        compare(OPERATIONS[k % LENGTH(OPERATIONS)], &a, &b);
    }
}

TEST(and_at_the_special_values)
{
    const lanes special[] = {{0, -0.0, 1, -1, INFINITY, -INFINITY, NAN, -NAN},
                             {DBL_MIN, 5e-324, DBL_MAX, -DBL_MAX, 709.7, -745, 2, -2}};
    for (size_t k = 0; k < LENGTH(OPERATIONS); k++)
        for (size_t i = 0; i < 2; i++)
            for (size_t j = 0; j < 2 * (size_t)LANES; j++) {
                lanes b = ALL_LANES(special[j / LANES][j % LANES]);
                compare(OPERATIONS[k], &special[i], &b);
            }
}

RUN_TESTS(CASE(they_agree_with_the_c_library_over_all_scales), CASE(and_at_the_special_values))
