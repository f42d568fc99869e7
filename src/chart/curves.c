#include "chart/curves.h"

#include "normalform/hopf.h"
#include "spectrum/modes.h"

enum { MOST_CURVES = 5000, MOST_ROOTS_AT_NODE = 200, MOST_MODES_AT_NODE = 200 };

static void leave_undecided(curve_set *set, const double *u, const char *cause)
{
    const dynamics *d = set->lattice->studies[0]->dynamics;
    const parameter *parameters = d->model->parameters.items;
    if (!set->undecided)
        set->undecided =
            formatted(set->kept, "near %s = %.6g, %s = %.6g, %s", parameters[d->free[0]].label.name,
                      u[d->n], parameters[d->free[1]].label.name, u[d->n + 1], cause);
}

bool expansion_on_surface(arena *arena, const critical_problem *c, critical_point point,
                          const double *direction, expansion *e)
{
    steady *steady = c->study->steady;
    size_t n = steady->n;
    double *rate = NEW(arena, double, n + MOST_FREE);
    rate[n] = direction[0];
    rate[n + 1] = direction[1];
    if (c->moving && (direction[0] != 0 || direction[1] != 0)) {
        double *jacobian = NEW(arena, double, n *(n + MOST_FREE + 2));
        int *pivots = NEW(arena, int, n);
        steady_linearise(steady, c->rows, point.u, MOST_FREE, jacobian + n * (n + 2),
                         jacobian + n * (n + 3), jacobian, n);
        bool is_regular = real_factor(n, jacobian, pivots);
        for (size_t i = 0; i < n; i++)
            rate[i] = is_regular ? -jacobian[i + n * n] * direction[0] -
                                       jacobian[i + n * (n + 1)] * direction[1]
                                 : NAN;
        if (is_regular)
            real_solve(n, jacobian, pivots, rate, 1);
    }
    branch_point at = {(double *)point.u, rate, NULL};
    linearisation *linear = NEW(arena, linearisation, 1);
    *linear = linearise(arena, steady, at);
    *e = expansion_at(arena, steady, at, linear);
    return !linear->flaw;
}

static const hk_curve_point *described_point(arena *kept, const critical_problem *c,
                                             const knot *knot)
{
    arena *scratch = arena_open(kept->job);
    size_t n = c->study->steady->n, x = c->moving;
    critical_point point = critical_point_of(scratch, c, knot->u);
    hk_curve_point *made = NEW(kept, hk_curve_point, 1);
    *made = (hk_curve_point){
        point.u[n], point.u[n + 1], COPY(kept, double, point.u, n), NAN, NAN, HK_DEGENERATE, 0};
    double leftwards[2] = {-knot->tangent[x + 1] * c->floors[x] / c->floors[x + 1],
                           knot->tangent[x] * c->floors[x + 1] / c->floors[x]};
    expansion e;
    if (point.kind == HK_HOPF_CURVE && expansion_on_surface(scratch, c, point, leftwards, &e)) {
        hopf_form form = hopf_normal_form(&e, point.mode, point.omega);
        made->l1 = creal(form.c1.value) / point.omega;
        made->criticality = form.degeneracy != HK_NONDEGENERATE ? HK_DEGENERATE
                            : made->l1 < 0                      ? HK_SUPERCRITICAL
                                                                : HK_SUBCRITICAL;
        null_vectors null;
        if (null_vectors_at(scratch, e.linear, point.mode, cplx_of(0, point.omega), &null))
            made->unstable_side =
                -sign_of(creal(null_change(scratch, e.linear, point.mode, &null) / null.pairing));
    }
    made->omega = point.kind == HK_HOPF_CURVE ? point.omega : NAN;
    arena_close(scratch);
    return made;
}

static const hk_curve *described(arena *kept, const critical_problem *c, const curve *traced)
{
    const hk_curve_point **points = NEW(kept, const hk_curve_point *, traced->knots.count);
    for (size_t k = 0; k < traced->knots.count; k++)
        points[k] = described_point(kept, c, &traced->knots.items[k]);
    hk_curve made = {c->seed.kind, (int)c->seed.mode, traced->ends[0] == END_CLOSED,
                     traced->knots.count, points};
    return COPY(kept, hk_curve, &made, 1);
}

static bool is_known(const curve_set *set, critical_point point)
{
    arena *scratch = arena_open(set->kept->job);
    bool is_found = false;
    FOR_EACH (known, set->curves) {
        const critical_point *seed = &known->problem->seed;
        if (!is_found && seed->mode == point.mode &&
            (seed->kind == HK_HOPF_CURVE) == (point.kind == HK_HOPF_CURVE))
            is_found = curve_passes_through(&known->curve,
                                            critical_knot(scratch, known->problem, point).u);
    }
    arena_close(scratch);
    return is_found;
}

/* A curve of branch points has had one equation left out, which must still hold. */
static void check_curve(curve_set *set, const critical_problem *c, const curve *traced)
{
    const study *study = c->study;
    for (size_t end = 0; end < 2; end++) {
        critical_point last = critical_point_of(
            study->arena, c, traced->knots.items[end ? traced->knots.count - 1 : 0].u);
        const estimate *residuals = steady_residuals(study->steady, last.u);
        bool has_strayed = c->redundant != NOT_FOUND && norm1(residuals[c->redundant].value) >
                                                            1e4 * residuals[c->redundant].error;
        bool is_at_edge = false;
        for (size_t k = 0; k < MOST_FREE; k++) {
            double share =
                (last.u[study->steady->n + k] - study->ranges[k].low) / c->floors[c->moving + k];
            is_at_edge |= share < 1e-4 || share > 1 - 1e-4;
        }
        if ((traced->ends[end] == END_STALLED && !is_at_edge) || has_strayed)
            leave_undecided(set, last.u,
                            "a curve could not be followed; examine that part with `analyze`");
    }
}

static void add_curve_through(curve_set *set, critical_point point, bool is_required)
{
    const study *study = set->lattice->studies[0];
    if (is_known(set, point))
        return;
    if (set->curves.count == MOST_CURVES)
        job_fail(study->arena->job, HK_BAD_INPUT,
                 "the window holds more than the limit of %d curves; make it smaller", MOST_CURVES);
    point.u = COPY(study->arena, double, point.u, study->steady->n + MOST_FREE);
    critical_problem *c = critical_problem_new(study->arena, study, point);
    knot start = critical_knot(study->arena, c, point);
    if (!critical_settle(c, &start)) {
        if (is_required)
            leave_undecided(set, point.u,
                            "a crossing lies on no curve that could be followed; examine that part "
                            "with `analyze`");
        return;
    }
    if (is_known(set, critical_point_of(study->arena, c, start.u)))
        return;
    for (size_t k = 0; k < MOST_FREE;
         k++) /* rounding may have left a seed on an edge just outside */
        start.u[c->moving + k] =
            lesser(larger(start.u[c->moving + k], study->ranges[k].low), study->ranges[k].high);
    curve traced = critical_trace(study->arena, c, &start);
    if (is_required || traced.knots.count > 1)
        check_curve(set, c, &traced);
    if (traced.knots.count > 1)
        PUSH(study->arena, set->curves,
             (critical_curve){c, traced, described(set->kept, c, &traced)});
}

static const double *point_on(arena *arena, const line *line, const double *state, double value)
{
    size_t n = line->branch->steady->n;
    double *u = NEW(arena, double, n + MOST_FREE);
    for (size_t i = 0; i < n; i++)
        u[i] = state[i];
    u[n + line->axis] = value;
    u[n + !line->axis] = line->level;
    return u;
}

void add_curves_across(curve_set *set, const line *line)
{
    static const hk_curve_kind KINDS[] = {[HK_FOLD] = HK_FOLD_CURVE,
                                          [HK_BRANCH_POINT] = HK_BRANCH_CURVE,
                                          [HK_TURING] = HK_TURING_CURVE};
    const study *study = set->lattice->studies[line->axis];
    hk_interval across = study->ranges[1], along = study->ranges[0];
    if (line->level < across.low || line->level > across.high)
        return;
    /* Models are often degenerate on an edge, or at the round values where they start. */
    bool is_inside = line->level > across.low && line->level < across.high &&
                     line->level != study->dynamics->present[1];
    arena *scratch = arena_open(set->kept->job);
    const hk_branch *found = &survey_branch(scratch, study, line->branch, false)->public;
    if (found->undecided && is_inside)
        leave_undecided(set, point_on(scratch, line, found->state, found->at), found->undecided);
    for (size_t k = 0; k < found->hopf_count; k++) {
        const hk_hopf *hopf = found->hopf[k];
        add_curve_through(set,
                          (critical_point){HK_HOPF_CURVE, (size_t)hopf->mode,
                                           point_on(scratch, line, hopf->state, hopf->value),
                                           hopf->omega},
                          is_inside);
    }
    for (size_t k = 0; k < found->steady_count; k++) {
        const hk_steady *s = found->steady[k];
        if (is_inside && s->value > along.low && s->value < along.high)
            add_curve_through(set,
                              (critical_point){KINDS[s->kind], (size_t)s->mode,
                                               point_on(scratch, line, s->state, s->value), 0},
                              true);
        else if (s->kind != HK_BRANCH_POINT)
            add_curve_through(set,
                              (critical_point){KINDS[s->kind], (size_t)s->mode,
                                               point_on(scratch, line, s->state, s->value), 0},
                              false);
    }
    arena_close(scratch);
}

static void descend_from(curve_set *set, arena *scratch, critical_point point, double reach)
{
    const study *study = set->lattice->studies[0];
    critical_problem *c = critical_problem_new(scratch, study, point);
    knot knot = critical_knot(scratch, c, point);
    if (c->redundant != NOT_FOUND || !critical_descend(c, &knot, reach))
        return;
    for (size_t k = 0; k < MOST_FREE; k++)
        if (!(knot.u[c->moving + k] > study->ranges[k].low &&
              knot.u[c->moving + k] < study->ranges[k].high))
            return;
    add_curve_through(set, critical_point_of(scratch, c, knot.u), false);
}

/* An island may lie between the lines, but the root that makes it is near the axis all round. */
static void seek_islands(curve_set *set, const double *u, double reach)
{
    steady *steady = set->lattice->studies[0]->steady;
    arena *scratch = arena_open(set->kept->job);
    linearisation linear = linearise(scratch, steady, (branch_point){(double *)u, NULL, NULL});
    size_t modes =
        linear.flaw ? 0 : bound_modes(scratch->job, &linear, 0, NULL).count + linear.has_diffusion;
    bool has_zero = kind_of_state(steady->n, u) == HK_BOUNDARY ||
                    !(equilibria_move(steady) || equilibria_move(set->lattice->studies[1]->steady));
    for (size_t mode = 0; mode < modes && mode < MOST_MODES_AT_NODE; mode++) {
        characteristic c = characteristic_of_mode(scratch, &linear, mode);
        root_list roots = {0};
        roots_right_of(scratch, &c, guard_line(scratch->job, &c) / (steady->n > 12 ? 8 : 2), roots,
                       MOST_ROOTS_AT_NODE, &roots);
        FOR_EACH (root, roots) {
            hk_curve_kind kind = cimag(root->value) > 0 ? HK_HOPF_CURVE
                                 : mode                 ? HK_TURING_CURVE
                                                        : HK_BRANCH_CURVE;
            if (kind != HK_BRANCH_CURVE || has_zero)
                descend_from(set, scratch, (critical_point){kind, mode, u, cimag(root->value)},
                             reach);
        }
    }
    arena_close(scratch);
}

curve_set find_curves(arena *kept, const lattice *lattice)
{
    curve_set set = {.kept = kept, .lattice = lattice};
    FOR_EACH (line, lattice->lines) {
        kept->job->share_done =
            (double)(line - lattice->lines.items) / (double)lattice->lines.count;
        add_curves_across(&set, line);
    }
    kept->job->share_done = NAN;
    FOR_EACH (node, lattice->nodes)
        seek_islands(&set, *node, 1.2 / (double)(lattice->levels[0].count - 1));
    if (lattice->is_cut_short)
        leave_undecided(&set, lattice->lines.items[0].branch->seed.u,
                        "the surface of equilibria has too many sheets to chart them all; make the "
                        "window smaller");
    return set;
}

size_t crossings_at(const curve_set *set, double value)
{
    size_t count = 0;
    FOR_EACH (known, set->curves)
        for (size_t k = 0; k + 1 < known->public->point_count; k++)
            count +=
                (known->public->points[k]->x - value) * (known->public->points[k + 1]->x - value) <=
                0;
    return count;
}
