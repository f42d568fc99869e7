#include "cycles/orbit_problem.h"

#include <string.h>

static void measure(problem *problem, const double *u, double *scale)
{
    const orbit_problem *p = (orbit_problem *)problem;
    size_t n = p->mesh.n, count = period_index(p);
    for (size_t state = 0; state < n; state++) {
        hk_interval range = node_range(&p->mesh, u, state);
        double size = ((range.high - range.low) / 2 + p->floors[state]) * sqrt((double)count);
        for (size_t k = state; k < count; k += n)
            scale[k] = size;
    }
    scale[count] = 2 * fabs(u[count]);
    scale[count + 1] = p->floors[n];
}

/* A state of one sign is scaled by its own size, so that it keeps its digits however low it sinks.
 */
static void scale_columns(orbit_problem *p, const double *u)
{
    size_t n = p->mesh.n, count = period_index(p);
    for (size_t state = 0; state < n; state++) {
        hk_interval range = node_range(&p->mesh, u, state);
        double size = range.high - range.low + p->floors[state];
        for (size_t k = state; k < count; k += n)
            p->column_scales[k] =
                range.low * range.high > 0 ? lesser(size, 1e3 * fabs(u[k])) : size;
    }
    /* The two full columns are kept small, to be chosen as pivots last. */
    p->column_scales[count] = 1e-6 * u[count];
    p->column_scales[count + 1] = 1e-6 * p->floors[n];
}

/* The states that are zero and that nothing drives. Their step is exactly zero; rounding in the
 * solve would lift them off their invariant face, and the mesh would chase the noise. */
static const bool *pinned_states(const orbit_problem *p, const double *u,
                                 const linear_orbit *linear)
{
    size_t n = p->mesh.n;
    bool *is_pinned = NEW(p->factor_arena, bool, n), may_change = false;
    for (size_t state = 0; state < n; state++) {
        is_pinned[state] = true;
        for (size_t k = state; k < period_index(p) && is_pinned[state]; k += n)
            is_pinned[state] =
                u[k] == 0 && linear->residual[k] == 0 && linear->by_parameter[k] == 0;
        may_change |= is_pinned[state];
    }
    while (may_change) {
        may_change = false;
        FOR_EACH (entry, linear->entries)
            if (is_pinned[entry->row % n] && !is_pinned[entry->state] && entry->value != 0) {
                is_pinned[entry->row % n] = false;
                may_change = true;
            }
    }
    return is_pinned;
}

static linearised linearise_orbit(problem *problem, const double *u, const double *border,
                                  double *residual)
{
    orbit_problem *p = (orbit_problem *)problem;
    size_t count = period_index(p), n = p->mesh.n;
    long nodes = (long)node_count(&p->mesh);
    arena_clear(p->factor_arena);
    linear_orbit linear;
    if (!collocate(p->factor_arena, p->collocation, &p->mesh, u, p->mesh.element->gauss, true,
                   &linear))
        return (linearised){.is_defined = false};
    memcpy(residual, linear.residual, count * sizeof *residual);
    scale_columns(p, u);
    p->is_pinned = pinned_states(p, u, &linear);
    const double *scales = p->column_scales;
    sparse *matrix = p->matrix =
        sparse_new(p->factor_arena, count + 2, linear.entries.count + 4 * (count + 2));
    const node_entry *entry = linear.entries.items, *end = entry + linear.entries.count;
    for (size_t row = 0; row < count; row++) {
        /* Point j of an interval goes with its node j + 1, which makes the diagonal strong. */
        for (; entry < end && entry->row == row; entry++) {
            long node = entry->node > 0 && entry->node <= nodes
                            ? entry->node - 1
                            : ((entry->node - 1) % nodes + nodes) % nodes;
            size_t column = (size_t)node * n + entry->state;
            sparse_add(matrix, column,
                       entry->value * scales[column + n < count ? column + n : entry->state]);
        }
        sparse_add(matrix, count, linear.by_period[row] * scales[count]);
        sparse_add(matrix, count + 1, linear.by_parameter[row] * scales[count + 1]);
        sparse_end_row(matrix, 1);
    }
    residual[count] = 0;
    for (size_t k = 0; k < count; k++)
        residual[count] += p->phase_row[k] * u[k];
    for (size_t last = 0; last < 2; last++) {
        const double *row = last ? border : p->phase_row;
        for (size_t k = 0; k < count + 2; k++)
            sparse_add(matrix, k >= count ? k : k >= n ? k - n : k + count - n, row[k] * scales[k]);
        sparse_end_row(matrix, 1);
    }
    bool is_regular = sparse_factor(matrix);
    return (linearised){true, is_regular, false, is_regular ? sparse_determinant_sign(matrix) : 0};
}

static void solve(problem *problem, double *vector)
{
    const orbit_problem *p = (orbit_problem *)problem;
    size_t count = period_index(p), n = p->mesh.n;
    sparse_solve(p->matrix, vector);
    const double *last_node = COPY(p->factor_arena, double, vector + count - n, n);
    memmove(vector + n, vector, (count - n) * sizeof *vector);
    memcpy(vector, last_node, n * sizeof *vector);
    for (size_t k = 0; k < count + 2; k++)
        vector[k] *= k < count && p->is_pinned[k % n] ? 0 : p->column_scales[k];
}

orbit_problem *orbit_problem_new(arena *arena, struct arena *factor_arena,
                                 const collocation *collocation, mesh mesh, const double *floors)
{
    size_t size = node_count(&mesh) * mesh.n + 2;
    orbit_problem *made = NEW(arena, orbit_problem, 1);
    /* A last step of 1e-7 leaves an error of about its square. */
    *made = (orbit_problem){{arena->job, size, 1e-7, measure, linearise_orbit, solve},
                            collocation,
                            mesh,
                            floors,
                            NEW(arena, double, size),
                            factor_arena,
                            NULL,
                            NEW(arena, double, size),
                            NULL};
    return made;
}

void anchor_phase(orbit_problem *p, const double *profile)
{
    const mesh *m = &p->mesh;
    const element *e = m->element;
    memset(p->phase_row, 0, p->problem.size * sizeof(double));
    for (size_t state = 0; state < m->n; state++) {
        hk_interval range = node_range(m, profile, state);
        double size = square(range.high - range.low + p->floors[state]), weights[MOST_LOCAL_NODES],
               slope_weights[MOST_LOCAL_NODES];
        for (size_t j = 0; j < e->degree; j++) {
            element_weights(e, e->gauss[j], weights);
            element_slope_weights(e, weights, slope_weights);
            for (size_t i = 0; i < m->intervals; i++) {
                double slope = weighted_value(m, profile, i, state, slope_weights) *
                               e->gauss_weights[j] / size;
                for (size_t k = 0; k <= e->degree; k++)
                    p->phase_row[(i * e->degree + k) % node_count(m) * m->n + state] +=
                        slope * weights[k];
            }
        }
    }
}

knot knot_on(arena *arena, const orbit_problem *from, const knot *original, const orbit_problem *to)
{
    knot moved = knot_new(arena, to->problem.size);
    moved.at = original->at;
    profile_transfer(&from->mesh, original->u, &to->mesh, moved.u);
    profile_transfer(&from->mesh, original->tangent, &to->mesh, moved.tangent);
    memcpy(moved.u + period_index(to), original->u + period_index(from), 2 * sizeof(double));
    memcpy(moved.tangent + period_index(to), original->tangent + period_index(from),
           2 * sizeof(double));
    return moved;
}
