#include "harness.h"

#include "claims/read.h"

#include <string.h>

static void read_claims(job *job, void *data)
{
    static const char DDE[] =
        "domain x in [0, l*pi] neumann\nu' = d*laplace(u) - a*v(t - tau1)\n"
        "v' = g(N) - v\nN = u + v, g(w) = w/l\nl = 3, d = 1, a = 2, tau = 1, tau1 = tau";
    static const char ODE[] =
        "u'=-a*delay(v,tau1)\nV'=sum(1,l)of(u)-v\npar l=3,a=2,tau=1\n!tau1=tau";
    const fuzz_input *input = data;
    arena *arena = arena_open(job);
    /* Both models bear the input's name, as a `with` may make a line of theirs fail. */
    bool is_xpp = input->size % 4 == 0;
    const char *text = is_xpp ? ODE : DDE,
               *name = formatted(arena, "%s%s", input->name, is_xpp ? ".ode" : "");
    source_list settings = {0};
    PUSH(arena, settings, source_of_option(arena, "set", "a=3"));
    model *base = model_read(arena, source_decode(arena, name, text, strlen(text)), settings);
    statement_list claims =
        claims_read(base, settings, source_decode(arena, input->name, input->bytes, input->size));
    FOR_EACH (claim, claims) {
        check_utf8(claim->written);
        FOR_EACH (assertion, claim->assertions) {
            check_utf8(assertion->name);
            check_utf8(assertion->number.written);
        }
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    return fuzz(read_claims, "m.claims", bytes, size);
}
