// The law of a call, and its parameters.

#ifndef LAW_H
#define LAW_H

#include <Rversion.h>

#include "operand.h"

// R 4.4 changed two rules of stats, and this package follows the R that it is built for.
#define IS_SINCE_4_4 (R_VERSION >= R_Version(4, 4, 0))

// What R/laws.R passes for a law: its name, three parameters, `extra_zeros` and `zeros`. Those that
// it has not are NULL.
#define LAW_ARGUMENTS SEXP name, SEXP a, SEXP b, SEXP c, SEXP extra_zeros, SEXP zeros
#define LAW_VALUES name, a, b, c, extra_zeros, zeros

// Returns the law, and writes its parameters. A share of zeros is the last.
struct law law_of(LAW_ARGUMENTS, SEXP parameters[PARAMETERS]);

// Whether one of these is an object of some other package, and not made of numbers.
int has_foreign(const SEXP *arguments, int count);

// Repeats the running call with the function that this package masks.
SEXP pass_on(void);

#endif
