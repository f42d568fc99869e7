/* What LaTeX has only for the typesetter: braces that do not show, gaps and wrapped lines. */
#ifndef HOPFKIT_LATEX_LAYOUT_H
#define HOPFKIT_LATEX_LAYOUT_H

#include "model/lexer.h"

enum {
    TOKEN_GAP = 'q',        /* \quad, & or $ */
    TOKEN_WRAP = 'w',       /* a line end within a display, where only \\ ends an equation */
    TOKEN_OVER = 'o',       /* between a numerator and its denominator */
    SHAPE_ENVIRONMENT = 'e' /* of the line end that \begin and \end make */
};

/* The tokens as they would be without those. */
token_list without_layout(arena *arena, token_list tokens);

#endif
