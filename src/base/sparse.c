#include "base/sparse.h"

#include "base/numbers.h"

#include <klu.h>

/* KLU takes columns, so it is given the transpose. Its pivots are then chosen within our rows. */
struct sparse {
    job *job;
    int size, rows;
    int *starts, *columns, *places; /* places: by column, one more than where it last was put */
    double *values, *row_scales;
    klu_common settings;
    klu_symbolic *ordering;
    klu_numeric *factors;
};

static void release(void *data)
{
    sparse *m = data;
    klu_free_numeric(&m->factors, &m->settings);
    klu_free_symbolic(&m->ordering, &m->settings);
}

sparse *sparse_new(arena *arena, size_t size, size_t most_entries)
{
    sparse *m = NEW(arena, sparse, 1);
    *m = (sparse){.job = arena->job,
                  .size = (int)size,
                  .starts = NEW(arena, int, size + 2),
                  .columns = arena_reserve(arena, most_entries * sizeof(int)),
                  .places = NEW(arena, int, size),
                  .values = arena_reserve(arena, most_entries * sizeof(double)),
                  .row_scales = NEW(arena, double, size)};
    klu_defaults(&m->settings);
    m->settings.btf = 0;
    m->settings.scale = -1;
    m->settings.tol = 0.01;
    arena_on_clear(arena, release, m);
    return m;
}

void sparse_add(sparse *m, size_t column, double value)
{
    if (m->places[column] <= m->starts[m->rows]) {
        int place = m->starts[m->rows + 1]++;
        m->places[column] = place + 1;
        m->columns[place] = (int)column;
        m->values[place] = 0;
    }
    m->values[m->places[column] - 1] += value;
}

void sparse_end_row(sparse *m, double size)
{
    double largest = DBL_MIN;
    for (int k = m->starts[m->rows]; k < m->starts[m->rows + 1]; k++)
        largest = larger(largest, fabs(m->values[k]));
    m->row_scales[m->rows] = size / largest;
    for (int k = m->starts[m->rows]; k < m->starts[m->rows + 1]; k++)
        m->values[k] *= m->row_scales[m->rows];
    m->rows++;
    m->starts[m->rows + 1] = m->starts[m->rows];
}

bool sparse_factor(sparse *m)
{
    m->ordering = klu_analyze(m->size, m->starts, m->columns, &m->settings);
    m->factors = m->ordering
                     ? klu_factor(m->starts, m->columns, m->values, m->ordering, &m->settings)
                     : NULL;
    if (m->settings.status == KLU_OUT_OF_MEMORY || m->settings.status == KLU_TOO_LARGE)
        job_fail(m->job, HK_NO_MEMORY, "out of memory; use a smaller mesh");
    return m->factors != NULL;
}

/* Each cycle of even length flips the sign. `places` is free to mark what has been seen. */
static int permutation_sign(const sparse *m, const int *permutation, int mark)
{
    int sign = 1;
    for (int start = 0; start < m->size; start++)
        for (int k = start; m->places[k] != mark; k = permutation[k]) {
            m->places[k] = mark;
            sign = k == start ? sign : -sign;
        }
    return sign;
}

int sparse_determinant_sign(const sparse *m)
{
    int sign = permutation_sign(m, m->factors->Pnum, -1) * permutation_sign(m, m->ordering->Q, -2);
    for (int k = 0; k < m->size; k++)
        sign *= sign_of(((const double *)m->factors->Udiag)[k]);
    return sign;
}

void sparse_solve(sparse *m, double *vector)
{
    for (int i = 0; i < m->size; i++)
        vector[i] *= m->row_scales[i];
    klu_tsolve(m->ordering, m->factors, m->size, 1, vector, &m->settings);
}
