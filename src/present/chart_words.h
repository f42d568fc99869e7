/* How a chart is put into words. */
#ifndef HOPFKIT_CHART_WORDS_H
#define HOPFKIT_CHART_WORDS_H

#include <hopfkit/chart.h>

static inline const char *curve_word(hk_curve_kind kind)
{
    return (const char *[]){"hopf", "fold", "branch", "turing"}[kind];
}

static inline const char *special_word(hk_special_kind kind)
{
    return (const char *[]){"double-hopf", "generalized-hopf", "bogdanov-takens", "zero-hopf",
                            "cusp",        "turing-hopf"}[kind];
}

static inline const char *special_title(hk_special_kind kind)
{
    return (const char *[]){"double Hopf", "generalized Hopf", "Bogdanov-Takens", "zero-Hopf",
                            "cusp",        "Turing-Hopf"}[kind];
}

static inline double stable_share(const hk_stability_chart *chart)
{
    double share = 0;
    for (size_t k = 0; k < chart->region_count; k++)
        share += chart->regions[k]->stability == HK_STABLE ? chart->regions[k]->share : 0;
    return share;
}

#endif
