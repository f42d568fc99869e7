#include "base/text.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

static void make_room(text *text, size_t more)
{
    if (text->size + more < text->capacity)
        return;
    text->capacity = 2 * (text->size + more) + 32;
    char *larger = NEW(text->arena, char, text->capacity);
    if (text->bytes)
        memcpy(larger, text->bytes, text->size);
    text->bytes = larger;
}

text text_new(arena *arena)
{
    text empty = {.arena = arena};
    make_room(&empty, 0);
    return empty;
}

void text_clear(text *text)
{
    text->size = 0;
    text->bytes[0] = '\0';
}

void text_append(text *text, const char *bytes, size_t size)
{
    make_room(text, size);
    memcpy(text->bytes + text->size, bytes, size);
    text->size += size;
    text->bytes[text->size] = '\0';
}

void text_put(text *text, const char *string)
{
    text_append(text, string, strlen(string));
}

void text_vprintf(text *text, const char *format, va_list arguments)
{
    va_list again;
    va_copy(again, arguments);
    size_t room = text->capacity - text->size;
    int size = vsnprintf(text->bytes + text->size, room, format, arguments);
    if (size >= 0 && (size_t)size >= room) {
        make_room(text, (size_t)size);
        vsnprintf(text->bytes + text->size, (size_t)size + 1, format, again);
    }
    va_end(again);
    text->size += size > 0 ? (size_t)size : 0;
}

void text_printf(text *text, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(text, format, arguments);
    va_end(arguments);
}

char *formatted(arena *arena, const char *format, ...)
{
    text result = text_new(arena);
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&result, format, arguments);
    va_end(arguments);
    return result.bytes;
}

char *substring(arena *arena, const char *start, size_t size)
{
    return memcpy(NEW(arena, char, size + 1), start, size);
}

bool starts_with(const char *string, const char *prefix)
{
    return strncmp(string, prefix, strlen(prefix)) == 0;
}

const char *error_text(arena *arena, int number)
{
    char meaning[200];
    return formatted(arena, "%s", strerror_r(number, meaning, sizeof meaning) ? "error" : meaning);
}

bool has_extension(const char *path, const char *extension)
{
    const char *dot = strrchr(path, '.');
    return dot && strcasecmp(dot, extension) == 0;
}

void add_once(arena *arena, string_list *list, const char *string)
{
    for (size_t i = 0; i < list->count; i++)
        if (strcmp(list->items[i], string) == 0)
            return;
    PUSH(arena, *list, substring(arena, string, strlen(string)));
}

static size_t smaller(size_t a, size_t b)
{
    return a < b ? a : b;
}

/* Levenshtein's distance, with a swap of neighbours as one edit. */
size_t edit_distance(const char *a, const char *b)
{
    enum { LONGEST = 40 };
    size_t rows = strlen(a), columns = strlen(b);
    if (rows > LONGEST || columns > LONGEST)
        return strcasecmp(a, b) == 0 ? 0 : LONGEST;
    size_t cost[LONGEST + 1][LONGEST + 1];
    for (size_t i = 0; i <= rows; i++)
        for (size_t j = 0; j <= columns; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            bool differ = tolower((unsigned char)a[i - 1]) != tolower((unsigned char)b[j - 1]);
            cost[i][j] =
                smaller(cost[i - 1][j - 1] + differ, smaller(cost[i - 1][j], cost[i][j - 1]) + 1);
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                cost[i][j] = smaller(cost[i][j], cost[i - 2][j - 2] + 1);
        }
    return cost[rows][columns];
}

uint32_t utf8_next(const char **cursor)
{
    static const uint32_t SMALLEST[] = {0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)(*cursor)++;
    if (bytes[0] < 0x80)
        return bytes[0];
    if (bytes[0] < 0xC0 || bytes[0] > 0xF4)
        return INVALID_CHARACTER;
    unsigned more = bytes[0] >= 0xF0 ? 3 : bytes[0] >= 0xE0 ? 2 : 1;
    uint32_t character = bytes[0] & (0x3FU >> more);
    for (unsigned i = 1; i <= more; i++) {
        if ((bytes[i] & 0xC0) != 0x80)
            return INVALID_CHARACTER;
        character = character << 6 | (bytes[i] & 0x3F);
    }
    bool surrogate = character >= 0xD800 && character < 0xE000;
    if (character < SMALLEST[more] || character >= INVALID_CHARACTER || surrogate)
        return INVALID_CHARACTER;
    *cursor += more;
    return character;
}

size_t utf8_width(const char *string, size_t size)
{
    size_t width = 0;
    for (const char *cursor = string; cursor < string + size;) {
        uint32_t character = utf8_next(&cursor);
        bool combining = character >= 0x300 && character < 0x370;
        width += !combining;
    }
    return width;
}
