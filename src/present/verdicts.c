#include "present/writers.h"

void verdicts_text(page *page, const void *view)
{
    say(page, "%p", view);
}

void verdicts_json(page *page, const void *view)
{
    verdicts_text(page, view);
}

void verdicts_csv(page *page, const void *view)
{
    verdicts_text(page, view);
}
