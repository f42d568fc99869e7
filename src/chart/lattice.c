#include "chart/lattice.h"

#include <string.h>

enum { MOST_LINES_PER_LEVEL = 8 };

double *turned_point(arena *arena, size_t n, const double *u)
{
    double *turned = COPY(arena, double, u, n + MOST_FREE);
    turned[n] = u[n + 1];
    turned[n + 1] = u[n];
    return turned;
}

/* From `at` to the nearest turn of the parameter each way. */
static void find_sheet(line *made, double at, hk_interval hull)
{
    const branch *branch = made->branch;
    size_t n = branch->steady->n, count = branch->curve.knots.count;
    made->sheet = made->sheet_values = hull;
    if (!branch->problem)
        return;
    const knot *knots = branch->curve.knots.items;
    made->sheet = (hk_interval){knots[0].at, knots[count - 1].at};
    double ends[2] = {branch_limit(branch, knots), branch_limit(branch, knots + count - 1)},
           shares[2];
    for (size_t k = 0; k + 1 < count; k++) {
        cubic values = knot_cubic(knots + k, knots + k + 1, n);
        if (knots[k].tangent[n] * knots[k + 1].tangent[n] >= 0 ||
            cubic_turning_points(values, shares) == 0)
            continue;
        double turn = knots[k].at + shares[0] * (knots[k + 1].at - knots[k].at);
        knot exact = knot_new(branch->steady->dynamics->arena, n + 1);
        for (int i = 0; i < 3 && curve_point(&branch->curve, turn, &exact); i++)
            turn -= exact.tangent[n] * square(knots[k + 1].at - knots[k].at) /
                    cubic_value(cubic_derivative(cubic_derivative(values)), shares[0]);
        *(turn < at ? &made->sheet.low : &made->sheet.high) = turn;
        ends[turn >= at] = exact.u[n];
        if (turn >= at)
            break;
    }
    made->sheet_values = (hk_interval){lesser(ends[0], ends[1]), larger(ends[0], ends[1])};
}

bool equilibrium_beside(arena *arena, steady *steady, const double *u, equilibrium *found)
{
    if (!equilibrium_polish(arena, steady, u, true, found))
        return false;
    double size = 0, move = 0;
    for (size_t i = 0; i < steady->n; i++) {
        size = larger(size, fabs(u[i]));
        move = larger(move, fabs(found->u[i] - u[i]));
    }
    return move <= 0.05 * size || size < 1e-6;
}

bool line_through(arena *arena, const study *study, size_t axis, hk_interval hull, const double *u,
                  line *made)
{
    equilibrium seed;
    if (!equilibrium_beside(arena, study->steady, u, &seed))
        return false;
    size_t n = study->steady->n;
    branch *found = equilibria_move(study->steady)
                        ? branch_through(arena, study->steady, seed, hull)
                        : branch_standing(arena, study->steady, seed);
    /* A closed branch is cut on another sheet, so that the seed's own stays in one piece. */
    const knot *knots = found->curve.knots.items;
    for (size_t k = 1; found->curve.ends[0] == END_CLOSED && k + 2 < found->curve.knots.count; k++)
        if (knots[k].tangent[n] * knots[0].tangent[n] < 0) {
            curve_reopen_at(arena, &found->curve, k + 1);
            break;
        }
    *made = (line){.axis = axis, .level = u[n + 1], .branch = found};
    find_sheet(made, 0, hull);
    return true;
}

double *sheet_point(arena *arena, const line *line, double value)
{
    const branch *branch = line->branch;
    size_t n = branch->steady->n;
    if (!(value >= line->sheet_values.low && value <= line->sheet_values.high))
        return NULL;
    double *u = turned_point(arena, n, branch->seed.u);
    u[n + 1] = value;
    if (!branch->problem || branch->curve.knots.count < 2)
        return u;
    knot point = knot_new(arena, n + 1);
    hk_interval bracket = line->sheet;
    const knot *middle =
        &branch->curve.knots.items[curve_piece(&branch->curve, (bracket.low + bracket.high) / 2)];
    knot_interpolate(n + 1, middle, middle + 1, (bracket.low + bracket.high) / 2, &point);
    bool rises = point.tangent[n] > 0;
    for (int i = 0; i < 45; i++) {
        double at = (bracket.low + bracket.high) / 2;
        const knot *before = &branch->curve.knots.items[curve_piece(&branch->curve, at)];
        knot_interpolate(n + 1, before, before + 1, at, &point);
        *((point.u[n] < value) == rises ? &bracket.low : &bracket.high) = at;
    }
    return memcpy(u, point.u, n * sizeof *u);
}

static bool has_sheet(const line *line)
{
    return line->sheet_values.low <= line->sheet_values.high;
}

/* Adds the line through a point, unless it is there already. */
static void add_line(lattice *all, size_t axis, const double *u, bool is_on_sheet)
{
    const study *study = all->studies[axis];
    size_t n = study->steady->n, siblings = 0;
    equilibrium point;
    if (!equilibrium_beside(study->arena, study->steady, u, &point) ||
        (point.is_singular && all->lines.count > 1))
        return;
    FOR_EACH (known, all->lines) {
        if (known->axis != axis || known->level != u[n + 1])
            continue;
        siblings++;
        bool is_covered = is_on_sheet
                              ? u[n] >= known->sheet_values.low && u[n] <= known->sheet_values.high
                              : branch_holds(known->branch, &point);
        if (is_covered)
            return;
    }
    line made;
    all->is_cut_short |= siblings == MOST_LINES_PER_LEVEL;
    if (siblings == MOST_LINES_PER_LEVEL ||
        !line_through(study->arena, study, axis, all->hulls[axis], point.u, &made))
        return;
    if (!is_on_sheet)
        made.sheet_values = (hk_interval){INFINITY, -INFINITY};
    PUSH(study->arena, all->lines, made);
}

static bool is_within(hk_interval range, double value)
{
    return value >= range.low && value <= range.high;
}

static void cross_line(lattice *all, size_t index, bool on_sheet)
{
    line own = all->lines.items[index];
    const study *study = all->studies[own.axis];
    size_t n = study->steady->n;
    FOR_EACH (level, all->levels[own.axis]) {
        const double *u =
            on_sheet && has_sheet(&own) ? sheet_point(study->arena, &own, *level) : NULL;
        if (u)
            add_line(all, !own.axis, u, true);
        vector_list states =
            on_sheet ? (vector_list){0} : branch_states_at(study->arena, own.branch, *level);
        FOR_EACH (state, states) {
            add_line(all, !own.axis, turned_point(study->arena, n, *state), false);
            if (own.axis == 0 && is_within(study->ranges[0], *level) &&
                is_within(study->ranges[1], own.level))
                PUSH(study->arena, all->nodes, *state);
        }
    }
}

lattice lattice_from(const study *const studies[2], const equilibrium *start, size_t lines_each_way)
{
    lattice all = {.studies = {studies[0], studies[1]}};
    arena *arena = studies[0]->arena;
    size_t n = studies[0]->steady->n;
    for (size_t axis = 0; axis < 2; axis++) {
        hk_interval range = studies[0]->ranges[axis];
        all.hulls[axis] = (hk_interval){lesser(range.low, start->u[n + axis]),
                                        larger(range.high, start->u[n + axis])};
        double offset =
            0.0371 * (range.high - range.low) / (double)lines_each_way; /* off round values */
        for (size_t k = 0; k < lines_each_way; k++)
            PUSH(arena, all.levels[axis],
                 grid_value(range, k, lines_each_way) +
                     (k > 0 && k + 1 < lines_each_way ? offset : 0));
    }
    add_line(&all, 0, start->u, true);
    add_line(&all, 1, turned_point(arena, n, start->u), true);
    /* The start's own sheet is spread first, so that the way round a fold cannot claim its place.
     */
    for (int on_sheet = 1; on_sheet >= 0; on_sheet--)
        for (size_t k = 0; k < all.lines.count; k++)
            cross_line(&all, k, on_sheet);
    return all;
}
