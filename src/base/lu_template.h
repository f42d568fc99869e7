/* LU factorisation for one scalar type; linalg.c includes this once for each. It defines SCALAR,
 * PARTS (its doubles), SIZE (a cheap magnitude), NAME (which prefixes a name) and LAPACK (which
 * names a routine). */

bool NAME(factor)(size_t n, SCALAR *a, int *pivots)
{
    if (n > LARGEST_INLINE) {
        bool regular = LAPACK(getrf)(LAPACK_COL_MAJOR, (int)n, (int)n, a, (int)n, pivots) == 0;
        return regular && all_finite((double *)a, n * n * PARTS);
    }
    for (size_t k = 0; k < n; k++) {
        size_t best = k;
        for (size_t i = k + 1; i < n; i++)
            if (SIZE(a[i + k * n]) > SIZE(a[best + k * n]))
                best = i;
        pivots[k] = (int)best + 1;
        for (size_t j = 0; j < n && best != k; j++) {
            SCALAR swapped = a[k + j * n];
            a[k + j * n] = a[best + j * n];
            a[best + j * n] = swapped;
        }
        double size = SIZE(a[k + k * n]);
        if (!(size > DBL_MIN && size < INFINITY))
            return false;
        SCALAR inverse = NAME(reciprocal)(a[k + k * n]);
        for (size_t i = k + 1; i < n; i++)
            a[i + k * n] *= inverse;
        for (size_t j = k + 1; j < n; j++)
            for (size_t i = k + 1; i < n; i++)
                a[i + j * n] -= a[i + k * n] * a[k + j * n];
    }
    return true;
}

void NAME(solve)(size_t n, const SCALAR *factors, const int *pivots, SCALAR *b, size_t columns)
{
    if (n > LARGEST_INLINE) {
        int size = (int)n;
        LAPACK(getrs)(LAPACK_COL_MAJOR, 'N', size, (int)columns, factors, size, pivots, b, size);
        return;
    }
    for (SCALAR *x = b; x < b + columns * n; x += n) {
        for (size_t k = 0; k < n; k++) {
            SCALAR swapped = x[k];
            x[k] = x[pivots[k] - 1];
            x[pivots[k] - 1] = swapped;
        }
        for (size_t k = 0; k < n; k++)
            for (size_t i = k + 1; i < n; i++)
                x[i] -= factors[i + k * n] * x[k];
        for (size_t k = n; k-- > 0;) {
            x[k] *= NAME(reciprocal)(factors[k + k * n]);
            for (size_t i = 0; i < k; i++)
                x[i] -= factors[i + k * n] * x[k];
        }
    }
}

SCALAR NAME(determinant_sign)(size_t n, const SCALAR *factors, const int *pivots)
{
    SCALAR sign = 1;
    for (size_t k = 0; k < n; k++) {
        sign *= factors[k + k * n] * (pivots[k] == (int)k + 1 ? 1 : -1);
        sign /= SIZE(sign);
    }
    return sign / sqrt(norm2(sign));
}

#undef SCALAR
#undef PARTS
#undef SIZE
#undef NAME
#undef LAPACK
