/* The sections of a report. */
#ifndef HOPFKIT_SECTIONS_H
#define HOPFKIT_SECTIONS_H

#include "present/document/formula.h"
#include "report/report.h"

/* Tables list at most this many rows, and then say so. */
enum { MOST_TABLE_ROWS = 16 };

#define ADD_CELL(doc, cells, markup) PUSH((doc)->page.arena, cells, markup)

const char *inline_name(const document *doc, const char *name);
const char *inline_number(const document *doc, double value);
const char *inline_state(const document *doc, const double *state);
void add_omission(document *doc, size_t count);

/* From the linearisation to the equation for the frequencies. */
void add_linear_theory(document *doc, const report *report, const chapter *chapter);

/* From the critical values to the simulations. */
void add_bifurcations(document *doc, const report *report, const chapter *chapter);

#endif
