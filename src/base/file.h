/* Writing files whole or not at all. */
#ifndef HOPFKIT_FILE_H
#define HOPFKIT_FILE_H

#include "base/text.h"

typedef struct {
    const char *path;
    text content;
} file_content;

/* Ends the job unless a file could be saved under this path. */
void check_writable(arena *arena, const char *path);

/* Writes all files under other names before it renames any, so that a failure leaves what was
 * there. A replaced file keeps its permissions, and a link keeps pointing at it. A pipe or a device
 * is simply written to. */
void save_files(arena *arena, const file_content *files, size_t count);
void save_file(arena *arena, const char *path, const char *bytes, size_t size);

#endif
