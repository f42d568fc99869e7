/* The lines of an XPPAUT file: without comments, joined where they continue, and with arrays
 * written out. */
#ifndef HOPFKIT_XPP_LINES_H
#define HOPFKIT_XPP_LINES_H

#include "model/model.h"

/* Tokens that XPPAUT's formulas add, beside < > & | and ! */
enum { TOKEN_AT_MOST = 'l', TOKEN_AT_LEAST = 'g', TOKEN_EQUAL = 'e', TOKEN_UNEQUAL = 'n' };

typedef struct {
    const source *source;
    const char *text;
    const uint32_t *origins; /* where each byte, and the end, stands in the source */
    bool has_range;          /* it came from a line with [a..b] */
} xpp_line;

/* Calls `visit` on each line, which lasts only for the call, until that returns false. */
typedef bool xpp_line_visitor(void *data, const xpp_line *line);
void xpp_each_line(model *model, xpp_line_visitor *visit, void *data);

place xpp_place(const xpp_line *line, const char *at);

/* The tokens of a line from `start` up to `end`, or to its end if that is NULL. A name's key is
 * its lower case. */
token *xpp_tokens(model *model, const xpp_line *line, const char *start, const char *end);

#endif
