#include "model/latex/commands.h"

#include "model/latex/layout.h"
#include "model/latex/scripts.h"
#include "model/latex/table.h"

#include <string.h>

static place place_at(const scanner *s, const char *at)
{
    return (place){s->source, at};
}

static bool is_called(latex_command command, const char *name)
{
    return strcmp(command.name, name) == 0;
}

/* Skips a group that starts with `open`, if one is next, and returns its text. */
static const char *skip_group(scanner *s, char open, char close)
{
    const char *start = s->cursor + strspn(s->cursor, " "), *end = start;
    if (*start != open)
        return NULL;
    for (int depth = 0; (depth += (*end == open) - (*end == close)) > 0; end++)
        if (!*end)
            fail_at(s->arena->job, place_at(s, start),
                    "this bracket is never closed; add the closing one");
    s->cursor = end + 1;
    return substring(s->scratch, start + 1, (size_t)(end - start) - 1);
}

static void skip_argument(scanner *s, latex_command command)
{
    s->cursor += *s->cursor == '*';
    if (!skip_group(s, '{', '}'))
        fail_at(s->arena->job, place_at(s, command.start),
                "\\%s needs an argument in braces; add it, or remove the command", command.name);
}

/* A group in braces; else, as in TeX, one character or command. */
static void read_argument(scanner *s, latex_command command)
{
    job *job = s->arena->job;
    if (++s->open_arguments > DEEPEST_BRACKETS)
        fail_at(job, place_at(s, command.start), "commands nest deeper than the limit of %d",
                DEEPEST_BRACKETS);
    for (size_t count = s->tokens.count, outside = (size_t)s->open_braces;
         s->tokens.count == count || (size_t)s->open_braces != outside;) {
        const char *start = s->cursor;
        uint32_t next = scan_peek(s, 0);
        bool is_first = s->tokens.count == count;
        if (!next && !is_first)
            fail_at(job, s->tokens.items[count].place,
                    "this bracket is never closed; add the closing one");
        if (is_first && (is_digit(next) || (is_letter(next) && next != '_'))) {
            text spelled = text_new(s->arena);
            scan_name_character(s, &spelled);
            scan_emit(s, is_digit(next) ? TOKEN_NUMBER : TOKEN_NAME, start, spelled.bytes);
        } else if (is_first && (next == 0 || next >= 0x80 || !strchr("{\\ \n%", (int)next))) {
            fail_at(job, place_at(s, command.start), "\\%s lacks an argument; put each in braces",
                    command.name);
        } else {
            scan_item(s);
        }
    }
    s->open_arguments--;
}

/* `sign` is the d of a derivative, or 0. */
static void read_fraction(scanner *s, latex_command command, char sign)
{
    scan_emit_made(s, '(', command.start, NULL)->shape = SHAPE_FRACTION;
    for (int part = 0; part < 2; part++) {
        if (part)
            scan_emit_made(s, TOKEN_OVER, command.start, NULL);
        if (sign)
            scan_emit_made(s, sign, command.start, "d");
        read_argument(s, command);
    }
    scan_emit_made(s, ')', s->cursor, NULL)->shape = SHAPE_FRACTION;
}

/* \sqrt[n]{x} is ((x)^(1/(n))). */
static void read_root(scanner *s, latex_command command)
{
    size_t first = s->tokens.count;
    if (s->cursor[strspn(s->cursor, " ")] == '[') {
        s->cursor = strchr(s->cursor, '[') + 1;
        read_argument(s, command);
        if (*s->cursor != ']')
            fail_at(s->arena->job, place_at(s, s->cursor),
                    "write this root as a power, as in x^{1/12}");
        s->cursor++;
    }
    size_t size = s->tokens.count - first;
    const token *degree = size ? COPY(s->scratch, token, s->tokens.items + first, size) : NULL;
    s->tokens.count = first;
    scan_emit_made(s, degree ? '(' : TOKEN_NAME, command.start, degree ? NULL : "sqrt");
    scan_emit_made(s, '(', command.start, NULL);
    read_argument(s, command);
    for (const char *kind = degree ? ")^(0/(x)))" : ")"; *kind; kind++) {
        for (size_t i = 0; i < size && *kind == 'x'; i++)
            *scan_emit(s, degree[i].kind, s->cursor, NULL) = degree[i];
        if (*kind != 'x')
            scan_emit_made(s, *kind, s->cursor, *kind == TOKEN_NUMBER ? "1" : NULL);
    }
}

/* Drops the brace that gathers a system, and checks that the environment holds whole equations. */
static void check_before_environment(scanner *s, latex_command command)
{
    for (size_t i = s->tokens.count; i-- > 0;) {
        token *before = &s->tokens.items[i];
        if (before->kind == '(' && before->shape == SHAPE_SHOWN_BRACE) {
            before->kind = TOKEN_GAP;
            s->open_shown_braces--;
        } else if (strchr("=+-*/^(", before->kind) && before->shape != '{') {
            fail_at(s->arena->job, place_at(s, command.start),
                    "a definition by cases, or a matrix, is not supported; write a switch as "
                    "a*heav(x - c) + b*heav(c - x), and one equation for each state");
        } else if (before->shape == SHAPE_ENVIRONMENT ||
                   (before->kind != TOKEN_GAP && before->kind != TOKEN_WRAP &&
                    before->kind != '\n' && before->kind != '(')) {
            return;
        }
    }
}

static void read_environment(scanner *s, latex_command command)
{
    static const struct {
        const char *name;
        int arguments;
    } KNOWN[] = {{"equation", 0},  {"align", 0},       {"aligned", 0},      {"flalign", 0},
                 {"gather", 0},    {"gathered", 0},    {"split", 0},        {"multline", 0},
                 {"multlined", 0}, {"eqnarray", 0},    {"cases", 0},        {"dcases", 0},
                 {"rcases", 0},    {"matrix", 0},      {"subequations", 0}, {"displaymath", 0},
                 {"math", 0},      {"array", 1},       {"alignat", 1},      {"alignedat", 1},
                 {"numcases", 1},  {"subnumcases", 1}, {"IEEEeqnarray", 1}, {"empheq", 1}};
    const char *name = skip_group(s, '{', '}');
    size_t size = name ? strcspn(name, "*") : 0, i = 0;
    while (i < COUNT_OF(KNOWN) &&
           !(name && strlen(KNOWN[i].name) == size && starts_with(name, KNOWN[i].name)))
        i++;
    if (i == COUNT_OF(KNOWN))
        fail_at(s->arena->job, place_at(s, command.start),
                "this environment is not read; keep only the equations, one to a line, perhaps "
                "within align or cases");
    bool begins = is_called(command, "begin");
    if (begins) {
        check_before_environment(s, command);
        bool has_position =
            *s->cursor == '[' && s->cursor[1] && strchr("tcb", s->cursor[1]) && s->cursor[2] == ']';
        if (has_position || KNOWN[i].arguments)
            skip_group(s, '[', ']');
        if (KNOWN[i].arguments)
            skip_argument(s, command);
    }
    s->open_displays += begins ? 1 : s->open_displays > 0 ? -1 : 0;
    s->has_ended_display = !begins;
    scan_emit(s, '\n', command.start, NULL)->shape = SHAPE_ENVIRONMENT;
}

static void read_shown_brace(scanner *s, latex_command command, bool opens)
{
    bool gathers_system = !opens && s->open_shown_braces == 0 && s->has_ended_display;
    if (gathers_system)
        return;
    s->open_shown_braces += opens ? 1 : -1;
    scan_emit(s, opens ? '(' : ')', command.start, NULL)->shape = SHAPE_SHOWN_BRACE;
}

/* Takes the [2mm] after \\ too, but not a bracket that starts the next line's formula. */
static void read_line_break(scanner *s, latex_command command)
{
    s->cursor += starts_with(s->cursor, "*[") || starts_with(s->cursor, "*\n");
    const char *open = s->cursor + strspn(s->cursor, " ");
    if (*open == '[') {
        const char *unit = open + 1 + strspn(open + 1, "-+.0123456789 ");
        if (unit > open + 1 && unit[0] && unit[1] && unit[2] == ']' &&
            strstr("pt mm cm em ex in", substring(s->scratch, unit, 2)))
            s->cursor = unit + 3;
    }
    scan_emit(s, '\n', command.start, NULL);
}

static void read_layout(scanner *s, latex_command command)
{
    if (is_called(command, "begin") || is_called(command, "end")) {
        read_environment(s, command);
    } else if (is_called(command, "{") || is_called(command, "lbrace")) {
        read_shown_brace(s, command, true);
    } else if (is_called(command, "}") || is_called(command, "rbrace")) {
        read_shown_brace(s, command, false);
    } else if (is_called(command, "[") || is_called(command, "]")) {
        s->open_displays += is_called(command, "[") ? 1 : s->open_displays > 0 ? -1 : 0;
        scan_emit(s, '\n', command.start, NULL);
    } else if (is_called(command, "(") || is_called(command, ")") || is_called(command, "hspace")) {
        if (is_called(command, "hspace"))
            skip_argument(s, command);
        scan_emit(s, TOKEN_GAP, command.start, NULL);
    } else if (is_called(command, "eqno")) {
        if (!skip_group(s, '(', ')'))
            skip_argument(s, command);
    } else {
        read_line_break(s, command);
    }
}

static void read_special(scanner *s, latex_command command)
{
    if (strstr(command.name, "frac")) {
        read_fraction(s, command, 0);
    } else if (strstr(command.name, "dv")) {
        read_fraction(s, command, is_called(command, "pdv") ? TOKEN_PARTIAL : TOKEN_NAME);
    } else if (is_called(command, "over")) {
        scan_emit(s, TOKEN_OVER, command.start, NULL);
    } else if (is_called(command, "sqrt")) {
        read_root(s, command);
    } else if (is_called(command, "dot") || is_called(command, "ddot")) {
        read_argument(s, command);
        for (size_t dots = strlen(command.name) - 2; dots > 0; dots--)
            scan_emit_made(s, '\'', s->cursor, NULL);
    } else if (is_called(command, "partial")) {
        latex_partial(s, command.start);
    } else if (is_called(command, "nabla")) {
        if (!latex_take_square(s))
            fail_at(s->arena->job, place_at(s, command.start),
                    "the only derivative by position that is supported is \\nabla^2 u");
        scan_emit_made(s, TOKEN_NAME, command.start, "Delta");
    } else if (is_called(command, "forall")) {
        scan_emit_made(s, TOKEN_NAME, command.start, "for");
        scan_emit_made(s, TOKEN_NAME, command.start, "all");
    } else {
        read_layout(s, command);
    }
}

static void read_command(scanner *s)
{
    latex_command command = latex_take_command(s);
    size_t first = s->tokens.count;
    switch (command.kind) {
    case LATEX_STYLE:
        s->cursor += is_called(command, "operatorname") && *s->cursor == '*';
        break;
    case LATEX_DELIMITER:
        s->cursor += strspn(s->cursor, " ");
        s->cursor += *s->cursor == '.';
        break;
    case LATEX_SKIPPED:
        skip_argument(s, command);
        break;
    case LATEX_SPACE:
        s->spaced = true;
        if (strchr("; ", *command.name) && !s->open_arguments && !s->open_braces)
            scan_emit(s, TOKEN_GAP, command.start, NULL);
        break;
    case LATEX_GAP:
        scan_emit(s, TOKEN_GAP, command.start, NULL);
        break;
    case LATEX_LETTER:
        scan_name(s, command.start, command.meaning);
        break;
    case LATEX_WORD:
        scan_emit_made(s, TOKEN_NAME, command.start, command.meaning);
        break;
    case LATEX_SIGN:
        scan_emit(s, *command.meaning, command.start, NULL)->shape = command.meaning[1] ? '[' : '(';
        break;
    case LATEX_ACCENT:
        read_argument(s, command);
        latex_accent(s, first, command.start, command.meaning);
        break;
    case LATEX_SPECIAL:
        read_special(s, command);
        break;
    case LATEX_REFUSED:
        fail_at(s->arena->job, place_at(s, command.start), "%s", command.meaning);
    default:
        fail_at(s->arena->job, place_at(s, command.start),
                "the command \\%.40s is not known; if it is a macro, write what it stands for, and "
                "if two "
                "words ran together, put a space between them",
                (unsigned char)*command.name > ' ' ? command.name : "");
    }
}

static void read_dollar(scanner *s)
{
    const char *start = s->cursor;
    scan_take(s);
    bool is_display = *s->cursor == '$' && (!s->open_dollar || s->open_dollar[1] == '$');
    s->cursor += is_display;
    s->open_dollar = s->open_dollar ? NULL : start;
    scan_emit(s, is_display ? '\n' : TOKEN_GAP, start, NULL);
}

bool latex_item(scanner *s)
{
    const char *start = s->cursor;
    uint32_t next = scan_peek(s, 0);
    if (next == '\\') {
        read_command(s);
    } else if (next == '_') {
        latex_subscript(s);
    } else if (next == '$') {
        read_dollar(s);
    } else if (next == '~' || (next == '\n' && (s->open_arguments || s->open_braces > 0))) {
        scan_take(s);
        s->spaced = true;
    } else if (next == '&' || (next == '\n' && (s->open_displays || s->open_dollar))) {
        scan_take(s);
        scan_emit(s, next == '&' ? TOKEN_GAP : TOKEN_WRAP, start, NULL);
    }
    return s->cursor > start;
}

void latex_finish(const scanner *s)
{
    if (s->open_dollar)
        fail_at(s->arena->job, place_at(s, s->open_dollar),
                "this $ is never closed; add the closing one, or remove it");
}
