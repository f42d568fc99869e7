#include "model/lexer.h"

#include "model/spelling.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

enum { DEEPEST_BRACKETS = 200 };

typedef struct {
    arena *arena;
    const source *source;
    const char *cursor;
    bool spaced;
    token_list tokens;
} lexer;

static place here(const lexer *lexer)
{
    return (place){lexer->source, lexer->cursor};
}

/* The plain form of the character `ahead` places on; 0 at and beyond the end. */
static uint32_t peek(const lexer *lexer, int ahead)
{
    const char *cursor = lexer->cursor;
    uint32_t character = utf8_next(&cursor);
    for (; ahead > 0 && character; ahead--)
        character = utf8_next(&cursor);
    return plain_character(character);
}

static uint32_t take(lexer *lexer)
{
    return plain_character(utf8_next(&lexer->cursor));
}

static void emit(lexer *lexer, char kind, const char *start, const char *text)
{
    PUSH(lexer->arena, lexer->tokens,
         (token){.kind = kind,
                 .shape = '(',
                 .spaced = lexer->spaced,
                 .place = {lexer->source, start},
                 .size = (size_t)(lexer->cursor - start),
                 .text = text});
    lexer->spaced = false;
}

static bool is_digit(uint32_t character)
{
    return character >= '0' && character <= '9';
}

static bool is_letter(uint32_t character)
{
    if (character < 0x80)
        return isalpha((int)character) || character == '_';
    bool latin = character >= 0xC0 && character < 0x250 && character != 0x17C;
    bool cyrillic = character >= 0x400 && character < 0x500;
    return latin || cyrillic || greek_spelling(character);
}

static void put_character(text *text, uint32_t character)
{
    char ascii = (char)character;
    text_append(text, &ascii, 1);
}

static void take_digits(lexer *lexer, text *digits)
{
    while (is_digit(peek(lexer, 0)))
        put_character(digits, take(lexer));
}

static void read_number(lexer *lexer)
{
    const char *start = lexer->cursor;
    text digits = text_new(lexer->arena);
    take_digits(lexer, &digits);
    if (peek(lexer, 0) == '.') {
        take(lexer);
        text_put(&digits, is_digit(peek(lexer, 0)) ? "." : "");
        take_digits(lexer, &digits);
    }
    bool has_sign = peek(lexer, 1) == '-' || peek(lexer, 1) == '+';
    if ((peek(lexer, 0) | 0x20) == 'e' && is_digit(peek(lexer, 1 + has_sign))) {
        for (int i = 0; i <= has_sign; i++)
            put_character(&digits, take(lexer));
        take_digits(lexer, &digits);
    }
    emit(lexer, TOKEN_NUMBER, start, digits.bytes);

    const char *after = lexer->cursor + (peek(lexer, 0) == ' ' && *lexer->cursor == ' ');
    bool bare = after[0] == '%' && strchr("\n,;", after[1 + strspn(after + 1, " \t")]);
    if (peek(lexer, 0) == '%' || bare)
        fail_at(lexer->arena->job, (place){lexer->source, after},
                "is %s%% a percentage, or %s before a comment? Write %s/100, or start the comment "
                "with #",
                digits.bytes, digits.bytes, digits.bytes);
}

void check_name_size(job *job, place place, size_t size)
{
    if (size > LONGEST_NAME)
        fail_at(job, place, "this name is longer than the limit of %d characters", LONGEST_NAME);
}

void fail_at_character(job *job, place place, const char *advice)
{
    const char *end = place.at;
    uint32_t character = utf8_next(&end);
    bool is_control = character < ' ' || (character >= 0x7F && character < 0xA0);
    fail_at(job, place, "the character %.*s (U+%04X) has no meaning here; %s",
            is_control ? 0 : (int)(end - place.at), place.at, character, advice);
}

static void read_name(lexer *lexer)
{
    const char *start = lexer->cursor;
    text spelled = text_new(lexer->arena);
    for (bool in_braces = false;;) {
        const char *at = lexer->cursor;
        uint32_t character = take(lexer);
        if (from_subscript(character))
            put_character(&spelled, (uint32_t)from_subscript(character));
        else if (greek_spelling(character))
            text_put(&spelled, greek_spelling(character));
        else if (character < 0x80 && (is_letter(character) || is_digit(character)))
            put_character(&spelled, character);
        else if (is_letter(character))
            text_append(&spelled, at, (size_t)(lexer->cursor - at));
        else if (character == (in_braces ? '}' : '{') && (in_braces || at[-1] == '_'))
            in_braces = !in_braces;
        else {
            lexer->cursor = at;
            if (in_braces)
                fail_at(lexer->arena->job, here(lexer),
                        "a subscript in braces holds only letters and digits, as in a_{12}");
            break;
        }
    }
    check_name_size(lexer->arena->job, (place){lexer->source, start}, spelled.size);
    emit(lexer, TOKEN_NAME, start, key_of(lexer->arena, spelled.bytes));
}

/* A run of raised characters is ^( ... ). */
static void read_superscript(lexer *lexer)
{
    emit(lexer, '^', lexer->cursor, NULL);
    emit(lexer, '(', lexer->cursor, NULL);
    while (from_superscript(peek(lexer, 0))) {
        const char *start = lexer->cursor;
        char plain = from_superscript(take(lexer));
        text word = text_new(lexer->arena);
        text_append(&word, &plain, 1);
        while (isdigit(plain) && isdigit(from_superscript(peek(lexer, 0))))
            put_character(&word, (uint32_t)from_superscript(take(lexer)));
        int kind = isdigit(plain) ? TOKEN_NUMBER : isalpha(plain) ? TOKEN_NAME : plain;
        emit(lexer, (char)kind, start, word.bytes);
    }
    emit(lexer, ')', lexer->cursor, NULL);
}

/* Characters that stand for a word, or for a letter with a dot above. */
static bool read_special(lexer *lexer, const char *start, uint32_t character)
{
    static const struct {
        uint32_t character;
        bool dotted;
        const char *name;
    } SPECIALS[] = {{0x221A, false, "sqrt"}, {0x222B, false, "integral"}, {0x2208, false, "in"},
                    {0x1E8B, true, "x"},     {0x1E8F, true, "y"},         {0x17C, true, "z"},
                    {0x1E8A, true, "X"},     {0x1E8E, true, "Y"},         {0x1E44, true, "N"},
                    {0x1E45, true, "n"},     {0x1E56, true, "P"},         {0x1E57, true, "p"},
                    {0x1E58, true, "R"},     {0x1E59, true, "r"},         {0x1E60, true, "S"},
                    {0x1E61, true, "s"},     {0x1E87, true, "w"}};
    for (size_t i = 0; i < COUNT_OF(SPECIALS); i++)
        if (SPECIALS[i].character == character) {
            emit(lexer, TOKEN_NAME, start, SPECIALS[i].name);
            if (SPECIALS[i].dotted) {
                lexer->tokens.items[lexer->tokens.count - 1].size = 0;
                emit(lexer, '\'', start, NULL);
            }
            return true;
        }
    if (character == 0x2207 && from_superscript(peek(lexer, 0)) == '2') { /* nabla squared */
        take(lexer);
        emit(lexer, TOKEN_NAME, start, "Delta");
        return true;
    }
    if (character == 0x2202)
        emit(lexer, TOKEN_PARTIAL, start, NULL);
    return character == 0x2202;
}

static void read_symbol(lexer *lexer)
{
    static const char BRACKETS[] = "([{)]}";
    const char *start = lexer->cursor;
    uint32_t character = take(lexer), next = peek(lexer, 0);
    if (character == '.' && (next == '*' || next == '/' || next == '^'))
        character = take(lexer);
    if (character == '*' && peek(lexer, 0) == '*') {
        take(lexer);
        character = '^';
    }
    const char *bracket = character < 0x80 ? strchr(BRACKETS, (int)character) : NULL;
    if (bracket) {
        emit(lexer, bracket < BRACKETS + 3 ? '(' : ')', start, NULL);
        lexer->tokens.items[lexer->tokens.count - 1].shape = BRACKETS[(bracket - BRACKETS) % 3];
    } else if (character < 0x80 && strchr("+-*/^=,;:.'|\n", (int)character)) {
        emit(lexer, (char)character, start, NULL);
    } else if (!read_special(lexer, start, character)) {
        bool compares = character == '<' || character == '>' || character / 2 == 0x2264 / 2;
        fail_at_character(lexer->arena->job, (place){lexer->source, start},
                          compares
                              ? "for a switch write heav(x - a), and for a remark start it with #"
                              : "remove it, or start a remark with #");
    }
}

static token_list read_tokens(arena *arena, const source *source)
{
    lexer lexer = {.arena = arena, .source = source, .cursor = source->text};
    for (uint32_t next = peek(&lexer, 0); next; next = peek(&lexer, 0)) {
        if (next == ' ') {
            take(&lexer);
            lexer.spaced = true;
        } else if ((next == '#' || next == '%') && !source->is_option) {
            lexer.cursor += strcspn(lexer.cursor, "\n");
        } else if (is_digit(next) || (next == '.' && is_digit(peek(&lexer, 1)))) {
            read_number(&lexer);
        } else if (is_letter(next)) {
            read_name(&lexer);
        } else if (from_superscript(next)) {
            read_superscript(&lexer);
        } else {
            read_symbol(&lexer);
        }
    }
    emit(&lexer, TOKEN_END, lexer.cursor, NULL);
    return lexer.tokens;
}

static bool is_one_of(char kind, const char *kinds)
{
    return kind != TOKEN_END && strchr(kinds, kind);
}

typedef struct {
    const token *open[DEEPEST_BRACKETS];
    size_t depth;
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
        nesting->open[nesting->depth++] = next;
    } else if (next->kind == ')') {
        if (!open)
            fail_at(job, next->place, "this bracket closes nothing; remove it, or open one");
        if (open->shape != next->shape)
            fail_at(job, open->place, "this bracket is closed by one of another shape, %.*s",
                    (int)next->size, next->place.at);
        nesting->depth--;
    }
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
        PUSH(arena, *line, (token){.kind = TOKEN_END, .place = end});
        PUSH(arena, *lines, line->items);
    }
    *line = (token_list){0};
}

line_list read_lines(arena *arena, const source *source)
{
    token_list tokens = read_tokens(arena, source), line = {0};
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
        PUSH(arena, line, *next);
    }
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
