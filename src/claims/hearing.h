/* What judging any one line needs: its equilibrium, comparisons, and recording the verdicts. */
#ifndef HOPFKIT_HEARING_H
#define HOPFKIT_HEARING_H

#include "analyze/atlas.h"
#include "certify/rest.h"
#include "claims/read.h"

#include <hopfkit/check.h>

typedef LIST(hk_claim *) claim_list;

typedef struct {
    request request; /* with the line's model */
    const statement *statement;
    const double *near; /* the last claimed equilibrium, or NULL */
    bench b;            /* lasts for this line */
    bool wants_proof, varies_a_delay;
    /* Set by choose_equilibrium: */
    const study *study;
    equilibrium seed;
    const char *obstacle; /* to any proof, or NULL */
    bool is_ambiguous;    /* no line says which of several equilibria is meant */
    claim_list *claims;
} hearing;

/* Finds the equilibrium that the line speaks of: at the present value of the varied parameter, or
 * at `otherwise` if the one there is nearer. `range` is NULL if nothing is varied. Returns why
 * there is none, or NULL. */
const char *choose_equilibrium(hearing *h, const hk_interval *range, double otherwise);

/* The survey of that equilibrium's branch, or NULL with the cause. */
const survey *survey_line(hearing *h, hk_interval range, double otherwise, bool chooses_range,
                          const char **why_not);

/* The line's range, drawn in until no delay is negative. */
hk_interval valid_range(const hearing *h, hk_interval range);

const parameter *varied_parameter(const hearing *h);

typedef enum {
    AGREES,
    DIFFERS,
    AS_GOOD_AS_AGREES, /* an exact value within the error, or one at the very edge of its unit */
    TOO_FINE           /* the computed value is too inexact to tell */
} agreement;

agreement compare(const hearing *h, const printed *claimed, acb_srcptr computed);

/* Adds a claim without a verdict yet. */
hk_claim *add_claim(hearing *h, const char *quantity, const char *claimed);
void set_computed(const hearing *h, hk_claim *claim, const printed *claimed, acb_srcptr computed);
void add_remark(const hearing *h, hk_claim *claim, const char *format, ...) PRINTF_LIKE(3);

/* Gives the verdict. If a proof is wanted and `unproved` says why there is none, it gives none. */
void pronounce(const hearing *h, hk_claim *claim, hk_verdict verdict, const char *unproved);
void pronounce_agreement(const hearing *h, hk_claim *claim, const printed *claimed, agreement found,
                         const char *unproved);

/* Each of the line's claims, undecided for this reason. */
void leave_line_undecided(hearing *h, size_t first_assertion, const char *why);

/* The branch's equilibrium at a value of the parameter, on the sheet nearest a state. False if it
 * has none there. */
bool point_at_value(const hearing *h, const branch *branch, double value, const double *near,
                    branch_point *point);

/* Why a survey's list of crossings is not proved, or NULL. It is tried only if a proof is wanted.
 */
const char *prove_list(const hearing *h, const survey *survey, bool is_forever);

/* The rightmost root at an equilibrium, or NULL. */
const hk_witness *rightmost_witness(const hearing *h, branch_point point);

void judge_equilibrium(hearing *h);
void judge_hopf(hearing *h);
void judge_stability_claim(hearing *h);

#endif
