#include "cycles/origins.h"

/* Such as the many cycles round the extinction of a population that can invade. */
static bool dips_below_unstable_boundary(const origin *from)
{
    const hk_branch *equilibrium = &from->survey->public;
    if (equilibrium->kind != HK_BOUNDARY || equilibrium->stable_count > 0 || !from->point->q)
        return false;
    for (size_t i = 0; i < from->survey->study->steady->n; i++)
        if (from->point->public.state[i] == 0 && oscillates(from->point, i))
            return true;
    return false;
}

origin_list origins_of(arena *arena, survey_list surveys)
{
    origin_list origins = {0};
    bool has_positive = false;
    FOR_EACH (survey, surveys) {
        has_positive |= (*survey)->public.kind == HK_POSITIVE;
        for (size_t k = 0; k < (*survey)->public.hopf_count; k++)
            PUSH(arena, origins,
                 (origin){*survey, .point = (const hopf_point *)(*survey)->public.hopf[k]});
    }
    FOR_EACH (from, origins)
        if (from->survey->public.kind == HK_OTHER &&
            origins.items[0].survey->public.kind != HK_OTHER)
            from->left_out = "cycles round an equilibrium with a negative state are left out; "
                             "choose it with --near";
        else if (has_positive && dips_below_unstable_boundary(from))
            from->left_out = "cycles that dip below zero round an unstable boundary equilibrium "
                             "are left out; choose it with --near";
    return origins;
}
