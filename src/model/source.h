/* Input text: decoding it, and pointing at a place in it. */
#ifndef HOPFKIT_SOURCE_H
#define HOPFKIT_SOURCE_H

#include "base/text.h"

enum { LARGEST_SOURCE = 4 << 20 };

typedef struct {
    const char *name;
    const char *text; /* UTF-8, with \n for every line end */
    bool is_option;   /* then `name` is like "--set", and there are no line numbers */
    bool is_guessed;  /* it is not Unicode, and was taken for Windows-1252 */
} source;

typedef struct {
    const source *source;
    const char *at;
} place;

/* Takes UTF-8, UTF-16, UTF-32 or Windows-1252; remarks may be in any code page. */
source *source_decode(arena *arena, const char *name, const char *bytes, size_t size);
source *source_load(arena *arena, const char *path);
source *source_of_option(arena *arena, const char *name, const char *value);

size_t line_of(place place);

/* "file:line: ", or "--option: ". */
const char *place_prefix(arena *arena, place place);

/* Ends the job with bad input: the prefix, the message, and the line with a caret. */
_Noreturn void fail_at(job *job, place place, const char *format, ...) PRINTF_LIKE(3);

#endif
