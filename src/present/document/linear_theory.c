#include "present/document/sections.h"
#include "present/plain.h"

static void add_linear_terms(document *doc, const report *report, const chapter *c)
{
    if (report->terms.count == 0) {
        add_paragraph(doc, "The derivatives of the right-hand side are too many to list.");
        return;
    }
    add_paragraph(doc,
                  "With stars for the equilibrium, the derivatives of the right-hand side are");
    for (size_t k = 0; k < report->terms.count; k++) {
        linear_term term = report->terms.items[k];
        const char *rate =
            JOIN(doc, math_name(doc, doc->page.model->states.items[term.row].label.name),
                 math_sign(doc, '\''));
        const char *derivative =
            math_fraction(doc, JOIN(doc, math_sign(doc, 'd'), rate),
                          JOIN(doc, math_sign(doc, 'd'), state_at_lag(doc, term.state, term.lag)));
        bool is_number = graph_node(doc->page.model->graph, term.formula).op == OP_CONSTANT;
        add_formula(doc, JOIN(doc, derivative,
                              is_number ? ""
                                        : JOIN(doc, math_sign(doc, '='),
                                               formula_of(doc, term.formula, true)),
                              math_sign(doc, '='), math_number(doc, c->term_values[k])));
    }
}

static const char *exponential_of(const document *doc, const char *delay)
{
    return math_power(
        doc, math_word(doc, "e"),
        JOIN(doc, math_sign(doc, 'n'), delay, math_sign(doc, '_'), math_name(doc, "lambda")));
}

static void add_matrices(document *doc, const chapter *c)
{
    const characteristic *whole = &c->linear.whole;
    const dynamics *d = c->survey->study->dynamics;
    const char *matrix =
        JOIN(doc, math_name(doc, "Delta"), math_brackets(doc, '(', math_name(doc, "lambda")),
             math_sign(doc, '='), math_name(doc, "lambda"), math_name(doc, "I"));
    for (size_t k = 0; k < whole->terms.count; k++) {
        size_t lag = whole->terms.items[k].lag;
        double *entries = NEW(doc->page.arena, double, whole->n * whole->n);
        bool is_used = false;
        FOR_EACH (entry, whole->coefficients)
            if (entry->term == k && entry->value != 0) {
                entries[entry->row + entry->column * whole->n] +=
                    lag == DIFFUSION_LAG ? -entry->value : entry->value;
                is_used = true;
            }
        const char *factor = lag == DIFFUSION_LAG
                                 ? math_power(doc, math_name(doc, "n"), math_digits(doc, "2"))
                             : lag ? exponential_of(doc, factor_of(doc, d, d->delays.items[lag]))
                                   : "";
        if (is_used)
            matrix = JOIN(doc, matrix, math_sign(doc, lag == DIFFUSION_LAG ? '+' : '-'),
                          math_matrix(doc, whole->n, entries), math_sign(doc, '_'), factor);
    }
    add_paragraph(doc, "In numbers, the characteristic matrix%s is",
                  c->linear.has_diffusion ? JOIN(doc, " of spatial mode ", inline_name(doc, "n"))
                                          : "");
    add_formula(doc, matrix);
}

static const char *raised(const document *doc, const char *name, int power)
{
    const char *base = math_name(doc, name);
    return power == 0 ? ""
                      : JOIN(doc, math_sign(doc, '_'),
                             power == 1 ? base : math_power(doc, base, math_number(doc, power)));
}

static const char *sum_of(const document *doc, const monomial *first, const monomial *end,
                          const char *variable)
{
    const char *sum = "";
    for (const monomial *m = first; m < end; m++) {
        bool is_bare = fabs(fabs(m->value) - 1) < 1e-12 && (m->lambda || m->mode_squared);
        const char *sign = m->value < 0 ? math_sign(doc, m > first ? '-' : 'n')
                           : m > first  ? math_sign(doc, '+')
                                        : "";
        sum = JOIN(doc, sum, sign, is_bare ? "" : math_number(doc, fabs(m->value)),
                   raised(doc, "n", 2 * m->mode_squared), raised(doc, variable, m->lambda));
    }
    return sum;
}

static const char *total_delay(const document *doc, const dynamics *d, const monomial *m)
{
    const char *sum = "";
    size_t parts = 0;
    for (size_t lag = 1; lag < MOST_EXPANDED_LAGS; lag++)
        if (m->lags[lag]) {
            const char *count = m->lags[lag] > 1
                                    ? JOIN(doc, math_number(doc, m->lags[lag]), math_sign(doc, '*'))
                                    : "";
            sum = JOIN(doc, sum, parts ? math_sign(doc, '+') : "", count,
                       factor_of(doc, d, d->delays.items[lag]));
            parts += m->lags[lag];
        }
    return parts > 1 ? math_brackets(doc, '(', sum) : sum;
}

static void add_quasi_polynomial(document *doc, const chapter *c)
{
    add_heading(doc, 2, "Characteristic equation");
    if (c->determinant.count == 0) {
        add_paragraph(doc, "It is %s, which is too long to multiply out.",
                      inline_math(doc, JOIN(doc, math_word(doc, "det"), math_sign(doc, '_'),
                                            math_name(doc, "Delta"), math_sign(doc, '='),
                                            math_digits(doc, "0"))));
        return;
    }
    const char *sum = "";
    const monomial *end = c->determinant.items + c->determinant.count;
    for (const monomial *first = c->determinant.items, *next = first; first < end; first = next) {
        while (next < end && same_exponential(first, next))
            next++;
        const char *delay = total_delay(doc, c->survey->study->dynamics, first),
                   *part = sum_of(doc, first, next, "lambda");
        if (*delay && (next - first > 1 || first->value < 0))
            part = math_brackets(doc, '(', part);
        sum = JOIN(doc, sum, *sum ? math_sign(doc, '+') : "", part,
                   *delay ? JOIN(doc, math_sign(doc, '_'), exponential_of(doc, delay)) : "");
    }
    add_formula(doc, JOIN(doc, sum, math_sign(doc, '='), math_digits(doc, "0")));
    if (c->linear.laws.count)
        add_paragraph(doc, "A conserved total adds a root at zero, which says nothing of stability "
                           "and is left out of every count.");
}

static void add_undelayed(document *doc, const chapter *c)
{
    add_heading(doc, 2, "Stability without delay");
    add_paragraph(
        doc,
        "With every exponential replaced by 1, this equilibrium is %s. The rightmost roots are "
        "then",
        stability_phrase(doc->page.arena, c->undelayed.stability, c->undelayed.count.unstable));
    FOR_EACH (next, c->undelayed_roots)
        add_formula(doc, JOIN(doc, math_name(doc, "lambda"), math_sign(doc, '='),
                              math_number(doc, creal(next->root.value)),
                              cimag(next->root.value) != 0
                                  ? JOIN(doc, math_sign(doc, 'p'),
                                         math_number(doc, cimag(next->root.value)),
                                         math_sign(doc, '_'), math_word(doc, "i"))
                                  : "",
                              c->linear.has_diffusion
                                  ? JOIN(doc, math_sign(doc, ' '), math_name(doc, "n"),
                                         math_sign(doc, '='), math_number(doc, (double)next->mode))
                                  : ""));
}

static void add_frequency_equation(document *doc, const chapter *c)
{
    if (!c->survey->has_families)
        return;
    const char *on_axis = inline_math(doc, JOIN(doc, math_name(doc, "lambda"), math_sign(doc, '='),
                                                math_word(doc, "i"), math_name(doc, "omega")));
    add_heading(doc, 2, "Critical frequencies");
    if (c->frequencies.count == 0) {
        add_paragraph(doc,
                      "Putting %s gives no single polynomial for %s here. The frequencies are "
                      "those at which the characteristic equation, as a polynomial in the "
                      "exponential of %s, has a root of modulus 1.",
                      on_axis, inline_name(doc, "omega"),
                      inline_name(doc, c->survey->public.parameter));
        return;
    }
    add_paragraph(doc,
                  "For %s the exponential has modulus 1, so the two parts of the equation must be "
                  "equal in modulus%s:",
                  on_axis,
                  c->linear.has_diffusion ? formatted(doc->page.arena, ". In mode %zu", c->mode)
                                          : "");
    add_formula(doc, JOIN(doc,
                          sum_of(doc, c->frequencies.items,
                                 c->frequencies.items + c->frequencies.count, "omega"),
                          math_sign(doc, '='), math_digits(doc, "0")));
}

void add_linear_theory(document *doc, const report *report, const chapter *c)
{
    add_heading(doc, 2, "Linearisation");
    if (c->linear.flaw) {
        add_paragraph(doc, "There is none: %s.", plain(doc, c->linear.flaw));
        return;
    }
    add_linear_terms(doc, report, c);
    if (c->linear.whole.n <= LARGEST_EXPANDED && c->linear.whole.terms.count <= MOST_EXPANDED_LAGS)
        add_matrices(doc, c);
    add_quasi_polynomial(doc, c);
    add_undelayed(doc, c);
    add_frequency_equation(doc, c);
}
