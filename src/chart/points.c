#include "chart/points.h"

#include "normalform/higher.h"
#include "normalform/hopf.h"

typedef struct {
    const curve_set *set;
    arena *scratch;
    size_t n;
    special_list points;
} finder;

static const double NO_DIRECTION[2] = {0, 0};

static hk_special_point *add_point(finder *f, hk_special_kind kind, critical_point at,
                                   double other_omega)
{
    const hk_interval *window = f->set->lattice->studies[0]->ranges;
    bool has_omega = at.kind == HK_HOPF_CURVE;
    FOR_EACH (known, f->points) /* symmetric sheets give the same point again */
        if ((*known)->kind == kind &&
            fabs((*known)->x - at.u[f->n]) < 1e-7 * (window[0].high - window[0].low) &&
            fabs((*known)->y - at.u[f->n + 1]) < 1e-7 * (window[1].high - window[1].low) &&
            !(fabs((*known)->omega[0] - at.omega) > 1e-6 * at.omega) &&
            !(fabs((*known)->omega[1] - other_omega) > 1e-6 * other_omega))
            return NULL;
    hk_special_point *made = NEW(f->set->kept, hk_special_point, 1);
    *made = (hk_special_point){kind,
                               at.u[f->n],
                               at.u[f->n + 1],
                               COPY(f->set->kept, double, at.u, f->n),
                               {has_omega ? at.omega : NAN, other_omega},
                               {(int)at.mode, 0},
                               NAN,
                               NAN,
                               NAN,
                               0};
    PUSH(f->set->kept, f->points, made);
    return made;
}

/* A number that changes sign at a point of this kind, and is NaN where rounding hides its sign.
 * On a steady curve the null vectors' signs are kept in line with `reference`, which is updated. */
static double test_value(finder *f, const critical_problem *c, hk_special_kind kind,
                         const double *unknowns, null_vectors *reference)
{
    critical_point at = critical_point_of(f->scratch, c, unknowns);
    expansion e;
    null_vectors null;
    if (!expansion_on_surface(f->scratch, c, at, NO_DIRECTION, &e))
        return NAN;
    if (kind == HK_GENERALIZED_HOPF)
        return creal(hopf_normal_form(&e, at.mode, at.omega).c1.value);
    if (!null_vectors_at(f->scratch, e.linear, kind == HK_ZERO_HOPF ? 0 : at.mode, 0, &null))
        return NAN;
    if (kind == HK_ZERO_HOPF)
        return null.determinant_sign * norm1(null.gap);
    double along_p = 0, along_q = 0;
    for (size_t i = 0; i < f->n && reference->q; i++) {
        along_p += creal(null.p[i] * reference->p[i]) *
                   square(fabs(at.u[i]) + (c->moving ? c->floors[i] : 1));
        along_q += creal(null.q[i] * reference->q[i]) /
                   square(fabs(at.u[i]) + (c->moving ? c->floors[i] : 1));
    }
    for (size_t i = 0; i < f->n; i++) {
        null.p[i] *= copysign(1, along_p);
        null.q[i] *= copysign(1, along_q);
    }
    *reference = null;
    if (kind == HK_BOGDANOV_TAKENS)
        return creal(null.pairing) * copysign(1, along_p) * copysign(1, along_q);
    estimate *bend = NEW(f->scratch, estimate, f->n);
    wave constant = {.vector = null.q};
    add_form(&e, bend, 1, 2, (const wave[]){constant, constant});
    estimate value = project(&e, &(eigenpair){.phi.error = 1e-12, .p = null.p}, bend);
    return is_noise(value) ? 0 : creal(value.value);
}

/* By bisection, as only the sign is continuous. At a pole the value grows instead of vanishing. */
static void locate_on_curve(finder *f, const critical_curve *on, hk_special_kind kind,
                            hk_interval bracket, const double values[2], null_vectors reference)
{
    knot point = knot_new(f->scratch, on->problem->dense.problem.size),
         tried = knot_new(f->scratch, on->problem->dense.problem.size);
    double least = INFINITY;
    for (int i = 0; i < 46 && least > 0; i++) {
        double at = (bracket.low + bracket.high) / 2;
        double value = curve_point(&on->curve, at, &tried)
                           ? test_value(f, on->problem, kind, tried.u, &reference)
                           : NAN;
        if (isnan(value))
            break;
        *((value > 0) == (values[0] > 0) ? &bracket.low : &bracket.high) = at;
        least = fabs(value);
        point = knot_copy(f->scratch, on->problem->dense.problem.size, tried);
    }
    if (!(least < 1e-4 * larger(fabs(values[0]), fabs(values[1]))))
        return;
    critical_point at = critical_point_of(f->scratch, on->problem, point.u);
    hk_special_point *made = add_point(f, kind, at, NAN);
    expansion e;
    if (made && kind == HK_GENERALIZED_HOPF &&
        expansion_on_surface(f->scratch, on->problem, at, NO_DIRECTION, &e))
        made->l2 = second_lyapunov(&e, (oscillation){at.mode, at.omega});
}

static void scan_curve(finder *f, const critical_curve *on, hk_special_kind kind)
{
    null_vectors reference = {0};
    double values[2] = {0, 0}, before = 0;
    for (size_t k = 0; k < on->curve.knots.count; k++) {
        const knot *next = &on->curve.knots.items[k];
        const hk_curve_point *known = on->public->points[k];
        if (kind == HK_GENERALIZED_HOPF)
            values[1] = known->criticality == HK_DEGENERATE ? 0 : known->l1 * known->omega;
        else
            values[1] = test_value(f, on->problem, kind, next->u, &reference);
        if (values[0] * values[1] < 0)
            locate_on_curve(f, on, kind, (hk_interval){before, next->at}, values, reference);
        if (fabs(values[1]) > 0) {
            values[0] = values[1];
            before = next->at;
        }
    }
    arena_clear(f->scratch);
}

static double cross(double ax, double ay, double bx, double by)
{
    return ax * by - ay * bx;
}

/* Newton's method on the two arclengths, for curves that meet in the plane. */
static bool meet(finder *f, const critical_curve *const pair[2], double at[2],
                 critical_point points[2])
{
    size_t x = pair[0]->problem->moving, y = x + 1;
    knot a = knot_new(f->scratch, y + 2), b = knot_new(f->scratch, y + 2);
    for (int i = 0; i < 12 && curve_point(&pair[0]->curve, at[0], &a) &&
                    curve_point(&pair[1]->curve, at[1], &b);
         i++) {
        double dx = b.u[x] - a.u[x], dy = b.u[y] - a.u[y],
               area = cross(a.tangent[x], a.tangent[y], b.tangent[x], b.tangent[y]);
        double steps[2] = {cross(dx, dy, b.tangent[x], b.tangent[y]) / area,
                           cross(dx, dy, a.tangent[x], a.tangent[y]) / area};
        if (!(fabs(steps[0]) + fabs(steps[1]) < 0.03))
            return false;
        if (fabs(steps[0]) + fabs(steps[1]) < (i < 8 ? 1e-13 : 1e-9)) {
            points[0] = critical_point_of(f->scratch, pair[0]->problem, a.u);
            points[1] = critical_point_of(f->scratch, pair[1]->problem, b.u);
            for (size_t k = 0; k < x; k++)
                if (fabs(a.u[k] - b.u[k]) > 1e-6 * (fabs(a.u[k]) + pair[0]->problem->floors[k]))
                    return false;
            return true;
        }
        at[0] += steps[0];
        at[1] += steps[1];
    }
    return false;
}

static void add_meeting(finder *f, const critical_curve *const pair[2], double at[2])
{
    critical_point points[2];
    if (!meet(f, pair, at, points))
        return;
    bool are_both_hopf = points[0].kind == points[1].kind;
    size_t first =
        are_both_hopf ? points[1].omega < points[0].omega : points[1].kind == HK_HOPF_CURVE;
    critical_point slow = points[first], fast = points[!first];
    if (are_both_hopf && slow.mode == fast.mode && fast.omega - slow.omega < 1e-9 * slow.omega &&
        pair[0] == pair[1])
        return; /* a closed curve meeting its own start */
    hk_special_point *made = add_point(f, are_both_hopf ? HK_DOUBLE_HOPF : HK_TURING_HOPF, slow,
                                       are_both_hopf ? fast.omega : NAN);
    if (!made)
        return;
    made->modes[1] = (int)fast.mode;
    double ratio = fast.omega / slow.omega;
    made->resonance =
        are_both_hopf && ratio < 3.5 && fabs(ratio - rint(ratio)) < 1e-6 ? (int)lrint(ratio) : 0;
    expansion e;
    if (are_both_hopf && !made->resonance &&
        expansion_on_surface(f->scratch, pair[0]->problem, slow, NO_DIRECTION, &e))
        double_hopf_ratios(&e,
                           (const oscillation[]){{slow.mode, slow.omega}, {fast.mode, fast.omega}},
                           &made->theta, &made->delta);
}

static void intersect(finder *f, const critical_curve *first, const critical_curve *second)
{
    const hk_curve *a = first->public, *b = second->public;
    for (size_t i = 0; i + 1 < a->point_count; i++) {
        const hk_curve_point *p = a->points[i];
        double px = a->points[i + 1]->x - p->x, py = a->points[i + 1]->y - p->y;
        job_tick(f->scratch->job, 10 * (double)b->point_count);
        for (size_t j = a == b ? i + 2 : 0; j + 1 < b->point_count; j++) {
            const hk_curve_point *q = b->points[j];
            double qx = b->points[j + 1]->x - q->x, qy = b->points[j + 1]->y - q->y,
                   area = cross(px, py, qx, qy);
            double along_a = cross(q->x - p->x, q->y - p->y, qx, qy) / area,
                   along_b = cross(q->x - p->x, q->y - p->y, px, py) / area;
            if (!(along_a >= -1e-9 && along_a <= 1 + 1e-9 && along_b >= -1e-9 &&
                  along_b <= 1 + 1e-9))
                continue;
            const knot *s = &first->curve.knots.items[i], *t = &second->curve.knots.items[j];
            double at[2] = {s->at + along_a * (s[1].at - s->at),
                            t->at + along_b * (t[1].at - t->at)};
            add_meeting(f, (const critical_curve *const[]){first, second}, at);
            arena_clear(f->scratch);
        }
    }
}

static int by_kind_and_place(const void *first, const void *second)
{
    const hk_special_point *a = *(const hk_special_point *const *)first,
                           *b = *(const hk_special_point *const *)second;
    return a->kind != b->kind ? (int)a->kind - (int)b->kind : order_of(a->x, b->x);
}

special_list find_special_points(const curve_set *set)
{
    finder f = {set, arena_open(set->kept->job), set->lattice->studies[0]->steady->n, {0}};
    FOR_EACH (on, set->curves) {
        hk_curve_kind kind = on->public->kind;
        scan_curve(&f, on, kind == HK_HOPF_CURVE ? HK_GENERALIZED_HOPF : HK_BOGDANOV_TAKENS);
        if (kind == HK_HOPF_CURVE || kind == HK_FOLD_CURVE)
            scan_curve(&f, on, kind == HK_HOPF_CURVE ? HK_ZERO_HOPF : HK_CUSP);
        for (const critical_curve *other = set->curves.items;
             other < set->curves.items + set->curves.count && kind == HK_HOPF_CURVE; other++)
            if (other->public->kind == HK_TURING_CURVE ||
                (other->public->kind == HK_HOPF_CURVE && other >= on))
                intersect(&f, on, other);
    }
    arena_close(f.scratch);
    SORT(f.points, by_kind_and_place);
    return f.points;
}
