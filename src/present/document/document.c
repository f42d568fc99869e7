/* A report from start to end. */
#include "base/file.h"
#include "present/analysis_words.h"
#include "present/chart_words.h"
#include "present/document/sections.h"
#include "present/figure/drawings.h"
#include "present/figure/gnuplot.h"
#include "present/plain.h"

#include <hopfkit/report.h>
#include <string.h>

enum { MOST_LISTED = 60 };

const char *inline_name(const document *doc, const char *name)
{
    return inline_math(doc, math_name(doc, name));
}

const char *inline_number(const document *doc, double value)
{
    return inline_math(doc, math_number(doc, value));
}

static const char *inline_value(const document *doc, const char *name, double value)
{
    return inline_math(
        doc, JOIN(doc, math_name(doc, name), math_sign(doc, '='), math_number(doc, value)));
}

const char *inline_state(const document *doc, const double *state)
{
    enum { MOST_SHOWN = 6 };
    const model *model = doc->page.model;
    const char *list = "";
    for (size_t i = 0; i < model->states.count && i < MOST_SHOWN; i++)
        list = JOIN(doc, list, i ? ", " : "",
                    inline_value(doc, model->states.items[i].label.name, state[i]));
    return model->states.count > MOST_SHOWN ? JOIN(doc, list, ", ...") : list;
}

void add_omission(document *doc, size_t count)
{
    if (count > MOST_TABLE_ROWS)
        add_paragraph(doc, "There are %zu more, which the other commands list.",
                      count - MOST_TABLE_ROWS);
}

/* The comment that a file starts with usually says what the model is. */
static void add_description(document *doc)
{
    text description = text_new(doc->page.arena);
    for (const char *line = doc->page.model->source->text; *line == '#' || *line == '%';
         line += *line == '\n') {
        line += strspn(line, "#%");
        size_t size = strcspn(line, "\n");
        text_append(&description, line, size);
        text_put(&description, " ");
        line += size;
    }
    if (description.size)
        add_paragraph(doc, "%s", plain(doc, description.bytes));
}

static void add_model(document *doc)
{
    const model *model = doc->page.model;
    add_heading(doc, 1, "The model");
    add_description(doc);
    for (size_t i = 0; i < model->states.count && i < MOST_LISTED; i++) {
        const state *state = &model->states.items[i];
        const char *d = model->domain ? math_sign(doc, 'd') : math_word(doc, "d");
        add_formula(doc, JOIN(doc,
                              math_fraction(doc, JOIN(doc, d, math_name(doc, state->label.name)),
                                            JOIN(doc, d, math_name(doc, "t"))),
                              math_sign(doc, '='), formula_of(doc, state->rate, false)));
    }
    if (model->states.count > MOST_LISTED)
        add_paragraph(doc, "The model's file has %zu more equations.",
                      model->states.count - MOST_LISTED);
    if (model->domain)
        add_paragraph(
            doc, "The position %s runs over %s, with no flux at the ends.",
            inline_name(doc, model->domain->position.name),
            inline_math(doc, math_brackets(doc, '[',
                                           JOIN(doc, formula_of(doc, model->domain->low, false),
                                                math_sign(doc, ','),
                                                formula_of(doc, model->domain->high, false)))));
    text list = text_new(doc->page.arena);
    FOR_EACH (next, model->parameters) {
        bool is_derived = expr_uses(model->graph, next->definition, USES_PARAMETER);
        const char *definition =
            is_derived ? JOIN(doc, formula_of(doc, next->definition, false), math_sign(doc, '='))
                       : "";
        if (!next->is_implicit)
            text_printf(
                &list, "%s%s", list.size ? ",\n" : "",
                inline_math(doc, JOIN(doc, math_name(doc, next->label.name), math_sign(doc, '='),
                                      definition, math_number(doc, next->value))));
    }
    if (list.size)
        add_paragraph(doc, "The parameters are %s.", list.bytes);
}

static void add_equilibria(document *doc, const hk_analysis *analysis)
{
    add_heading(doc, 1, "Equilibria");
    add_paragraph(doc, "A search that is thorough, but no proof, found %s.",
                  analysis->branch_count ? "these" : "none");
    string_list cells = {0};
    ADD_CELL(doc, cells, "kind");
    ADD_CELL(doc, cells, "state");
    ADD_CELL(doc, cells, "stability");
    for (size_t k = 0; k < analysis->branch_count && k < MOST_TABLE_ROWS; k++) {
        const hk_branch *branch = analysis->branches[k];
        ADD_CELL(doc, cells, kind_word(branch->kind));
        ADD_CELL(doc, cells, inline_state(doc, branch->state));
        ADD_CELL(doc, cells,
                 JOIN(doc, stability_word(branch->stability),
                      branch->parameter
                          ? JOIN(doc, " at ", inline_value(doc, branch->parameter, branch->at))
                          : ""));
    }
    if (analysis->branch_count)
        add_table(doc, 3, cells);
    add_omission(doc, analysis->branch_count);
    FOR_EACH (note, doc->page.model->notes)
        add_paragraph(doc, "Note: %s.", plain(doc, *note));
}

static void add_chapter(document *doc, const report *report, const chapter *c)
{
    const hk_branch *branch = &c->survey->public;
    add_heading(doc, 1,
                JOIN(doc, "The equilibrium ", inline_state(doc, branch->state),
                     branch->parameter
                         ? JOIN(doc, ", as ", inline_name(doc, branch->parameter), " varies")
                         : ""));
    if (branch->parameter && !c->survey->has_families)
        add_paragraph(
            doc, "The numbers up to the characteristic equation are for %s; they change with it.",
            inline_value(doc, branch->parameter, branch->at));
    add_linear_theory(doc, report, c);
    if (branch->parameter) {
        add_bifurcations(doc, report, c);
        return;
    }
    add_heading(doc, 2, "Conclusion");
    add_paragraph(doc, "It is %s.",
                  stability_phrase(doc->page.arena, branch->stability, branch->unstable));
}

static void add_chart(document *doc, const hk_stability_chart *chart)
{
    const char *x = inline_name(doc, chart->parameters[0]),
               *y = inline_name(doc, chart->parameters[1]);
    add_heading(doc, 1, "Both delays");
    add_paragraph(doc,
                  "With %s and %s varied independently, the equilibrium %s is stable in about %.0f "
                  "per cent of the window below.",
                  x, y, inline_state(doc, chart->state), 100 * stable_share(chart));
    if (chart->undecided)
        add_paragraph(doc, "Undecided: %s.", plain(doc, chart->undecided));
    figure figure = figure_new(doc->page.arena, doc->page.model);
    draw_chart(&figure, chart);
    add_figure(doc, &figure, "A number in a region counts its unstable roots.");
    string_list cells = {0};
    for (size_t k = 0; k <= chart->point_count && k <= MOST_TABLE_ROWS; k++) {
        ADD_CELL(doc, cells, k ? special_title(chart->points[k - 1]->kind) : "point");
        ADD_CELL(doc, cells, k ? inline_number(doc, chart->points[k - 1]->x) : x);
        ADD_CELL(doc, cells, k ? inline_number(doc, chart->points[k - 1]->y) : y);
    }
    if (chart->point_count)
        add_table(doc, 3, cells);
    add_omission(doc, chart->point_count);
}

typedef struct {
    const hk_result *result;
    const char *path;
} order;

static void save_report(job *job, void *data)
{
    const order *order = data;
    arena *arena = arena_open(job);
    const char *path = order->path;
    if (!path || !(has_extension(path, ".html") || has_extension(path, ".htm") ||
                   has_extension(path, ".tex")))
        job_fail(job, HK_BAD_INPUT, "the name of a report must end in .html or .tex");
    check_writable(arena, path);
    require_gnuplot(arena);
    if (!order->result)
        return;
    const report *report = view_of(order->result, COMMAND_REPORT);
    if (!report)
        job_fail(job, HK_BAD_INPUT, "this is not the result of hk_report");
    document doc = {
        page_new(arena, order->result->model, NULL, NULL), has_extension(path, ".tex"), path, {0}};
    const char *source = doc.page.model->source->name, *slash = strrchr(source, '/');
    begin_document(&doc, JOIN(&doc, "Stability and Hopf bifurcation: ",
                              plain(&doc, slash ? slash + 1 : source)));
    add_model(&doc);
    add_equilibria(&doc, &report->analysis->public);
    FOR_EACH (chapter, report->chapters)
        add_chapter(&doc, report, chapter);
    if (report->chart)
        add_chart(&doc, &report->chart->public);
    add_paragraph(&doc, "Computed by hopfkit %s.", hk_version());
    end_document(&doc);
    PUSH(arena, doc.side_files, (file_content){path, doc.page.text});
    save_files(arena, doc.side_files.items, doc.side_files.count);
}

hk_status hk_report_save(const hk_result *result, const char *path, hk_error *error)
{
    return job_run(save_report, &(order){result, path}, error);
}
