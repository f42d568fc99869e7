/* The LaTeX commands that are known. */
#ifndef HOPFKIT_LATEX_TABLE_H
#define HOPFKIT_LATEX_TABLE_H

#include "model/scanner.h"

typedef enum {
    LATEX_UNKNOWN,
    LATEX_STYLE,     /* changes only the look */
    LATEX_DELIMITER, /* \left and its like */
    LATEX_SKIPPED,   /* with its argument */
    LATEX_SPACE,
    LATEX_GAP,     /* a wide space, which may separate definitions */
    LATEX_LETTER,  /* `meaning` is its spelling */
    LATEX_WORD,    /* `meaning` is a whole name */
    LATEX_SIGN,    /* `meaning` is a token's kind, and perhaps its shape */
    LATEX_ACCENT,  /* `meaning` is appended to the name */
    LATEX_REFUSED, /* `meaning` says why */
    LATEX_SPECIAL  /* has a reader of its own */
} latex_kind;

typedef struct {
    const char *start, *name; /* the backslash; what follows it */
    latex_kind kind;
    const char *meaning;
} latex_command;

/* Reads the command whose backslash is at the cursor. */
latex_command latex_take_command(scanner *scanner);

/* How many bytes at the end of a name are one accent's suffix. */
size_t latex_accent_size(const char *name, size_t size);

#endif
