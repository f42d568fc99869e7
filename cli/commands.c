#include "commands.h"

#include <string.h>

static const cli_command COMMANDS[] = {
    {"analyze", hk_analyze, "MODEL [--vary P=LO:HI]",
     "Which equilibria exist, when is each stable, and what is born where it stops being so?",
     "Without --vary the model's `vary` line applies; without that, each delay in turn.\n",
     "  hopfkit analyze examples/ratio-dependent.dde\n"
     "  hopfkit analyze examples/habitat-complexity.dde --vary c=0.1:0.99 --set tau=1.2\n"
     "  hopfkit analyze examples/diseased-predator.dde --near X=2.8,I=1.8 --unit X "
     "--rescale-time\n"},
    {"roots", hk_roots, "MODEL [--count N]",
     "Where are the rightmost characteristic roots, and how many are unstable?",
     "The count covers all roots of all modes, however many are listed.\n",
     "  hopfkit roots examples/migration-predator-prey.dde --set tau2=5\n"
     "  hopfkit roots examples/diffusive-epidemic.dde --count 20 --csv\n"},
    {"simulate", hk_simulate, "MODEL --until T", "What does the solution do?",
     "States without a `history` line start a little off the first equilibrium. --csv streams its "
     "rows.\n"
     "Figures: series, phase, lag (against its own past) and map (space-time); states may follow a "
     "colon.\n",
     "  hopfkit simulate examples/diseased-predator.dde --until 400 --plot orbit.png --figure "
     "phase:X,S,I\n"
     "  hopfkit simulate examples/diffusive-epidemic.dde --until 50 --every 0.5 --points 11 "
     "--csv\n"},
    {"chart", hk_chart, "MODEL --vary P=LO:HI --vary Q=LO:HI",
     "Where in the plane of two parameters is it stable?",
     "It charts the first equilibrium, or the one that --near picks. --grid also counts the "
     "unstable\nroots at its points.\n",
     "  hopfkit chart examples/ratio-dependent.dde --vary tau1=0:30 --vary tau2=0:30 --plot "
     "chart.png\n"
     "  hopfkit chart examples/habitat-complexity.dde --vary c=0.1:0.95 --vary tau=0:8 --grid "
     "12x12\n"},
    {"cycles", hk_cycles, "MODEL [--vary P=LO:HI]",
     "Which oscillations exist far from the Hopf points, and are they stable?",
     "Figures: diagram, period and profiles; states may follow a colon.\n",
     "  hopfkit cycles examples/ratio-dependent.dde --vary tau=1.7:3 --at 1.7631 --plot "
     "diagram.png\n"
     "  hopfkit cycles examples/mackey-glass.dde --vary tau=0:1.6 --hopf 1 --doublings 1\n"},
    {"sweep", hk_sweep, "MODEL --vary P=LO:HI [--vary Q=LO:HI] --grid N[xM] --until T",
     "What does the solution settle to, across many parameter values?",
     "Each run is judged by its second half; one too short to tell is marked as in doubt.\n"
     "With one parameter --grid is one number. --csv streams its rows.\n"
     "Figures: orbit for one parameter; regime, amplitude and period for two. States may follow a "
     "colon.\n",
     "  hopfkit sweep examples/mackey-glass.dde --vary tau=0.2:2 --grid 300 --until 600 --plot "
     "orbit.png\n"
     "  hopfkit sweep examples/mackey-glass.dde --vary tau=0.2:3 --vary beta=1:4 --grid 16x12 "
     "--until 600 -o map.csv\n"},
    {"check", hk_check, "MODEL CLAIMS", "Are the numbers in this manuscript right?",
     "A claims file has one statement a line; a decimal holds within one unit of its last "
     "digit:\n\n"
     "  equilibrium u = 1/24, v = 1/4\n"
     "  hopf tau = 3.823, omega = 0.6018, c1 = -2.12 + 0.3i, supercritical with a = 4\n"
     "  stable with tau = 3\n"
     "  stable for all tau\n"
     "  unstable for tau in [4, 9]\n",
     "  hopfkit check examples/ratio-dependent.dde examples/ratio-dependent.claims\n"
     "  hopfkit check examples/mackey-glass.dde --claim 'hopf tau = 0.4708' --certify\n"},
    {"report", hk_report, "MODEL -o FILE", "All of it as a document: .html or .tex.",
     "The page is self-contained; the LaTeX source gets its figures as PDF files beside it.\n",
     "  hopfkit report examples/ratio-dependent.dde -o report.html\n"},
};

enum { COMMAND_COUNT = sizeof COMMANDS / sizeof *COMMANDS };

const cli_command *command_named(const char *name)
{
    for (size_t i = 0; i < COMMAND_COUNT; i++)
        if (strcmp(COMMANDS[i].name, strcmp(name, "analyse") == 0 ? "analyze" : name) == 0)
            return &COMMANDS[i];
    return NULL;
}

const hk_option_info *option_named(const char *name)
{
    const hk_option_info *option = NULL;
    for (const cli_command *command = COMMANDS; command < COMMANDS + COMMAND_COUNT; command++)
        for (size_t i = 0; (option = hk_option_of(command->name, i)); i++)
            if (strcmp(option->name, name) == 0)
                return option;
    return NULL;
}

void print_overview(FILE *out)
{
    fputs("hopfkit: stability and Hopf bifurcation of delay differential equations\n\n"
          "usage: hopfkit COMMAND MODEL [OPTIONS]\n\n",
          out);
    for (size_t i = 0; i < COMMAND_COUNT; i++)
        fprintf(out, "  %-9s %s\n", COMMANDS[i].name, COMMANDS[i].question);
    fputs("\nA model is XPPAUT's .ode file, or a .dde file with the equations as a paper prints "
          "them:\n\n"
          "  N' = r N (1 - N(t - tau)/K)\n"
          "  r = 1, K = 100, tau = 1\n\n"
          "`hopfkit COMMAND --help` gives its options and examples; `hopfkit --version` the "
          "version.\n"
          "Exit status: 0 done, 1 a claim fails, 2 bad input, 3 something asked for could not be "
          "established.\n",
          out);
}

static void print_option(FILE *out, const char *name, const char *value, const char *help)
{
    int width = fprintf(out, "  --%s %s", name, value ? value : "");
    fprintf(out, "%*s%s\n", width < 21 ? 22 - width : 1, "", help);
}

void print_help(FILE *out, const cli_command *command)
{
    fprintf(out, "usage: hopfkit %s %s [OPTIONS]\n\n%s\n%s\noptions:\n", command->name,
            command->arguments, command->question, command->details);
    const hk_option_info *option = NULL;
    for (size_t i = 0; (option = hk_option_of(command->name, i)); i++)
        print_option(out, option->name, option->value, option->help);
    if (command->run == hk_report) {
        print_option(out, "output", "FILE", "the document to write; -o for short");
    } else {
        print_option(out, "json", NULL, "write JSON, in full precision");
        print_option(out, "csv", NULL, "write a table, in full precision");
    }
    if (command->run != hk_report && command->run != hk_check) {
        print_option(out, "plot", "FILE", "draw a figure as .png, .svg or .pdf");
        print_option(out, "script", "FILE", "with --plot, keep its data and gnuplot script");
    }
    fprintf(out, "\nexamples:\n%s", command->examples);
}
