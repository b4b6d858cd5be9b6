// The routines that R calls.

#ifndef ROUTINES_H
#define ROUTINES_H

#include "law.h"

SEXP mass(SEXP x, LAW_ARGUMENTS, SEXP is_log);
SEXP tail(SEXP q, LAW_ARGUMENTS, SEXP is_lower, SEXP is_log);
SEXP quantile(SEXP p, LAW_ARGUMENTS, SEXP is_lower, SEXP is_log);
SEXP draw(SEXP n, LAW_ARGUMENTS, SEXP words);
SEXP multinomial(SEXP n, SEXP size, SEXP prob, SEXP words);
SEXP multinomials(SEXP size, SEXP prob, SEXP words);
SEXP keyed(SEXP seed, SEXP key, SEXP index);
SEXP reals(SEXP name, SEXP a, SEXP b, SEXP words);

#endif
