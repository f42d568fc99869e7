#include "present/figure/figure.h"

#include "base/numbers.h"
#include "present/figure/gnuplot.h"
#include "present/symbol.h"

#include <string.h>

const char *colour_number(size_t index)
{
    static const char *const COLOURS[] = {BLUE, VERMILION, GREEN, PURPLE, ORANGE, BLACK};
    return COLOURS[index % COUNT_OF(COLOURS)];
}

figure figure_new(arena *arena, const model *model)
{
    return (figure){page_new(arena, model, NULL, NULL), 0.62, 0, text_new(arena)};
}

void figure_panels(figure *figure, size_t count, double height)
{
    figure->height = count > 1 ? (double)count * height : figure->height;
    if (count > 1)
        say(&figure->page, "set multiplot layout %zu,1\nset lmargin 12\n", count);
}

static const char *with_plain_underscores(arena *arena, const char *part)
{
    text escaped = text_new(arena);
    for (; *part; part++)
        text_printf(&escaped, "%s%c", *part == '_' ? "\\" : "", *part);
    return escaped.bytes;
}

const char *figure_name(const figure *figure, const char *name)
{
    arena *arena = figure->page.arena;
    typeset_name parts = typeset(arena, name);
    const char *stem = formatted(arena, "{/:Italic %s}", with_plain_underscores(arena, parts.stem));
    return *parts.index
               ? formatted(arena, "%s_{%s}", stem, with_plain_underscores(arena, parts.index))
               : stem;
}

const char *figure_state_name(const figure *figure, size_t state)
{
    return figure_name(figure, figure->page.model->states.items[state].label.name);
}

const char *figure_state(const figure *figure, const double *state)
{
    enum { MOST_SHOWN = 4 };
    text list = text_new(figure->page.arena);
    size_t n = figure->page.model->states.count;
    for (size_t i = 0; i < n && i < MOST_SHOWN; i++)
        text_printf(&list, "%s%s = %.4g", i ? ", " : "", figure_state_name(figure, i), state[i]);
    text_put(&list, n > MOST_SHOWN ? ", …" : "");
    return list.bytes;
}

const char *begin_data(figure *figure)
{
    const char *name = formatted(figure->page.arena, "$data%zu", ++figure->block_count);
    say(&figure->page, "%s << END\n", name);
    return name;
}

void data_row(figure *figure, size_t count, const double *values)
{
    for (size_t k = 0; k < count && !isnan(values[0]); k++)
        say(&figure->page, k ? " %.10g" : "%.10g", values[k]);
    say(&figure->page, "\n");
}

void end_data(figure *figure)
{
    say(&figure->page, "END\n");
}

void plot_clause(figure *figure, const char *format, ...)
{
    text_put(&figure->plot, figure->plot.size ? ", \\\n     " : "");
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&figure->plot, format, arguments);
    va_end(arguments);
}

void finish_plot(figure *figure, const char *command)
{
    say(&figure->page, "%s %s\n", command, figure->plot.size ? figure->plot.bytes : "NaN notitle");
    text_clear(&figure->plot);
}

void add_mark(figure *figure, double_list *marks, double x, double y)
{
    PUSH(figure->page.arena, *marks, x);
    PUSH(figure->page.arena, *marks, y);
}

void plot_marks(figure *figure, double_list marks, const char *style)
{
    if (marks.count == 0)
        return;
    plot_clause(figure, "%s with points pointsize 0.9 %s", begin_data(figure), style);
    for (size_t k = 0; k < marks.count; k += 2)
        data_row(figure, 2, marks.items + k);
    end_data(figure);
}

void draw_message(figure *figure, const char *message)
{
    say(&figure->page, "set title '%s'\nunset tics\nplot [0:1] [0:1] NaN\n", message);
}

/* 1, 2 or 5 times a power of ten; gnuplot's own choice crowds a low panel. */
static double tick_spacing(double width, double most)
{
    double decade = pow(10, floor(log10(width / most))), leading = width / most / decade;
    return decade * (leading <= 1.2 ? 1 : leading <= 2.4 ? 2 : leading <= 6 ? 5 : 10);
}

void set_range(figure *figure, const char *axis, hk_interval range, double margin)
{
    if (!(range.low <= range.high))
        range = (hk_interval){0, 1};
    double size = larger(fabs(range.low), fabs(range.high)), width = range.high - range.low;
    margin = width > 1e-6 * size ? margin * width : size > 0 ? 1e-3 * size : 1;
    say(&figure->page, "set %srange [%.12e:%.12e]\n", axis, range.low - margin,
        range.high + margin);
    say(&figure->page, "set %stics %g\n", axis,
        tick_spacing(width + 2 * margin, *axis == 'x' ? 7 : 5));
}

/* Every format is 6.4 inches wide with 11-point text. */
text figure_script(const figure *figure, image_format format)
{
    text script = text_new(figure->page.arena);
    double height = figure->height;
    text_put(&script, "# Redraw with: gnuplot THIS_FILE > FIGURE\nset encoding utf8\n");
    if (format == IMAGE_PNG)
        text_printf(&script,
                    "set terminal pngcairo enhanced size 1600,%.0f font 'sans,11' fontscale 2.1 "
                    "linewidth 2.4 pointscale 2.2 dashlength 1.2\n",
                    1600 * height);
    else if (format == IMAGE_SVG)
        text_printf(&script,
                    "set terminal svg enhanced size 720,%.0f dynamic font 'sans-serif,14' "
                    "background 'white'\n",
                    720 * height);
    else
        text_printf(&script,
                    "set terminal pdfcairo enhanced size 6.4in,%.2fin font 'sans,14' linewidth 0.9 "
                    "pointscale 0.7\n",
                    6.4 * height);
    text_put(&script,
             "set minussign\nset tics out nomirror scale 0.6\nset format '%h'\nunset key\n");
    text_append(&script, figure->page.text.bytes, figure->page.text.size);
    text_put(&script, strstr(figure->page.text.bytes, "set multiplot") ? "unset multiplot\n" : "");
    return script;
}

text figure_image(const figure *figure, image_format format)
{
    text script = figure_script(figure, format);
    return run_gnuplot(figure->page.arena, &script);
}
