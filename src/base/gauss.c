#include "base/gauss.h"

#include "base/numbers.h"

/* Newton's method on the Legendre polynomial, from Chebyshev-like guesses. */
void gauss_rule(size_t count, double *nodes, double *weights)
{
    double n = (double)count;
    for (size_t i = 0; i < count; i++) {
        double x = -cos(PI * ((double)i + 0.75) / (n + 0.5)), slope = 1;
        for (int iteration = 0; iteration < 8; iteration++) {
            double value = 1, before = 0;
            for (size_t degree = 1; degree <= count; degree++) {
                double k = (double)degree, next = ((2 * k - 1) * x * value - (k - 1) * before) / k;
                before = value;
                value = next;
            }
            slope = n * (x * value - before) / (x * x - 1);
            x -= value / slope;
        }
        nodes[i] = (x + 1) / 2;
        weights[i] = 1 / ((1 - x * x) * square(slope));
    }
}
