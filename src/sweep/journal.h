/* The output file of a sweep: lines that identify it, then its CSV. Rows are only ever appended, in
 * grid order, so whatever stops a sweep leaves a file that it can resume. docs/sweep.md defines the
 * format, which later versions must go on reading. */
#ifndef HOPFKIT_JOURNAL_H
#define HOPFKIT_JOURNAL_H

#include "sweep/rows.h"

typedef struct journal journal;

/* Takes a member, and its row unless no one needs rows. */
typedef void member_sink(void *data, const hk_member *member, const char *row);

/* Passes the members that the file holds to `take`. A file that is another sweep's, is damaged or
 * is in use ends the job, and is left as it was. It stays open and locked as long as the arena. */
journal *journal_open(arena *arena, const request *request, const sweep_plan *plan,
                      member_sink *take, void *data);

void journal_append(journal *journal, const char *row);

/* Hands the rows so far to the system; if `is_final`, waits until they are on the disk. */
void journal_flush(journal *journal, bool is_final);

#endif
