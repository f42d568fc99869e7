#include "present/json.h"

#include <math.h>
#include <string.h>

json_t *json_number(double value)
{
    return isfinite(value) ? json_real(value + 0.0) : json_null();
}

json_t *json_pair(double first, double second)
{
    return isfinite(first) && isfinite(second) ? json_pack("[ff]", first + 0.0, second + 0.0)
                                               : json_null();
}

json_t *json_complex(hk_complex value)
{
    return json_pair(value.re, value.im);
}

json_t *json_count(long count)
{
    return count >= 0 ? json_integer(count) : json_null();
}

json_t *json_numbers(const double *values, size_t count)
{
    json_t *array = json_array();
    for (size_t i = 0; i < count; i++)
        json_push(&array, json_number(values[i]));
    return array;
}

json_t *json_state(const model *model, const double *values)
{
    json_t *object = json_object();
    for (size_t i = 0; i < model->states.count; i++)
        json_put(&object, model->states.items[i].label.name, json_number(values[i]));
    return object;
}

static void drop_if(int failure, json_t **container)
{
    if (failure) {
        json_decref(*container);
        *container = NULL;
    }
}

void json_push(json_t **array, json_t *item)
{
    drop_if(json_array_append_new(*array, item), array);
}

void json_put(json_t **object, const char *key, json_t *item)
{
    drop_if(json_object_set_new(*object, key, item), object);
}

/* A note may quote a file's name, which need not be UTF-8. */
static json_t *json_text(const char *value)
{
    json_t *string = json_string(value);
    return string ? string : json_string(strstr(value, ": ") ? strstr(value, ": ") + 2 : "");
}

/* Jansson hands over a few bytes at a time, and must not be left by a jump. */
typedef struct {
    page *page;
    char bytes[1 << 14];
    size_t size;
} outlet;

static bool drain(outlet *out)
{
    size_t size = out->size;
    out->size = 0;
    return size == 0 || out->page->write(out->page->write_data, out->bytes, size);
}

static int gather(const char *bytes, size_t size, void *data)
{
    outlet *out = data;
    for (size_t i = 0; i < size; i++) {
        if (out->size == sizeof out->bytes && !drain(out))
            return -1;
        out->bytes[out->size++] = bytes[i];
    }
    return 0;
}

static bool put(outlet *out, const char *string)
{
    return gather(string, strlen(string), out) == 0;
}

static hk_status put_list(outlet *out, json_long_list list)
{
    bool is_written = put(out, ", \"") && put(out, list.key) && put(out, "\": [");
    for (size_t k = 0; k < list.count && is_written; k++) {
        json_t *item = list.item(out->page, list.view, k);
        if (!item)
            return HK_NO_MEMORY;
        is_written =
            put(out, k ? ", " : "") && json_dump_callback(item, gather, out, JSON_ENCODE_ANY) == 0;
        json_decref(item);
    }
    return is_written && put(out, "]") ? HK_OK : HK_IO_ERROR;
}

void say_json_with(page *page, json_t *document, json_long_list list)
{
    json_t *notes = json_array();
    FOR_EACH (note, page->model->notes)
        json_push(&notes, json_text(*note));
    json_put(&document, "notes", notes);
    outlet out = {.page = page};
    hk_status status = document ? HK_OK : HK_NO_MEMORY;
    if (document &&
        !(put(&out, "{") && json_dump_callback(document, gather, &out, JSON_EMBED) == 0))
        status = HK_IO_ERROR;
    json_decref(document);
    if (status == HK_OK && list.key)
        status = put_list(&out, list);
    if (status == HK_NO_MEMORY)
        job_fail(page->arena->job, HK_NO_MEMORY, "out of memory; --csv needs less");
    if (status != HK_OK || !put(&out, "}\n") || !drain(&out))
        job_fail(page->arena->job, HK_IO_ERROR, "the output could not be written");
}

void say_json(page *page, json_t *document)
{
    say_json_with(page, document, (json_long_list){0});
}
