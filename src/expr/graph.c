#include "expr/graph.h"

#include "base/numbers.h"
#include "base/text.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_NODES = 5000000 };
static const expr EMPTY = UINT32_MAX;

static size_t hash_of(node n)
{
    uint64_t bits = 0;
    memcpy(&bits, &n.value, sizeof bits);
    for (const char *digit = n.digits; digit && *digit; digit++)
        bits = 31 * bits + (unsigned char)*digit;
    bits = (bits ^ bits >> 32 ^ n.op) * 0x9E3779B97F4A7C15U;
    bits = (bits ^ n.a ^ (uint64_t)n.b << 32) * 0xBF58476D1CE4E5B9U;
    return (size_t)(bits ^ bits >> 31);
}

static bool same_node(node x, node y)
{
    if (x.op != y.op || x.a != y.a || x.b != y.b || x.value != y.value)
        return false;
    return x.digits && y.digits ? strcmp(x.digits, y.digits) == 0 : x.digits == y.digits;
}

static expr *slot_for(const graph *graph, node wanted)
{
    size_t mask = graph->table_size - 1, at = hash_of(wanted) & mask;
    while (graph->table[at] != EMPTY && !same_node(graph_node(graph, graph->table[at]), wanted))
        at = (at + 1) & mask;
    return &graph->table[at];
}

static void resize_table(graph *graph, size_t size)
{
    graph->table_size = size;
    graph->table = memset(NEW(graph->arena, expr, size), 0xFF, size * sizeof(expr));
    for (expr e = 0; e < graph->nodes.count; e++)
        *slot_for(graph, graph_node(graph, e)) = e;
}

static expr intern(graph *graph, node wanted)
{
    if (2 * graph->nodes.count >= graph->table_size)
        resize_table(graph, 4 * graph->table_size);
    expr *slot = slot_for(graph, wanted);
    if (*slot != EMPTY)
        return *slot;
    if (graph->nodes.count == MOST_NODES)
        job_fail(graph->arena->job, HK_BAD_INPUT,
                 "the model and its derivatives need more than %d operations; simplify it",
                 MOST_NODES);
    if (wanted.digits)
        wanted.digits = substring(graph->arena, wanted.digits, strlen(wanted.digits));
    *slot = (expr)graph->nodes.count;
    PUSH(graph->arena, graph->nodes, wanted);
    return *slot;
}

graph *graph_new(arena *arena)
{
    graph *made = NEW(arena, graph, 1);
    made->arena = arena;
    resize_table(made, 256);
    for (int value = ZERO; value <= TWO; value++)
        expr_number(made, value);
    return made;
}

expr expr_number(graph *graph, double value)
{
    return intern(graph, (node){.op = OP_CONSTANT, .value = value + 0.0}); /* never -0 */
}

expr expr_decimal(graph *graph, const char *digits)
{
    /* With so few digits, a decimal that rounds to a small multiple of 1/16 is that multiple. */
    double value = strtod(digits, NULL);
    bool exact = strlen(digits) <= 12 && fabs(value) < 1e9 && 16 * value == rint(16 * value) &&
                 (value != 0 || !strpbrk(digits, "123456789"));
    return intern(graph, (node){OP_CONSTANT, .value = value, .digits = exact ? NULL : digits});
}

expr expr_pi(graph *graph)
{
    return intern(graph, (node){.op = OP_CONSTANT, .value = PI, .digits = "pi"});
}

expr expr_leaf(graph *graph, operation op, size_t a, size_t b)
{
    unsigned uses = 1U << op | (op == OP_STATE && b == 0 ? USES_PRESENT : 0);
    return intern(graph, (node){.op = op, .a = (uint32_t)a, .b = (uint32_t)b, .uses = uses});
}

double operation_value(operation op, double a, double b)
{
    static double (*const FUNCTIONS[])(double) = {
        [OP_ABS] = fabs,    [OP_SQRT] = sqrt,   [OP_EXP] = exp,     [OP_LOG] = log,
        [OP_LOG10] = log10, [OP_SIN] = sin,     [OP_COS] = cos,     [OP_TAN] = tan,
        [OP_ASIN] = asin,   [OP_ACOS] = acos,   [OP_ATAN] = atan,   [OP_SINH] = sinh,
        [OP_COSH] = cosh,   [OP_TANH] = tanh,   [OP_ASINH] = asinh, [OP_ACOSH] = acosh,
        [OP_ATANH] = atanh, [OP_FLOOR] = floor, [OP_ERF] = erf,     [OP_ERFC] = erfc};
    switch (op) {
    case OP_ADD:
        return a + b;
    case OP_SUBTRACT:
        return a - b;
    case OP_MULTIPLY:
        return a * b;
    case OP_DIVIDE:
        return a / b;
    case OP_POWER:
        return pow(a, b);
    case OP_MIN:
        return isnan(b) ? b : lesser(a, b);
    case OP_MAX:
        return isnan(b) ? b : larger(a, b);
    case OP_SCALE:
        return a == 0 || b == 0 ? 0 : a * b;
    case OP_NEGATE:
        return -a;
    case OP_HEAVISIDE:
        return isnan(a) ? a : a >= 0;
    case OP_IMPULSE:
        return 0;
    default:
        return FUNCTIONS[op](a);
    }
}

static bool is_exact(node n)
{
    return n.op == OP_CONSTANT && !n.digits;
}

/* Whether `result` is the operation's exact value on exact operands. */
static bool folds_exactly(operation op, double a, double b, double result)
{
    switch (op) {
    case OP_ADD:
        return result - a == b && result - b == a;
    case OP_SUBTRACT:
        return a - result == b && result + b == a;
    case OP_MULTIPLY:
        return fma(a, b, -result) == 0;
    case OP_DIVIDE:
        return fma(result, b, -a) == 0;
    default:
        return op == OP_NEGATE || op == OP_ABS || op == OP_HEAVISIDE || op == OP_MIN ||
               op == OP_MAX || op == OP_FLOOR;
    }
}

/* An operand or a constant that equals the operation, or EMPTY. */
static expr identity_for(operation op, expr a, expr b)
{
    switch (op) {
    case OP_ADD:
        return a == ZERO ? b : b == ZERO ? a : EMPTY;
    case OP_SUBTRACT:
        return b == ZERO ? a : a == b ? ZERO : EMPTY;
    case OP_MULTIPLY:
    case OP_SCALE:
        return a == ZERO || b == ZERO ? ZERO : a == ONE ? b : b == ONE ? a : EMPTY;
    case OP_DIVIDE:
        return b == ONE ? a : EMPTY;
    case OP_POWER:
        return b == ONE ? a : b == ZERO ? ONE : EMPTY;
    default:
        return EMPTY;
    }
}

static bool is_negative(node n)
{
    return n.op == OP_NEGATE || (is_exact(n) && n.value < 0);
}

/* Moves signs outwards, so that formulas print as a person would write them. EMPTY if none moves.
 */
static expr with_signs_outside(graph *graph, operation op, expr a, expr b)
{
    node left = graph_node(graph, a), right = graph_node(graph, b);
    bool product = op == OP_MULTIPLY || op == OP_DIVIDE;
    if (op == OP_NEGATE && left.op == OP_NEGATE)
        return left.a;
    if (op == OP_NEGATE && left.op == OP_SUBTRACT)
        return expr_subtract(graph, left.b, left.a);
    if (op == OP_SUBTRACT && a == ZERO)
        return expr_unary(graph, OP_NEGATE, b);
    if ((op == OP_ADD || op == OP_SUBTRACT) && is_negative(right))
        return expr_apply(graph, op == OP_ADD ? OP_SUBTRACT : OP_ADD, a,
                          expr_unary(graph, OP_NEGATE, b));
    if (product && is_negative(left))
        return expr_unary(graph, OP_NEGATE,
                          expr_apply(graph, op, expr_unary(graph, OP_NEGATE, a), b));
    if (product && is_negative(right))
        return expr_unary(graph, OP_NEGATE,
                          expr_apply(graph, op, a, expr_unary(graph, OP_NEGATE, b)));
    return EMPTY;
}

expr expr_apply(graph *graph, operation op, expr a, expr b)
{
    node left = graph_node(graph, a), right = graph_node(graph, b);
    if (is_exact(left) && is_exact(right)) {
        double result = operation_value(op, left.value, right.value);
        if (isfinite(result) && folds_exactly(op, left.value, right.value, result))
            return expr_number(graph, result);
    }
    expr simpler = identity_for(op, a, b);
    if (simpler == EMPTY)
        simpler = with_signs_outside(graph, op, a, b);
    if (simpler != EMPTY)
        return simpler;
    return intern(graph, (node){.op = op, .a = a, .b = b, .uses = left.uses | right.uses});
}

expr expr_unary(graph *graph, operation op, expr a)
{
    return expr_apply(graph, op, a, ZERO);
}

expr expr_add(graph *graph, expr a, expr b)
{
    return expr_apply(graph, OP_ADD, a, b);
}

expr expr_subtract(graph *graph, expr a, expr b)
{
    return expr_apply(graph, OP_SUBTRACT, a, b);
}

expr expr_multiply(graph *graph, expr a, expr b)
{
    return expr_apply(graph, OP_MULTIPLY, a, b);
}

expr expr_divide(graph *graph, expr a, expr b)
{
    return expr_apply(graph, OP_DIVIDE, a, b);
}

expr expr_choose(graph *graph, expr condition, expr a, expr b)
{
    return expr_add(graph, expr_apply(graph, OP_SCALE, condition, a),
                    expr_apply(graph, OP_SCALE, expr_subtract(graph, ONE, condition), b));
}

/* A bit for each node, and one for each word of those that is in use. Only the latter are cleared
 * and searched, which keeps a small expression in a large graph quick. */
typedef struct {
    uint64_t *nodes, *words;
} marks;

static void mark(marks marks, expr e)
{
    size_t word = e / 64;
    uint64_t in_use = (uint64_t)1 << word % 64;
    marks.nodes[word] = (marks.words[word / 64] & in_use ? marks.nodes[word] : 0) | (uint64_t)1
                                                                                        << e % 64;
    marks.words[word / 64] |= in_use;
}

static size_t highest_bit(uint64_t bits)
{
    return 63 - (size_t)__builtin_clzll(bits);
}

expr_list graph_reach(arena *arena, const graph *graph, const expr *roots, size_t count)
{
    size_t words = graph->nodes.count / 64 + 1, groups = words / 64 + 1;
    marks marks = {arena_reserve(arena, words * sizeof(uint64_t)), NEW(arena, uint64_t, groups)};
    for (size_t i = 0; i < count; i++)
        mark(marks, roots[i]);
    expr_list reached = {0};
    for (size_t group = groups; group-- > 0;)
        while (marks.words[group]) {
            size_t word = 64 * group + highest_bit(marks.words[group]);
            expr e = (expr)(64 * word + highest_bit(marks.nodes[word]));
            marks.nodes[word] ^= (uint64_t)1 << e % 64;
            marks.words[group] ^= (uint64_t)!marks.nodes[word] << word % 64;
            PUSH(arena, reached, e);
            node n = graph_node(graph, e);
            if (operand_count(n.op) > 0) {
                mark(marks, n.a);
                mark(marks, n.b);
            }
        }
    for (size_t i = 0; i < reached.count / 2; i++) {
        expr swapped = reached.items[i];
        reached.items[i] = reached.items[reached.count - 1 - i];
        reached.items[reached.count - 1 - i] = swapped;
    }
    return reached;
}

size_t position_in(expr_list reached, expr e)
{
    size_t low = 0, high = reached.count;
    while (high - low > 1) {
        size_t middle = (low + high) / 2;
        *(reached.items[middle] <= e ? &low : &high) = middle;
    }
    return low;
}

void graph_substitute(graph *target, const graph *source, const expr *roots, size_t count,
                      leaf_map *map, void *data, expr *results)
{
    arena *scratch = arena_open(target->arena->job);
    expr_list reached = graph_reach(scratch, source, roots, count);
    expr *image = NEW(scratch, expr, reached.count);
    for (size_t i = 0; i < reached.count; i++) {
        node n = graph_node(source, reached.items[i]);
        if (n.op == OP_CONSTANT)
            image[i] = intern(target, n);
        else if (operand_count(n.op) == 0)
            image[i] = map(data, n);
        else
            image[i] = expr_apply(target, n.op, image[position_in(reached, n.a)],
                                  image[position_in(reached, n.b)]);
    }
    for (size_t i = 0; i < count; i++)
        results[i] = image[position_in(reached, roots[i])];
    arena_close(scratch);
}

typedef struct {
    graph *graph;
    expr leaf, replacement;
} swap;

static expr swapped_leaf(void *data, node leaf)
{
    const swap *swap = data;
    expr same = intern(swap->graph, leaf);
    return same == swap->leaf ? swap->replacement : same;
}

expr expr_replace(graph *graph, expr root, expr leaf, expr replacement)
{
    swap swap = {graph, leaf, replacement};
    graph_substitute(graph, graph, &root, 1, swapped_leaf, &swap, &root);
    return root;
}
