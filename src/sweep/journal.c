#include "sweep/journal.h"

#include "base/digits.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#define SIGNATURE "# hopfkit sweep format "

struct journal {
    arena *arena;
    const char *path;
    FILE *file;   /* read through this, and written through its descriptor */
    off_t end;    /* of the last whole row */
    text pending; /* whole rows */
};

static _Noreturn void fail_to(const journal *j, const char *action)
{
    job_fail(j->arena->job, HK_IO_ERROR, "cannot %s %s: %s", action, j->path,
             error_text(j->arena, errno));
}

/* 64-bit FNV-1a. */
static uint64_t fingerprint(const char *text)
{
    uint64_t hash = 0xCBF29CE484222325U;
    for (; *text; text++)
        hash = (hash ^ (unsigned char)*text) * 0x100000001B3U;
    return hash;
}

/* Without its spacing, and without what would start another cell or line in a spreadsheet. */
static void say_option(page *page, const char *key, source_list values)
{
    say(page, "# %s:", key);
    FOR_EACH (value, values) {
        say(page, " ");
        for (const char *c = (*value)->text; *c; c++)
            if ((unsigned char)*c > ' ')
                say(page, "%c", strchr(",;\"", *c) ? ' ' : *c);
    }
    say(page, "\n");
}

static const char *header_of(arena *arena, const request *request, const sweep_plan *plan)
{
    page page = page_new(arena, plan->model, NULL, NULL);
    say(&page, SIGNATURE "1\n# model: %016" PRIx64 "\n", fingerprint(plan->model->source->text));
    say_option(&page, "set", request->given[OPTION_SET]);
    say_option(&page, "near", plan->near ? request->given[OPTION_NEAR] : (source_list){0});
    for (size_t k = 0; k < plan->parameter_count; k++)
        say(&page, "# vary: %s from %s to %s in %zu\n", varied_name(plan, k),
            exact_digits(plan->ranges[k].low).text, exact_digits(plan->ranges[k].high).text,
            plan->size[k]);
    say(&page, "# until: %s\n# tol: %s\n# points: %zu\n",
        exact_digits(plan->model->run.origin + plan->until).text,
        exact_digits(plan->tolerance).text, plan->points);
    write_member_heading(&page, plan);
    return page.text.bytes;
}

static void close_file(void *file)
{
    fclose(file);
}

static void open_file(journal *j)
{
    job *job = j->arena->job;
    struct stat status;
    if (stat(j->path, &status) == 0 && !S_ISREG(status.st_mode))
        job_fail(job, HK_BAD_INPUT,
                 "%s is not a plain file, so a sweep could not resume from it; name a file, or "
                 "stream the rows with --csv",
                 j->path);
    j->file = fopen(j->path, "a+e");
    if (!j->file)
        fail_to(j, "write");
    arena_on_clear(j->arena, close_file, j->file);
    /* Some network file systems have no locks, which is no reason to stop. */
    if (flock(fileno(j->file), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
        job_fail(job, HK_BAD_INPUT,
                 "another sweep is writing %s; wait for it to end, or name another file", j->path);
    if (fseeko(j->file, 0, SEEK_SET) != 0)
        fail_to(j, "read");
}

static _Noreturn void refuse(const journal *j, const char *found, const char *wanted)
{
    job *job = j->arena->job;
    if (!starts_with(found, SIGNATURE))
        job_fail(job, HK_BAD_INPUT,
                 "%s exists and is not the file of a sweep, so it is left alone; name another file",
                 j->path);
    size_t line = 0;
    for (size_t k = 0; found[k] == wanted[k]; k++)
        line = wanted[k] == '\n' ? k + 1 : line;
    if (line == 0)
        job_fail(job, HK_BAD_INPUT,
                 "%s is in a format that this version does not know, so it is left alone; update "
                 "hopfkit, or name another file",
                 j->path);
    if (starts_with(wanted + line, "# model"))
        job_fail(job, HK_BAD_INPUT,
                 "%s is from a different sweep: the model's text is not the same. It is left "
                 "alone; to resume it restore the model, or else name another file",
                 j->path);
    job_fail(job, HK_BAD_INPUT,
             "%s is from a different sweep, so it is left alone; to resume it give the same "
             "options, or else name another file\n  the file has    %.*s\n  this sweep has  %.*s",
             j->path, (int)strcspn(found + line, "\n"), found + line,
             (int)strcspn(wanted + line, "\n"), wanted + line);
}

/* False if the file ends within the header, as an empty one does. */
static bool read_header(const journal *j, const char *header)
{
    size_t size = strlen(header);
    char *found = NEW(j->arena, char, size + 1);
    size_t got = fread(found, 1, size, j->file);
    if (ferror(j->file))
        fail_to(j, "read");
    if (memcmp(found, header, got) != 0)
        refuse(j, found, header);
    return got == size;
}

/* A last line without its end was cut short; a crash may also leave zeros there. */
static bool is_cut_short(FILE *file, off_t start)
{
    int next = fseeko(file, start, SEEK_SET) == 0 ? getc(file) : '\n';
    while (next != EOF && next != '\n')
        next = getc(file);
    return next == EOF;
}

static void read_rows(journal *j, const sweep_plan *plan, member_sink *take, void *data)
{
    size_t room = longest_row(plan, MOST_MAXIMA);
    char *row = NEW(j->arena, char, room);
    member_draft draft = member_draft_new(j->arena, plan, MOST_MAXIMA);
    for (size_t index = 0; fgets(row, (int)room, j->file); index++) {
        if (index >= plan->count || !read_member_row(plan, index, row, &draft)) {
            if (index < plan->count && is_cut_short(j->file, j->end))
                break;
            job_fail(j->arena->job, HK_BAD_INPUT,
                     "%s is damaged in row %zu below its heading, so it is left alone; delete that "
                     "row and all after it to resume, or name another file",
                     j->path, index + 1);
        }
        j->end += (off_t)strlen(row);
        take(data, &draft.public, row);
        job_tick(j->arena->job, 30 * (double)strlen(row));
    }
    if (ferror(j->file))
        fail_to(j, "read");
}

journal *journal_open(arena *arena, const request *request, const sweep_plan *plan,
                      member_sink *take, void *data)
{
    journal *j = NEW(arena, journal, 1);
    *j = (journal){arena, path_option(request, OPTION_OUTPUT), NULL, 0, text_new(arena)};
    const char *header = header_of(arena, request, plan);
    open_file(j);
    if (read_header(j, header)) {
        j->end = (off_t)strlen(header);
        read_rows(j, plan, take, data);
    } else {
        text_put(&j->pending, header);
    }
    if (lseek(fileno(j->file), 0, SEEK_END) > j->end && ftruncate(fileno(j->file), j->end) != 0)
        fail_to(j, "write");
    journal_flush(j, false);
    return j;
}

void journal_append(journal *j, const char *row)
{
    enum { MUCH = 1 << 16 };
    text_put(&j->pending, row);
    if (j->pending.size > MUCH)
        journal_flush(j, false);
}

/* Of what a full disk did take, the whole rows stay. */
static _Noreturn void fail_after(const journal *j, size_t written)
{
    int cause = errno;
    while (written > 0 && j->pending.bytes[written - 1] != '\n')
        written--;
    bool is_whole = ftruncate(fileno(j->file), j->end + (off_t)written) == 0;
    job_fail(j->arena->job, HK_IO_ERROR,
             "cannot write %s: %s; its %srows are kept, so mend that and run the same command to "
             "resume",
             j->path, error_text(j->arena, cause), is_whole ? "" : "whole ");
}

void journal_flush(journal *j, bool is_final)
{
    for (size_t done = 0; done < j->pending.size;) {
        ssize_t written = write(fileno(j->file), j->pending.bytes + done, j->pending.size - done);
        if (written < 0 && errno != EINTR)
            fail_after(j, done);
        done += written > 0 ? (size_t)written : 0;
    }
    j->end += (off_t)j->pending.size;
    text_clear(&j->pending);
    if (is_final && fsync(fileno(j->file)) != 0 && errno != EINVAL)
        fail_to(j, "write");
}
