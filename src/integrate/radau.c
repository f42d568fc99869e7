#include "integrate/radau.h"

#include "base/gauss.h"
#include "base/linalg.h"

/* The coefficients of the polynomial that is 1 at one node and 0 at the others. */
static void cardinal(const long double *nodes, size_t count, size_t own, long double *coefficients)
{
    for (size_t k = 0; k < count; k++)
        coefficients[k] = k == 0;
    for (size_t j = 0; j < count; j++)
        for (size_t k = count; k-- > 0 && j != own;)
            coefficients[k] = ((k ? coefficients[k - 1] : 0) - nodes[j] * coefficients[k]) /
                              (nodes[own] - nodes[j]);
}

static long double antiderivative(const long double *coefficients, long double s)
{
    long double sum = 0;
    for (size_t k = STAGES; k-- > 0;)
        sum = (sum + coefficients[k] / (long double)(k + 1)) * s;
    return sum;
}

static void diagonalise(arena *scratch, radau *method)
{
    enum { SIZE = STAGES * STAGES, PAIRS = STAGES / 2 };
    cplx a[SIZE], values[STAGES], vectors[SIZE], inverse[SIZE];
    for (size_t k = 0; k < SIZE; k++)
        a[k] = method->integration[k / STAGES][k % STAGES];
    int pivots[STAGES];
    complex_eigen(scratch->job, STAGES, a, values, vectors);
    complex_invert(STAGES, COPY(scratch, cplx, vectors, SIZE), pivots, inverse);
    for (size_t j = 0, pair = 0; j < STAGES && pair < PAIRS; j++) {
        if (cimag(values[j]) < 0)
            continue;
        for (size_t i = 0; i < STAGES; i++) {
            method->to_eigenbasis[i][pair] = creal(inverse[j + i * STAGES]);
            method->to_eigenbasis[i][PAIRS + pair] = cimag(inverse[j + i * STAGES]);
            method->from_eigenbasis[pair][i] = 2 * creal(vectors[i + j * STAGES]);
            method->from_eigenbasis[PAIRS + pair][i] = -2 * cimag(vectors[i + j * STAGES]);
        }
        method->eigenvalues[pair++] = values[j];
    }
}

const radau *radau_new(arena *arena)
{
    radau *method = NEW_ALIGNED(arena, radau, 1);
    long double nodes[POLYNOMIAL_SIZE] = {-1}, coefficients[POLYNOMIAL_SIZE];
    double shares[STAGES];
    radau_points(STAGES, shares);
    for (size_t i = 0; i < STAGES; i++) {
        nodes[i + 1] = 2.0L * shares[i] - 1;
        method->nodes[i] = shares[i];
    }
    for (size_t j = 0; j < STAGES; j++) {
        cardinal(nodes + 1, STAGES, j, coefficients);
        for (size_t i = 0; i < STAGES; i++)
            method->integration[j][i] = (double)((antiderivative(coefficients, nodes[i + 1]) -
                                                  antiderivative(coefficients, -1)) /
                                                 2);
        cardinal(nodes, POLYNOMIAL_SIZE, j + 1, coefficients);
        long double start = 0, end = 0;
        for (size_t k = 1; k <= STAGES; k++) {
            method->to_powers[j][k - 1] = (double)coefficients[k];
            start += (k % 2 ? 2 : -2) * (long double)k * coefficients[k];
            end += 2 * (long double)k * coefficients[k];
        }
        method->to_middle[j] = (double)coefficients[0];
        method->start_slope[j] = (double)start;
        method->end_slope[j] = (double)end;
    }
    diagonalise(arena, method);
    return method;
}
