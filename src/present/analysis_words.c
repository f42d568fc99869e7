#include "present/analysis_words.h"

const char *criticality_word(hk_criticality criticality)
{
    static const char *const WORDS[] = {"supercritical", "subcritical", "degenerate"};
    return WORDS[criticality];
}

const char *degeneracy_word(hk_degeneracy degeneracy)
{
    static const char *const WORDS[] = {NULL,       "vanishing-l1", "resonance", "multiple-root",
                                        "tangency", "not-smooth"};
    return WORDS[degeneracy];
}

const char *direction_word(int direction)
{
    return direction > 0 ? "rightwards" : direction < 0 ? "leftwards" : "touching";
}

const char *side_word(int side)
{
    return side > 0 ? "above" : side < 0 ? "below" : NULL;
}

const char *steady_word(hk_steady_kind kind)
{
    static const char *const WORDS[] = {"fold", "branch", "turing"};
    return WORDS[kind];
}

const char *steady_title(hk_steady_kind kind)
{
    static const char *const TITLES[] = {"fold", "branch point", "Turing point"};
    return TITLES[kind];
}

const char *cycle_phrase(arena *arena, const hk_hopf *hopf)
{
    static const char *const CAUSES[] = {NULL,
                                         "Re c1 is zero within its error",
                                         "in resonance with another root",
                                         "a multiple root",
                                         "the roots arrive with zero speed",
                                         "the equations are not smooth here"};
    if (hopf->degeneracy != HK_NONDEGENERATE)
        return CAUSES[hopf->degeneracy];
    if (hopf->cycle == HK_UNKNOWN)
        return formatted(arena, "cycle %s, of undecided stability", side_word(hopf->cycle_side));
    return formatted(arena, "%s cycle %s", hopf->cycle == HK_STABLE ? "stable" : "unstable",
                     side_word(hopf->cycle_side));
}

int digits_for(const hk_branch *branch)
{
    int digits = 6;
    for (size_t k = 0; k < branch->stretch_count; k++) {
        hk_interval range = branch->stretches[k]->range;
        while (digits < 15 && range.high - range.low < 20 * fabs(range.high) * pow(10, -digits))
            digits++;
    }
    return digits;
}

static bool is_special(const hk_branch *branch, double value)
{
    for (size_t k = 0; k < branch->hopf_count; k++)
        if (branch->hopf[k]->value == value)
            return true;
    for (size_t k = 0; k < branch->steady_count; k++)
        if (branch->steady[k]->value == value)
            return true;
    return value != branch->range.low && value != branch->range.high;
}

/* "[0, 3.82289) and (9.58668, 14.264)", open where stability is lost. */
static const char *stable_intervals_phrase(arena *arena, const hk_branch *branch)
{
    enum { MOST_SHOWN = 12 };
    text list = text_new(arena);
    int digits = digits_for(branch);
    for (size_t k = 0; k < branch->stable_count && k < MOST_SHOWN; k++) {
        hk_interval stable = branch->stable_intervals[k];
        text_printf(&list, "%s%c%.*g, %.*g%c",
                    k == 0                          ? ""
                    : k + 1 == branch->stable_count ? " and "
                                                    : ", ",
                    is_special(branch, stable.low) ? '(' : '[', digits, stable.low, digits,
                    stable.high, is_special(branch, stable.high) ? ')' : ']');
    }
    if (branch->stable_count > MOST_SHOWN)
        text_printf(&list, " and %zu more intervals", branch->stable_count - MOST_SHOWN);
    return list.bytes;
}

const char *conclusion_of(arena *arena, const hk_branch *branch, const char *name)
{
    if (branch->always_stable)
        return formatted(arena, "Stable for every %s", name);
    hk_interval extent = {INFINITY, -INFINITY};
    bool has[HK_UNKNOWN + 1] = {false};
    for (size_t k = 0; k < branch->stretch_count; k++) {
        const hk_stretch *stretch = branch->stretches[k];
        extent = (hk_interval){lesser(extent.low, stretch->range.low),
                               larger(extent.high, stretch->range.high)};
        has[stretch->stability] = true;
    }
    const char *range = formatted(arena, "[%.6g, %.6g]", branch->range.low, branch->range.high);
    if (branch->stretch_count == 0)
        return formatted(arena,
                         branch->undecided ? "Undecided for %s in %s" : "Does not reach %s in %s",
                         name, range);
    bool is_whole = extent.low == branch->range.low && extent.high == branch->range.high;
    const char *part = formatted(arena, "[%.6g, %.6g]%s", extent.low, extent.high,
                                 is_whole ? "" : ", where the branch exists");
    hk_interval first = has[HK_STABLE] ? branch->stable_intervals[0] : (hk_interval){NAN, NAN};
    if (first.low == extent.low && first.high == extent.high)
        return formatted(arena, "Stable%s for all %s in %s",
                         has[HK_UNSTABLE] ? ", on one sheet or another," : "", name, part);
    if (has[HK_STABLE])
        return formatted(arena, "Stable for %s in %s; %s elsewhere in %s", name,
                         stable_intervals_phrase(arena, branch),
                         has[HK_MARGINAL] || has[HK_UNKNOWN] ? "not shown to be so" : "unstable",
                         part);
    if (has[HK_UNKNOWN])
        return formatted(arena, "Not shown to be stable for any %s in %s", name, part);
    if (has[HK_MARGINAL])
        return formatted(
            arena, "%s: a root stays on the axis, so the linearisation cannot decide, for %s in %s",
            has[HK_UNSTABLE] ? "Unstable, or else marginal" : "Marginal", name, part);
    return formatted(arena, "Unstable for all %s in %s", name, part);
}
