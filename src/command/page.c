#include "command/page.h"

page page_new(arena *arena, const model *model, hk_write_fn *write, void *write_data)
{
    return (page){arena, model, text_new(arena), write, write_data};
}

void say(page *page, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&page->text, format, arguments);
    va_end(arguments);
}

void page_flush(page *page, bool is_final)
{
    enum { MUCH = 1 << 15 };
    if (!page->write || page->text.size < (is_final ? 1 : MUCH))
        return;
    if (!page->write(page->write_data, page->text.bytes, page->text.size))
        job_fail(page->arena->job, HK_IO_ERROR, "the output could not be written");
    text_clear(&page->text);
}
