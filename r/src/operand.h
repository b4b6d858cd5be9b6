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

// The value itself, unless it is an integer64 of the package bit64, whose doubles hold the bits of
// integers. Then it is a copy with their values, which the caller has to protect.
SEXP plain(SEXP value);

// Stops with this message unless the value is numeric.
struct operand operand(SEXP value, const char *message);

// Its recycled elements from `start` on. No piece may be longer than the first.
struct vector piece_of(struct operand *operand, R_xlen_t start, R_xlen_t len);

// Stops if the Rust half did not finish.
void require_finished(int is_finished);

// Whether it is a whole number from 0 to 2^53, where doubles start to skip some.
static inline int is_whole(double x) { return x >= 0 && x <= 0x1p53 && x == (double)(int64_t)x; }

static inline R_xlen_t least(R_xlen_t a, R_xlen_t b) { return a < b ? a : b; }

#endif
