#include "claims/read.h"

#include "claims/settings.h"
#include "model/parser.h"
#include "model/values.h"

#include <math.h>
#include <string.h>

/* Each `with` has the model read again; this bounds the tokens of them all. */
enum { MOST_REREADING = 5000000 };

static const char *const QUANTITY_NAMES[] = {[QUANTITY_OMEGA] = "omega",
                                             [QUANTITY_PERIOD] = "period",
                                             [QUANTITY_PERIOD_SLOPE] = "period_slope",
                                             [QUANTITY_DLAMBDA] = "dlambda",
                                             [QUANTITY_C1] = "c1",
                                             [QUANTITY_G21] = "g21",
                                             [QUANTITY_G20] = "g20",
                                             [QUANTITY_G11] = "g11",
                                             [QUANTITY_G02] = "g02",
                                             [QUANTITY_L1] = "l1",
                                             [QUANTITY_MU2] = "mu2",
                                             [QUANTITY_BETA2] = "beta2",
                                             [QUANTITY_T2] = "t2"};

#define REFUSE(s, token, ...) fail_at((s)->model->arena->job, (token)->place, __VA_ARGS__)

static const token *end_of(const token *next)
{
    while (next->kind != TOKEN_END)
        next++;
    return next;
}

static bool is_comparison(const token *next)
{
    return next->kind == '<' || next->kind == '>';
}

static void add_assertion(statement *s, const token *at, assertion added)
{
    FOR_EACH (known, s->assertions)
        if (known->quantity == added.quantity && known->state == added.state &&
            known->part == added.part && !known->sign == !added.sign)
            REFUSE(s, at, "%s is claimed twice on this line; remove one", added.name);
    PUSH(s->model->arena, s->assertions, added);
}

static void read_state(statement *s, const token *name)
{
    assertion claimed = {token_written(s->model->arena, name), QUANTITY_STATE,
                         .state = model_state_named(s->model, name)};
    claimed.number = parse_printed(s->model, name + 2, end_of(name), false);
    add_assertion(s, name, claimed);
}

/* Also as papers write them: omega_0, lambda'(tau_0), C_1(0). Moves *next past the name. */
static bool read_quantity_name(const token **next, quantity *found)
{
    const token *name = *next;
    bool is_prime = is_word(name, "lambda") && name[1].kind == '\'';
    for (*found = 0; *found < COUNT_OF(QUANTITY_NAMES); ++*found)
        if (is_word(name, QUANTITY_NAMES[*found]) || (*found == QUANTITY_DLAMBDA && is_prime) ||
            (*found == QUANTITY_OMEGA && is_word(name, "omega0"))) {
            name += 1 + is_prime;
            *next = name->kind == '(' && name[2].kind == ')' ? name + 3 : name;
            return true;
        }
    return false;
}

static _Noreturn void refuse_quantity(const statement *s, const token *name)
{
    text known = text_new(s->model->arena);
    for (size_t k = 0; k < COUNT_OF(QUANTITY_NAMES); k++)
        text_printf(&known, "%s, ", QUANTITY_NAMES[k]);
    REFUSE(s, name,
           "%s is no quantity of a Hopf point; those are %smode, a state, supercritical and "
           "subcritical. To set a parameter, end the line as in: with a = 1",
           token_written(s->model->arena, name), known.bytes);
}

static void read_quantity(statement *s, const token *first)
{
    assertion claimed = {.part = is_word(first, "re")   ? REAL_PART
                                 : is_word(first, "im") ? IMAGINARY_PART
                                                        : WHOLE_NUMBER};
    bool is_bracketed = claimed.part && first[1].kind == '(';
    const token *next = first + (claimed.part != WHOLE_NUMBER) + is_bracketed;
    if (!read_quantity_name(&next, &claimed.quantity)) {
        const symbol *named = first->kind == TOKEN_NAME
                                  ? scope_find(s->model->scope, scope_key(s->model->scope, first))
                                  : NULL;
        if (!named || named->kind != STATE_SYMBOL || first[1].kind != '=')
            refuse_quantity(s, next->kind == TOKEN_END ? first : next);
        read_state(s, first);
        return;
    }
    next += is_bracketed && next->kind == ')';
    claimed.name = tokens_written(s->model->arena, first, next - 1);
    bool is_complex = claimed.quantity >= QUANTITY_DLAMBDA && claimed.quantity <= QUANTITY_G02;
    if (claimed.part && !is_complex)
        REFUSE(s, first, "%s is real; leave out Re and Im", QUANTITY_NAMES[claimed.quantity]);
    if (is_comparison(next)) {
        if (next->shape != '(' || (is_complex && !claimed.part) ||
            parse_number(s->model->scope, next + 1, NULL, "the bound") != 0)
            REFUSE(s, next, "claim the sign of a real quantity, as in mu2 > 0 or Re c1 < 0");
        claimed.sign = next->kind == '>' ? 1 : -1;
        claimed.number.written = claimed.sign > 0 ? "> 0" : "< 0";
    } else if (next->kind == '=') {
        claimed.number =
            parse_printed(s->model, next + 1, end_of(next), is_complex && !claimed.part);
        if (is_complex && !claimed.part && !claimed.number.has_imaginary_part)
            REFUSE(s, next + 1, "%s is complex; add its imaginary part, or claim Re %s alone",
                   claimed.name, claimed.name);
    } else {
        REFUSE(s, next, "give its value, as in %s = 1.25", claimed.name);
    }
    add_assertion(s, first, claimed);
}

static void read_mode(statement *s, const token *word)
{
    const token *value = word + 1 + (word[1].kind == '=');
    double mode = parse_number(s->model->scope, value, NULL, "the mode");
    if (s->mode >= 0 || !(mode >= 0 && mode <= 1e5 && mode == rint(mode)))
        REFUSE(s, value, "give the mode once, as a whole number from 0 to 100000");
    if (mode > 0 && !s->model->domain)
        REFUSE(s, value, "the model has no domain, and so only mode 0");
    s->mode = lrint(mode);
}

static void read_hopf(statement *s, token *rest)
{
    while (is_word(rest, "bifurcation") || is_word(rest, "point") || is_word(rest, "at"))
        if ((rest++)[1].kind == '=') {
            rest--;
            break;
        }
    line_list parts = split_at_separators(s->model->arena, rest);
    if (parts.count == 0 || parts.items[0][1].kind != '=')
        REFUSE(s, rest, "start with the parameter's critical value, as in: hopf tau = 1.25");
    const token *name = parts.items[0];
    s->parameter = model_parameter_named(s->model, name);
    add_assertion(s, name,
                  (assertion){token_written(s->model->arena, name), QUANTITY_VALUE,
                              .number = parse_printed(s->model, name + 2, end_of(name), false)});
    for (size_t k = 1; k < parts.count; k++) {
        const token *word = parts.items[k];
        int sign = is_word(word, "subcritical") - is_word(word, "supercritical");
        const char *written = token_written(s->model->arena, word);
        if (sign && word[1].kind != TOKEN_END)
            REFUSE(s, word + 1, "a comma is missing after %s", written);
        if (sign)
            add_assertion(s, word,
                          (assertion){sign > 0 ? "subcritical" : "supercritical",
                                      QUANTITY_CRITICALITY, .number.written = written,
                                      .sign = sign});
        else if (is_word(word, "mode"))
            read_mode(s, word);
        else
            read_quantity(s, word);
    }
}

/* An open end with decimals may be a critical value to a unit; a closed one, correctly rounded to
 * three digits or more. */
static range_end read_end(statement *s, const token *first, const token *end, bool is_open)
{
    const token *word = first + (first->kind == '-' || first->kind == '+');
    if (word + 1 == end && (is_word(word, "inf") || is_word(word, "infinity")))
        return (range_end){first->kind == '-' ? -INFINITY : INFINITY, 0};
    printed number = parse_printed(s->model, first, end, false);
    double value = creal(number.rough), unit = number.is_whole ? 0 : creal(number.rough_unit);
    double slack = is_open ? unit : unit <= 0.01 * fabs(value) ? unit / 2 : 0;
    return (range_end){value, slack + 1e-11 * fabs(value)};
}

static const char RANGE_FORMS[] = "write it as in: for all tau, for tau in [0, 2.5), for tau > 1, "
                                  "or for 0 <= tau < 2.5; to set parameters, as in: with tau = 1";

static void read_bracketed_range(statement *s, const token *open)
{
    const token *close = open->kind == '(' ? closing_bracket(open) : open, *comma = NULL;
    for (const token *next = open + 1; next < close; next++)
        if (next->kind == '(')
            next = closing_bracket(next);
        else if (next->kind == ',' && comma)
            REFUSE(s, next, "a range has two ends; write decimals with a point");
        else if (next->kind == ',')
            comma = next;
    if (!comma || close[1].kind != TOKEN_END)
        REFUSE(s, comma ? close + 1 : open, "%s", RANGE_FORMS);
    s->ends[0] = read_end(s, open + 1, comma, open->shape == '(');
    s->ends[1] = read_end(s, comma + 1, close, close->shape == '(');
}

static void read_range(statement *s, const token *first)
{
    bool is_all = (is_word(first, "all") || is_word(first, "every") || is_word(first, "any")) &&
                  first[1].kind != TOKEN_END && !is_comparison(first + 1) &&
                  !is_word(first + 1, "in");
    const token *name = first += is_all, *end = end_of(first), *signs[2] = {NULL, NULL};
    for (const token *next = first; next < end; next++)
        if (is_comparison(next))
            signs[signs[0] != NULL] = next;
    if (signs[1] || (signs[0] && first->kind != TOKEN_NAME))
        name = signs[0] + 1;
    s->parameter = model_parameter_named(s->model, name);
    s->ends[0].value = -INFINITY;
    s->ends[1].value = INFINITY;
    if (name > first)
        s->ends[signs[0]->kind == '>'] = read_end(s, first, signs[0], signs[0]->shape == '(');
    const token *after = name + 1;
    if (is_comparison(after) && (name == first || after->kind == signs[0]->kind))
        s->ends[after->kind == '<'] = read_end(s, after + 1, end, after->shape == '(');
    else if (is_word(after, "in") && name == first)
        read_bracketed_range(s, after + 1);
    else if (after != end || (!is_all && name == first))
        REFUSE(s, after, "%s", RANGE_FORMS);
    if (!(s->ends[0].value < s->ends[1].value))
        REFUSE(s, first, "this range is empty or reversed; give the lower end first");
}

static void read_stability(statement *s, const token *word)
{
    s->stability = is_word(word, "stable") ? HK_STABLE : HK_UNSTABLE;
    s->word = s->stability == HK_STABLE ? "stable" : "unstable";
    if (is_word(word + 1, "for"))
        read_range(s, word + 2);
    else if (word[1].kind != TOKEN_END)
        REFUSE(s, word + 1, "%s", RANGE_FORMS);
}

/* Cuts the `with` clause off the line. */
static line_list cut_clause(arena *arena, token *line)
{
    token *with = line;
    while (with->kind != TOKEN_END && !(is_word(with, "with") && with[1].kind != '='))
        with += with->kind == '(' ? closing_bracket(with) - with : 1;
    if (with->kind == TOKEN_END || with == line)
        return (line_list){0};
    with[with[-1].kind == ',' ? -1 : 0].kind = TOKEN_END;
    return parse_assignments(arena, with + 1, "with a = 1, b = 2");
}

static statement read_statement(model *base, source_list settings, token *line)
{
    arena *arena = base->arena;
    statement s = {.place = line->place,
                   .written = tokens_written(arena, line, end_of(line) - 1),
                   .parameter = NOT_FOUND,
                   .mode = -1,
                   .model = base};
    bool is_stability = is_word(line, "stable") || is_word(line, "unstable");
    if (!is_stability && !is_word(line, "equilibrium") && !is_word(line, "hopf"))
        REFUSE(&s, line,
               "a claim starts with equilibrium, hopf, stable or unstable; start a remark with #");
    s.kind = is_stability ? SAYS_STABILITY : is_word(line, "hopf") ? SAYS_HOPF : SAYS_EQUILIBRIUM;
    line_list clause = cut_clause(arena, line);
    s.model = clause.count ? model_with(base, settings, clause) : base;
    token *rest = line + 1 + (line[1].kind == ':');
    if (s.kind == SAYS_STABILITY) {
        read_stability(&s, line);
    } else if (s.kind == SAYS_HOPF) {
        read_hopf(&s, rest);
    } else {
        line_list parts = parse_assignments(arena, rest, "equilibrium x = 1.25, y = 1/3");
        FOR_EACH (name, parts)
            read_state(&s, *name);
    }
    const parameter *varied =
        s.parameter == NOT_FOUND ? NULL : &s.model->parameters.items[s.parameter];
    const token *fixed = varied ? assignment_to(base, clause, varied->label.key) : NULL;
    if (fixed)
        REFUSE(&s, fixed, "this line varies %s, so it cannot set it too", varied->label.name);
    return s;
}

statement_list claims_read(model *base, source_list settings, const source *source)
{
    line_list lines = read_lines(base->arena, source);
    if (lines.count == 0)
        fail_at(base->arena->job, (place){source, source->text},
                "there is no claim; write one a line, such as: stable with tau = 1");
    if (lines.count > MOST_STATEMENTS)
        fail_at(base->arena->job, lines.items[MOST_STATEMENTS]->place,
                "there are more lines than the limit of %d; split the file", MOST_STATEMENTS);
    statement_list statements = {0};
    size_t work = 0;
    FOR_EACH (line, lines) {
        job_tick(base->arena->job, 1e5);
        statement next = read_statement(base, settings, *line);
        PUSH(base->arena, statements, next);
        work += next.model == base ? 0 : next.model->scope->work + strlen(base->source->text) / 4;
        if (work > MOST_REREADING)
            REFUSE(&next, *line,
                   "so many `with` lines on so large a model are beyond the limit; split the file");
    }
    return statements;
}
