#include "integrate/implicit.h"

#include "base/linalg.h"

enum { PAIRS = STAGES / 2 };

implicit *implicit_new(arena *arena, const radau *method, const field *field)
{
    size_t n = field->setting->dynamics->n;
    implicit *made = NEW(arena, implicit, 1);
    *made = (implicit){method,
                       field->setting,
                       field->modes,
                       NEW(arena, double, n *n),
                       0,
                       lanes_new(arena, field->modes * n * n),
                       lanes_new(arena, n),
                       NEW(arena, cplx, 2 * n * n),
                       NEW(arena, int, n),
                       NEW(arena, double, n)};
    return made;
}

static double unit_of(const implicit *m, const double *state, size_t i)
{
    return lesser(1, FLOOR_SLOPE * fabs(state[i * m->modes]) + m->setting->floors[i]);
}

void implicit_linearise(implicit *m, field *field, const double *state, double step)
{
    field_mean_jacobian(field, step / 20, m->jacobian);
    for (size_t i = 0; i < m->setting->dynamics->n; i++)
        m->units[i] = unit_of(m, state, i);
    m->step = 0;
}

bool implicit_is_outgrown(const implicit *m, const double *state)
{
    for (size_t i = 0; i < m->setting->dynamics->n; i++)
        if (unit_of(m, state, i) > 1e3 * m->units[i] || unit_of(m, state, i) < 1e-3 * m->units[i])
            return true;
    return false;
}

bool implicit_prepare(implicit *m, double step)
{
    const dynamics *d = m->setting->dynamics;
    size_t n = d->n;
    cplx *inverse = m->matrix + n * n;
    m->step = 0;
    for (size_t k = 0; k < m->modes; k++)
        for (size_t pair = 0; pair < PAIRS; pair++) {
            cplx factor = step * m->method->eigenvalues[pair];
            for (size_t j = 0; j < n; j++)
                for (size_t i = 0; i < n; i++)
                    m->matrix[i + j * n] =
                        -factor * (m->jacobian[i + j * n] * m->units[j] / m->units[i]);
            for (size_t i = 0; i < n; i++)
                m->matrix[i + i * n] += 1;
            for (size_t e = 0; e < d->diffusion.count; e++)
                m->matrix[d->diffusion.items[e].row + d->diffusion.items[e].column * n] +=
                    factor * (m->setting->diffusion[e] * (double)(k * k));
            if (complex_invert(n, m->matrix, m->pivots, inverse) == 0)
                return false;
            for (size_t i = 0; i < n; i++)
                for (size_t j = 0; j < n; j++) {
                    lanes *entry = &m->inverses[(k * n + i) * n + j];
                    cplx value = inverse[i + j * n] * (m->units[i] / m->units[j]);
                    (*entry)[pair] = creal(value);
                    (*entry)[PAIRS + pair] = cimag(value);
                }
        }
    m->step = step;
    return true;
}

VECTORISED void implicit_solve(const implicit *m, lanes *residual)
{
    size_t n = m->setting->dynamics->n;
    const lanes *entry = m->inverses;
    for (size_t k = 0; k < m->modes; k++) {
        for (size_t j = 0; j < n; j++)
            m->column[j] = LANES_TIMES(m->method->to_eigenbasis, residual[j * m->modes + k]);
        for (size_t i = 0; i < n; i++) {
            lanes straight = {0}, crossed = {0};
            for (size_t j = 0; j < n; j++, entry++) {
                straight += *entry * m->column[j];
                crossed += *entry * __builtin_shufflevector(m->column[j], m->column[j], 4, 5, 6, 7,
                                                            0, 1, 2, 3);
            }
            lanes product = __builtin_shufflevector(straight, crossed, 0, 1, 2, 3, 8, 9, 10, 11) +
                            __builtin_shufflevector(-straight, crossed, 4, 5, 6, 7, 12, 13, 14, 15);
            residual[i * m->modes + k] = LANES_TIMES(m->method->from_eigenbasis, product);
        }
    }
}

double implicit_stiffness(const implicit *m)
{
    size_t n = m->setting->dynamics->n;
    double largest = 0;
    for (size_t i = 0; i < n; i++) {
        double sum = 0; /* geometric means do not depend on the states' units */
        for (size_t j = 0; j < n; j++)
            sum += sqrt(fabs(m->jacobian[i + j * n] * m->jacobian[j + i * n]));
        largest = larger(largest, sum);
    }
    return largest;
}
