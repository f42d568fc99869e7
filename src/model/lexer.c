#include "model/lexer.h"

#include "model/scanner.h"
#include "model/spelling.h"

#include <string.h>
#include <strings.h>

void check_name_size(job *job, place place, size_t size)
{
    if (size > LONGEST_NAME)
        fail_at(job, place, "this name is longer than the limit of %d characters", LONGEST_NAME);
}

void check_token_count(job *job, place place, size_t count)
{
    enum { MOST_TOKENS = 2000000 };
    if (count > MOST_TOKENS)
        fail_at(job, place, "the text has more names, numbers and signs than the limit of %d",
                MOST_TOKENS);
}

void fail_at_character(job *job, place place, const char *advice)
{
    const char *end = place.at;
    uint32_t character = utf8_next(&end);
    if (character == 0xFFFD || (character >= 0x80 && place.source->is_guessed))
        fail_at(job, place,
                "this is not plain text in UTF-8, UTF-16 or Windows-1252; save the file as UTF-8");
    bool is_control = character < ' ' || (character >= 0x7F && character < 0xA0);
    fail_at(job, place, "the character %.*s (U+%04X) has no meaning here; %s",
            is_control ? 0 : (int)(end - place.at), place.at, character, advice);
}

static bool is_one_of(char kind, const char *kinds)
{
    return kind != TOKEN_END && strchr(kinds, kind);
}

typedef struct {
    const token *open[DEEPEST_BRACKETS];
    size_t depth;
    bool follows_in, is_interval; /* the last token; the outermost bracket, as in [0, 1) */
} nesting;

static void track_brackets(job *job, nesting *nesting, const token *next)
{
    const token *open = nesting->depth ? nesting->open[nesting->depth - 1] : NULL;
    if (open && (next->kind == '=' || next->kind == TOKEN_END))
        fail_at(job, open->place, "this bracket is never closed; add the closing one");
    if (next->kind == '(') {
        if (nesting->depth == DEEPEST_BRACKETS)
            fail_at(job, next->place, "brackets nest deeper than the limit of %d",
                    DEEPEST_BRACKETS);
        nesting->is_interval = open ? nesting->is_interval : nesting->follows_in;
        nesting->open[nesting->depth++] = next;
    } else if (next->kind == ')') {
        if (!open)
            fail_at(job, next->place, "this bracket closes nothing; remove it, or open one");
        if (open->shape != next->shape && !(nesting->is_interval && nesting->depth == 1))
            fail_at(job, open->place, "this bracket is closed by one of another shape, %.*s",
                    (int)next->size, next->place.at);
        nesting->depth--;
    }
    nesting->follows_in = is_word(next, "in");
}

void check_brackets(job *job, const token *line)
{
    nesting nesting = {.depth = 0};
    do
        track_brackets(job, &nesting, line);
    while (line++->kind != TOKEN_END);
}

static void finish_line(arena *arena, line_list *lines, token_list *line)
{
    while (line->count && is_one_of(line->items[line->count - 1].kind, ",.;"))
        line->count--;
    if (line->count) {
        place end = line->items[line->count - 1].place;
        end.at += line->items[line->count - 1].size;
        token *kept = NEW(arena, token, line->count + 1);
        memcpy(kept, line->items, line->count * sizeof *kept);
        kept[line->count] = (token){.kind = TOKEN_END, .place = end};
        PUSH(arena, *lines, kept);
    }
    line->count = 0;
}

line_list read_lines(arena *arena, const source *source)
{
    struct arena *scratch = arena_open(arena->job);
    token_list tokens = scan_tokens(arena, scratch, source);
    token_list line = {.items = arena_reserve(scratch, tokens.count * sizeof(token))};
    line_list lines = {0};
    nesting nesting = {.depth = 0};
    bool after_line_end = false;
    for (token *next = tokens.items; next < tokens.items + tokens.count; next++) {
        if (next->kind == '\n') {
            after_line_end = true;
            continue;
        }
        bool continued = nesting.depth > 0 || is_one_of(next->kind, "+-*/^=") ||
                         (line.count && is_one_of(line.items[line.count - 1].kind, "+-*/^="));
        track_brackets(arena->job, &nesting, next);
        if (next->kind == TOKEN_END || (after_line_end && !continued))
            finish_line(arena, &lines, &line);
        next->spaced |= after_line_end;
        after_line_end = false;
        line.items[line.count++] = *next;
    }
    arena_close(scratch);
    return lines;
}

token *read_option_tokens(arena *arena, const source *source)
{
    line_list lines = read_lines(arena, source);
    if (lines.count > 1)
        fail_at(arena->job, lines.items[1]->place, "the value must be on one line");
    token end = {.kind = TOKEN_END, .place = {source, source->text}};
    return lines.count ? lines.items[0] : COPY(arena, token, &end, 1);
}

const char *token_written(arena *arena, const token *token)
{
    if (token->written)
        return token->written;
    if (token->size == 0 && token->text)
        return token->text;
    return substring(arena, token->place.at, token->size);
}

const char *tokens_written(arena *arena, const token *first, const token *last)
{
    if (first == last)
        return token_written(arena, first);
    enum { LONGEST = 300 };
    size_t size = (size_t)(last->place.at + last->size - first->place.at);
    char *written =
        size <= LONGEST ? substring(arena, first->place.at, size) : formatted(arena, "...");
    for (char *line_end = strchr(written, '\n'); line_end; line_end = strchr(line_end, '\n'))
        *line_end = ' ';
    return written;
}

const token *closing_bracket(const token *open)
{
    for (int depth = 0;; open++) {
        depth += (open->kind == '(') - (open->kind == ')');
        if (depth == 0)
            return open;
    }
}

bool is_word(const token *token, const char *word)
{
    return token->kind == TOKEN_NAME && strcasecmp(token->text, word) == 0;
}

bool is_name(const token *token, const char *key)
{
    return token->kind == TOKEN_NAME && strcmp(token->text, key) == 0;
}

line_list split_at_separators(arena *arena, token *line)
{
    line_list parts = {0};
    for (token *start = line, *next = line;; next++) {
        if (next->kind == '(')
            next += closing_bracket(next) - next;
        if (next->kind == ',' && next > start && next[-1].kind == TOKEN_NUMBER &&
            next[1].kind == TOKEN_NUMBER)
            fail_at(arena->job, next->place,
                    "a comma separates definitions; write a decimal point (%s.%s), and no comma "
                    "between thousands",
                    next[-1].text, next[1].text);
        bool last = next->kind == TOKEN_END;
        if (!last && !is_one_of(next->kind, ",;"))
            continue;
        if (next > start)
            PUSH(arena, parts, start);
        next->kind = TOKEN_END;
        start = next + 1;
        if (last)
            return parts;
    }
}
