/* Characters to tokens, for .dde files, claims and options. lexer.h makes lines of them. */
#ifndef HOPFKIT_SCANNER_H
#define HOPFKIT_SCANNER_H

#include "model/lexer.h"

typedef struct {
    arena *arena, *scratch; /* for the tokens' texts; for their list */
    const source *source;
    const char *cursor;
    bool spaced;
    token_list tokens;
    /* A source with a \, $ or & outside its remarks is LaTeX. */
    bool is_latex;
    int open_braces, open_arguments, open_shown_braces;
    int open_displays;       /* environments and \[ */
    const char *open_dollar; /* or NULL */
    bool has_ended_display;  /* and none has begun since */
} scanner;

/* Every token, with a '\n' for each line end and TOKEN_END last. The list is in `scratch`. */
token_list scan_tokens(arena *arena, struct arena *scratch, const source *source);

/* The rest is for the readers of LaTeX's commands. */

/* The plain form of the character `ahead` places on; 0 at and beyond the end. */
uint32_t scan_peek(const scanner *scanner, int ahead);
uint32_t scan_take(scanner *scanner);

/* Spaces and line ends. */
void scan_skip_space(scanner *scanner);

/* Adds a token that reaches from `start` to the cursor. The second is for one that does not stand
 * in the source in so many characters. The pointer lasts until the next is added. */
token *scan_emit(scanner *scanner, char kind, const char *start, const char *text);
token *scan_emit_made(scanner *scanner, char kind, const char *start, const char *text);

/* Reads one token, space, remark or command. */
void scan_item(scanner *scanner);

/* Reads the rest of a name; `letter` is what a command has spelled of it, or "". */
void scan_name(scanner *scanner, const char *start, const char *letter);

/* Spells the next character, if it may stand in a name. */
bool scan_name_character(scanner *scanner, text *spelled);

bool is_digit(uint32_t character);
bool is_letter(uint32_t character);

#endif
