# Prints "job seconds error" for deSolve, the best of five runs. The models are compiled, which is its
# fastest way; the second is by second differences on 201 points, with a banded Jacobian.
library(deSolve)
setwd(tempdir())
writeLines(con = "models.c", "
#include <R_ext/Rdynload.h>
#include <math.h>

enum { POINTS = 201 };
static void (*recall)(double time, int *states, int count, double *values);
static int agents[POINTS], hosts[POINTS];

void prepare(void)
{
    recall = (void (*)(double, int *, int, double *))R_GetCCallable(\"deSolve\", \"lagvalue\");
    for (int j = 0; j < POINTS; j++)
        agents[j] = 2 * j, hosts[j] = 2 * j + 1;
}

void blood(int *size, double *t, double *x, double *slope, double *extra, int *sizes)
{
    double lagged = 0.5;
    if (*t > 1)
        recall(*t - 1, agents, 1, &lagged);
    double fifth = lagged * (lagged * lagged) * (lagged * lagged);
    *slope = 2 * lagged / (1 + fifth * fifth) - *x;
}

void epidemic(int *size, double *t, double *y, double *slope, double *extra, int *sizes)
{
    const double h = 3 * M_PI / (POINTS - 1), delay[2] = {0.15115, 0.6};
    const double mean[2] = {14, 0.3}, wave[2] = {10, 0.3};
    double lagged[2][POINTS];
    for (int s = 0; s < 2; s++)
        if (*t > delay[s])
            recall(*t - delay[s], s ? hosts : agents, POINTS, lagged[s]);
        else
            for (int j = 0; j < POINTS; j++)
                lagged[s][j] = mean[s] + wave[s] * cos(j * h);
    for (int k = 0; k < 2 * POINTS; k++) {
        double before = y[k < 2 ? k + 2 : k - 2], after = y[k < 2 * POINTS - 2 ? k + 2 : k - 2];
        double u = lagged[0][k / 2], v = lagged[1][k / 2];
        slope[k] = (before + after - 2 * y[k]) * (1 / (h * h)) - 0.8 * y[k] +
                   (k % 2 ? 0.1 * u * (1 - u / 20) : 40 * v);
    }
}")
if (system2("R", "CMD SHLIB models.c", stdout = FALSE) != 0) stop("the models do not compile")
dyn.load(paste0("models", .Platform$dynlib.ext))
invisible(.C("prepare"))

report <- function(job, exact, ...) {
  best <- Inf
  for (round in 1:5) {
    begun <- Sys.time()
    rows <- dede(..., parms = NULL, dllname = "models", initfunc = NULL, maxsteps = 1e8)
    best <- min(best, as.numeric(Sys.time() - begun, units = "secs"))
  }
  error <- abs(rows[nrow(rows), 2] - exact)
  if (!(error < 1e-3)) stop(job, " is wrong")
  cat(job, best, error, "\n")
}

report("simulate", 1.152948, y = 0.5, times = 0:100 * 100, func = "blood", rtol = 1e-8, atol = 1e-8)
shape <- rep(cos(0:200 * 3 * pi / 200), each = 2)
report("simulate-diffusion", 17.12942336, y = c(14, 0.3) + c(10, 0.3) * shape, times = 0:10 * 10,
       func = "epidemic", rtol = 1e-7, atol = 1e-7, jactype = "bandint", bandup = 2, banddown = 2,
       control = list(mxhist = 2000))
