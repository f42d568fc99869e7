/* A quantity of a Hopf point, in each of the scalings that authors use. */
#ifndef HOPFKIT_READINGS_H
#define HOPFKIT_READINGS_H

#include "certify/hopf.h"
#include "claims/hearing.h"

/* What is not proved comes from floating point, with its estimated error. */
typedef struct {
    const hk_hopf *point;
    hopf_balls balls;
    hopf_proof proof;
    const char *unproved;
} hopf_facts;

hopf_facts facts_of(const hearing *h, const hk_hopf *point, bool tries_proof);

/* Why the quantity's balls are not rigorous, or NULL. */
const char *unproved_quantity(const hopf_facts *facts, quantity quantity);

typedef struct {
    acb_srcptr value;
    const char *scaling; /* NULL if none matters */
} reading;
typedef LIST(reading) reading_list;

/* Of the part that is claimed. The first is in our own scaling. */
reading_list readings_of(const hearing *h, const hopf_facts *facts, const assertion *claimed);

#endif
