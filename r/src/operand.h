// A numeric argument, which is read in place, a piece at a time.

#ifndef OPERAND_H
#define OPERAND_H

#define R_NO_REMAP
#include <R.h>
#include <Rinternals.h>

#include "bridge.h"

struct operand {
    SEXP value;
    R_xlen_t len;
    // For a vector such as 1:1e9, which has no memory of its own.
    void *buffer;
};

// Stops with this message unless the value is numeric.
struct operand operand(SEXP value, const char *message);

// Its recycled elements from `start` on. No piece may be longer than the first.
struct vector piece_of(struct operand *operand, R_xlen_t start, R_xlen_t len);

// Stops if the Rust half did not finish.
void require_finished(int is_finished);

static inline int parameters_of(int law) {
    return law == URN ? 3 : law == POISSON || law == GEOMETRIC ? 1 : 2;
}

static inline R_xlen_t least(R_xlen_t a, R_xlen_t b) { return a < b ? a : b; }

// The routines that R calls.
SEXP mass(SEXP law, SEXP x, SEXP a, SEXP b, SEXP c, SEXP is_log);
SEXP tail(SEXP law, SEXP q, SEXP a, SEXP b, SEXP c, SEXP is_lower, SEXP is_log);
SEXP quantile(SEXP law, SEXP p, SEXP a, SEXP b, SEXP c, SEXP is_lower, SEXP is_log);
SEXP draw(SEXP law, SEXP n, SEXP a, SEXP b, SEXP c, SEXP words);
SEXP multinomial(SEXP n, SEXP size, SEXP prob, SEXP words);
SEXP keyed(SEXP seed, SEXP key, SEXP index);

#endif
