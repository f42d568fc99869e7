/* A member as a row of CSV, which is also how files store it and processes pass it on. */
#ifndef HOPFKIT_SWEEP_ROWS_H
#define HOPFKIT_SWEEP_ROWS_H

#include "sweep/member.h"

const char *regime_word(hk_regime regime);

/* Empty for a member that has settled. */
const char *doubt_word(hk_doubt doubt);

void write_member_heading(page *page, const sweep_plan *plan);
void write_member_row(page *page, const sweep_plan *plan, const hk_member *member);

/* In bytes, with the line's end and a NUL. */
size_t longest_row(const sweep_plan *plan, size_t most_maxima);

/* False unless the row, which ends in \n, is a whole one of the index-th member. The draft must
 * have room for MOST_MAXIMA. */
bool read_member_row(const sweep_plan *plan, size_t index, const char *row, member_draft *draft);

#endif
