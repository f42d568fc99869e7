#include "base/cubic.h"

#include "base/numbers.h"

size_t cubic_turning_points(cubic p, double points[2])
{
    double discriminant = square(p.c2) - 3 * p.c3 * p.c1;
    if (!(discriminant > 0))
        return 0;
    double stable_sum = -(p.c2 + copysign(sqrt(discriminant), p.c2));
    double first = p.c1 / stable_sum, second = p.c3 != 0 ? stable_sum / (3 * p.c3) : INFINITY;
    double sorted[2] = {lesser(first, second), larger(first, second)};
    size_t count = 0;
    for (size_t i = 0; i < 2; i++)
        if (sorted[i] > 0 && sorted[i] < 1)
            points[count++] = sorted[i];
    return count;
}

hk_interval cubic_range(cubic p)
{
    double points[3] = {1};
    size_t count = 1 + cubic_turning_points(p, points + 1);
    hk_interval range = {p.c0, p.c0};
    for (size_t i = 0; i < count; i++) {
        double value = cubic_value(p, points[i]);
        range = (hk_interval){lesser(range.low, value), larger(range.high, value)};
    }
    return range;
}

/* Newton's method, kept inside a bracket on which p is monotone. */
static double zero_between(cubic p, double low, double high)
{
    bool rising = cubic_value(p, high) > 0;
    double s = (low + high) / 2;
    for (int i = 0; i < 80; i++) {
        double value = cubic_value(p, s);
        *((value > 0) == rising ? &high : &low) = s;
        double next = s - value / cubic_value(cubic_derivative(p), s);
        if (!(next >= low && next <= high))
            next = (low + high) / 2;
        if (fabs(next - s) <= EPSILON)
            return next;
        s = next;
    }
    return s;
}

size_t cubic_zeros(cubic p, double zeros[3])
{
    double ends[4] = {0};
    size_t pieces = 1 + cubic_turning_points(p, ends + 1), count = 0;
    ends[pieces] = 1;
    for (size_t i = 0; i < pieces; i++)
        if ((cubic_value(p, ends[i]) > 0) != (cubic_value(p, ends[i + 1]) > 0))
            zeros[count++] = zero_between(p, ends[i], ends[i + 1]);
    return count;
}
