/* The @ lines of an XPPAUT file. */
#ifndef HOPFKIT_XPP_OPTIONS_H
#define HOPFKIT_XPP_OPTIONS_H

#include "model/xpp/lines.h"

enum { XPP_TOTAL, XPP_DT, XPP_NOUT, XPP_T0, XPP_TRANS, XPP_DELAY, XPP_HONOURED };

typedef struct {
    const token *values[XPP_HONOURED]; /* the last given, or NULL */
    string_list unused;
    place first_unused;
} xpp_options;

void xpp_read_options(model *model, xpp_options *options, const xpp_line *line);

/* Sets model->run. It comes before the equations are read, as their t depends on it. */
void xpp_plan_run(model *model, const xpp_options *options);

/* Notes the options that mean nothing here, and a delay beyond the one that the file allows. */
void xpp_note_options(model *model, const xpp_options *options);

#endif
