/* Pieces of JSON and CSV. Numbers keep full precision; one that is undefined is null, or empty. */
#ifndef HOPFKIT_DATA_H
#define HOPFKIT_DATA_H

#include "present/page.h"

#include <jansson.h>

/* These return NULL when memory runs out, which json_pack and json_push pass on. */
json_t *json_number(double value);
json_t *json_pair(double first, double second);
json_t *json_complex(hk_complex value);
json_t *json_count(long count);
json_t *json_numbers(const double *values, size_t count);
json_t *json_state(const model *model, const double *values);

/* Both take over `item`. */
void json_push(json_t **array, json_t *item);
void json_put(json_t **object, const char *key, json_t *item);

/* Adds the model's notes, writes the document, and frees it. */
void say_json(page *page, json_t *document);

/* Each adds one field; csv_end finishes the row. */
void csv_text(page *page, const char *value);
void csv_number(page *page, double value);
void csv_complex(page *page, hk_complex value);
void csv_count(page *page, long count);
void csv_end(page *page);

/* Several fields of a heading, already separated by commas. */
void csv_headings(page *page, const char *headings);

/* A field for each state: its name after a prefix, or its value. `values` may be NULL. */
void csv_state_names(page *page, const char *prefix);
void csv_state(page *page, const double *values);

#endif
