/* Building and reading UTF-8 strings. */
#ifndef HOPFKIT_TEXT_H
#define HOPFKIT_TEXT_H

#include "base/arena.h"

#include <stdarg.h>
#include <stdint.h>

typedef struct {
    arena *arena;
    char *bytes; /* always ends in a NUL */
    size_t size, capacity;
} text;

text text_new(arena *arena);
void text_clear(text *text);
void text_append(text *text, const char *bytes, size_t size);
void text_put(text *text, const char *string);
void text_printf(text *text, const char *format, ...) PRINTF_LIKE(2);
void text_vprintf(text *text, const char *format, va_list arguments);

char *formatted(arena *arena, const char *format, ...) PRINTF_LIKE(2);
char *substring(arena *arena, const char *start, size_t size);
bool starts_with(const char *string, const char *prefix);

/* What an errno value means. */
const char *error_text(arena *arena, int number);

/* Whether a path ends in this extension, such as ".png", in any case. */
bool has_extension(const char *path, const char *extension);

/* Appends a string unless the list holds it already. */
void add_once(arena *arena, string_list *list, const char *string);

/* The fewest edits that turn one string into the other; a change of case is free. */
size_t edit_distance(const char *a, const char *b);

enum { INVALID_CHARACTER = 0x110000 };

/* The character at *cursor, which moves past it. A malformed byte is INVALID_CHARACTER. */
uint32_t utf8_next(const char **cursor);

/* How many columns a terminal gives the first `size` bytes. */
size_t utf8_width(const char *string, size_t size);

#endif
