/* Text to tokens, and tokens to logical lines. */
#ifndef HOPFKIT_LEXER_H
#define HOPFKIT_LEXER_H

#include "model/source.h"

/* A token of one character has that character as its kind; every bracket is '(' or ')'. */
enum { TOKEN_END = 0, TOKEN_NAME = 'a', TOKEN_NUMBER = '0', TOKEN_PARTIAL = 'd' };

enum { DEEPEST_BRACKETS = 200 };

/* Brackets' shapes that LaTeX adds: \{ \}, and those round a whole \frac. */
enum { SHAPE_SHOWN_BRACE = 'b', SHAPE_FRACTION = 'f' };

typedef struct {
    char kind;
    char shape;  /* of a bracket: '(', '[' or '{', for the closing one too; '[' for <= and >= */
    bool spaced; /* space stands before it */
    place place;
    size_t size;         /* of its text in the source */
    const char *text;    /* a name's key, or a number's digits */
    const char *written; /* what to show, if not its text in the source */
} token;

typedef LIST(token) token_list;

/* Each line is an array that ends in TOKEN_END, has its brackets matched, and is not empty.
 * Comments, continuations and trailing punctuation are dealt with. */
typedef LIST(token *) line_list;
line_list read_lines(arena *arena, const source *source);

/* The tokens of an option's value, as one line that may be empty. */
token *read_option_tokens(arena *arena, const source *source);

/* Brackets must be matched before a line is parsed; this checks a line that ends in TOKEN_END. */
void check_brackets(job *job, const token *line);

/* Each ends the job beyond its limit. */
void check_name_size(job *job, place place, size_t size);
void check_token_count(job *job, place place, size_t count);

/* Ends the job at a character that has no meaning. */
_Noreturn void fail_at_character(job *job, place place, const char *advice);

/* A token as the user wrote it. */
const char *token_written(arena *arena, const token *token);

/* The text from the start of one token to the end of another. */
const char *tokens_written(arena *arena, const token *first, const token *last);

/* The token that closes this opening bracket. */
const token *closing_bracket(const token *open);

bool is_word(const token *token, const char *word); /* in any case */
bool is_name(const token *token, const char *key);

/* Cuts a line at each `,` or `;` outside brackets, in place. */
line_list split_at_separators(arena *arena, token *line);

#endif
