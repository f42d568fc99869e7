/* Output on its way to the caller. */
#ifndef HOPFKIT_PAGE_H
#define HOPFKIT_PAGE_H

#include "model/model.h"

typedef struct {
    arena *arena;
    const model *model;
    text text;
    hk_write_fn *write; /* NULL to keep everything in `text` */
    void *write_data;
} page;

page page_new(arena *arena, const model *model, hk_write_fn *write, void *write_data);

void say(page *page, const char *format, ...) PRINTF_LIKE(2);

/* Passes on what has gathered; unless `is_final`, only once that is much. Call it between rows. */
void page_flush(page *page, bool is_final);

#endif
