/* What a run has settled to, or seems to be heading for. docs/sweep.md states the rules. */
#ifndef HOPFKIT_REGIME_H
#define HOPFKIT_REGIME_H

#include "equilibria/steady.h"
#include "sweep/watch.h"

/* Fills in the regime, doubt, period and drift from a run that has reached its end. `steady` may be
 * NULL, and the stability of equilibria then goes unused. */
void judge_regime(watch *watch, steady *steady, hk_member *member);

/* A signal's range over the windows from `first` on. */
hk_interval range_from(const signal_notes *signal, size_t first);

#endif
