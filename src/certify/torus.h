/* The search over frequency, proved. The delays are tau_k + m_k u, and with theta = omega u the
 * roots on the axis are the zeros of det Delta on 0 <= omega <= bound, 0 <= theta <= 2 pi. Each
 * known zero gets a box in which it is the only one; the rest is covered by regular cells. */
#ifndef HOPFKIT_TORUS_H
#define HOPFKIT_TORUS_H

#include "certify/exclusion.h"

/* Simple roots +-i omega at each u = (theta + 2 pi k)/omega, which all cross in one direction. */
typedef struct {
    acb_srcptr omega, theta;
    int direction;
    cell alone_in;
} proved_family;
typedef LIST(proved_family) family_list;

/* Adds the family with a crossing at about this omega and u, if it is new. False if not proved. */
bool add_family(bench b, const pencil *p, double omega, double u, family_list *families);

/* Whether every root on the axis, for u in `span`, belongs to one of the families. The span starts
 * at zero or later, and may end at infinity. */
bool has_no_other_roots(job *job, const pencil *p, family_list families, hk_interval span,
                        double *budget);

#endif
