#include "integrate/step.h"

#include <string.h>

solver *solver_new(arena *arena, const radau *method, const setting *setting, size_t modes,
                   double tolerance)
{
    size_t n = setting->dynamics->n;
    solver *made = NEW(arena, solver, 1);
    *made = (solver){.arena = arena,
                     .method = method,
                     .field = field_new(arena, setting, modes),
                     .n = n,
                     .modes = modes,
                     .tolerance = tolerance,
                     .state = NEW(arena, double, n *modes),
                     .slope = NEW(arena, double, n *modes),
                     .weights = NEW(arena, double, n),
                     .end_state = NEW(arena, double, n *modes),
                     .end_slope = NEW(arena, double, n *modes),
                     .end_weights = NEW(arena, double, n),
                     .increments = lanes_new(arena, n * modes),
                     .rates = lanes_new(arena, n * modes),
                     .is_stiff = modes > 1,
                     .iteration_goal = larger(0.004, 20 * EPSILON / tolerance)};
    return made;
}

static void weigh(const solver *s, const double *state, double *weights)
{
    for (size_t i = 0; i < s->n; i++) {
        double size = 0;
        for (size_t k = 0; k < s->modes; k++)
            size += fabs(state[i * s->modes + k]);
        weights[i] = 1 / (s->tolerance *
                          (size + lesser(1, FLOOR_SLOPE * size + s->field.setting->floors[i])));
    }
}

void solver_set_weights(solver *s)
{
    weigh(s, s->state, s->weights);
}

VECTORISED static void write_piece(const solver *s, piece *piece)
{
    for (size_t c = 0; c < s->n * s->modes; c++) {
        double *polynomial = piece->polynomials + c * POLYNOMIAL_SIZE;
        lanes middle = s->method->to_middle * s->increments[c];
        polynomial[0] = s->state[c] + LANES_SUM(middle);
        *(lanes *)(polynomial + 1) = LANES_TIMES(s->method->to_powers, s->increments[c]);
    }
}

void solver_restart(solver *s, record *record, double time, double blur)
{
    memset(s->increments, 0, s->n * s->modes * sizeof(lanes));
    write_piece(s, record_append(record, time, 1, s->modes));
    lanes times = ALL_LANES(time + blur);
    field_look_back(&s->field, record, &times);
    field_evaluate(&s->field, s->state, s->increments, ON_THE_PAST, s->rates);
    record->end--;
    for (size_t c = 0; c < s->n * s->modes; c++)
        s->slope[c] = s->rates[c][0];
}

VECTORISED static void guess(solver *s, const piece *last, double length)
{
    lanes ahead = s->method->nodes * length;
    for (size_t c = 0; c < s->n * s->modes; c++) {
        s->increments[c] = ALL_LANES(0);
        if (!last)
            continue;
        const double *p = last->polynomials + c * POLYNOMIAL_SIZE + 1;
        lanes beyond = ahead * last->scale;
        s->increments[c] =
            ahead * s->slope[c] + beyond * beyond * (SECOND_AT_END(p) + beyond * THIRD_AT_END(p));
    }
}

static bool prepare_newton(solver *s, double length)
{
    if (!s->implicit)
        s->implicit = implicit_new(s->arena, s->method, &s->field);
    if (!s->is_jacobian_fresh || implicit_is_outgrown(s->implicit, s->state))
        implicit_linearise(s->implicit, &s->field, s->state, length);
    s->is_jacobian_fresh = true;
    return fabs(s->implicit->step - length) < 0.02 * length ||
           implicit_prepare(s->implicit, length);
}

/* One iteration, from the rates. Returns the correction's size, or NaN. */
VECTORISED static double correct(solver *s, double length)
{
    size_t count = s->n * s->modes;
    for (size_t c = 0; c < count; c++)
        s->rates[c] = length * LANES_TIMES(s->method->integration, s->rates[c]) - s->increments[c];
    if (s->is_stiff)
        implicit_solve(s->implicit, s->rates);
    double largest = 0;
    for (size_t i = 0, c = 0; i < s->n; i++) {
        lanes change = {0};
        for (size_t k = 0; k < s->modes; k++, c++) {
            s->increments[c] += s->rates[c];
            change += LANES_ABS(s->rates[c]);
        }
        double size = LANES_SUM(change) * s->weights[i] / 4;
        s->culprit = size <= largest ? s->culprit : i;
        if (isnan(size))
            return NAN;
        largest = larger(largest, size);
    }
    return largest;
}

static void find_undefined(solver *s)
{
    for (size_t i = s->n; i-- > 0;)
        if (!all_finite((const double *)batch_output(&s->field.reactions, i), s->modes * LANES)) {
            s->culprit = i;
            s->met_undefined = true;
        }
}

VECTORISED static double error_of(solver *s, double length)
{
    double largest = 0;
    for (size_t i = 0, c = 0; i < s->n; i++) {
        double defect = 0;
        for (size_t k = 0; k < s->modes; k++, c++) {
            lanes slope = s->method->start_slope * s->increments[c];
            defect += fabs(LANES_SUM(slope) - length * s->slope[c]);
        }
        double error = ERROR_PER_DEFECT * defect * s->weights[i];
        s->culprit = error <= largest ? s->culprit : i;
        largest = isnan(error) ? INFINITY : larger(largest, error);
    }
    return largest;
}

VECTORISED static void find_end(solver *s, double length)
{
    for (size_t c = 0; c < s->n * s->modes; c++) {
        lanes slope = s->method->end_slope * s->increments[c];
        s->end_state[c] = s->state[c] + s->increments[c][STAGES - 1];
        s->end_slope[c] = LANES_SUM(slope) / length;
    }
}

static step_result finish(solver *s, piece *piece, int iterations)
{
    double error = error_of(s, piece->length), factor = unbounded_factor(error);
    write_piece(s, piece);
    find_end(s, piece->length);
    weigh(s, s->end_state, s->end_weights);
    return (step_result){error, factor, iterations};
}

VECTORISED static void look_back(solver *s, const step_plan *plan)
{
    lanes times = STAGE_TIMES(s->method, plan->time, plan->length, plan->blur);
    field_look_back(&s->field, plan->record, &times);
}

step_result solver_try(solver *s, const step_plan *plan)
{
    guess(s, plan->extrapolates ? record_last(plan->record) : NULL, plan->length);
    piece *piece = record_append(plan->record, plan->time, plan->length, s->modes);
    /* Such a step reads its own piece, and so must look back again after each iteration. */
    bool overlaps = plan->length > s->field.setting->shortest_delay;
    double least = INFINITY, last = INFINITY;
    s->met_undefined = false;
    for (int iteration = 1; iteration <= MOST_ITERATIONS; iteration++) {
        if (overlaps)
            write_piece(s, piece);
        if (overlaps || iteration == 1)
            look_back(s, plan);
        field_evaluate(&s->field, s->state, s->increments,
                       overlaps || iteration == 1 ? ON_THE_PAST : ON_THE_PRESENT, s->rates);
        if (iteration == 1 && s->is_stiff && !prepare_newton(s, plan->length))
            break;
        double size = correct(s, plan->length);
        if (isnan(size))
            find_undefined(s);
        /* If each correction is less than half the last, what is left is below 2 size^2/last. */
        if (size < s->iteration_goal ||
            (iteration > 2 && 2 * size < last && 2 * size * size < s->iteration_goal * last))
            return finish(s, piece, iteration);
        if (!(size < 4 * least))
            break;
        least = lesser(least, size);
        last = size;
    }
    return (step_result){INFINITY, 0, MOST_ITERATIONS};
}
