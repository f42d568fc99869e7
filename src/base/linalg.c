#include "base/linalg.h"

#include <lapacke.h>
#include <string.h>

/* Up to this order a call into LAPACK costs more than the arithmetic. */
enum { LARGEST_INLINE = 12 };

static double real_reciprocal(double x)
{
    return 1 / x;
}

static cplx complex_reciprocal(cplx z)
{
    double shrink = 1 / norm1(z);
    return conj(z * shrink) * (shrink / norm2(z * shrink));
}

#define SCALAR double
#define PARTS 1
#define SIZE fabs
#define NAME(name) real_##name
#define LAPACK(name) LAPACKE_d##name##_work
#include "base/lu_template.h"

#define SCALAR cplx
#define PARTS 2
#define SIZE norm1
#define NAME(name) complex_##name
#define LAPACK(name) LAPACKE_z##name##_work
#include "base/lu_template.h"

cplx complex_invert(size_t n, cplx *a, int *pivots, cplx *inverse)
{
    if (n <= 2) {
        cplx determinant = n == 1 ? a[0] : a[0] * a[3] - a[1] * a[2];
        if (!(norm1(determinant) > DBL_MIN && norm1(determinant) < INFINITY))
            return 0;
        cplx factor = complex_reciprocal(determinant);
        inverse[0] = n == 1 ? factor : a[3] * factor;
        if (n == 2) {
            inverse[1] = -a[1] * factor;
            inverse[2] = -a[2] * factor;
            inverse[3] = a[0] * factor;
        }
        return determinant / norm1(determinant);
    }
    if (!complex_factor(n, a, pivots))
        return 0;
    memset(inverse, 0, n * n * sizeof *inverse);
    for (size_t i = 0; i < n; i++)
        inverse[i + i * n] = 1;
    complex_solve(n, a, pivots, inverse, n);
    return complex_determinant_sign(n, a, pivots);
}

/* The eigenvalues of a matrix of order 2, the smaller from the determinant to avoid cancellation.
 */
static void eigenvalues_of_two(const cplx a[4], cplx values[2])
{
    cplx mean = (a[0] + a[3]) / 2, half_gap = (a[0] - a[3]) / 2;
    cplx spread = csqrt(half_gap * half_gap + a[1] * a[2]);
    values[0] = creal(conj(mean) * spread) >= 0 ? mean + spread : mean - spread;
    values[1] = values[0] != 0 ? (a[0] * a[3] - a[1] * a[2]) / values[0] : 0;
}

bool real_eigenvalues(job *job, size_t n, double *a, cplx *values)
{
    if (!all_finite(a, n * n))
        return false;
    if (n <= 2) {
        values[0] = a[0];
        if (n == 2)
            eigenvalues_of_two((const cplx[]){a[0], a[1], a[2], a[3]}, values);
        return true;
    }
    arena *scratch = arena_open(job);
    int size = (int)n, room = 40 * size;
    double *re = NEW(scratch, double, n), *im = NEW(scratch, double, n);
    int failure = LAPACKE_dgeev_work(LAPACK_COL_MAJOR, 'N', 'N', size, a, size, re, im, NULL, 1,
                                     NULL, 1, NEW(scratch, double, (size_t)room), room);
    for (size_t i = 0; i < n; i++)
        values[i] = cplx_of(re[i], im[i]);
    arena_close(scratch);
    return !failure;
}

bool complex_eigen(job *job, size_t n, cplx *a, cplx *values, cplx *vectors)
{
    if (!all_finite((double *)a, 2 * n * n))
        return false;
    if (n == 1) {
        values[0] = a[0];
        if (vectors)
            vectors[0] = 1;
        return true;
    }
    arena *scratch = arena_open(job);
    int size = (int)n, room = 40 * size;
    int failure = LAPACKE_zgeev_work(
        LAPACK_COL_MAJOR, 'N', vectors ? 'V' : 'N', size, a, size, values, NULL, 1, vectors, size,
        NEW(scratch, cplx, (size_t)room), room, NEW(scratch, double, 2 * n));
    arena_close(scratch);
    return !failure;
}

/* Osborne's iteration. LAPACK's version stops at a factor of two between neighbours, which over a
 * long cycle of states leaves the ends far apart, so this one rounds only at the end. */
void balance(size_t n, double *magnitudes, double *scale)
{
    for (size_t i = 0; i < n; i++)
        scale[i] = 1;
    double change = n > 1 ? INFINITY : 0;
    for (size_t sweep = 0; sweep < 10 + n * n && change > 0.5 / (double)n; sweep++) {
        change = 0;
        for (size_t i = 0; i < n; i++) {
            double row = 0, column = 0;
            for (size_t j = 0; j < n; j++) {
                row += j == i ? 0 : magnitudes[i + j * n] * scale[j];
                column += j == i ? 0 : magnitudes[j + i * n] / scale[j];
            }
            double balanced = sqrt(row) / sqrt(column);
            if (balanced > 1e-100 && balanced < 1e100) {
                change = larger(change, fabs(balanced / scale[i] - 1));
                scale[i] = balanced;
            }
        }
    }
    for (size_t i = 0; i < n; i++)
        scale[i] = ldexp(1, ilogb(scale[i] * sqrt(2)));
    for (size_t j = 0; j < n; j++)
        for (size_t i = 0; i < n; i++)
            magnitudes[i + j * n] *= scale[j] / scale[i];
}

size_t echelon_form(size_t rows, size_t columns, double *a, double negligible, size_t *leading)
{
    size_t rank = 0;
    for (; rank < rows && rank < columns; rank++) {
        size_t row = rank, column = 0;
        for (size_t j = 0; j < columns; j++)
            for (size_t i = rank; i < rows; i++)
                if (fabs(a[i + j * rows]) > fabs(a[row + column * rows])) {
                    row = i;
                    column = j;
                }
        double pivot = a[row + column * rows];
        if (!(fabs(pivot) > negligible))
            break;
        leading[rank] = column;
        for (size_t j = 0; j < columns; j++) {
            double entry = a[row + j * rows] / pivot;
            a[row + j * rows] = a[rank + j * rows];
            a[rank + j * rows] = entry;
        }
        for (size_t i = 0; i < rows; i++) {
            double factor = a[i + column * rows];
            for (size_t j = 0; j < columns && i != rank && factor != 0; j++)
                a[i + j * rows] -= factor * a[rank + j * rows];
        }
    }
    return rank;
}
