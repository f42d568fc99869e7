#include "equilibria/faces.h"

#include <string.h>

enum {
    MOST_FOR_ALL_SIGNS = 3,
    MOST_FOR_ALL_FACES = 10,
    FACES_OF_LARGE_MODELS = 56,
    MIXED_ORTHANTS = 12
};

static void add_pattern(arena *arena, size_t n, vector_list *patterns, const double *pattern)
{
    for (size_t k = 0; k < patterns->count; k++) {
        size_t i = 0;
        while (i < n && patterns->items[k][i] == pattern[i])
            i++;
        if (i == n)
            return;
    }
    PUSH(arena, *patterns, COPY(arena, double, pattern, n + MOST_FREE));
}

/* Makes positive every zero state that the positive ones drive off zero. */
static void close_face(steady *steady, double *pattern, bool *vanishes)
{
    for (bool grew = true; grew && vanishing_equations(steady, pattern, vanishes) != NOT_FOUND;) {
        grew = false;
        for (size_t i = 0; i < steady->n; i++)
            if (pattern[i] == 0 && !vanishes[i]) {
                pattern[i] = 1;
                grew = true;
            }
    }
}

/* Every invariant face is reached from the origin by adding one state at a time and closing. */
static bool add_invariant_faces(arena *arena, steady *steady, vector_list *patterns,
                                double *pattern, bool *vanishes)
{
    size_t n = steady->n, most = n <= MOST_FOR_ALL_FACES ? SIZE_MAX : FACES_OF_LARGE_MODELS;
    memset(pattern, 0, n * sizeof *pattern);
    close_face(steady, pattern, vanishes);
    add_pattern(arena, n, patterns, pattern);
    for (size_t k = 1; k < patterns->count; k++)
        for (size_t i = 0; i < n; i++) {
            if (patterns->items[k][i] != 0)
                continue;
            if (patterns->count >= most)
                return false;
            memcpy(pattern, patterns->items[k], n * sizeof *pattern);
            pattern[i] = 1;
            close_face(steady, pattern, vanishes);
            add_pattern(arena, n, patterns, pattern);
        }
    return true;
}

/* A face can hold an equilibrium if no more equations are left there than states. */
static void add_all_signs(arena *arena, steady *steady, vector_list *patterns, double *pattern,
                          bool *vanishes)
{
    size_t n = steady->n, total = 1;
    for (size_t i = 0; i < n; i++)
        total *= 3;
    for (size_t code = 0; code < total; code++) {
        size_t zeros = 0;
        for (size_t i = 0, rest = code; i < n; i++, rest /= 3) {
            pattern[i] = (double)(rest % 3) - 1;
            zeros += pattern[i] == 0;
        }
        size_t vanishing = vanishing_equations(steady, pattern, vanishes);
        if (vanishing != NOT_FOUND && vanishing >= zeros)
            add_pattern(arena, n, patterns, pattern);
    }
}

vector_list sign_patterns(arena *arena, steady *steady, const double *parameters, bool *is_complete)
{
    size_t n = steady->n;
    double *pattern = NEW(arena, double, n + MOST_FREE);
    bool *vanishes = NEW(arena, bool, n);
    memcpy(pattern + n, parameters, MOST_FREE * sizeof *pattern);
    vector_list patterns = {0};
    for (size_t i = 0; i < n; i++)
        pattern[i] = 1;
    add_pattern(arena, n, &patterns, pattern);
    *is_complete = add_invariant_faces(arena, steady, &patterns, pattern, vanishes);
    if (n <= MOST_FOR_ALL_SIGNS) {
        add_all_signs(arena, steady, &patterns, pattern, vanishes);
        return patterns;
    }
    uint64_t seed = 4;
    for (size_t k = 0; k <= MIXED_ORTHANTS; k++) {
        for (size_t i = 0; i < n; i++)
            pattern[i] = k == 0 || random_uniform(&seed) < 0.4 ? -1 : 1;
        add_pattern(arena, n, &patterns, pattern);
    }
    return patterns;
}
