#include "model/latex/scripts.h"

#include "model/latex/table.h"
#include "model/spelling.h"

#include <string.h>

void latex_index(scanner *s, text *spelled)
{
    size_t before = spelled->size;
    for (int depth = 0;;) {
        scan_skip_space(s);
        place at = {s->source, s->cursor};
        uint32_t next = scan_peek(s, 0);
        bool is_sound = true, is_prefix = false;
        if (next == '{' || (depth > 0 && (next == '}' || next == ','))) {
            scan_take(s);
            depth += (next == '{') - (next == '}');
            text_put(spelled, next == ',' ? "_" : "");
        } else if ((next == '-' || next == '+') && spelled->size == before) {
            text_put(spelled, scan_take(s) == '-' ? "minus" : "plus");
        } else if (next == '\\') {
            latex_command command = latex_take_command(s);
            is_prefix = command.kind == LATEX_STYLE || command.kind == LATEX_SPACE;
            is_sound = is_prefix || command.kind == LATEX_LETTER || command.kind == LATEX_WORD;
            text_put(spelled, is_sound && !is_prefix ? command.meaning : "");
        } else {
            is_sound = scan_name_character(s, spelled);
        }
        bool is_done = depth == 0 && !is_prefix;
        if (!is_sound || (is_done && spelled->size == before))
            fail_at(s->arena->job, at, "a subscript holds only letters and digits, as in a_{12}");
        if (is_done)
            return;
    }
}

/* The name that a script at this point belongs to: the last, but for braces, primes and a power. */
static token *base_of_script(scanner *s, const char *start)
{
    enum { FARTHEST = 200 };
    token *tokens = s->tokens.items;
    for (size_t end = s->tokens.count, least = end > FARTHEST ? end - FARTHEST : 0; end > least;) {
        size_t first = end - 1;
        for (int depth = 0;
             (depth += (tokens[first].kind == ')') - (tokens[first].kind == '(')) > 0 &&
             first > least;)
            first--;
        const token *last = &tokens[end - 1];
        if (first > least && tokens[first - 1].kind == '^')
            end = first - 1;
        else if (last->kind == TOKEN_NAME)
            return &tokens[end - 1];
        else if (last->kind == '\'' || (last->kind == ')' && last->shape == '{'))
            end--;
        else
            break;
    }
    fail_at(s->arena->job, (place){s->source, start}, "this must follow a name, as in x_1 or x^*");
}

/* An index goes before the accents, so that \bar{x}_1 and \bar{x_1} are one name. */
static const char *with_part(arena *arena, const char *name, const char *part, bool is_index)
{
    size_t stem = strlen(name);
    while (is_index && latex_accent_size(name, stem))
        stem -= latex_accent_size(name, stem);
    return formatted(arena, "%.*s%s%s", (int)stem, name, part, name + stem);
}

static void extend(scanner *s, token *name, const char *part, bool is_index)
{
    name->written = with_part(s->arena, token_written(s->arena, name), part, is_index);
    name->text = key_of(s->arena, with_part(s->scratch, name->text, part, is_index));
    check_name_size(s->arena->job, name->place, strlen(name->text));
}

void latex_subscript(scanner *s)
{
    token *name = base_of_script(s, s->cursor);
    text index = text_new(s->scratch);
    scan_name_character(s, &index);
    latex_index(s, &index);
    extend(s, name, index.bytes, true);
}

/* Takes ^X or ^{X}, where X is one of the choices. */
static bool take_raised(scanner *s, const char *const *choices)
{
    const char *next = s->cursor + strspn(s->cursor, " ");
    if (*next++ != '^')
        return false;
    next += strspn(next, " ");
    bool is_braced = *next == '{';
    next += is_braced ? 1 + strspn(next + 1, " ") : 0;
    while (*choices && !starts_with(next, *choices))
        choices++;
    next += *choices ? strlen(*choices) : 0;
    next += is_braced ? strspn(next, " ") : 0;
    if (!*choices || (is_braced && *next != '}'))
        return false;
    s->cursor = next + is_braced;
    return true;
}

bool latex_take_square(scanner *s)
{
    return take_raised(s, (const char *const[]){"2", NULL});
}

bool latex_mark(scanner *s)
{
    const char *start = s->cursor;
    if (take_raised(s, (const char *const[]){"\\prime", "'", NULL}))
        scan_emit(s, '\'', start, NULL);
    else if (take_raised(s, (const char *const[]){"*", "\\ast", "\\star", "\xE2\x88\x97", NULL}))
        extend(s, base_of_script(s, start), "_star", false);
    return s->cursor > start;
}

void latex_accent(scanner *s, size_t first, const char *start, const char *suffix)
{
    token *name = NULL;
    size_t count = 0;
    for (size_t i = first; i < s->tokens.count; i++) {
        token *next = &s->tokens.items[i];
        name = next->kind == TOKEN_NAME ? next : name;
        count += next->shape != '{' && next->kind != '\'';
    }
    if (!name || count != 1)
        fail_at(s->arena->job, (place){s->source, start},
                "an accent or a typeface takes one name, as in \\bar{x}");
    extend(s, name, suffix, false);
}

static void emit_partial(scanner *s, const char *start, const char *by, bool is_second)
{
    scan_emit(s, TOKEN_PARTIAL, start, NULL);
    if (by)
        scan_emit_made(s, TOKEN_NAME, start, by);
    if (is_second) {
        scan_emit_made(s, '^', start, NULL);
        scan_emit_made(s, TOKEN_NUMBER, start, "2");
    }
}

void latex_partial(scanner *s, const char *start)
{
    bool is_second = latex_take_square(s);
    text by = text_new(s->arena);
    if (s->cursor[strspn(s->cursor, " ")] == '_') {
        s->cursor += strspn(s->cursor, " ") + 1;
        latex_index(s, &by);
        check_name_size(s->arena->job, (place){s->source, start}, by.size);
        size_t half = by.size / 2;
        bool is_doubled =
            half && by.size == 2 * half && memcmp(by.bytes, by.bytes + half, half) == 0;
        is_second = is_second || is_doubled || latex_take_square(s);
        by.bytes[is_doubled ? half : by.size] = '\0';
    }
    emit_partial(s, start, NULL, is_second);
    if (by.size) {
        scan_emit_made(s, '/', start, NULL);
        emit_partial(s, start, by.bytes, is_second);
    }
}
