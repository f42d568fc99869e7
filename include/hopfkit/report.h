/* The command `report`. */
#ifndef HOPFKIT_REPORT_API_H
#define HOPFKIT_REPORT_API_H

#include <hopfkit/core.h>

HK_API hk_command_fn hk_report;

/* Writes the report as .html, or as .tex with its figures in PDF files beside it. Files are written
 * whole or not at all. With a NULL result it only checks that the path will do. */
HK_API hk_status hk_report_save(const hk_result *result, const char *path, hk_error *error);

#endif
