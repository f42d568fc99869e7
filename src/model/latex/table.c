#include "model/latex/table.h"

#include "model/builtins.h"
#include "model/spelling.h"

#include <ctype.h>
#include <string.h>

static const struct {
    const char *names; /* each between spaces */
    latex_kind kind;
    const char *meaning;
} COMMANDS[] = {
    {" mathrm text textrm textnormal textup textit textsf mathit mathsf mathnormal mbox hbox "
     "operatorname rm it sf "
     "displaystyle textstyle scriptstyle nonumber notag limits nolimits mathop mathord mathopen "
     "mathclose ensuremath "
     "boxed noindent allowbreak small footnotesize normalsize ",
     LATEX_STYLE, NULL},
    {" left right mleft mright middle big Big bigg Bigg bigl Bigl biggl Biggl bigr Bigr biggr "
     "Biggr bigm ",
     LATEX_DELIMITER, NULL},
    {" label tag vspace phantom hphantom vphantom ", LATEX_SKIPPED, NULL},
    {" , ; : ! > thinspace medspace thickspace enspace negthinspace ", LATEX_SPACE, NULL},
    {" quad qquad hfill ", LATEX_GAP, NULL},
    {" ell ", LATEX_LETTER, "l"},
    {" epsilon varepsilon ", LATEX_LETTER, "epsilon"},
    {" varpi ", LATEX_LETTER, "varpi"},
    {" triangle bigtriangleup vartriangle ", LATEX_LETTER, "Delta"},
    {" dd diff ", LATEX_WORD, "d"},
    {" in ", LATEX_WORD, "in"},
    {" infty ", LATEX_WORD, "inf"},
    {" cdot times ast centerdot ", LATEX_SIGN, "*"},
    {" div ", LATEX_SIGN, "/"},
    {" approx simeq doteq equiv coloneqq triangleq ", LATEX_SIGN, "="},
    {" vert lvert rvert mid ", LATEX_SIGN, "|"},
    {" prime ", LATEX_SIGN, "'"},
    {" lt ", LATEX_SIGN, "<"},
    {" gt ", LATEX_SIGN, ">"},
    {" le leq leqslant ", LATEX_SIGN, "<["},
    {" ge geq geqslant ", LATEX_SIGN, ">["},
    {" lbrack ", LATEX_SIGN, "(["},
    {" rbrack ", LATEX_SIGN, ")["},
    {" bar overline ", LATEX_ACCENT, "_bar"},
    {" hat widehat ", LATEX_ACCENT, "_hat"},
    {" tilde widetilde ", LATEX_ACCENT, "_tilde"},
    {" mathcal mathscr ", LATEX_ACCENT, "_cal"},
    {" mathbf boldsymbol bm ", LATEX_ACCENT, "_bold"},
    {" int iint ", LATEX_REFUSED,
     "distributed delays (integrals) are not supported yet; a gamma kernel can be written as a "
     "chain of extra states"},
    {" sum prod ldots cdots dots vdots ", LATEX_REFUSED,
     "sums and series are not written out for you; write every term and equation"},
    {" pm mp ", LATEX_REFUSED, "is this + or -? Write the one that is meant"},
    {" % ", LATEX_REFUSED, "write a percentage as a fraction, such as 5/100"},
    {" frac dfrac tfrac cfrac over dv odv pdv sqrt dot ddot partial nabla forall begin end \\ cr "
     "newline hspace eqno "
     "{ } lbrace rbrace ( ) [ ] ",
     LATEX_SPECIAL, NULL}};

static bool is_listed(const char *names, const char *name)
{
    size_t size = strlen(name);
    for (const char *found = strstr(names + 1, name); found; found = strstr(found + 1, name))
        if (found[-1] == ' ' && found[size] == ' ')
            return true;
    return false;
}

/* \varphi and \upmu are other shapes of the same letters. */
static const char *greek_named(const char *name)
{
    const char *plain = name + (starts_with(name, "var")                               ? 3
                                : starts_with(name, "up") && !greek_prefix(name, NULL) ? 2
                                                                                       : 0);
    return *plain && greek_prefix(plain, NULL) == strlen(plain) ? plain : NULL;
}

latex_command latex_take_command(scanner *s)
{
    latex_command found = {.start = s->cursor};
    scan_take(s);
    const char *name = s->cursor;
    while (isalpha((unsigned char)*s->cursor))
        s->cursor++;
    if (s->cursor == name && (!*name || scan_peek(s, 0) == ' ' || *name == '\n')) {
        if (*name)
            scan_take(s);
        return (latex_command){found.start, " ", LATEX_SPACE, NULL};
    }
    if (s->cursor == name)
        scan_take(s);
    found.name = substring(s->arena, name, (size_t)(s->cursor - name));
    for (size_t i = 0; i < COUNT_OF(COMMANDS); i++)
        if (is_listed(COMMANDS[i].names, found.name))
            return (latex_command){found.start, found.name, COMMANDS[i].kind, COMMANDS[i].meaning};
    found.meaning = builtin_named(found.name) ? found.name : greek_named(found.name);
    found.kind = found.meaning ? LATEX_LETTER : LATEX_UNKNOWN;
    return found;
}

size_t latex_accent_size(const char *name, size_t size)
{
    for (size_t i = 0; i <= COUNT_OF(COMMANDS); i++) {
        const char *suffix = i == COUNT_OF(COMMANDS)            ? "_star"
                             : COMMANDS[i].kind == LATEX_ACCENT ? COMMANDS[i].meaning
                                                                : "";
        size_t own = strlen(suffix);
        if (own && own < size && strncmp(name + size - own, suffix, own) == 0)
            return own;
    }
    return 0;
}
