#include "model/scanner.h"

#include "model/latex/commands.h"
#include "model/latex/layout.h"
#include "model/latex/scripts.h"
#include "model/spelling.h"

#include <ctype.h>
#include <string.h>

uint32_t scan_peek(const scanner *s, int ahead)
{
    const char *cursor = s->cursor;
    uint32_t character = utf8_next(&cursor);
    for (; ahead > 0 && character; ahead--)
        character = utf8_next(&cursor);
    return plain_character(character);
}

uint32_t scan_take(scanner *s)
{
    return plain_character(utf8_next(&s->cursor));
}

void scan_skip_space(scanner *s)
{
    while (scan_peek(s, 0) == ' ' || scan_peek(s, 0) == '\n')
        scan_take(s);
}

token *scan_emit(scanner *s, char kind, const char *start, const char *text)
{
    check_token_count(s->arena->job, (place){s->source, start}, s->tokens.count);
    PUSH(s->scratch, s->tokens,
         (token){.kind = kind,
                 .shape = '(',
                 .spaced = s->spaced,
                 .place = {s->source, start},
                 .size = (size_t)(s->cursor - start),
                 .text = text});
    s->spaced = false;
    return &s->tokens.items[s->tokens.count - 1];
}

token *scan_emit_made(scanner *s, char kind, const char *start, const char *text)
{
    token *made = scan_emit(s, kind, start, text);
    made->written = text ? text : substring(s->arena, &kind, 1);
    return made;
}

bool is_digit(uint32_t character)
{
    return character >= '0' && character <= '9';
}

bool is_letter(uint32_t character)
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

static void take_digits(scanner *s, text *digits)
{
    while (is_digit(scan_peek(s, 0)))
        put_character(digits, scan_take(s));
}

static void read_number(scanner *s)
{
    const char *start = s->cursor;
    text digits = text_new(s->scratch);
    take_digits(s, &digits);
    if (scan_peek(s, 0) == '.') {
        scan_take(s);
        text_put(&digits, is_digit(scan_peek(s, 0)) ? "." : "");
        take_digits(s, &digits);
    }
    bool has_sign = scan_peek(s, 1) == '-' || scan_peek(s, 1) == '+';
    if ((scan_peek(s, 0) | 0x20) == 'e' && is_digit(scan_peek(s, 1 + has_sign))) {
        for (int i = 0; i <= has_sign; i++)
            put_character(&digits, scan_take(s));
        take_digits(s, &digits);
    }
    scan_emit(s, TOKEN_NUMBER, start, substring(s->arena, digits.bytes, digits.size));

    const char *after = s->cursor + (scan_peek(s, 0) == ' ' && *s->cursor == ' ');
    bool bare = after[0] == '%' && strchr("\n,;", after[1 + strspn(after + 1, " \t")]);
    if (scan_peek(s, 0) == '%' || bare)
        fail_at(s->arena->job, (place){s->source, after},
                "is %s%% a percentage, or %s before a comment? Write %s/100, or start the comment "
                "with #",
                digits.bytes, digits.bytes, digits.bytes);
}

bool scan_name_character(scanner *s, text *spelled)
{
    const char *start = s->cursor;
    uint32_t character = scan_take(s);
    if (from_subscript(character))
        put_character(spelled, (uint32_t)from_subscript(character));
    else if (greek_spelling(character))
        text_put(spelled, greek_spelling(character));
    else if (character < 0x80 && (is_letter(character) || is_digit(character)))
        put_character(spelled, character);
    else if (is_letter(character))
        text_append(spelled, start, (size_t)(s->cursor - start));
    else
        s->cursor = start;
    return s->cursor > start;
}

void scan_name(scanner *s, const char *start, const char *letter)
{
    text spelled = text_new(s->scratch);
    text_put(&spelled, letter);
    bool goes_on = !*letter || scan_peek(s, 0) == '_';
    while (goes_on && scan_name_character(s, &spelled)) {
        bool is_group = spelled.bytes[spelled.size - 1] == '_' &&
                        (scan_peek(s, 0) == '{' || (s->is_latex && strchr("\\ ", *s->cursor)));
        if (is_group)
            latex_index(s, &spelled);
        goes_on = !(is_group && s->is_latex);
    }
    place place = {s->source, start};
    check_name_size(s->arena->job, place, spelled.size);
    token *name = scan_emit(s, TOKEN_NAME, start, key_of(s->arena, spelled.bytes));
    if (!s->is_latex)
        return;
    if (memchr(start, '\\', name->size) || memchr(start, '{', name->size))
        name->written = substring(s->arena, spelled.bytes, spelled.size);
    if (name > s->tokens.items && name[-1].kind == '^' && strchr(spelled.bytes, '_'))
        fail_at(s->arena->job, place,
                "does the subscript belong to the exponent or to the base? Write x^{n_1} or x_1^n");
}

/* A run of raised characters is ^( ... ). */
static void read_superscript(scanner *s)
{
    scan_emit(s, '^', s->cursor, NULL);
    scan_emit(s, '(', s->cursor, NULL);
    while (from_superscript(scan_peek(s, 0))) {
        const char *start = s->cursor;
        char plain = from_superscript(scan_take(s));
        text word = text_new(s->arena);
        text_append(&word, &plain, 1);
        while (isdigit(plain) && isdigit(from_superscript(scan_peek(s, 0))))
            put_character(&word, (uint32_t)from_superscript(scan_take(s)));
        int kind = isdigit(plain) ? TOKEN_NUMBER : isalpha(plain) ? TOKEN_NAME : plain;
        scan_emit(s, (char)kind, start, word.bytes);
    }
    scan_emit(s, ')', s->cursor, NULL);
}

/* Characters that stand for a word, or for a letter with a dot above. */
static bool read_special(scanner *s, const char *start, uint32_t character)
{
    static const struct {
        uint32_t character;
        bool dotted;
        const char *name;
    } SPECIALS[] = {{0x221A, false, "sqrt"}, {0x222B, false, "integral"}, {0x2208, false, "in"},
                    {0x221E, false, "inf"},  {0x1E8B, true, "x"},         {0x1E8F, true, "y"},
                    {0x17C, true, "z"},      {0x1E8A, true, "X"},         {0x1E8E, true, "Y"},
                    {0x1E44, true, "N"},     {0x1E45, true, "n"},         {0x1E56, true, "P"},
                    {0x1E57, true, "p"},     {0x1E58, true, "R"},         {0x1E59, true, "r"},
                    {0x1E60, true, "S"},     {0x1E61, true, "s"},         {0x1E87, true, "w"}};
    for (size_t i = 0; i < COUNT_OF(SPECIALS); i++)
        if (SPECIALS[i].character == character) {
            scan_emit(s, TOKEN_NAME, start, SPECIALS[i].name);
            if (SPECIALS[i].dotted) {
                s->tokens.items[s->tokens.count - 1].size = 0;
                scan_emit(s, '\'', start, NULL);
            }
            return true;
        }
    if (character == 0x2207 && from_superscript(scan_peek(s, 0)) == '2') { /* nabla squared */
        scan_take(s);
        scan_emit(s, TOKEN_NAME, start, "Delta");
        return true;
    }
    if (character == 0x2200) {
        scan_emit_made(s, TOKEN_NAME, start, "for");
        scan_emit_made(s, TOKEN_NAME, start, "all");
    } else if (character == 0x2202) {
        latex_partial(s, start);
    }
    return character == 0x2200 || character == 0x2202;
}

/* < and >, with the shape '[' where they allow equality. */
static bool read_comparison(scanner *s, const char *start, uint32_t character)
{
    bool is_less = character == '<' || character == 0x2264 || character == 0x2A7D;
    if (!is_less && character != '>' && character != 0x2265 && character != 0x2A7E)
        return false;
    bool has_equals = character < 0x80 && scan_peek(s, 0) == '=';
    if (has_equals)
        scan_take(s);
    scan_emit(s, is_less ? '<' : '>', start, NULL)->shape =
        has_equals || character >= 0x80 ? '[' : '(';
    return true;
}

static void read_symbol(scanner *s)
{
    static const char BRACKETS[] = "([{)]}";
    const char *start = s->cursor;
    uint32_t character = scan_take(s), next = scan_peek(s, 0);
    if ((character == '.' && (next == '*' || next == '/' || next == '^')) ||
        (character == ':' && next == '='))
        character = scan_take(s);
    if (character == '*' && scan_peek(s, 0) == '*') {
        scan_take(s);
        character = '^';
    }
    const char *bracket = character < 0x80 ? strchr(BRACKETS, (int)character) : NULL;
    if (bracket) {
        scan_emit(s, bracket < BRACKETS + 3 ? '(' : ')', start, NULL)->shape =
            BRACKETS[(bracket - BRACKETS) % 3];
        s->open_braces += (character == '{') - (character == '}');
    } else if (character < 0x80 && strchr("+-*/^=,;:.'|\n", (int)character)) {
        scan_emit(s, (char)character, start, NULL);
    } else if (!read_comparison(s, start, character) && !read_special(s, start, character)) {
        fail_at_character(s->arena->job, (place){s->source, start},
                          "remove it, or start a remark with #");
    }
}

void scan_item(scanner *s)
{
    uint32_t next = scan_peek(s, 0);
    if (next == ' ') {
        scan_take(s);
        s->spaced = true;
    } else if ((next == '#' || next == '%') && !s->source->is_option) {
        s->cursor += strcspn(s->cursor, "\n");
    } else if ((next == '^' && latex_mark(s)) || (s->is_latex && latex_item(s))) {
        return;
    } else if (is_digit(next) || (next == '.' && is_digit(scan_peek(s, 1)))) {
        read_number(s);
    } else if (is_letter(next)) {
        scan_name(s, s->cursor, "");
    } else if (from_superscript(next)) {
        read_superscript(s);
    } else {
        read_symbol(s);
    }
}

static bool is_latex(const source *source)
{
    const char *next = source->text;
    while (*(next += strcspn(next, source->is_option ? "\\$&" : "\\$&#%")) == '#' || *next == '%')
        next += strcspn(next, "\n");
    return *next != 0;
}

token_list scan_tokens(arena *arena, struct arena *scratch, const source *source)
{
    scanner s = {.arena = arena,
                 .scratch = scratch,
                 .source = source,
                 .cursor = source->text,
                 .is_latex = is_latex(source)};
    while (*s.cursor)
        scan_item(&s);
    latex_finish(&s);
    scan_emit(&s, TOKEN_END, s.cursor, NULL);
    return s.is_latex ? without_layout(scratch, s.tokens) : s.tokens;
}
