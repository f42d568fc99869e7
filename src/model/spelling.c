#include "model/spelling.h"

#include <ctype.h>
#include <string.h>

enum { CAPITAL_ALPHA = 0x391, ALPHA = 0x3B1, GREEK_LETTERS = 25 };

/* In the order of Unicode. Capitals that look like Latin ones keep their own spelling too. */
static const char *const GREEK[2][GREEK_LETTERS] = {
    {"alpha", "beta",   "gamma",   "delta", "eps", "zeta",    "eta",  "theta", "iota",
     "kappa", "lambda", "mu",      "nu",    "xi",  "omicron", "pi",   "rho",   NULL,
     "sigma", "tau",    "upsilon", "phi",   "chi", "psi",     "omega"},
    {"Alpha", "Beta",   "Gamma",   "Delta", "Epsilon", "Zeta",    "Eta",  "Theta", "Iota",
     "Kappa", "Lambda", "Mu",      "Nu",    "Xi",      "Omicron", "Pi",   "Rho",   NULL,
     "Sigma", "Tau",    "Upsilon", "Phi",   "Chi",     "Psi",     "Omega"}};

typedef struct {
    uint32_t from, to;
} mapping;

static uint32_t mapped(const mapping *table, size_t count, uint32_t character)
{
    for (size_t i = 0; i < count; i++)
        if (table[i].from == character)
            return table[i].to;
    return 0;
}

/* Unicode's Mathematical Alphanumeric Symbols repeat each alphabet in several typefaces. */
static uint32_t from_mathematical(uint32_t character)
{
    static const uint32_t VARIANTS[] = {0x2202, 0x3B5, 0x3B8, 0x3BA, 0x3C6, 0x3C1, 0x3C0};
    if (character < 0x1D6A4) {
        uint32_t letter = (character - 0x1D400) % 52;
        return letter < 26 ? 'A' + letter : 'a' + letter - 26;
    }
    if (character >= 0x1D7CE)
        return '0' + (character - 0x1D7CE) % 10;
    uint32_t letter = (character + 58 - 0x1D6A8) % 58;
    if (letter <= 25)
        return letter == 25 ? 0x2207 : CAPITAL_ALPHA + letter;
    return letter <= 50 ? ALPHA + letter - 26 : VARIANTS[letter - 51];
}

uint32_t plain_character(uint32_t character)
{
    static const mapping LOOK_ALIKES[] = {
        {0xA0, ' '},     {0x202F, ' '},   {0x205F, ' '},  {0x3000, ' '},  {0x2060, ' '},
        {0x2061, ' '},   {0x2062, ' '},   {0x2212, '-'},  {0x2010, '-'},  {0x2011, '-'},
        {0x2012, '-'},   {0x2013, '-'},   {0x2014, '-'},  {0xB7, '*'},    {0xD7, '*'},
        {0x22C5, '*'},   {0x2219, '*'},   {0x2217, '*'},  {0x2022, '*'},  {0xF7, '/'},
        {0x2215, '/'},   {0x2044, '/'},   {0x2032, '\''}, {0x2019, '\''}, {0x2018, '\''},
        {0xB4, '\''},    {0x2B9, '\''},   {0x2BC, '\''},  {0x307, '\''},  {0x2C6, '^'},
        {0x210E, 'h'},   {0x2113, 'l'},   {0xB5, 0x3BC},  {0x3F5, 0x3B5}, {0x3D1, 0x3B8},
        {0x3D5, 0x3C6},  {0x3F1, 0x3C1},  {0x3F0, 0x3BA}, {0x3C2, 0x3C3}, {0x25B, 0x3B5},
        {0x2206, 0x394}, {0x2126, 0x3A9}, {0x2223, '|'},  {0x2248, '='},  {0x2243, '='},
        {0x2254, '='},   {0xFE63, '-'},   {0x2D7, '-'}};
    if (character < 0x80)
        return character == '\t' || character == '\f' || character == '\v' ? ' ' : character;
    if (character >= 0x2000 && character <= 0x200F)
        return ' ';
    if (character >= 0xFF01 && character <= 0xFF5E) /* full width */
        return character - 0xFF01 + '!';
    if (character >= 0x1D400 && character <= 0x1D7FF)
        return from_mathematical(character);
    uint32_t plain = mapped(LOOK_ALIKES, COUNT_OF(LOOK_ALIKES), character);
    return plain ? plain : character;
}

char from_superscript(uint32_t character)
{
    static const mapping RAISED[] = {
        {0x2070, '0'}, {0xB9, '1'},   {0xB2, '2'},   {0xB3, '3'},   {0x2074, '4'}, {0x2075, '5'},
        {0x2076, '6'}, {0x2077, '7'}, {0x2078, '8'}, {0x2079, '9'}, {0x207A, '+'}, {0x207B, '-'},
        {0x207D, '('}, {0x207E, ')'}, {0x207F, 'n'}, {0x1D50, 'm'}, {0x1D4F, 'k'}, {0x1D56, 'p'},
        {0x2B0, 'h'},  {0x2E3, 'x'},  {0x1D57, 't'}, {0x1D43, 'a'}, {0x1D47, 'b'}, {0x1D48, 'd'}};
    return (char)(character < 0x80 ? 0 : mapped(RAISED, COUNT_OF(RAISED), character));
}

char from_subscript(uint32_t character)
{
    static const mapping LOWERED[] = {
        {0x2090, 'a'}, {0x2091, 'e'}, {0x2092, 'o'}, {0x2093, 'x'}, {0x2095, 'h'}, {0x2096, 'k'},
        {0x2097, 'l'}, {0x2098, 'm'}, {0x2099, 'n'}, {0x209A, 'p'}, {0x209B, 's'}, {0x209C, 't'},
        {0x1D62, 'i'}, {0x2C7C, 'j'}, {0x1D63, 'r'}, {0x1D64, 'u'}, {0x1D65, 'v'}};
    if (character >= 0x2080 && character <= 0x2089)
        return (char)('0' + character - 0x2080);
    return (char)(character < 0x80 ? 0 : mapped(LOWERED, COUNT_OF(LOWERED), character));
}

const char *greek_spelling(uint32_t character)
{
    if (character >= ALPHA && character < ALPHA + GREEK_LETTERS)
        return GREEK[0][character - ALPHA];
    if (character >= CAPITAL_ALPHA && character < CAPITAL_ALPHA + GREEK_LETTERS)
        return GREEK[1][character - CAPITAL_ALPHA];
    return NULL;
}

size_t greek_prefix(const char *string, uint32_t *letter)
{
    /* No spelling is the start of another, so the first match is the longest. */
    size_t capital = isupper((unsigned char)*string) != 0;
    for (uint32_t i = 0; i < GREEK_LETTERS; i++)
        if (GREEK[capital][i] && starts_with(string, GREEK[capital][i])) {
            if (letter)
                *letter = (capital ? CAPITAL_ALPHA : ALPHA) + i;
            return strlen(GREEK[capital][i]);
        }
    return 0;
}

static char *write_key(char *key, const char *spelled)
{
    char *end = key;
    for (const char *cursor = spelled; *cursor;) {
        if (starts_with(cursor, "varepsilon") || starts_with(cursor, "epsilon")) {
            end = stpcpy(end, "eps");
            cursor = strchr(cursor, 'n') + 1;
        } else if (*cursor == '_' && isdigit((unsigned char)cursor[1]) && end > key &&
                   !isdigit((unsigned char)end[-1])) {
            cursor++;
        } else {
            *end++ = *cursor++;
        }
    }
    *end = '\0';
    return key;
}

const char *key_of(arena *arena, const char *spelled)
{
    return write_key(NEW(arena, char, strlen(spelled) + 1), spelled);
}

bool has_key(const char *spelled, const char *key)
{
    char own[LONGEST_NAME + 1];
    return strlen(spelled) <= LONGEST_NAME && strcmp(write_key(own, spelled), key) == 0;
}

char *lower_case(arena *arena, const char *string)
{
    char *lower = substring(arena, string, strlen(string));
    for (char *next = lower; *next; next++)
        *next = (char)tolower((unsigned char)*next);
    return lower;
}
