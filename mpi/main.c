/* hopfkit-mpi: a sweep shared among the processes of an MPI job. Process 0 is the ordinary command.
 * It sends the model and options to the others, which therefore need no files, and they send it
 * rows. MPI's own default is to end the job on any failure of its calls, so none is checked. */
#include "run.h"
#include "sweep/team.h"

#include <mpi.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { EXIT_BAD_INPUT = 2, EXIT_UNDECIDED = 3 };

/* Every so many rows a sender waits for the leader, which would otherwise hoard them without limit.
 */
enum { ROWS_AHEAD = 1024 };

typedef struct {
    team team;
    bool has_begun;
    size_t rows_sent;
} mpi_team;

/* What precedes the orders. Their size is 0 if the leader has ended without any. */
typedef struct {
    uint64_t size, first;
} announcement;

static void announce(announcement *news)
{
    MPI_Bcast(news, 2, MPI_UINT64_T, 0, MPI_COMM_WORLD);
}

static void put_string(text *orders, const char *string)
{
    text_append(orders, string, strlen(string) + 1);
}

/* The orders are strings: the model's name and text, then each option's name and value. */
static void begin(team *team, const request *request)
{
    text orders = text_new(arena_open(request->job));
    put_string(&orders, request->model->source->name);
    put_string(&orders, request->model->source->text);
    for (const given_option *given = request->options->first; given; given = given->next)
        if (given->option != OPTION_OUTPUT && given->option != OPTION_FIGURE) {
            put_string(&orders, option_name(given->option));
            put_string(&orders, given->value);
        }
    ((mpi_team *)team)->has_begun = true;
    announce(&(announcement){orders.size, team->first});
    MPI_Bcast(orders.bytes, (int)orders.size, MPI_CHAR, 0, MPI_COMM_WORLD);
    arena_close(orders.arena);
}

static void send_row(team *team, const char *row)
{
    bool waits = ++((mpi_team *)team)->rows_sent % ROWS_AHEAD == 0;
    (waits ? MPI_Ssend : MPI_Send)(row, (int)strlen(row) + 1, MPI_CHAR, 0, 0, MPI_COMM_WORLD);
}

static void receive_row(__attribute__((unused)) team *team, size_t rank, char *row, size_t room)
{
    MPI_Recv(row, (int)room, MPI_CHAR, (int)rank, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
}

static int lead(mpi_team *all, int argc, char **argv, hk_options *options)
{
    int status = EXIT_BAD_INPUT;
    if (argc > 1 && argv[1][0] != '-' && strcmp(argv[1], "sweep") != 0)
        fputs("hopfkit-mpi only runs `sweep`; use hopfkit for the other commands\n", stderr);
    else
        status = run_command_line(argc, argv, options);
    if (!all->has_begun)
        announce(&(announcement){0, 0});
    else if (!all->team.is_finished)
        MPI_Abort(MPI_COMM_WORLD, status); /* the others may be deep in a member */
    return status;
}

/* A sweep's rows go to the leader, so there is nothing to write here. */
static hk_status obey(const char *orders, size_t size, hk_options *options, hk_error *error)
{
    const char *text = orders + strlen(orders) + 1;
    hk_model *model = NULL;
    hk_result *result = NULL;
    hk_status status = hk_model_parse(text, strlen(text), orders, &model, error);
    for (const char *name = text + strlen(text) + 1; name < orders + size && status == HK_OK;) {
        const char *value = name + strlen(name) + 1;
        status = hk_options_add(options, name, value, error);
        name = value + strlen(value) + 1;
    }
    if (status == HK_OK)
        status = hk_sweep(model, options, &result, error);
    hk_result_free(result);
    hk_model_free(model);
    return status;
}

static void follow(team *team, hk_options *options)
{
    announcement news = {0, 0};
    announce(&news);
    if (news.size == 0)
        return;
    team->first = news.first;
    stop_blas_threads();
    hk_error error = {"out of memory"};
    char *orders = malloc(news.size);
    if (orders)
        MPI_Bcast(orders, (int)news.size, MPI_CHAR, 0, MPI_COMM_WORLD);
    if (!orders || obey(orders, news.size, options, &error) != HK_OK) {
        fprintf(stderr, "process %zu: %s\n", team->rank, error.message);
        MPI_Abort(MPI_COMM_WORLD, EXIT_UNDECIDED);
    }
    free(orders);
}

int main(int argc, char **argv)
{
    int provided = 0, rank = 0, size = 0, status = 0;
    MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &provided);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &size);
    mpi_team all = {.team = {.rank = (size_t)rank,
                             .size = (size_t)size,
                             .begin = begin,
                             .send = send_row,
                             .receive = receive_row}};
    hk_options *options = hk_options_new();
    if (!options) {
        fputs("out of memory\n", stderr);
        return MPI_Abort(MPI_COMM_WORLD, EXIT_UNDECIDED);
    }
    options->team = &all.team;
    if (rank == 0)
        status = lead(&all, argc, argv, options);
    else
        follow(&all.team, options);
    hk_options_free(options);
    MPI_Finalize();
    return status;
}
