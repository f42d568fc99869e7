#include "base/gauss.h"

#include "base/numbers.h"

/* Legendre's polynomial of this degree, and the one before, inside (-1, 1). */
typedef struct {
    double value, before;
} legendre;

static legendre legendre_at(size_t degree, double x)
{
    legendre p = {1, 0};
    for (size_t k = 1; k <= degree; k++)
        p = (legendre){((2 * (double)k - 1) * x * p.value - ((double)k - 1) * p.before) / (double)k,
                       p.value};
    return p;
}

/* Newton's method on P_n, from Chebyshev-like guesses. */
void gauss_rule(size_t count, double *nodes, double *weights)
{
    double n = (double)count;
    for (size_t i = 0; i < count; i++) {
        double x = -cos(PI * ((double)i + 0.75) / (n + 0.5)), slope = 1;
        for (int iteration = 0; iteration < 8; iteration++) {
            legendre p = legendre_at(count, x);
            slope = n * (x * p.value - p.before) / (x * x - 1);
            x -= p.value / slope;
        }
        nodes[i] = (x + 1) / 2;
        weights[i] = 1 / ((1 - x * x) * square(slope));
    }
}

/* Likewise on P_n - P_(n-1), whose derivative is n (P_n + P_(n-1)) / (1 + x). */
void radau_points(size_t count, double *nodes)
{
    double n = (double)count;
    for (size_t i = 0; i + 1 < count; i++) {
        double x = -cos(PI * ((double)i + 0.75) / n);
        for (int iteration = 0; iteration < 8; iteration++) {
            legendre p = legendre_at(count, x);
            x -= (p.value - p.before) * (1 + x) / (n * (p.value + p.before));
        }
        nodes[i] = (x + 1) / 2;
    }
    nodes[count - 1] = 1;
}
