/* Certificates for the result of `analyze`. docs/certificates.md states what they assert. */
#ifndef HOPFKIT_CERTIFY_H
#define HOPFKIT_CERTIFY_H

#include "equilibria/steady.h"

#include <hopfkit/analysis.h>

/* Fills the branch's certificates, with l1 for a q whose component `unit` is 1, or for |q| = 1 if
 * that is NOT_FOUND. What is enclosed is moved to the middle of its enclosure. */
void certify_branch(arena *kept, const steady *steady, hk_branch *branch, size_t unit);

#endif
