/* Mistakes that reproduce a wrong number. */
#ifndef HOPFKIT_SLIPS_H
#define HOPFKIT_SLIPS_H

#include "claims/readings.h"

/* What the claimed number is instead, or NULL. A number with few digits matches too much by chance,
 * and gets none. */
const char *likely_slip(const hearing *h, const survey *survey, const hopf_facts *facts,
                        const assertion *claimed);

#endif
