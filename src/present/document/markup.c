#include "present/document/markup.h"

#include "model/spelling.h"
#include "present/symbol.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define EITHER(doc, html, latex, ...) \
    formatted((doc)->page.arena, (doc)->is_latex ? latex : html, __VA_ARGS__)

const char *joined(arena *arena, const char *const *pieces)
{
    text all = text_new(arena);
    for (; *pieces; pieces++)
        text_put(&all, *pieces);
    return all.bytes;
}

/* LaTeX has no command for a Greek letter that looks like a Latin one. */
static const char *latex_greek(arena *arena, uint32_t letter)
{
    static const char LOOK_ALIKES[] = "AB  EZH IK MN O P  T  X";
    if (letter - 0x391 < strlen(LOOK_ALIKES) && LOOK_ALIKES[letter - 0x391] != ' ')
        return substring(arena, &LOOK_ALIKES[letter - 0x391], 1);
    return letter == 0x3B5   ? "\\varepsilon"
           : letter == 0x3BF ? "o"
                             : formatted(arena, "\\%s", greek_spelling(letter));
}

static void put_latex(text *out, const char *start, const char *end, uint32_t character)
{
    bool is_accented = character >= 0xC0 && character <= 0xFF &&
                       !strchr("\xD0\xD7\xDE\xF0\xF7\xFE", (int)character);
    character = is_accented ? character : plain_character(character);
    if (character < 0x80 && (isalnum((int)character) || strchr(" .,;:!?()+=/@*", (int)character)))
        text_printf(out, "%c", character);
    else if (character > ' ' && character < 0x7F)
        text_printf(out, strchr("-'[]", (int)character) ? "{\\char%u}" : "\\texttt{\\char%u}",
                    character);
    else if (is_accented)
        text_append(out, start, (size_t)(end - start));
    else if (greek_spelling(character))
        text_printf(out, "$%s$", latex_greek(out->arena, character));
    else if (from_subscript(character) || from_superscript(character))
        text_printf(out, "$%c{%c}$", from_subscript(character) ? '_' : '^',
                    from_subscript(character) | from_superscript(character));
    else
        text_printf(out, "{[}U+%04X{]}", character);
}

const char *plain(const document *doc, const char *string)
{
    text out = text_new(doc->page.arena);
    for (const char *cursor = string; *cursor;) {
        const char *start = cursor;
        uint32_t character = utf8_next(&cursor);
        if (character < ' ' || character == INVALID_CHARACTER)
            text_put(&out, character < ' ' ? " " : "?");
        else if (doc->is_latex)
            put_latex(&out, start, cursor, character);
        else if (character < 0x80 && strchr("&<>\"", (int)character))
            text_printf(&out, "&#%u;", character);
        else
            text_append(&out, start, (size_t)(cursor - start));
    }
    return out.bytes;
}

static const char *name_part(const document *doc, const char *part)
{
    const char *rest = part;
    uint32_t first = utf8_next(&rest);
    if (!part[strspn(part, "0123456789")])
        return math_digits(doc, part);
    if (doc->is_latex && !*rest && (greek_spelling(first) || (first < 0x80 && isalpha((int)first))))
        return formatted(doc->page.arena, "{%s}",
                         first < 0x80 ? part : latex_greek(doc->page.arena, first));
    return EITHER(doc, "<mi>%s</mi>", "\\textit{%s}", plain(doc, part));
}

const char *math_name(const document *doc, const char *name)
{
    typeset_name parts = typeset(doc->page.arena, name);
    const char *stem = name_part(doc, parts.stem);
    return *parts.index ? math_index(doc, stem, name_part(doc, parts.index)) : stem;
}

const char *math_word(const document *doc, const char *word)
{
    return EITHER(doc, "<mi mathvariant=\"normal\">%s</mi>", "\\mathrm{%s}", word);
}

const char *math_digits(const document *doc, const char *digits)
{
    bool is_negative = *digits == '-';
    digits += is_negative;
    size_t size = strcspn(digits, "eE");
    const char *number = EITHER(doc, "<mn>%.*s</mn>", "%.*s", (int)size, digits);
    if (digits[size]) {
        const char *power =
            math_power(doc, math_digits(doc, "10"),
                       math_digits(doc, formatted(doc->page.arena, "%ld",
                                                  strtol(digits + size + 1, NULL, 10))));
        number = JOIN(doc, number,
                      doc->is_latex ? "{\\times}" : "<mo lspace=\"0\" rspace=\"0\">×</mo>", power);
    }
    return is_negative ? JOIN(doc, math_sign(doc, 'n'), number) : number;
}

const char *math_number(const document *doc, double value)
{
    return isfinite(value) ? math_digits(doc, formatted(doc->page.arena, "%.6g", value + 0.0))
                           : math_word(doc, "undefined");
}

const char *math_complex(const document *doc, hk_complex value)
{
    if (!isfinite(value.re + value.im) || value.im == 0)
        return math_number(doc, value.re + value.im);
    return JOIN(doc, math_number(doc, value.re), math_sign(doc, value.im < 0 ? '-' : '+'),
                math_number(doc, fabs(value.im)), math_sign(doc, '_'), math_word(doc, "i"));
}

const char *math_sign(const document *doc, char sign)
{
    static const struct {
        char sign;
        const char *html, *latex;
    } SIGNS[] = {{'-', "<mo>−</mo>", " - "},
                 {'n', "<mo form=\"prefix\" lspace=\"0\" rspace=\"0\">−</mo>", "{-}"},
                 {'p', "<mo>±</mo>", "\\pm "},
                 {'*', "<mo>·</mo>", "\\cdot "},
                 {'_', "<mspace width=\"0.17em\"></mspace>", "\\,"},
                 {'\'', "<mo lspace=\"0\" rspace=\"0\">′</mo>", "{}'"},
                 {'d', "<mi mathvariant=\"normal\">∂</mi>", "\\partial "},
                 {'D', "<msup><mi mathvariant=\"normal\">∇</mi><mn>2</mn></msup>", "\\nabla^2"},
                 {'s', "<mo>∗</mo>", "*"},
                 {' ', "<mspace width=\"1.5em\"></mspace>", "\\qquad\\allowbreak "}};
    for (size_t k = 0; k < COUNT_OF(SIGNS); k++)
        if (SIGNS[k].sign == sign)
            return doc->is_latex ? SIGNS[k].latex : SIGNS[k].html;
    return EITHER(doc, "<mo>%c</mo>", " %c ", sign);
}

const char *math_fraction(const document *doc, const char *above, const char *below)
{
    return EITHER(doc, "<mfrac><mrow>%s</mrow><mrow>%s</mrow></mfrac>", "\\frac{%s}{%s}", above,
                  below);
}

const char *math_power(const document *doc, const char *base, const char *exponent)
{
    return EITHER(doc, "<msup><mrow>%s</mrow><mrow>%s</mrow></msup>", "{%s}^{%s}", base, exponent);
}

const char *math_index(const document *doc, const char *base, const char *index)
{
    return EITHER(doc, "<msub><mrow>%s</mrow><mrow>%s</mrow></msub>", "{%s}_{%s}", base, index);
}

const char *math_root(const document *doc, const char *inside)
{
    return EITHER(doc, "<msqrt>%s</msqrt>", "\\sqrt{%s}", inside);
}

const char *math_brackets(const document *doc, char shape, const char *inside)
{
    int close = shape == '(' ? ')' : shape == '[' ? ']' : '|';
    bool is_tall =
        strstr(inside, doc->is_latex ? "\\frac" : "<mfrac>") || strstr(inside, "<mtable");
    if (is_tall)
        return EITHER(doc, "<mrow><mo>%c</mo>%s<mo>%c</mo></mrow>", "\\left%c%s\\right%c", shape,
                      inside, close);
    return EITHER(doc,
                  "<mrow><mo stretchy=\"false\" lspace=\"0\" rspace=\"0\">%c</mo>%s<mo "
                  "stretchy=\"false\" lspace=\"0\" rspace=\"0\">%c</mo></mrow>",
                  "%c%s%c", shape, inside, close);
}

const char *math_matrix(const document *doc, size_t n, const double *entries)
{
    text rows = text_new(doc->page.arena);
    for (size_t i = 0; i < n; i++) {
        text row = text_new(doc->page.arena);
        for (size_t j = 0; j < n; j++)
            text_put(&row, EITHER(doc, "<mtd>%s%.0s</mtd>", "%s%s",
                                  math_number(doc, entries[i + j * n]), j + 1 < n ? " & " : ""));
        text_put(&rows, EITHER(doc, "<mtr>%s</mtr>", "%s \\\\ ", row.bytes));
    }
    return EITHER(doc, "<mtable class=\"matrix\">%s</mtable>", "\\begin{bmatrix} %s\\end{bmatrix}",
                  rows.bytes);
}

const char *inline_math(const document *doc, const char *math)
{
    return EITHER(doc, "<math>%s</math>", "$%s$", math);
}

static const char STYLE[] =
    "body{max-width:52em;margin:2em auto;padding:0 1em;font:17px/1.5 "
    "Georgia,serif;color:#111;background:#fff}\n"
    "h1,h2,h3{font-family:sans-serif;line-height:1.25}h2{margin-top:2em;border-bottom:1px solid "
    "#bbb}\n"
    "math{font-family:'Latin Modern Math','STIX Two Math','Cambria Math','DejaVu Math TeX "
    "Gyre',math}\n"
    ".wide{overflow-x:auto;padding:.35em 0}.formula{margin-left:2em}\n"
    ".formula math{display:flex;flex-wrap:wrap;align-items:baseline;row-gap:.4em}\n"
    ".formula math>mo:not([lspace]){margin:0 .25em}\n"
    ".matrix{border:solid #111;border-width:0 1px;border-radius:5px}\n"
    "table{border-collapse:collapse;font-size:15px}th,td{padding:.2em "
    ".5em;text-align:left;vertical-align:top}\n"
    "th{border-bottom:1px solid #111}tr:nth-child(odd) td{background:#f5f5f5}\n"
    "figure{margin:1.5em 0}figure "
    "svg{width:100%;height:auto}figcaption{font-size:15px;color:#444}\n";

void begin_document(document *doc, const char *title)
{
    if (doc->is_latex)
        say(&doc->page,
            "\\documentclass[a4paper]{article}\n"
            "\\usepackage[utf8]{inputenc}\n"
            "\\usepackage[margin=2.2cm]{geometry}\n"
            "\\IfFileExists{lmodern.sty}{\\usepackage{lmodern}\\usepackage[T1]{fontenc}}{}\n"
            "\\usepackage{amsmath,graphicx}\n"
            "\\setlength{\\parindent}{0pt}\n"
            "\\setlength{\\parskip}{1ex}\n"
            "\\sloppy\\renewcommand{\\arraystretch}{1.3}\n"
            "\\n"
            "ewsavebox{\\wide}\n"
            "\\n"
            "ewcommand{\\fit}[1]{\\sbox{\\wide}{#1}\\ifdim\\wd\\wide>\\linewidth\\resizebox{"
            "\\linewidth}{!}{\\usebox{\\wide}}\\else\\usebox{\\wide}\\fi}\n"
            "\\begin{document}\n"
            "\\begin{center}\\LARGE %s\\end{center}\n\n",
            title);
    else
        say(&doc->page,
            "<!DOCTYPE html>\n"
            "<html lang=\"en\">\n"
            "<head>\n"
            "<meta charset=\"utf-8\">\n"
            "<meta name=\"viewport\" content=\"width=device-width\">\n"
            "<title>%s</title>\n"
            "<style>\n"
            "%s</style>\n"
            "</head>\n<body>\n<h1>%s</h1>\n",
            title, STYLE, title);
}

void end_document(document *doc)
{
    say(&doc->page, "%s", doc->is_latex ? "\\end{document}\n" : "</body>\n</html>\n");
}

void add_heading(document *doc, int level, const char *markup)
{
    if (doc->is_latex)
        say(&doc->page,
            "\\%ssection*{%s}\n"
            "\n",
            level > 1 ? "sub" : "", markup);
    else
        say(&doc->page, "<h%d>%s</h%d>\n", level + 1, markup, level + 1);
}

void add_paragraph(document *doc, const char *format, ...)
{
    text_put(&doc->page.text, doc->is_latex ? "" : "<p>");
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&doc->page.text, format, arguments);
    va_end(arguments);
    text_put(&doc->page.text, doc->is_latex ? "\n\n" : "</p>\n");
}

/* Set as a paragraph of its own, so that a long one breaks at its operators. */
void add_formula(document *doc, const char *math)
{
    text_put(
        &doc->page.text,
        EITHER(doc, "<div class=\"wide formula\"><math displaystyle=\"true\">%s</math></div>\n",
               "{\\raggedright\\leftskip=2em\\lineskip=1ex $\\displaystyle %s$\\par}\n\n", math));
}

void add_table(document *doc, size_t columns, string_list cells)
{
    page *page = &doc->page;
    text_put(&page->text,
             EITHER(doc, "<div class=\"wide\"><table>%.*s\n", "\\fit{\\begin{tabular}{%.*s}\n",
                    doc->is_latex ? (int)columns : 0, "llllllllllllllll"));
    for (size_t k = 0; k < cells.count; k++) {
        bool is_last = (k + 1) % columns == 0;
        const char *tag = k < columns ? "th" : "td";
        if (doc->is_latex)
            say(page, "{%s}%s", cells.items[k],
                !is_last      ? " & "
                : k < columns ? " \\\\ \\hline\n"
                              : " \\\\\n");
        else
            say(page, "%s<%s>%s</%s>%s", k % columns ? "" : "<tr>", tag, cells.items[k], tag,
                is_last ? "</tr>\n" : "");
    }
    text_put(&page->text, doc->is_latex ? "\\end{tabular}}\n"
                                          "\n"
                                        : "</table></div>\n");
}

/* The name keeps to characters that LaTeX takes as they are. */
static const char *add_side_file(document *doc, text content)
{
    const char *slash = strrchr(doc->path, '/'), *base = slash ? slash + 1 : doc->path;
    char *name = substring(doc->page.arena, base, (size_t)(strrchr(base, '.') - base));
    for (char *c = name; *c; c++)
        *c = (char)(isalnum((unsigned char)*c) ? *c : '-');
    name = formatted(doc->page.arena, "%s-figure%zu.pdf", name, doc->side_files.count + 1);
    PUSH(doc->page.arena, doc->side_files,
         (file_content){
             formatted(doc->page.arena, "%.*s%s", (int)(base - doc->path), doc->path, name),
             content});
    return name;
}

void add_figure(document *doc, const figure *figure, const char *caption)
{
    text image = figure_image(figure, doc->is_latex ? IMAGE_PDF : IMAGE_SVG);
    const char *svg = strstr(image.bytes, "<svg");
    text_put(&doc->page.text, EITHER(doc,
                                     "<figure>\n"
                                     "%s<figcaption>%s</figcaption>\n</figure>\n",
                                     "\\begin{minipage}{\\linewidth}\\centering\\includegraphics["
                                     "width=0.85\\linewidth]{%s}\\par\\small %s\\end{minipage}\n\n",
                                     doc->is_latex ? add_side_file(doc, image)
                                     : svg         ? svg
                                                   : "",
                                     caption));
}
