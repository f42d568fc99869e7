/* Values given by name or as ranges, in files and in options alike. */
#ifndef HOPFKIT_VALUES_H
#define HOPFKIT_VALUES_H

#include "model/scope.h"

/* The parts of "a = 1, b = 2": each is a name, then =, then the value's tokens. */
line_list parse_assignments(arena *arena, token *line, const char *example);

/* Replaces the definitions that the settings name, before any is read. */
void apply_settings(scope *scope, source_list settings);

/* Reads `in [low, high]`, and returns the token after it. */
const token *parse_in_interval(scope *scope, const token *in, expr ends[2]);

/* Appends a range for a parameter, unless it is empty or the list has that parameter already. */
void add_variation(model *model, variation_list *list, const token *name, const expr ends[2]);

/* Appends the ranges of an option's value such as "tau=0:3". */
void parse_variations(model *model, const source *option, variation_list *list);

/* Sets the components that "x = 1, y = 2" names; the others, which must be NaN, stay so. */
void parse_state(model *model, token *line, double *state);

/* An option's value as one number. */
double parse_option_number(model *model, const source *option);

#endif
