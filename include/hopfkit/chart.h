/* The command `chart`. x is the first varied parameter, and y the second. */
#ifndef HOPFKIT_CHART_API_H
#define HOPFKIT_CHART_API_H

#include <hopfkit/analysis.h>

typedef enum {
    HK_HOPF_CURVE = 0,
    HK_FOLD_CURVE = 1,
    HK_BRANCH_CURVE = 2,
    HK_TURING_CURVE = 3
} hk_curve_kind;

typedef struct {
    double x, y;
    const double *state;
    double omega, l1; /* NaN, and the rest meaningless, except on a Hopf curve */
    hk_criticality criticality;
    int unstable_side; /* 1 if the pair is unstable on the left, going along the curve; -1 right; 0
                          unknown */
} hk_curve_point;

typedef struct {
    hk_curve_kind kind;
    int mode;
    bool is_closed;
    size_t point_count;
    const hk_curve_point *const *points;
} hk_curve;

typedef enum {
    HK_DOUBLE_HOPF = 0,
    HK_GENERALIZED_HOPF = 1,
    HK_BOGDANOV_TAKENS = 2,
    HK_ZERO_HOPF = 3,
    HK_CUSP = 4,
    HK_TURING_HOPF = 5
} hk_special_kind;

/* What does not apply to its kind, or is undefined there, is NaN. */
typedef struct {
    hk_special_kind kind;
    double x, y;
    const double *state;
    double omega[2]; /* ascending; only a double Hopf point has the second */
    int modes[2];    /* of those; for Turing-Hopf the second is the Turing mode */
    double theta, delta, l2;
    int resonance; /* k if omega[1] = k omega[0] for k from 1 to 3, else 0 */
} hk_special_point;

/* A connected part of the window with one count, as seen on a raster. */
typedef struct {
    long unstable;
    hk_stability stability;
    double x, y;  /* a point well inside it */
    double share; /* of the window's area */
    hk_interval extents[2];
    double clearance; /* from that point to another region, as a share of the window */
} hk_region;

/* In a grid: the equilibrium does not exist there. */
enum { HK_COUNT_ABSENT = -3 };

typedef struct {
    const char *parameters[2];
    hk_interval window[2];
    const double *state; /* the equilibrium charted, at the present parameter values */
    size_t curve_count;
    const hk_curve *const *curves;
    size_t point_count;
    const hk_special_point *const *points;
    size_t region_count;
    const hk_region *const *regions;
    size_t grid_size[2]; /* zeros without a grid */
    const int *grid;     /* the count at the i-th x and j-th y is grid[i * grid_size[1] + j] */
    const char *undecided;
} hk_stability_chart;

HK_API hk_command_fn hk_chart;

HK_API const hk_stability_chart *hk_result_chart(const hk_result *result);

#endif
