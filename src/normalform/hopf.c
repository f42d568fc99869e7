#include "normalform/hopf.h"

static estimate *form_of(const expansion *e, wave first, wave second)
{
    estimate *value = NEW(e->arena, estimate, e->dynamics->n);
    add_form(e, value, 1, 2, (const wave[]){first, second});
    return value;
}

/* cos^2 = (1 + cos 2nx)/2, so the square of mode n drives modes 0 and 2n. */
hopf_form hopf_normal_form(const expansion *e, size_t mode, double omega)
{
    const cplx UNDEFINED = cplx_of(NAN, NAN);
    hopf_form form = {.degeneracy = HK_MULTIPLE_ROOT,
                      .g20 = UNDEFINED,
                      .g11 = UNDEFINED,
                      .g02 = UNDEFINED,
                      .c1 = {UNDEFINED, NAN}};
    form.is_simple = eigenpair_at(e, mode, omega, &form.pair);
    if (!form.is_simple)
        return form;
    wave phi = form.pair.phi, phi_bar = conjugate_wave(e, phi);
    const estimate *b20 = form_of(e, phi, phi), *b11 = form_of(e, phi, phi_bar);
    form.g20 = mode ? 0 : project(e, &form.pair, b20).value;
    form.g11 = mode ? 0 : project(e, &form.pair, b11).value;
    form.g02 = mode ? 0 : project(e, &form.pair, form_of(e, phi_bar, phi_bar)).value;

    estimate *sum = NEW(e->arena, estimate, e->dynamics->n);
    add_form(e, sum, mode ? 0.75 : 1, 3, (const wave[]){phi, phi, phi_bar});
    form.degeneracy = HK_RESONANCE;
    for (size_t part = 0; part < (mode ? 2 : 1); part++) {
        size_t driven = 2 * mode * part;
        double weight = !mode ? 1 : part ? 0.25 : 0.5;
        wave h20, h11;
        if (!solve_in_mode(e, driven, cplx_of(0, 2 * omega), b20, &h20) ||
            is_resonant(e, driven, 0, omega) || !solve_in_mode(e, driven, 0, b11, &h11))
            return form;
        add_form(e, sum, weight, 2, (const wave[]){phi_bar, h20});
        add_form(e, sum, 2 * weight, 2, (const wave[]){phi, h11});
    }
    estimate twice = project(e, &form.pair, sum);
    if (!isfinite(norm1(twice.value) + twice.error)) {
        form.degeneracy = HK_NOT_SMOOTH;
        form.g20 = form.g11 = form.g02 = UNDEFINED;
        return form;
    }
    form.c1 = (estimate){twice.value / 2, 2 * twice.error};
    if (!is_resonant(e, mode, cplx_of(0, 3 * omega), omega))
        form.degeneracy =
            fabs(creal(form.c1.value)) <= form.c1.error ? HK_VANISHING_L1 : HK_NONDEGENERATE;
    return form;
}

void describe_hopf(arena *arena, const steady *steady, branch_point point, hk_hopf *hopf,
                   const cplx **q)
{
    size_t n = steady->n;
    struct arena *scratch = arena_open(arena->job);
    linearisation linear = linearise(scratch, steady, point);
    expansion e = expansion_at(scratch, steady, point, &linear);
    /* A frequency that is no root makes every quantity undefined, as a multiple root must. */
    hopf_form form =
        hopf_normal_form(&e, (size_t)hopf->mode, hopf->multiplicity > 1 ? NAN : hopf->omega);
    if (form.degeneracy != HK_NONDEGENERATE &&
        (hopf->degeneracy == HK_NONDEGENERATE || !form.is_simple))
        hopf->degeneracy = form.degeneracy;
    cplx c1 = form.c1.value, dlambda = form.is_simple ? form.pair.velocity / point.rate[n] : c1;
    double omega = hopf->omega, speed = hopf->degeneracy == HK_TANGENCY ? NAN : creal(dlambda);
    hopf->state = COPY(arena, double, point.u, n);
    hopf->dlambda = public_complex(dlambda);
    hopf->g20 = public_complex(form.g20);
    hopf->g11 = public_complex(form.g11);
    hopf->g02 = public_complex(form.g02);
    hopf->g21 = public_complex(
        2 * c1 - I / omega * (form.g20 * form.g11 - 2 * norm2(form.g11) - norm2(form.g02) / 3));
    hopf->c1 = public_complex(c1);
    hopf->c1_error = form.c1.error;
    hopf->l1 = creal(c1) / omega;
    hopf->mu2 = -creal(c1) / speed;
    hopf->beta2 = 2 * creal(c1);
    hopf->t2 = -(cimag(c1) + hopf->mu2 * cimag(dlambda)) / omega;

    bool is_plain = hopf->degeneracy == HK_NONDEGENERATE;
    double *slopes = NEW(arena, double, n);
    for (size_t i = 0; i < n; i++)
        slopes[i] = is_plain ? 4 * norm2(form.pair.phi.vector[i]) / hopf->mu2 : NAN;
    hopf->amplitude_slope = slopes;
    hopf->period_slope = is_plain ? TWO_PI / omega * hopf->t2 / hopf->mu2 : NAN;
    hopf->criticality = !is_plain       ? HK_DEGENERATE
                        : creal(c1) < 0 ? HK_SUPERCRITICAL
                                        : HK_SUBCRITICAL;
    hopf->cycle_side = is_plain ? sign_of(hopf->mu2) : 0;
    *q = form.is_simple ? COPY(arena, cplx, form.pair.phi.vector, n) : NULL;
    arena_close(scratch);
}

static void multiply(hk_complex *z, cplx factor)
{
    *z = public_complex(private_complex(*z) * factor);
}

void rescale_hopf(hk_hopf *hopf, cplx factor, double time)
{
    double cubic = norm2(factor);
    multiply(&hopf->g20, time * factor);
    multiply(&hopf->g11, time * conj(factor));
    multiply(&hopf->g02, time * conj(factor * factor) / factor);
    multiply(&hopf->g21, time * cubic);
    multiply(&hopf->c1, time * cubic);
    hopf->c1_error *= time * cubic;
    hopf->mu2 *= time * cubic;
    hopf->beta2 *= time * cubic;
    hopf->l1 *= cubic;
    hopf->t2 *= cubic;
}
