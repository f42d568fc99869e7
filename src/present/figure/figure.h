/* A figure as a gnuplot script that holds its own data. */
#ifndef HOPFKIT_FIGURE_H
#define HOPFKIT_FIGURE_H

#include "command/page.h"

typedef enum { IMAGE_PNG, IMAGE_SVG, IMAGE_PDF } image_format;

/* Okabe and Ito's colours, which stay distinct under colour blindness. */
#define BLUE "'#0072B2'"
#define VERMILION "'#D55E00'"
#define GREEN "'#009E73'"
#define PURPLE "'#CC79A7'"
#define ORANGE "'#E69F00'"
#define BLACK "'#000000'"
#define GREY "'#777777'"
#define PALE_GREEN "'#D5EEE5'"

/* For a quantity shown as colour: viridis. */
#define SET_PALETTE \
    "set palette defined (0 '#440154', 1 '#3B528B', 2 '#21918C', 3 '#5EC962', 4 '#FDE725')\n"

const char *colour_number(size_t index);

typedef struct {
    page page;     /* the script, after its settings */
    double height; /* as a share of the width */
    size_t block_count;
    text plot; /* the clauses of the plot being built */
} figure;

figure figure_new(arena *arena, const model *model);

/* Stacks this many panels, each of a height that is this share of the width. */
void figure_panels(figure *figure, size_t count, double height);

/* A name in gnuplot's enhanced text, to stand between single quotes. */
const char *figure_name(const figure *figure, const char *name);
const char *figure_state_name(const figure *figure, size_t state);

/* "u = 0.5, v = 2", likewise. */
const char *figure_state(const figure *figure, const double *state);

/* Starts a block of data and returns its name. A row with a NaN first breaks the line. */
const char *begin_data(figure *figure);
void data_row(figure *figure, size_t count, const double *values);
void end_data(figure *figure);

/* Adds a clause to the plot being built; `finish_plot` writes it with "plot" or "splot". */
void plot_clause(figure *figure, const char *format, ...) PRINTF_LIKE(2);
void finish_plot(figure *figure, const char *command);

/* Points of one style; an empty list adds nothing to the plot or its key. */
void add_mark(figure *figure, double_list *marks, double x, double y);
void plot_marks(figure *figure, double_list marks, const char *style);

/* In place of a figure that has nothing to show. */
void draw_message(figure *figure, const char *message);

/* Sets an axis to a range with a margin, widened if it is empty. */
void set_range(figure *figure, const char *axis, hk_interval range, double margin);

text figure_script(const figure *figure, image_format format);
text figure_image(const figure *figure, image_format format);

#endif
