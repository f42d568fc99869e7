/* A number as text that reads back as the same number. */
#ifndef HOPFKIT_DIGITS_H
#define HOPFKIT_DIGITS_H

typedef struct {
    char text[32];
} digits;

/* As by %.15g if that is enough, so that 0.1 stays 0.1, and else by %.17g. Empty unless finite. */
digits exact_digits(double value);

#endif
