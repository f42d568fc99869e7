#include "cycles/cycles.h"

#include "cycles/follow.h"
#include "cycles/origins.h"
#include "model/values.h"

enum { USUAL_DEGREE = 6, FIRST_INTERVALS = 12, MOST_STARTS = 200, MOST_DOUBLINGS = 8 };

static const figure_kind FIGURES[] = {[DIAGRAM_FIGURE] = {"diagram", 1, 4, 2},
                                      [PERIOD_FIGURE] = {"period", 0, 0, 0},
                                      [PROFILES_FIGURE] = {"profiles", 1, 4, 2}};

typedef struct {
    const request *request;
    arena *arena, *factor_arena;
    cycle_settings settings;
    size_t deepest_doubling;
    origin_list origins;
    LIST(const hk_cycle_branch *) branches;
} campaign;

static const char *reason_for(const campaign *c, ending end, const char *parameter)
{
    static const char *const REASONS[] = {"it reaches the end of the range",
                                          "it ends in a Hopf point",
                                          "it rejoins the cycles of half its period",
                                          "its period grows without bound",
                                          "its amplitude runs away, and it is left",
                                          "it nears a point where the model is undefined"};
    if (end.end == HK_END_UNSUPPORTED)
        return end.cause;
    if (end.end == HK_END_FAILURE)
        return formatted(c->request->kept, "it could not be followed beyond %s = %.8g: %s",
                         parameter, end.value, end.cause);
    return formatted(c->request->kept, "%s at %s = %.8g", REASONS[end.end], parameter, end.value);
}

static bool ends_at(const campaign *c, ending end, double value, double period)
{
    return fabs(end.value - value) < 1e-3 * (c->settings.range.high - c->settings.range.low) &&
           fabs(end.period / period - 1) < 3e-3;
}

static void mark_hopf_reached(campaign *c, const survey *from, ending *end)
{
    origin *nearest = NULL;
    FOR_EACH (other, c->origins) {
        const hk_hopf *hopf = &other->point->public;
        if (other->survey->study == from->study && hopf->mode == 0 &&
            ends_at(c, *end, hopf->value, TWO_PI / hopf->omega) &&
            (!nearest || nearest->is_done ||
             fabs(hopf->value - end->value) <
                 fabs(nearest->point->public.value - end->value) * (1 - 1e-6)))
            nearest = other;
    }
    if (nearest) {
        nearest->is_done = true;
        end->value = nearest->point->public.value;
    }
}

static void add_coexistence(arena *kept, const hk_branch *equilibrium, hk_cycle_branch *branch)
{
    hk_interval span = {lesser(branch->born_at, branch->ended_at),
                        larger(branch->born_at, branch->ended_at)};
    for (size_t k = 0; k < branch->orbit_count + branch->point_count; k++) {
        double value = (k < branch->orbit_count ? branch->orbits[k]
                                                : branch->points[k - branch->orbit_count]->orbit)
                           ->value;
        span = (hk_interval){lesser(span.low, value), larger(span.high, value)};
    }
    interval_list shared = {0};
    for (size_t k = 0; k < equilibrium->stable_count; k++) {
        hk_interval both = {larger(span.low, equilibrium->stable_intervals[k].low),
                            lesser(span.high, equilibrium->stable_intervals[k].high)};
        if (both.high - both.low > 1e-7 * (equilibrium->range.high - equilibrium->range.low))
            PUSH(kept, shared, both);
    }
    branch->coexistence = shared.items;
    branch->coexistence_count = shared.count;
}

static hk_cycle_branch *add_branch(campaign *c, const origin *from, int doublings, double value,
                                   double period)
{
    hk_cycle_branch *branch = NEW(c->request->kept, hk_cycle_branch, 1);
    *branch = (hk_cycle_branch){from->survey->public.parameter,
                                (size_t)(from - c->origins.items) + 1,
                                doublings,
                                value,
                                period,
                                .ended_at = value};
    PUSH(c->request->kept, c->branches, branch);
    return branch;
}

static ending follow_from(campaign *c, const origin *from, birth born, int doublings)
{
    const double *u = born.knot.u;
    hk_cycle_branch *branch = add_branch(c, from, doublings, u[parameter_index(born.problem)],
                                         u[period_index(born.problem)]);
    cycle_family family = {.kept = c->request->kept, .lasting = c->arena, .settings = &c->settings};
    size_t fixed = c->settings.intervals;
    c->settings.intervals = fixed << doublings; /* the same resolution for each turn */
    ending end = follow_family(&family, born);
    c->settings.intervals = fixed;
    if (end.end == HK_END_AT_HOPF)
        mark_hopf_reached(c, from->survey, &end);
    branch->orbits = family.orbits.items;
    branch->orbit_count = family.orbits.count;
    branch->at = family.at.items;
    branch->at_count = family.at.count;
    branch->points = family.points.items;
    branch->point_count = family.points.count;
    branch->end = end.end;
    branch->ended_at = end.value;
    branch->reason = reason_for(c, end, branch->parameter);
    branch->undecided = end.end == HK_END_FAILURE ? branch->reason : family.failure;
    add_coexistence(c->request->kept, &from->survey->public, branch);
    SORT(family.unexamined, ascending_doubles);
    if (family.unexamined.count)
        add_note(
            c->request,
            "on the cycles born at %s = %.6g, only folds were sought between %.6g and %.6g: the "
            "multipliers there are too large, too many or too inexact to show other bifurcations",
            branch->parameter, branch->born_at, family.unexamined.items[0],
            family.unexamined.items[family.unexamined.count - 1]);
    for (size_t k = 0; k < family.doublings.count && (size_t)doublings < c->deepest_doubling; k++) {
        ending doubled = family.doublings.items[k].problem
                             ? follow_from(c, from, family.doublings.items[k], doublings + 1)
                             : (ending){0};
        FOR_EACH (other, family.doublings)
            if (doubled.end == HK_END_AT_DOUBLING && other->problem &&
                ends_at(c, doubled, other->knot.u[parameter_index(other->problem)],
                        other->knot.u[period_index(other->problem)]))
                other->problem = NULL;
    }
    return end;
}

/* The amplitude at which each state's nonlinearity will matter: its own size, or what the normal
 * form predicts across the range if that is less. */
static const double *floors_at(const campaign *c, const hopf_point *point, size_t n)
{
    const hk_hopf *hopf = &point->public;
    double *floors = NEW(c->arena, double, n + 1),
           width = c->settings.range.high - c->settings.range.low, amplitude = INFINITY;
    for (size_t i = 0; i < n; i++) {
        double predicted = sqrt(fabs(hopf->amplitude_slope[i]) * width),
               size = fabs(hopf->state[i]);
        bool is_zero = size == 0 || (isfinite(predicted) && size < 1e-14 * predicted);
        double own = fmin(is_zero ? INFINITY : size, predicted);
        amplitude = oscillates(point, i) ? lesser(amplitude, own / cabs(point->q[i])) : amplitude;
    }
    amplitude = 0.3 * (amplitude < INFINITY ? amplitude : 1);
    for (size_t i = 0; i < n; i++)
        floors[i] = oscillates(point, i)
                        ? larger(amplitude * cabs(point->q[i]), 0.01 * fabs(hopf->state[i]))
                    : hopf->state[i] != 0 ? 0.3 * fabs(hopf->state[i])
                                          : amplitude;
    floors[n] = width;
    return floors;
}

static void start_at(campaign *c, origin *from)
{
    const hk_hopf *hopf = &from->point->public;
    const steady *steady = from->survey->study->steady;
    size_t n = steady->n;
    from->is_done = true;
    c->settings.range = from->survey->public.range;
    bool leaves_range = (hopf->value == c->settings.range.low && hopf->cycle_side <= 0) ||
                        (hopf->value == c->settings.range.high && hopf->cycle_side >= 0);
    if (hopf->mode > 0 || !from->point->q || leaves_range) {
        hk_cycle_branch *branch = add_branch(c, from, 0, hopf->value, TWO_PI / hopf->omega);
        branch->end = leaves_range ? HK_END_OF_RANGE : HK_END_UNSUPPORTED;
        branch->reason = leaves_range ? "it starts at an end of the range; widen that to see it"
                         : hopf->mode > 0
                             ? "cycles born in a higher spatial mode are not supported yet; "
                               "`simulate` shows them where they are stable"
                             : "cycles born at a multiple root are not supported yet; break the "
                               "symmetry slightly";
        branch->undecided =
            !leaves_range && has_option(c->request, OPTION_HOPF) ? branch->reason : NULL;
        return;
    }
    collocation *equations = NEW(c->arena, collocation, 1);
    *equations = collocation_new(c->arena, steady);
    mesh mesh = mesh_even(c->arena, c->settings.element, n,
                          c->settings.intervals ? c->settings.intervals : FIRST_INTERVALS);
    birth born = {.problem = orbit_problem_new(c->arena, c->factor_arena, equations, mesh,
                                               floors_at(c, from->point, n))};
    born.knot = knot_new(c->arena, born.problem->problem.size);
    for (size_t k = 0; k < period_index(born.problem); k++) {
        born.knot.u[k] = hopf->state[k % n];
        born.knot.tangent[k] =
            creal(from->point->q[k % n] * turn(TWO_PI * node_phase(&mesh, k / n)));
    }
    born.knot.u[period_index(born.problem)] = TWO_PI / hopf->omega;
    born.knot.u[parameter_index(born.problem)] = hopf->value;
    follow_from(c, from, born, 0);
}

static campaign campaign_for(const request *request, const survey_list surveys)
{
    campaign c = {request,
                  arena_open(request->job),
                  arena_open(request->job),
                  {.tolerance = request_tolerance(request)},
                  whole_option(request, OPTION_DOUBLINGS, 0, MOST_DOUBLINGS, 0),
                  {0},
                  {0}};
    size_t size[2] = {0, USUAL_DEGREE};
    if (has_option(request, OPTION_MESH))
        size_option(request, OPTION_MESH, (size_t[]){4, 2}, (size_t[]){20000, HIGHEST_DEGREE},
                    size);
    c.settings.intervals = size[0];
    c.settings.element = element_new(c.arena, size[1]);
    c.origins = origins_of(c.arena, surveys);
    return c;
}

static cycles *results_of(const campaign *c)
{
    cycles *made = NEW(c->request->kept, cycles, 1);
    made->public = (hk_cycle_branches){c->branches.count, c->branches.items};
    made->portrait = usual_portrait(c->request->kept, c->request->model, FIGURES, DIAGRAM_FIGURE);
    return made;
}

const cycles *cycles_bounding_stability(const request *request, survey *survey)
{
    enum { MOST_SHOWN = 4 };
    campaign c = campaign_for(request, (survey_list){&survey, 1, 1});
    c.settings.tolerance = 1e-6;
    FOR_EACH (from, c.origins)
        if (!from->is_done && bounds_stability(&survey->public, &from->point->public) &&
            c.branches.count < MOST_SHOWN)
            start_at(&c, from);
    cycles *made = results_of(&c);
    PUSH(request->kept, made->equilibria, survey);
    return made;
}

static void read_wanted(campaign *c, const atlas *only)
{
    FOR_EACH (given, c->request->given[OPTION_AT]) {
        double value = parse_option_number(c->request->model, *given);
        hk_interval range = only->study->ranges[0];
        FOR_EACH (survey, only->surveys)
            range.high = larger(range.high, (*survey)->public.range.high);
        if (value < range.low || value > range.high)
            fail_at(c->request->job, (place){*given, (*given)->text},
                    "this lies outside the range from %g to %g; widen it with --vary", range.low,
                    range.high);
        PUSH(c->arena, c->settings.wanted, value);
    }
}

static void start_everywhere(campaign *c)
{
    size_t starts = 0;
    FOR_EACH (from, c->origins)
        starts += !from->left_out;
    if (starts > MOST_STARTS)
        job_fail(c->request->job, HK_BAD_INPUT,
                 "the range holds %zu Hopf points, more than the limit of %d; narrow it, or choose "
                 "one with --hopf",
                 starts, MOST_STARTS);

    FOR_EACH (from, c->origins) {
        c->request->job->share_done = (double)(from - c->origins.items) / (double)c->origins.count;
        if (from->left_out)
            add_note(c->request, "%s", from->left_out);
        else if (!from->is_done)
            start_at(c, from);
    }
}

static void note_unreached(const campaign *c)
{
    FOR_EACH (value, c->settings.wanted) {
        bool is_reached = false;
        FOR_EACH (branch, c->branches)
            for (size_t k = 0; k < (*branch)->at_count; k++)
                is_reached |= fabs((*branch)->at[k]->value - *value) <=
                              1e-9 * (c->settings.range.high - c->settings.range.low);
        if (!is_reached)
            add_note(c->request, "no branch that was followed reaches --at %.8g", *value);
    }
}

static const void *run_cycles(request *request)
{
    portrait portrait = has_option(request, OPTION_FIGURE)
                            ? portrait_asked(request, FIGURES, COUNT_OF(FIGURES), DIAGRAM_FIGURE)
                            : (struct portrait){0};
    atlas_list atlases = map_branches(arena_open(request->job), request);
    if (atlases.count != 1 || atlases.items[0].study->dynamics->free_count == 0)
        job_fail(request->job, HK_BAD_INPUT,
                 "cycles are followed in one parameter; choose it with --vary P=LO:HI");
    survey_list surveys = atlases.items[0].surveys;
    campaign c = campaign_for(request, surveys);
    read_wanted(&c, atlases.items);
    if (has_option(request, OPTION_HOPF) && c.origins.count == 0)
        refuse_option(request, OPTION_HOPF, "the range holds no Hopf point; widen it with --vary");
    if (has_option(request, OPTION_HOPF))
        start_at(&c,
                 &c.origins.items[whole_option(request, OPTION_HOPF, 1, c.origins.count, 1) - 1]);
    else
        start_everywhere(&c);
    cycles *made = results_of(&c);
    made->portrait = portrait;
    FOR_EACH (branch, c.branches) {
        if ((*branch)->undecided)
            job_flag(request->job, HK_UNDECIDED, "undecided for the cycles born at %s = %.6g: %s",
                     (*branch)->parameter, (*branch)->born_at, (*branch)->undecided);
    }
    note_unreached(&c);
    FOR_EACH (survey, surveys) {
        bool has_cycles = false;
        FOR_EACH (from, c.origins)
            has_cycles |= from->is_done && from->survey == *survey;
        if (!has_option(request, OPTION_HOPF))
            flag_undecided(request, (*survey)->public.state, (*survey)->public.undecided);
        if (has_option(request, OPTION_FIGURE) &&
            (has_cycles || (*survey)->public.kind == HK_POSITIVE)) {
            trace_leading_root(request->kept, *survey);
            PUSH(request->kept, made->equilibria, *survey);
        }
    }
    return made;
}

hk_status hk_cycles(const hk_model *model, const hk_options *options, hk_result **result,
                    hk_error *error)
{
    return run_command(COMMAND_CYCLES, run_cycles, model, options, result, error);
}

const hk_cycle_branches *hk_result_cycles(const hk_result *result)
{
    return view_of(result, COMMAND_CYCLES);
}
