/* The five papers' models, against values recomputed in 40-digit arithmetic. */
#include "support/papers.h"

TEST(first_hopf_points_match)
{
    for (size_t i = 0; i < LENGTH(PAPERS); i++) {
        const hk_branch *branch = first_branch(PAPERS[i].model, "");
        assert_int_equal(branch->hopf_count, PAPERS[i].count);
        const hk_hopf *hopf = branch->hopf[0];
        assert_close(hopf->value, PAPERS[i].value, 1e-12);
        assert_close(hopf->omega, PAPERS[i].omega, 1e-12);
        assert_close(private_complex(hopf->dlambda), PAPERS[i].dlambda, 1e-11);
        assert_close(private_complex(hopf->c1), PAPERS[i].c1, 1e-11);
        assert_true(cabs(private_complex(hopf->c1) - PAPERS[i].c1) <= hopf->c1_error);
        assert_int_equal(hopf->cycle, creal(PAPERS[i].c1) < 0 ? HK_STABLE : HK_UNSTABLE);
        assert_true(branch->stable_intervals[0].low == 0 &&
                    branch->stable_intervals[0].high == hopf->value);
    }
}

TEST(stability_switches_and_close_crossings_are_found)
{
    const hk_branch *branch = first_branch("@migration-predator-prey", "");
    assert_int_equal(branch->stable_count, 2);
    assert_close(branch->stable_intervals[1].low, 9.586679734023146, 1e-12);
    assert_close(branch->stable_intervals[1].high, 14.263961228024526, 1e-12);
    assert_close(branch->hopf[3]->value, 24.70503146701903, 1e-12);
    assert_close(branch->hopf[4]->value, 24.710959793711467, 1e-12);
    assert_int_equal(branch->hopf[4]->direction, -1);
    assert_int_equal(branch->hopf[1]->cycle, HK_STABLE);
    assert_int_equal(branch->hopf[3]->cycle, HK_UNSTABLE);
    assert_false(branch->always_stable);
    assert_true(first_branch("@migration-predator-prey", "--set a=10,b=0.1,d=2")->always_stable);
}

TEST(higher_modes_have_their_normal_forms)
{
    const hk_hopf *hopf = first_branch("@diffusive-epidemic", "")->hopf[2];
    assert_int_equal(hopf->mode, 2);
    assert_close(private_complex(hopf->c1), -0.00434463770451905 - 0.001829161860932422 * I, 1e-11);
    hopf = first_branch("@diffusive-epidemic", "--set d2=0")->hopf[4];
    assert_int_equal(hopf->mode, 4);
    assert_close(hopf->value, 3.327258553072597, 1e-12);
    assert_close(hopf->l1, -0.004546358984701468, 1e-11);
}

TEST(the_equilibrium_moves_with_an_ordinary_parameter)
{
    const hk_hopf *hopf =
        first_branch("@habitat-complexity", "--vary c=0.1:0.998 --set tau=1.2")->hopf[0];
    assert_close(hopf->value, 0.9071584530397655, 1e-12);
    assert_close(hopf->state[0], 38.08733509550777, 1e-11);
    assert_close(private_complex(hopf->dlambda), -0.1894360102193043 - 0.09040582768814398 * I,
                 1e-9);
    assert_close(hopf->period_slope, 4.1780138057086535, 1e-9);
}

TEST(papers_scalings_are_offered)
{
    const hk_hopf *hopf = first_branch("@diseased-predator", "--unit X --rescale-time")->hopf[0];
    assert_close(private_complex(hopf->g20), 0.34498335030659644 - 0.1782349096190715 * I, 1e-11);
    assert_close(private_complex(hopf->g11), 0.05983377818352097 + 0.1380778439317265 * I, 1e-11);
    assert_close(private_complex(hopf->g02), -0.4339337702978082 - 0.05821525093401073 * I, 1e-11);
    assert_close(private_complex(hopf->g21), -0.1859270220634866 + 0.07802277424424685 * I, 1e-11);
    assert_close(hopf->mu2, 0.541137030377202, 1e-11);
    assert_close(hopf->t2, 0.12611822978221854, 1e-11);
    assert_close(hopf->amplitude_slope[1], 1.6388943946061143, 1e-11);
    hopf = first_branch("@diseased-predator", "--unit S")->hopf[0];
    assert_close(hopf->mu2, 4 / 1.6388943946061143, 1e-11);
}

RUN_TESTS(CASE(first_hopf_points_match), CASE(stability_switches_and_close_crossings_are_found),
          CASE(higher_modes_have_their_normal_forms),
          CASE(the_equilibrium_moves_with_an_ordinary_parameter), CASE(papers_scalings_are_offered))
