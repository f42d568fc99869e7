#include "model/xpp/options.h"

#include "base/numbers.h"
#include "model/spelling.h"
#include "model/xpp/formula.h"

#include <ctype.h>
#include <string.h>

enum { MOST_NAMED = 60 };

/* XPPAUT knows an option by how its name starts. */
static int honoured_option(const char *name)
{
    static const char *const NAMES[XPP_HONOURED] = {"total", "dt", "nout", "t0", "trans", "delay"};
    for (int option = 0; option < XPP_HONOURED && !starts_with(name, "dtm"); option++)
        if (starts_with(name, NAMES[option]))
            return option;
    return starts_with(name, "njmp") ? XPP_NOUT : XPP_HONOURED;
}

void xpp_read_options(model *model, xpp_options *options, const xpp_line *line)
{
    arena *arena = model->arena;
    for (const char *next = line->text + 1; *(next += strspn(next, " ,;"));) {
        place start = xpp_place(line, next);
        size_t size = strcspn(next, " ,;=");
        const char *name = lower_case(arena, substring(arena, next, size));
        const char *equals = next + size + strspn(next + size, " ");
        const char *value = *equals == '=' ? equals + 1 + strspn(equals + 1, " ") : equals;
        const char *end = *equals == '=' ? value + strcspn(value, " ,;") : equals;
        int option = honoured_option(name);
        if (size == 0 || (option < XPP_HONOURED && end == value))
            fail_at(arena->job, start, "write options as in: @ total=100, dt=0.01");
        if (isdigit((unsigned char)*name) || strchr("+-*/.", *name))
            fail_at(arena->job, start,
                    "an option's name belongs here; write a value without spaces, and with a "
                    "decimal point, not a comma");
        if (starts_with(name, "meth") && tolower((unsigned char)*value) == 'd')
            fail_at(arena->job, start,
                    "maps (meth=discrete) are not supported; only differential equations are");
        if (option < XPP_HONOURED) {
            options->values[option] = xpp_tokens(model, line, value, end);
            if (value != next + size + 1)
                model_note(model, start,
                           "XPPAUT would skip %s, for the space beside its =; here it counts",
                           name);
        } else if (options->unused.count <= MOST_NAMED) {
            options->first_unused = options->unused.count ? options->first_unused : start;
            add_once(arena, &options->unused, name);
        }
        next = end;
    }
}

static double value_of(model *model, const xpp_options *options, int option, double otherwise)
{
    const token *body = options->values[option];
    if (!body)
        return otherwise;
    expr e = xpp_expression(model->scope, body);
    double value = expr_uses(model->graph, e, USES_VARIABLES) ? NAN : model_value(model, e);
    if (!isfinite(value))
        fail_at(model->arena->job, body->place, "this option needs a finite number");
    xpp_note_formula(model, "this option", body, value);
    return value;
}

void xpp_plan_run(model *model, const xpp_options *options)
{
    double total = value_of(model, options, XPP_TOTAL, 20),
           step = value_of(model, options, XPP_DT, 0.05);
    double steps_per_row = trunc(value_of(model, options, XPP_NOUT, 1));
    if (step == 0 || steps_per_row < 1)
        fail_at(model->arena->job, options->values[step == 0 ? XPP_DT : XPP_NOUT]->place,
                "dt must not be 0, and nout must be 1 or more");
    if (step < 0)
        model_note(
            model, options->values[XPP_DT]->place,
            "with a negative dt XPPAUT runs backwards in time; simulate always runs forwards");
    double origin = value_of(model, options, XPP_T0, 0);
    /* In XPPAUT a negative total only asks the program to go on after that time. */
    model->run = (planned_run){origin, fabs(total), fabs(step) * steps_per_row,
                               value_of(model, options, XPP_TRANS, origin),
                               options->values[XPP_DT] || options->values[XPP_NOUT]};
}

void xpp_note_options(model *model, const xpp_options *options)
{
    double allowed = value_of(model, options, XPP_DELAY, 0), longest = allowed;
    const lag *beyond = NULL;
    FOR_EACH (lag, model->lags) {
        double delay = model_value(model, lag->delay);
        beyond = delay > longest && lag->written ? lag : beyond;
        longest = larger(longest, delay);
    }
    if (beyond)
        model_note(model, beyond->place,
                   "the delay in %s is %g, longer than the %g that `@ delay` allows, so XPPAUT "
                   "would not compute it; here the full delay is used",
                   beyond->written, longest, allowed);
    text names = text_new(model->arena);
    for (size_t i = 0; i < options->unused.count; i++)
        text_printf(&names, "%s%s", i ? ", " : "",
                    i < MOST_NAMED ? options->unused.items[i] : "...");
    if (names.size)
        model_note(model, options->first_unused, "these @ options have no effect here: %s",
                   names.bytes);
}
