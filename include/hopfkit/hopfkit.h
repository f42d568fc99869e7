/* hopfkit: stability and Hopf bifurcation of delay differential equations.
 *
 * Load a model, run a command on it, then read the result's structs or have it written out.
 * The library never prints, exits or aborts, though those beneath it may abort if memory or threads
 * run out inside them. It has no mutable globals. Models and results are immutable, so threads may
 * share them.
 */
#ifndef HOPFKIT_H
#define HOPFKIT_H

#include <hopfkit/analysis.h>
#include <hopfkit/chart.h>
#include <hopfkit/check.h>
#include <hopfkit/core.h>
#include <hopfkit/cycles.h>
#include <hopfkit/report.h>
#include <hopfkit/simulation.h>
#include <hopfkit/sweep.h>

#endif
