/* The command `roots`. */
#include "analyze/analyze.h"
#include "spectrum/modes.h"

enum { USUAL_ROOT_COUNT = 10, MOST_ROOTS = 10000 };

static void list_roots(const request *request, const linearisation *linear, size_t wanted,
                       hk_spectrum *spectrum)
{
    arena *kept = request->kept;
    const char *shortfall = NULL;
    modal_root_list found = rightmost_of_all_modes(kept, linear, (long)wanted, &shortfall);
    LIST(const hk_root *) roots = {0};
    FOR_EACH (next, found)
        for (long copy = 0; copy < next->root.multiplicity && roots.count < wanted; copy++)
            for (int half = 0; half <= (cimag(next->root.value) != 0); half++) {
                cplx value = half ? conj(next->root.value) : next->root.value;
                hk_root root = {public_complex(value), (int)next->mode, next->root.error};
                PUSH(kept, roots, COPY(kept, hk_root, &root, 1));
            }
    spectrum->roots = roots.items;
    spectrum->root_count = roots.count;
    if (shortfall && roots.count == 0 && !spectrum->undecided)
        spectrum->undecided = shortfall;
    else if (shortfall)
        add_note(request, "%s", shortfall);
}

static const hk_spectrum *spectrum_at(const study *study, equilibrium e, size_t wanted)
{
    const request *request = study->request;
    size_t n = study->steady->n;
    linearisation linear =
        linearise(study->arena, study->steady, (branch_point){e.u, NULL, e.errors});
    verdict verdict = judge_stability(request->job, &linear);
    hk_spectrum *spectrum = NEW(request->kept, hk_spectrum, 1);
    *spectrum = (hk_spectrum){.state = COPY(request->kept, double, e.u, n),
                              .kind = kind_of_state(n, e.u),
                              .stability = verdict.stability,
                              .unstable = verdict.count.unstable,
                              .on_axis = verdict.count.on_axis,
                              .undecided = e.is_in_continuum ? NOT_ISOLATED : verdict.undecided};
    if (!linear.flaw)
        list_roots(request, &linear, wanted, spectrum);
    flag_undecided(request, e.u, spectrum->undecided);
    return spectrum;
}

static const void *roots(request *request)
{
    size_t wanted = whole_option(request, OPTION_COUNT, 1, MOST_ROOTS, USUAL_ROOT_COUNT);

    const study *study = study_new(arena_open(request->job), request, NULL, 0);
    equilibrium_list equilibria = present_equilibria(study);
    if (wants_figure(request) && equilibria.count > MOST_DRAWN_SPECTRA)
        add_note(request,
                 "the figure shows the first %d equilibria only; choose another with --near",
                 MOST_DRAWN_SPECTRA);
    const hk_spectrum **spectra = NEW(request->kept, const hk_spectrum *, equilibria.count);
    for (size_t k = 0; k < equilibria.count; k++)
        spectra[k] = spectrum_at(study, equilibria.items[k], wanted);
    hk_spectra view = {equilibria.count, spectra};
    return COPY(request->kept, hk_spectra, &view, 1);
}

hk_status hk_roots(const hk_model *model, const hk_options *options, hk_result **result,
                   hk_error *error)
{
    return run_command(COMMAND_ROOTS, roots, model, options, result, error);
}

const hk_spectra *hk_result_spectra(const hk_result *result)
{
    return view_of(result, COMMAND_ROOTS);
}
