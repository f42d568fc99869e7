/* A document in HTML with MathML, or in LaTeX. Functions that return a string give a piece of
 * markup; plain text gets in only through `plain`. */
#ifndef HOPFKIT_MARKUP_H
#define HOPFKIT_MARKUP_H

#include "base/file.h"
#include "present/figure/figure.h"

typedef struct {
    page page;
    bool is_latex;
    const char *path;
    LIST(file_content) side_files;
} document;

const char *plain(const document *doc, const char *text);

/* Joins pieces. */
#define JOIN(doc, ...) joined((doc)->page.arena, (const char *const[]){__VA_ARGS__, NULL})
const char *joined(arena *arena, const char *const *pieces);

/* Mathematics. */
const char *math_name(const document *doc, const char *name);
const char *math_word(const document *doc, const char *word); /* upright, as for a function */
const char *math_digits(const document *doc, const char *digits);
const char *math_number(const document *doc, double value);
const char *math_complex(const document *doc, hk_complex value);
/* + - = , and ' as such; n negates, p is plus or minus, * is a dot, s a star, d partial, D the
 * Laplacian; _ and a space are a thin and a wide gap. */
const char *math_sign(const document *doc, char sign);
const char *math_fraction(const document *doc, const char *above, const char *below);
const char *math_power(const document *doc, const char *base, const char *exponent);
const char *math_index(const document *doc, const char *base, const char *index);
const char *math_root(const document *doc, const char *inside);
const char *math_brackets(const document *doc, char shape, const char *inside); /* ( [ or | */
const char *math_matrix(const document *doc, size_t n, const double *entries);

/* Mathematics within a sentence or a cell. */
const char *inline_math(const document *doc, const char *math);

void begin_document(document *doc, const char *title);
void end_document(document *doc);
void add_heading(document *doc, int level, const char *markup);
void add_paragraph(document *doc, const char *format, ...) PRINTF_LIKE(2);
void add_formula(document *doc, const char *math);

/* The first `columns` cells are the headings. */
void add_table(document *doc, size_t columns, string_list cells);
void add_figure(document *doc, const figure *figure, const char *caption);

#endif
