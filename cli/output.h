/* Standard output. */
#ifndef HOPFKIT_CLI_OUTPUT_H
#define HOPFKIT_CLI_OUTPUT_H

#include <hopfkit/hopfkit.h>

/* Makes a closed pipe, or the limit on a file's size, a failure to write like any other. */
void output_begin(void);

/* Writes a piece at once, as the library cuts tables only between rows. If the disk takes only a
 * part, the broken row is taken back. `data` points to an int that gets the errno of a failure. */
hk_write_fn write_out;

#endif
