/* Pieces of JSON. Numbers keep full precision; one that is undefined is null. */
#ifndef HOPFKIT_JSON_H
#define HOPFKIT_JSON_H

#include "command/page.h"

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

/* The same, with a list under `key` whose items are made and written one at a time, as a tree of
 * them all would take several times the memory of the result. */
typedef struct {
    const char *key;
    size_t count;
    json_t *(*item)(const page *page, const void *view, size_t index);
    const void *view;
} json_long_list;
void say_json_with(page *page, json_t *document, json_long_list list);

#endif
