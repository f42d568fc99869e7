/* Prints the delay at which Hutchinson's equation loses stability, which is pi/2. */
#include <hopfkit/hopfkit.h>
#include <stdio.h>

int main(void)
{
    static const char TEXT[] = "x' = x (1 - x(t - tau))\ntau = 1";
    hk_model *model = NULL;
    hk_result *result = NULL;
    hk_error error;
    hk_status status = hk_model_parse(TEXT, sizeof TEXT - 1, "hutchinson", &model, &error);
    if (status == HK_OK)
        status = hk_analyze(model, NULL, &result, &error);
    if (status == HK_OK)
        printf("%.8f\n", hk_result_analysis(result)->branches[0]->hopf[0]->value);
    else
        fprintf(stderr, "%s\n", error.message);
    hk_result_free(result);
    hk_model_free(model);
    return status != HK_OK;
}
