/* Writing files whole or not at all. */
#ifndef HOPFKIT_FILE_H
#define HOPFKIT_FILE_H

#include "base/text.h"

/* Ends the job unless the path's folder can be written to. */
void check_writable(arena *arena, const char *path);

/* Writes beside the path and then renames, so that a failure leaves what was there. */
void save_file(arena *arena, const char *path, const char *bytes, size_t size);

#endif
