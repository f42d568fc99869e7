#include "sweep/watch.h"

static const hk_interval EMPTY = {INFINITY, -INFINITY};

/* Not the middle, where a symmetric wave may linger. */
static const double LEVEL_SHARE = 0.53;

/* With Neumann ends every mode shows fully at the left one; with Dirichlet ends none does. */
static size_t featured_index(const sweep_plan *plan, size_t state)
{
    const domain *domain = plan->model->domain;
    return state * plan->points + (domain && domain->is_dirichlet ? (plan->points - 1) / 3 : 0);
}

const signal_notes *featured_signal(const watch *w, size_t state)
{
    return &w->signals[featured_index(w->plan, state)];
}

watch *watch_new(arena *arena, const sweep_plan *plan)
{
    size_t n = plan->model->states.count, count = n * plan->points, width = LAP_SIGNALS + count;
    watch *made = NEW(arena, watch, 1);
    *made =
        (watch){.plan = plan,
                .count = count,
                .signals = NEW(arena, signal_notes, count),
                .initial_sizes = NEW(arena, double, n),
                .polynomials = plan->points > 1 ? NEW(arena, double, count *POLYNOMIAL_SIZE) : NULL,
                .noise = larger(30 * plan->tolerance, 1e-11),
                .laps = {width, 0, arena_reserve(arena, MOST_LAPS * width * sizeof(double)),
                         NEW(arena, double, width)}};
    for (size_t i = 0; i < n && plan->most_maxima; i++)
        made->signals[featured_index(plan, i)].peaks = NEW(arena, peak, plan->most_maxima);
    return made;
}

void watch_begin(watch *w, const integrator *run)
{
    for (size_t k = 0; k < w->count; k++)
        w->signals[k] = (signal_notes){.lead = EMPTY,
                                       .windows = {EMPTY, EMPTY, EMPTY, EMPTY},
                                       .turn = {0, INFINITY},
                                       .peaks = w->signals[k].peaks};
    const solver *s = run->solver;
    for (size_t i = 0; i < s->n; i++) {
        w->initial_sizes[i] = 1;
        for (size_t k = 0; k < s->modes; k++)
            w->initial_sizes[i] += fabs(s->state[i * s->modes + k]);
    }
    w->window = w->laps.count = 0;
    w->lap_start = NAN;
    w->edge = run->end / 2;
}

VECTORISED static void sum_series(watch *w, const piece *piece, const bool *is_sine)
{
    size_t points = w->plan->points;
    for (size_t j = 0; j < points; j++) {
        cplx step = j + 1 == points ? -1 : turn(PI * (double)j / (double)(points - 1));
        for (size_t i = 0; i < w->count / points; i++) {
            cplx wave = 1;
            double middle = 0, *sum = w->polynomials + (i * points + j) * POLYNOMIAL_SIZE;
            lanes powers = {0};
            for (size_t k = 0; k < piece->modes; k++, wave *= step) {
                const double *c = piece_polynomial(piece, i, k);
                double weight = is_sine[i] ? cimag(wave) : creal(wave);
                middle += weight * c[0];
                powers += weight * *(const lanes *)(c + 1);
            }
            sum[0] = middle;
            *(lanes *)(sum + 1) = powers;
        }
    }
}

static inline double value_at(const double *c, double s)
{
    return POLYNOMIAL_AT(c, s, s * s, square(s * s));
}

static ALWAYS_INLINE void differentiate(const double *c, double *slope)
{
    *(lanes *)slope = *(const lanes *)(c + 1) * (lanes){1, 2, 3, 4, 5, 6, 7, 8};
    slope[STAGES] = 0;
}

/* Where a polynomial takes a value, between two points on either side of it: Newton's method, held
 * between them. It ends on a step below `close`, which leaves about the square of that. */
static ALWAYS_INLINE double solve_for(const double *c, double value, hk_interval between,
                                      double first, double last, double close)
{
    double slope[POLYNOMIAL_SIZE];
    differentiate(c, slope);
    double s = between.low + width_of(between) * (value - first) / (last - first);
    for (int i = 0; i < 60 && width_of(between) > square(close); i++) {
        double miss = value_at(c, s) - value, step = miss / value_at(slope, s);
        if (fabs(step) < close)
            return lesser(larger(s - step, between.low), between.high);
        *((miss < 0) == (first < last) ? &between.low : &between.high) = s;
        s = s - step > between.low && s - step < between.high ? s - step
                                                              : (between.low + between.high) / 2;
    }
    return s;
}

/* Part of a step, within one window. s runs from -1 to 1 over the whole step. */
typedef struct {
    const piece *piece;
    const double *polynomials;
    hk_interval s;
} stretch;

static inline double time_at(const stretch *part, double s)
{
    return part->piece->start + part->piece->length * (s + 1) / 2;
}

VECTORISED static void end_lap(watch *w, const stretch *part, hk_interval between, double last)
{
    double s = solve_for(part->polynomials + w->pilot * POLYNOMIAL_SIZE, w->level, between,
                         w->signals[w->pilot].value, last, 1e-7),
           time = time_at(part, s);
    if (!isnan(w->lap_start)) {
        double *row = lap_row(&w->laps, w->laps.count++);
        row[LAP_END] = time;
        row[LAP_LENGTH] = time - w->lap_start;
        row[LAP_LOW] = w->lap_range.low;
        row[LAP_HIGH] = w->lap_range.high;
        for (size_t k = 0; k < w->count; k++)
            row[LAP_SIGNALS + k] = value_at(part->polynomials + k * POLYNOMIAL_SIZE, s);
    }
    w->lap_start = time;
    w->lap_range = EMPTY;
    w->is_armed = false;
}

/* Follows a signal along a monotone part to this value. A maximum counts once the signal has fallen
 * from it by more than the noise, so a plateau makes one and a kink is not missed. */
static ALWAYS_INLINE void follow(watch *w, size_t index, const stretch *part, hk_interval between,
                                 double value)
{
    signal_notes *notes = &w->signals[index];
    double noise = w->noise * (1 + fabs(value));
    if (index == w->pilot) {
        if (w->is_armed && value >= w->level)
            end_lap(w, part, between, value);
        w->is_armed |= value < w->level - noise / 8;
        w->lap_range = hull_of(w->lap_range, (hk_interval){value, value});
    }
    notes->value = value;
    hk_interval *window = &notes->windows[w->window - 1];
    *window = hull_of(*window, (hk_interval){value, value});
    double advance = notes->is_rising ? value - notes->turn.value : notes->turn.value - value;
    if (advance < -noise) {
        if (notes->is_rising && notes->peaks)
            notes->peaks[notes->peak_count % w->plan->most_maxima] = notes->turn;
        notes->peak_count += notes->is_rising;
        notes->is_rising = !notes->is_rising;
    }
    if (advance > 0 || advance < -noise)
        notes->turn = (peak){time_at(part, between.high), value};
}

static ALWAYS_INLINE void scan(watch *w, size_t index, const stretch *part)
{
    const double *c = part->polynomials + index * POLYNOMIAL_SIZE;
    double slope[POLYNOMIAL_SIZE], from = part->s.low;
    differentiate(c, slope);
    lanes s = from + width_of(part->s) * (lanes){0, 0.14, 0.28, 0.43, 0.57, 0.72, 0.86, 1},
          s2 = s * s, slopes = POLYNOMIAL_AT(slope, s, s2, s2 * s2);
    unsigned falling = LANES_BITS(LANES_NEGATIVE(slopes));
    w->signals[index].heading = copysign(1, slopes[LANES - 1]);
    follow(w, index, part, (hk_interval){from, from}, value_at(c, from));
    FOR_BITS (k, (falling ^ falling >> 1) & EVERY_LANE >> 1) {
        double at =
            solve_for(slope, 0, (hk_interval){s[k], s[k + 1]}, slopes[k], slopes[k + 1], 3e-4);
        follow(w, index, part, (hk_interval){from, at}, value_at(c, at));
        from = at;
    }
    follow(w, index, part, (hk_interval){from, part->s.high}, value_at(c, part->s.high));
}

/* The section is put across the signal that swung most, lately. */
static void aim(watch *w)
{
    double best = -1;
    for (size_t k = 0; k < w->count; k++) {
        hk_interval range = w->window ? w->signals[k].windows[w->window - 1] : w->signals[k].lead;
        double swing = width_of(range) / (1 + magnitude_of(range));
        if (swing > best || k == 0) {
            best = swing;
            w->pilot = k;
            w->level = range.low + LEVEL_SHARE * width_of(range);
        }
    }
    w->is_armed = false;
    w->lap_range = EMPTY;
}

static void open_window(watch *w, const stretch *part)
{
    if (isnan(w->lap_start))
        aim(w);
    for (size_t k = 0; k < w->count; k++) {
        double value = value_at(part->polynomials + k * POLYNOMIAL_SIZE, part->s.low);
        w->signals[k].value = value;
        w->signals[k].windows[w->window] = (hk_interval){value, value};
    }
    w->window++;
    w->edge = w->plan->until * ((double)(WINDOWS + w->window) / (2 * WINDOWS));
}

/* Whether every signal goes on the way it went, with no turn and no crossing. Such a step is passed
 * over, as the start of the next one tells all about it. */
static ALWAYS_INLINE bool is_uneventful(const watch *w, const double *polynomials)
{
    bool goes_on = true;
    for (size_t k = 0; k < w->count; k++) {
        const double *c = polynomials + k * POLYNOMIAL_SIZE;
        lanes bends = LANES_ABS(*(const lanes *)(c + 1)) * (lanes){0, 2, 3, 4, 5, 6, 7, 8};
        goes_on &= c[1] * w->signals[k].heading > LANES_SUM(bends);
    }
    const double *c = polynomials + w->pilot * POLYNOMIAL_SIZE;
    return goes_on & !(w->is_armed & (c[0] + LANES_SUM(c + 1) >= w->level));
}

static ALWAYS_INLINE void scan_step(watch *w, const piece *piece, const double *polynomials,
                                    double end)
{
    for (stretch part = {piece, polynomials, {-1, -1}};; open_window(w, &part)) {
        bool is_last = w->edge >= end;
        part.s.high = is_last ? 1 : (w->edge - piece->start) * piece->scale - 1;
        for (size_t k = 0; k < w->count && w->window > 0; k++)
            scan(w, k, &part);
        if (is_last)
            return;
        part.s.low = part.s.high;
    }
}

static ALWAYS_INLINE void note_lead(watch *w, const double *polynomials)
{
    for (size_t k = 0; k < w->count; k++) {
        double middle = polynomials[k * POLYNOMIAL_SIZE];
        w->signals[k].lead = hull_of(w->signals[k].lead, (hk_interval){middle, middle});
    }
}

static inline const double *polynomials_of(const watch *w, const integrator *run)
{
    return w->polynomials ? w->polynomials : record_last(&run->record)->polynomials;
}

/* All are sorted before any is scanned, which spares a branch for each that cannot be predicted. */
VECTORISED void watch_steps(watch *const *watches, integrator *const *runs, unsigned taken)
{
    unsigned leading = 0, watched = 0, eventful = 0;
    FOR_BITS (lane, taken) {
        const integrator *run = runs[lane];
        unsigned is_led = run->time > run->end / 4, has_begun = watches[lane]->window > 0;
        leading |= (is_led & ~has_begun) << lane;
        watched |= has_begun << lane;
        eventful |= (unsigned)(run->time >= watches[lane]->edge) << lane;
    }
    FOR_BITS (lane, watches[0]->polynomials ? leading | watched : 0)
        sum_series(watches[lane], record_last(&runs[lane]->record), runs[lane]->setting.is_sine);
    FOR_BITS (lane, leading)
        note_lead(watches[lane], polynomials_of(watches[lane], runs[lane]));
    FOR_BITS (lane, watched)
        eventful |=
            (unsigned)!is_uneventful(watches[lane], polynomials_of(watches[lane], runs[lane]))
            << lane;
    FOR_BITS (lane, eventful)
        scan_step(watches[lane], record_last(&runs[lane]->record),
                  polynomials_of(watches[lane], runs[lane]), runs[lane]->time);
}
