#include "expr/tape.h"

#include <string.h>

enum { LARGEST_MULTIPLIED_POWER = 64 };

static uint32_t emit(tape *tape, operation op, uint32_t a, uint32_t b)
{
    PUSH(tape->arena, tape->code, (instruction){op, a, b});
    return (uint32_t)(tape_first_result(tape) + tape->code.count - 1);
}

/* By repeated squaring, which is several times as fast as pow. */
static uint32_t emit_whole_power(tape *tape, uint32_t base, unsigned exponent)
{
    if (exponent <= 1)
        return base;
    uint32_t half = emit_whole_power(tape, base, exponent / 2);
    uint32_t even = emit(tape, OP_MULTIPLY, half, half);
    return exponent % 2 ? emit(tape, OP_MULTIPLY, even, base) : even;
}

static uint32_t emit_node(tape *tape, const graph *graph, node n, const uint32_t *slot_of)
{
    node exponent = graph_node(graph, n.b);
    if (n.op == OP_POWER && exponent.op == OP_CONSTANT && !exponent.digits &&
        exponent.value == rint(exponent.value) && exponent.value > 0 &&
        exponent.value <= LARGEST_MULTIPLIED_POWER)
        return emit_whole_power(tape, slot_of[n.a], (unsigned)exponent.value);
    return emit(tape, n.op, slot_of[n.a], slot_of[operand_count(n.op) == 2 ? n.b : n.a]);
}

static section section_of(node n)
{
    return n.uses & USES_PRESENT     ? ON_THE_PRESENT
           : n.uses & USES_VARIABLES ? ON_THE_PAST
                                     : ON_PARAMETERS;
}

tape *tape_compile(arena *arena, const graph *graph, const expr *inputs, size_t input_count,
                   const expr *outputs, size_t output_count)
{
    struct arena *scratch = arena_open(arena->job);
    expr_list reached = graph_reach(scratch, graph, outputs, output_count);
    uint32_t *slot_of = NEW(scratch, uint32_t, graph->nodes.count);
    tape *made = NEW(arena, tape, 1);
    *made = (tape){.arena = arena, .input_count = input_count, .output_count = output_count};
    for (size_t i = 0; i < input_count; i++) {
        slot_of[inputs[i]] = (uint32_t)i;
        made->parameter_count += graph_node(graph, inputs[i]).op == OP_PARAMETER;
    }

    LIST(node) constants = {0};
    for (size_t i = 0; i < reached.count; i++)
        if (graph_node(graph, reached.items[i]).op == OP_CONSTANT) {
            slot_of[reached.items[i]] = (uint32_t)(input_count + constants.count);
            PUSH(arena, constants, graph_node(graph, reached.items[i]));
        }
    made->constants = constants.items;
    made->constant_count = constants.count;

    for (section part = 0; part < SECTIONS; part++) {
        for (size_t i = 0; i < reached.count; i++) {
            node n = graph_node(graph, reached.items[i]);
            if (operand_count(n.op) > 0 && section_of(n) == part)
                slot_of[reached.items[i]] = emit_node(made, graph, n, slot_of);
        }
        made->starts[part + 1] = made->code.count;
    }

    made->outputs = NEW(arena, uint32_t, output_count);
    for (size_t i = 0; i < output_count; i++)
        made->outputs[i] = slot_of[outputs[i]];
    made->values = NEW(arena, double, tape_first_result(made) + made->code.count);
    for (size_t i = 0; i < constants.count; i++)
        made->values[input_count + i] = constants.items[i].value;
    arena_close(scratch);
    return made;
}

void tape_run(tape *tape, const double *inputs, double *outputs)
{
    double *values = tape->values, *results = values + tape_first_result(tape);
    size_t first = tape->is_set_up ? tape->starts[ON_THE_PAST] : 0;
    for (size_t i = 0; i < tape->parameter_count; i++)
        if (values[i] != inputs[i])
            first = 0;
    tape->is_set_up = true;
    for (size_t i = 0; i < tape->input_count; i++)
        values[i] = inputs[i];
    const instruction *code = tape->code.items;
    for (size_t i = first, end = tape->code.count; i < end; i++) {
        double a = values[code[i].a], b = values[code[i].b];
        operation op = code[i].op;
        /* Tests that the processor can predict, most common first, beat one indirect jump. */
        if (op == OP_MULTIPLY)
            results[i] = a * b;
        else if (op == OP_ADD)
            results[i] = a + b;
        else if (op == OP_SUBTRACT)
            results[i] = a - b;
        else if (op == OP_DIVIDE)
            results[i] = a / b;
        else
            results[i] = op == OP_NEGATE ? -a : operation_value(op, a, b);
    }
    for (size_t i = 0; i < tape->output_count; i++)
        outputs[i] = values[tape->outputs[i]];
}
