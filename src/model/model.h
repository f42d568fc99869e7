/* A model as read: the user's names, and the equations as nodes of one graph. */
#ifndef HOPFKIT_MODEL_H
#define HOPFKIT_MODEL_H

#include "expr/derive.h"
#include "model/lexer.h"

enum { MOST_STATES = 1000, MOST_DELAYS = 5000, MOST_NAMES = 100000 };
#define NO_EXPR ((expr)UINT32_MAX)
#define NOT_FOUND SIZE_MAX

typedef struct {
    const char *name; /* as written */
    const char *key;
    place place;
} label;

typedef struct {
    label label;
    expr definition; /* uses earlier parameters only */
    double value;
    bool is_implicit; /* made for a delay that was written as a number */
    bool is_index;    /* it decides which terms there are, and so cannot be varied */
} parameter;

typedef struct {
    label label;
    expr rate;
    expr history, start;    /* or NO_EXPR */
    partial_list diffusion; /* the coefficient of each Laplacian in `rate` */
} state;

typedef struct {
    expr delay;
    place place;
    const char *written;
} lag;

typedef struct {
    size_t parameter;
    hk_interval range;
    place place;
} variation;
typedef LIST(variation) variation_list;

typedef struct {
    label position;
    expr low, high;
    bool is_dirichlet;
} domain;

/* A quantity that `simulate` gives beside the states. */
typedef struct {
    const char *name;
    expr value;
} auxiliary;

/* The simulation that a file asks for; 0 where it says nothing. The model's t counts from `origin`.
 */
typedef struct {
    double origin, length, spacing, first_shown;
    bool is_spacing_given; /* and not merely XPPAUT's default */
} planned_run;

typedef struct {
    arena *arena;
    const source *source;
    graph *graph;
    LIST(state) states;
    LIST(parameter) parameters;
    expr_list implicit_delays; /* their leaves */
    LIST(lag) lags;            /* the first is the present */
    const domain *domain;      /* or NULL */
    variation_list variations;
    bool is_xpp; /* read from an XPPAUT file, so names ignore case */
    LIST(auxiliary) auxiliaries;
    planned_run run;
    string_list notes;
    string_list noted_places; /* in the sources' text */
    struct scope *scope;      /* the names, for reading more text that uses them */
} model;

typedef LIST(const source *) source_list;

/* Reads a source whose name ends in .ode as XPPAUT does, and any other as a .dde file.
 * Each of `settings` is like "a=1,b=2", and replaces those definitions. */
model *model_read(arena *arena, const source *source, source_list settings);

/* An empty model, for a reader to fill. */
model *model_new(arena *arena, const source *source);

/* Remarks on how a place was read, once for each place. */
void model_note(model *model, place place, const char *format, ...) PRINTF_LIKE(3);

/* Returns the parameter's leaf. */
expr model_add_parameter(model *model, label label, expr definition);

/* An expression as it was `delay` earlier. */
expr model_delayed(model *model, expr e, expr delay, place place, const char *written);

/* Checks what no single line shows, and names the implicit parameters. */
void model_finish(model *model);

/* The value of an expression in the parameters alone. */
double model_value(const model *model, expr e);

/* The index of a name; an unknown one is bad input. */
size_t model_state_named(const model *model, const token *name);
size_t model_parameter_named(const model *model, const token *name);

/* The first equation that uses leaves of these kinds, or NULL. */
const state *model_equation_using(const model *model, unsigned kinds);

#endif
