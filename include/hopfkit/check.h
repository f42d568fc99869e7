/* The command `check`. The option "claims" names a claims file; "claim" gives statements as text.
 */
#ifndef HOPFKIT_CHECK_H
#define HOPFKIT_CHECK_H

#include <hopfkit/core.h>

typedef enum {
    HK_HOLDS = 0,
    HK_FAILS = 1,
    HK_SIGN_ONLY = 2, /* the size depends on a scaling, and matches none of the common ones */
    HK_NO_VERDICT = 3
} hk_verdict;

/* The rightmost root at a point where the claim is wrong. */
typedef struct {
    const char *parameter; /* NULL for a claim at one point */
    double value;
    hk_complex lambda;
    int mode;
} hk_witness;

/* One quantity or word of a line. */
typedef struct {
    size_t line;
    const char *statement; /* the whole line */
    const char *quantity;
    const char *claimed, *computed; /* for a person */
    hk_complex value;               /* the computed number; NaN if there is none */
    hk_verdict verdict;
    bool is_proved;            /* with the option "certify": the verdict holds in ball arithmetic */
    const char *scaling;       /* the one that `value` is in; NULL if none matters */
    const char *slip;          /* a mistake that gives the claimed number, or NULL */
    const char *remark;        /* or NULL */
    double residual;           /* at a failing Hopf point, as docs/claims.md defines it; else NaN */
    const hk_witness *witness; /* or NULL */
    const double *state;       /* the equilibrium that it was judged at, or NULL */
} hk_claim;

typedef struct {
    size_t claim_count;
    const hk_claim *const *claims;
} hk_verdicts;

/* Returns HK_REFUTED if any claim fails, else HK_UNDECIDED if any has no verdict. */
HK_API hk_command_fn hk_check;

/* A view that lives as long as the result; NULL if that comes from another command. */
HK_API const hk_verdicts *hk_result_verdicts(const hk_result *result);

#endif
