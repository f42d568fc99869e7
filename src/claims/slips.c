#include "claims/slips.h"

enum { MOST_OTHER_POINTS = 20 };

typedef struct {
    const hearing *h;
    cplx claimed, unit;
    const char *slip; /* the first that fits */
} suspects;

PRINTF_LIKE(3) static void suspect(suspects *s, cplx value, const char *format, ...)
{
    if (s->slip || !(fabs(creal(value - s->claimed)) <= creal(s->unit) &&
                     fabs(cimag(value - s->claimed)) <= cimag(s->unit)))
        return;
    text slip = text_new(s->h->request.kept);
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&slip, format, arguments);
    va_end(arguments);
    s->slip = slip.bytes;
}

/* A critical delay is (theta + 2 pi k)/omega, and theta comes from its cosine or sine. */
static void suspect_angle(suspects *s, const family *f, double origin)
{
    double rate = TWO_PI / f->spacing, theta = (f->first - origin) * rate;
    const struct {
        double theta;
        const char *how;
    } WRONG[] = {
        {TWO_PI - theta, "the other branch of arccos (2 pi - theta for theta)"},
        {fmod(3 * PI - theta, TWO_PI), "the other branch of arcsin (pi - theta for theta)"},
        {fmod(PI + theta, TWO_PI), "the other branch of arctan (theta + pi for theta)"}};
    for (int turns = 0; turns < 2; turns++)
        for (size_t k = 0; k < COUNT_OF(WRONG); k++)
            suspect(s, origin + (WRONG[k].theta + TWO_PI * turns) / rate, "%s, at omega = %.6g",
                    WRONG[k].how, f->omega);
    suspect(s, origin + theta / rate / f->omega,
            "omega^2 for omega in theta/omega, at omega = %.6g", f->omega);
    suspect(s, theta, "the angle theta, not divided by omega = %.6g", f->omega);
}

static void suspect_value(suspects *s, const survey *survey, const hk_hopf *point)
{
    const hk_branch *branch = &survey->public;
    for (size_t k = 0; k < branch->hopf_count; k++)
        if (branch->hopf[k]->mode != point->mode)
            suspect(s, branch->hopf[k]->value, "the crossing of mode %d", branch->hopf[k]->mode);
    dynamics *d = s->h->study->dynamics;
    delay_pattern pattern;
    if (!survey->has_families || !find_delay_pattern(s->h->b.arena, d, d->present, &pattern))
        return;
    FOR_EACH (next, survey->delays.families)
        suspect_angle(s, &next->family, pattern.origin);
    suspect(s, 2 * point->value, "twice the critical delay, as if for the sum of two");
    suspect(s, point->value / 2, "half the critical delay, as if for each of two");
}

static void suspect_frequency(suspects *s, double omega)
{
    suspect(s, omega * omega, "omega^2 for omega");
    suspect(s, sqrt(omega), "the square root of omega, as if that were omega^2");
    suspect(s, -omega, "the conjugate root");
    suspect(s, TWO_PI / omega, "the period 2 pi/omega");
    suspect(s, omega / TWO_PI, "the frequency in cycles, omega/(2 pi)");
    suspect(s, omega / 2, "half of omega");
    suspect(s, 2 * omega, "twice omega");
}

static void suspect_variants(suspects *s, const assertion *claimed, reading r, double delay)
{
    arena *arena = s->h->b.arena;
    cplx value = ball_middle(r.value);
    const char *with = r.scaling ? formatted(arena, ", with %s", r.scaling) : "";
    suspect(s, claimed->part == IMAGINARY_PART ? -value : conj(value), "the complex conjugate%s",
            with);
    suspect(s, value * delay, "a factor of the delay: it is %s times %.6g%s", claimed->name, delay,
            with);
    suspect(s, value / delay, "a factor of the delay: it is %s over %.6g%s", claimed->name, delay,
            with);
    suspect(s, -value, "the opposite sign%s", with);
    if (claimed->quantity == QUANTITY_DLAMBDA && !claimed->part)
        suspect(s, 1 / value, "the reciprocal, which serves only for the sign");
}

static void suspect_other_points(suspects *s, const hk_branch *branch, const hk_hopf *point,
                                 const assertion *claimed)
{
    for (size_t k = 0; k < branch->hopf_count && k < MOST_OTHER_POINTS && !s->slip; k++) {
        const hk_hopf *other = branch->hopf[k];
        if (other == point)
            continue;
        hopf_facts facts = facts_of(s->h, other, false);
        reading_list readings = readings_of(s->h, &facts, claimed);
        FOR_EACH (r, readings)
            suspect(s, ball_middle(r->value), "that of %s crossing, at %s = %.6g%s",
                    other->value > point->value ? "a later" : "an earlier", branch->parameter,
                    other->value,
                    other->mode == point->mode
                        ? ""
                        : formatted(s->h->b.arena, " in mode %d", other->mode));
    }
}

const char *likely_slip(const hearing *h, const survey *survey, const hopf_facts *facts,
                        const assertion *claimed)
{
    suspects s = {h, claimed->number.rough, claimed->number.rough_unit, NULL};
    if (claimed->sign || !(cabs(s.unit) <= 0.01 * cabs(s.claimed)))
        return NULL;
    s.unit += cplx_of(1e-12, 1e-12) * cabs(s.claimed);
    if (claimed->quantity == QUANTITY_VALUE) {
        suspect_value(&s, survey, facts->point);
        return s.slip;
    }
    suspect_other_points(&s, &survey->public, facts->point, claimed);
    if (claimed->quantity == QUANTITY_OMEGA)
        suspect_frequency(&s, facts->point->omega);
    reading_list readings = readings_of(h, facts, claimed);
    FOR_EACH (r, readings)
        suspect_variants(&s, claimed, *r, h->varies_a_delay ? facts->point->value : NAN);
    return s.slip;
}
