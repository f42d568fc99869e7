/* Proofs of stability over all modes: at one point, and over a range of a pure delay. Each returns
 * why it has failed, or NULL. */
#ifndef HOPFKIT_CERTIFY_STABILITY_H
#define HOPFKIT_CERTIFY_STABILITY_H

#include "certify/rest.h"

#include <hopfkit/analysis.h>

/* That no root has Re lambda >= 0, or that some root has Re lambda > 0. */
const char *prove_stability(job *job, resting_point point, hk_stability expected);

/* That the branch's Hopf points are all the crossings in its range, and its stretches' counts are
 * right. With `is_forever`, also that its last stretch's stability holds for all larger delays. */
const char *prove_crossings(job *job, const steady *steady, const hk_branch *branch,
                            bool is_forever);

#endif
