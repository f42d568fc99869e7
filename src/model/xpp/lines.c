#include "model/xpp/lines.h"

#include "model/scope.h"
#include "model/spelling.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { LARGEST_INDEX = 100000000 };

typedef struct {
    text text;
    LIST(uint32_t) origins;
} line_builder;

typedef struct {
    model *model;
    job *job;
    const char *cursor;
    size_t expanded; /* bytes, against the limit */
    xpp_line_visitor *visit;
    void *data;
} reader;

typedef struct {
    bool exists;
    long first, last;
    const char *open; /* its bracket */
} index_range;

place xpp_place(const xpp_line *line, const char *at)
{
    return (place){line->source, line->source->text + line->origins[at - line->text]};
}

static void put(line_builder *line, const char *bytes, size_t size, uint32_t origin)
{
    text_append(&line->text, bytes, size);
    while (size--)
        PUSH(line->text.arena, line->origins, origin);
}

static xpp_line finished(line_builder *line, const source *source, uint32_t end)
{
    PUSH(line->text.arena, line->origins, end);
    return (xpp_line){source, line->text.bytes, line->origins.items, false};
}

static const char *after_blanks(const char *cursor)
{
    for (const char *next = cursor; *next && plain_character(utf8_next(&next)) == ' ';)
        cursor = next;
    return cursor;
}

static const char *line_end(const char *cursor)
{
    return cursor + strcspn(cursor, "\n");
}

/* A remark ends with its line, unless that ends in a backslash. */
static void skip_remark(reader *r)
{
    for (bool goes_on = true; goes_on && *r->cursor;) {
        const char *end = line_end(r->cursor), *last = NULL;
        /* In Shift JIS the same byte may be the second half of a character. */
        for (uint32_t before = 0; r->cursor < end; before = utf8_next(&r->cursor))
            last = *r->cursor == '\\' && before != 0xFFFD ? r->cursor : last;
        goes_on = last && after_blanks(last + 1) == end && *end;
        if (last && *end && !strchr("#\n", *after_blanks(end + 1)))
            model_note(r->model, (place){r->model->source, last},
                       goes_on
                           ? "this remark ends in \\, so the next line belongs to it, as in XPPAUT"
                           : "XPPAUT would take the next line into this remark, because of the \\; "
                             "here that line is read");
        r->cursor += goes_on;
    }
}

static bool starts_remark(const reader *r, const char *at)
{
    if (starts_with(at, "#include") && isblank((unsigned char)at[8]))
        fail_at(r->job, (place){r->model->source, at},
                "#include is not supported; paste that file's lines here");
    return *at == '#' || *at == '"' || (*at == '%' && *after_blanks(at + 1) != '[');
}

static xpp_line next_line(reader *r, arena *arena)
{
    const source *source = r->model->source;
    line_builder line = {.text = text_new(arena)};
    r->cursor = after_blanks(r->cursor);
    if (starts_remark(r, r->cursor))
        skip_remark(r);
    while (*r->cursor && *r->cursor != '\n' && *r->cursor != '#') {
        const char *start = r->cursor;
        uint32_t character = plain_character(utf8_next(&r->cursor));
        uint32_t origin = (uint32_t)(start - source->text);
        if (character == '\\') {
            const char *rest = after_blanks(r->cursor);
            if (*rest && *rest != '\n' && *rest != '#')
                fail_at(
                    r->job, (place){source, start},
                    "a \\ continues the line, so it must end it; LaTeX is read in .dde files only");
            r->cursor = line_end(rest);
            r->cursor += *r->cursor != 0;
        } else if (greek_spelling(character)) {
            put(&line, greek_spelling(character), strlen(greek_spelling(character)), origin);
        } else if (character < 0x80) {
            put(&line, &(char){(char)character}, 1, origin);
        } else {
            put(&line, start, (size_t)(r->cursor - start), origin);
        }
    }
    uint32_t end = (uint32_t)(r->cursor - source->text);
    r->cursor = line_end(r->cursor);
    r->cursor += *r->cursor != 0;
    return finished(&line, source, end);
}

static bool read_whole(const char **cursor, long *value)
{
    char *end = NULL;
    *value = strtol(*cursor, &end, 10);
    bool is_read = end != *cursor && *value >= -LARGEST_INDEX && *value <= LARGEST_INDEX;
    *cursor = end + strspn(end, " ");
    return is_read;
}

/* The range in the bracket, if that holds two dots. */
static index_range range_at(const reader *r, const xpp_line *line, const char *open)
{
    const char *dot = open + 1 + strcspn(open + 1, ".[]"), *cursor = open + 1;
    index_range found = {starts_with(dot, ".."), .open = open};
    if (!found.exists)
        return found;
    bool is_sound = read_whole(&cursor, &found.first) && cursor == dot;
    cursor = dot + 2;
    if (!is_sound || !read_whole(&cursor, &found.last) || *cursor != ']')
        fail_at(
            r->job, xpp_place(line, open),
            "write an array's range with two whole numbers up to the limit of %d, as in x[1..10]",
            LARGEST_INDEX);
    return found;
}

static index_range range_in(const reader *r, const xpp_line *line)
{
    index_range found = {.exists = false};
    for (const char *open = strchr(line->text, '['); open && !found.exists;
         open = strchr(open + 1, '['))
        found = range_at(r, line, open);
    return found;
}

/* A sum of products of j and whole numbers. */
static long index_at(const reader *r, const xpp_line *line, const char *open, index_range range,
                     long j)
{
    const char *cursor = open + 1;
    long sum = 0, product = 1;
    size_t factors = 0;
    for (bool is_sound = true; is_sound; factors++) {
        cursor += strspn(cursor, " ");
        long factor = j;
        if (tolower((unsigned char)*cursor) != 'j')
            is_sound = read_whole(&cursor, &factor);
        else if (range.exists)
            cursor += 1 + strspn(cursor + 1, " ");
        else
            fail_at(r->job, xpp_place(line, open),
                    "[j] needs a range in its line, as in x[1..10]'=-x[j]");
        is_sound = is_sound && *cursor && strchr("+-*]", *cursor) &&
                   labs(product *= factor) <= LARGEST_INDEX;
        if (is_sound && *cursor != '*') {
            sum += product;
            product = *cursor == '-' ? -1 : 1;
        }
        if (!is_sound || *cursor++ != ']')
            continue;
        bool has_j = strcspn(open, "jJ]") < strcspn(open, "]");
        if (open[1] == 'j' ? factors > 1 || strcspn(open + 2, "jJ]") < strcspn(open + 2, "]")
                           : has_j || factors > 0)
            model_note(r->model, xpp_place(line, open),
                       "XPPAUT would misread %.*s, as it knows only [j+n], [j-n] and [j*n]; here "
                       "it is worked out",
                       (int)(cursor - open), open);
        return sum;
    }
    fail_at(r->job, xpp_place(line, open),
            "[ ] holds an array's index, such as [j], [j-1] or [j*2]; to group, use ( )");
}

static bool is_in_name(char character)
{
    return isalnum((unsigned char)character) || character == '_';
}

static bool ends_in_int(const text *text)
{
    const char *end = text->bytes + text->size;
    return text->size >= 3 && tolower(end[-3]) == 'i' && tolower(end[-2]) == 'n' &&
           tolower(end[-1]) == 't' && (text->size == 3 || !is_in_name(end[-4]));
}

static xpp_line with_index(const reader *r, arena *arena, const xpp_line *line, index_range range,
                           long j)
{
    line_builder made = {.text = text_new(arena)};
    const char *next = line->text;
    for (; *next; next++) {
        uint32_t origin = line->origins[next - line->text];
        if (*next != '[' || ends_in_int(&made.text)) {
            put(&made, next, 1, origin);
            continue;
        }
        index_range own = range_at(r, line, next);
        if (own.exists && (own.first != range.first || own.last != range.last))
            fail_at(r->job, xpp_place(line, next),
                    "a line may have one range; give this one its own line");
        if (own.exists && own.open != range.open)
            model_note(
                r->model, xpp_place(line, next),
                "XPPAUT would run through only the last range of this line; here all run together");
        long index = own.exists ? j : index_at(r, line, next, range, j);
        if (index < 0 && next > line->text && is_in_name(next[-1]))
            fail_at(r->job, xpp_place(line, next),
                    "this index is %ld, and a name cannot hold a sign; write that equation apart, "
                    "or start the range later",
                    index);
        const char *digits = formatted(arena, index < 0 ? "(%ld)" : "%ld", index);
        put(&made, digits, strlen(digits), origin);
        next = strchr(next, ']');
    }
    return finished(&made, line->source, line->origins[next - line->text]);
}

/* Visits the lines for each j. False if the visitor has had enough. */
static bool visit_all(reader *r, const xpp_line *lines, size_t count, index_range range,
                      place start)
{
    size_t size = 1;
    for (size_t i = 0; i < count; i++)
        size += strlen(lines[i].text);
    r->expanded += range.exists ? size * (size_t)(labs(range.last - range.first) + 1) : 0;
    if (r->expanded > LARGEST_SOURCE)
        fail_at(r->job, start, "the arrays, written out, are larger than the limit of %d MiB",
                LARGEST_SOURCE >> 20);
    arena *scratch = arena_open(r->job);
    bool goes_on = true;
    for (long j = range.first; goes_on; j += range.first < range.last ? 1 : -1) {
        for (size_t i = 0; i < count && goes_on; i++) {
            xpp_line line = with_index(r, scratch, &lines[i], range, j);
            line.has_range = range.exists && *start.at != '%';
            goes_on = r->visit(r->data, &line);
            arena_clear(scratch);
        }
        if (j == range.last)
            break;
    }
    arena_close(scratch);
    return goes_on;
}

/* The lines from %[a..b] to the next %. */
static bool visit_block(reader *r, arena *arena, index_range range, place start)
{
    LIST(xpp_line) lines = {0};
    if (!range.exists)
        fail_at(r->job, start, "write a block's range as in %%[1..10]");
    while (*after_blanks(r->cursor) != '%') {
        if (!*r->cursor)
            fail_at(r->job, start, "this block is never closed; end it with a line that holds %%");
        xpp_line line = next_line(r, arena);
        if (*line.text)
            PUSH(arena, lines, line);
    }
    const char *rest = after_blanks(after_blanks(r->cursor) + 1);
    if (*rest == '[')
        fail_at(r->job, (place){start.source, rest},
                "blocks do not nest; first end the last one with a line that holds %%");
    r->cursor = line_end(rest);
    return visit_all(r, lines.items, lines.count, range, start);
}

void xpp_each_line(model *model, xpp_line_visitor *visit, void *data)
{
    reader r = {model, model->arena->job, model->source->text, 0, visit, data};
    arena *scratch = arena_open(r.job);
    for (bool goes_on = true; goes_on && *r.cursor; arena_clear(scratch)) {
        xpp_line line = next_line(&r, scratch);
        index_range range = range_in(&r, &line);
        place start = xpp_place(&line, line.text);
        if (*line.text == '%')
            goes_on = visit_block(&r, scratch, range, start);
        else if (*line.text)
            goes_on = visit_all(&r, &line, 1, range, start);
    }
    arena_close(scratch);
}

static size_t number_size(const char *start)
{
    static const char DIGITS[] = "0123456789";
    const char *end = start + strspn(start, DIGITS);
    if (*end == '.')
        end += 1 + strspn(end + 1, DIGITS);
    if (tolower((unsigned char)*end) == 'e') {
        const char *exponent = end + 1 + (end[1] == '-' || end[1] == '+');
        end = isdigit((unsigned char)*exponent) ? exponent + strspn(exponent, DIGITS) : end;
    }
    return (size_t)(end - start);
}

/* Sets the kind, and returns the size. */
static size_t scan(job *job, const char *start, token *next)
{
    static const struct {
        const char *text;
        char kind;
    } PAIRS[] = {{"**", '^'},
                 {"<=", TOKEN_AT_MOST},
                 {">=", TOKEN_AT_LEAST},
                 {"==", TOKEN_EQUAL},
                 {"!=", TOKEN_UNEQUAL}};
    if (isdigit((unsigned char)start[*start == '.'])) {
        next->kind = TOKEN_NUMBER;
        return number_size(start);
    }
    size_t size = 0;
    while (is_in_name(start[size]))
        size++;
    check_name_size(job, next->place, size);
    next->kind = TOKEN_NAME;
    if (size)
        return size;
    for (size_t i = 0; i < COUNT_OF(PAIRS); i++)
        if (starts_with(start, PAIRS[i].text)) {
            next->kind = PAIRS[i].kind;
            return 2;
        }
    if (!strchr("+-*/^=,;'()<>&|!", *start))
        fail_at_character(job, next->place,
                          *start == '{' || *start == '}' ? "to group, use ( )"
                                                         : "remove it, or start a remark with #");
    next->kind = *start;
    return 1;
}

token *xpp_tokens(model *model, const xpp_line *line, const char *start, const char *end)
{
    arena *arena = model->arena;
    struct arena *scratch = arena_open(arena->job);
    token_list tokens = {0};
    end = end ? end : strchr(start, 0);
    for (const char *cursor = start; (cursor += strspn(cursor, " ")) < end;) {
        token next = {.shape = '(',
                      .spaced = cursor > start && cursor[-1] == ' ',
                      .place = xpp_place(line, cursor)};
        check_token_count(arena->job, next.place, ++model->scope->token_count);
        size_t size = scan(arena->job, cursor, &next);
        next.written = next.text = substring(arena, cursor, size);
        cursor += size;
        next.size = (size_t)(xpp_place(line, cursor).at - next.place.at);
        if (next.kind == TOKEN_NAME)
            next.text = lower_case(arena, next.text);
        if (is_name(&next, "int") && (*cursor == '{' || *cursor == '['))
            fail_at(arena->job, next.place,
                    "Volterra integrals (int) are not supported; an exponential or gamma kernel "
                    "can be written as a chain of extra states");
        PUSH(scratch, tokens, next);
    }
    while (tokens.count && strchr(",;", tokens.items[tokens.count - 1].kind))
        tokens.count--;
    PUSH(scratch, tokens, (token){.kind = TOKEN_END, .place = xpp_place(line, end)});
    check_brackets(arena->job, tokens.items);
    token *kept = COPY(arena, token, tokens.items, tokens.count);
    arena_close(scratch);
    return kept;
}
