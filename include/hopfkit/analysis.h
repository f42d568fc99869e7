/* The commands `analyze` and `roots`. docs/conventions.md defines the quantities. */
#ifndef HOPFKIT_ANALYSIS_H
#define HOPFKIT_ANALYSIS_H

#include <hopfkit/core.h>

typedef enum { HK_POSITIVE = 0, HK_BOUNDARY = 1, HK_OTHER = 2 } hk_equilibrium_kind;

typedef enum {
    HK_STABLE = 0,
    HK_UNSTABLE = 1,
    HK_MARGINAL = 2, /* no root is unstable, but one lies on the axis */
    HK_UNKNOWN = 3
} hk_stability;

/* Counts of roots, with multiplicity, are at least zero, or else one of these. */
enum { HK_COUNT_UNKNOWN = -1, HK_COUNT_INFINITE = -2 };

typedef enum { HK_SUPERCRITICAL = 0, HK_SUBCRITICAL = 1, HK_DEGENERATE = 2 } hk_criticality;

/* Why a Hopf point is given no sign. */
typedef enum {
    HK_NONDEGENERATE = 0,
    HK_VANISHING_L1 = 1,
    HK_RESONANCE = 2, /* 0 or a multiple of i omega is a root too */
    HK_MULTIPLE_ROOT = 3,
    HK_TANGENCY = 4, /* the roots reach the axis with zero speed */
    HK_NOT_SMOOTH = 5
} hk_degeneracy;

/* Proved to hold a Hopf point with a simple root, a transversal crossing and l1 of one sign. */
typedef struct {
    hk_interval value, omega, l1;
    const hk_interval *state;
} hk_enclosure;

/* A quantity that a degeneracy leaves undefined is NaN. */
typedef struct {
    double value, omega;
    int mode;
    int multiplicity;
    int direction; /* as the parameter grows: 1 rightwards, -1 leftwards, 0 the roots only touch */
    const double *state;
    hk_complex dlambda, g20, g11, g02, g21, c1;
    double c1_error;
    double l1, mu2, beta2, t2;
    const double *amplitude_slope;
    double period_slope;
    hk_criticality criticality;
    hk_degeneracy degeneracy;
    int cycle_side; /* 1 if the cycle exists above `value`, -1 below, 0 unknown */
    hk_stability cycle;
    const hk_enclosure *enclosure; /* with the option "certify", if it is proved; else NULL */
    const char *unproved;          /* with that option, why it is not; else NULL */
} hk_hopf;

typedef enum { HK_FOLD = 0, HK_BRANCH_POINT = 1, HK_TURING = 2 } hk_steady_kind;

/* A real root at zero. */
typedef struct {
    double value;
    hk_steady_kind kind;
    int mode;
    const double *state;
} hk_steady;

/* Part of one sheet of a branch, between crossings. */
typedef struct {
    hk_interval range;
    hk_stability stability;
    long unstable;
} hk_stretch;

/* A branch of equilibria, followed in one parameter. */
typedef struct {
    const char *parameter; /* NULL if there is nothing to vary; the lists are then empty */
    hk_interval range;
    bool is_present;     /* the branch exists at the parameter's present value */
    double at;           /* that value if so, else one where it does exist */
    const double *state; /* this and the next three fields hold at `at` */
    hk_equilibrium_kind kind;
    hk_stability stability;
    long unstable;
    size_t other_state_count; /* the branch's other sheets at `at` */
    const double *const *other_states;
    size_t stable_count;
    const hk_interval *stable_intervals;
    bool always_stable;
    size_t hopf_count;
    const hk_hopf *const *hopf;
    size_t steady_count;
    const hk_steady *const *steady;
    size_t stretch_count; /* in order along the branch */
    const hk_stretch *const *stretches;
    const char *undecided; /* what could not be established, and what to try; NULL if all was */
    /* With the option "certify": */
    bool is_certified;    /* the list of crossings and the stable intervals are proved */
    const char *unproved; /* why they are not; else NULL */
    const hk_interval *state_enclosure; /* of `state`; NULL if not proved */
} hk_branch;

typedef struct {
    size_t branch_count;
    const hk_branch *const *branches;
} hk_analysis;

typedef struct {
    hk_complex lambda;
    int mode;
    double error; /* an estimate of how far rounding may have moved it */
} hk_root;

typedef struct {
    const double *state;
    hk_equilibrium_kind kind;
    hk_stability stability;
    long unstable;
    long on_axis;
    size_t root_count; /* a multiple root is listed as often as it counts */
    const hk_root *const *roots;
    const char *undecided;
} hk_spectrum;

typedef struct {
    size_t equilibrium_count;
    const hk_spectrum *const *equilibria;
} hk_spectra;

HK_API hk_command_fn hk_analyze;
HK_API hk_command_fn hk_roots;

/* Views that live as long as the result; NULL if it comes from another command. */
HK_API const hk_analysis *hk_result_analysis(const hk_result *result);
HK_API const hk_spectra *hk_result_spectra(const hk_result *result);

#endif
