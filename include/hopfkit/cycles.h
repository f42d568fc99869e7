/* The command `cycles`. */
#ifndef HOPFKIT_CYCLES_API_H
#define HOPFKIT_CYCLES_API_H

#include <hopfkit/analysis.h>

typedef struct {
    hk_complex lambda;
    int mode;
} hk_multiplier;

typedef struct {
    double value, period;
    const double *min, *max; /* of the continuous curve */
    hk_stability
        stability; /* HK_UNKNOWN if the multipliers are too inexact, or too near 1, to tell */
    size_t multiplier_count; /* by falling modulus, the trivial one included */
    const hk_multiplier *const *multipliers;
    double multiplier_floor; /* all of a larger modulus are listed */
    double trivial_error;    /* the trivial multiplier's distance from 1 */
    double error;            /* an estimate for the profile, relative to each state's range */
    size_t interval_count;
    size_t node_count;
    const double *phases;  /* of the nodes, from 0 to 1 */
    const double *profile; /* by node, then by state */
} hk_orbit;

typedef enum {
    HK_CYCLE_FOLD = 0,
    HK_PERIOD_DOUBLING = 1,
    HK_TORUS = 2,
    HK_CYCLE_BRANCH_POINT = 3
} hk_cycle_point_kind;

typedef struct {
    hk_cycle_point_kind kind;
    hk_multiplier multiplier; /* the one on the unit circle */
    const hk_orbit *orbit;
    size_t orbits_before; /* it, along the branch */
} hk_cycle_point;

typedef enum {
    HK_END_OF_RANGE = 0,
    HK_END_AT_HOPF = 1,
    HK_END_AT_DOUBLING = 2,
    HK_END_INFINITE_PERIOD = 3,
    HK_END_INFINITE_AMPLITUDE = 4,
    HK_END_UNDEFINED = 5,
    HK_END_UNSUPPORTED = 6,
    HK_END_FAILURE = 7
} hk_cycle_end;

typedef struct {
    const char *parameter;
    size_t hopf; /* the number, from 1 in the order of `analyze`, of the Hopf point that it stems
                    from */
    int doublings;
    double born_at, born_period;
    size_t orbit_count; /* in order along the branch */
    const hk_orbit *const *orbits;
    size_t at_count; /* the orbits at the values asked for */
    const hk_orbit *const *at;
    size_t point_count;
    const hk_cycle_point *const *points;
    size_t coexistence_count; /* where its cycles exist beside a stable equilibrium */
    const hk_interval *coexistence;
    hk_cycle_end end;
    double ended_at;
    const char *reason;    /* why it ended, in words */
    const char *undecided; /* what could not be established; NULL if all was */
} hk_cycle_branch;

typedef struct {
    size_t branch_count;
    const hk_cycle_branch *const *branches;
} hk_cycle_branches;

HK_API hk_command_fn hk_cycles;

HK_API const hk_cycle_branches *hk_result_cycles(const hk_result *result);

#endif
