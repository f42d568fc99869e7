/* How the characters of a name are spelled in ASCII. */
#ifndef HOPFKIT_SPELLING_H
#define HOPFKIT_SPELLING_H

#include "base/text.h"

enum { LONGEST_NAME = 200 };

/* The ordinary form of a look-alike, such as a mathematical italic letter or an en dash. */
uint32_t plain_character(uint32_t character);

/* The ordinary form of a raised or lowered character, or 0 if it is not one. */
char from_superscript(uint32_t character);
char from_subscript(uint32_t character);

/* "tau" for the letter, or NULL if it is not Greek. */
const char *greek_spelling(uint32_t character);

/* The length of the longest Greek letter's spelling that a string starts with, or 0. `letter`,
 * unless NULL, gets that letter. */
size_t greek_prefix(const char *string, uint32_t *letter);

/* The form in which names are compared: one spelling for epsilon, and no _ before an index. */
const char *key_of(arena *arena, const char *spelled);

/* Whether key_of would give this key. */
bool has_key(const char *spelled, const char *key);

char *lower_case(arena *arena, const char *string);

#endif
