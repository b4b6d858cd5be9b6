// The r functions and the keyed reals: their lengths, result types and warnings.

#include <limits.h>
#include <string.h>

#include "routines.h"
#include "words.h"

// The draws between two looks for an interrupt; and those of a call that has no time to allocate.
enum { PIECE = 1 << 15, FEW = 32 };

static R_xlen_t length_of_draws(SEXP n) {
    if (!Rf_isVector(n)) Rf_error("invalid arguments");
    if (XLENGTH(n) != 1) return XLENGTH(n);
    const double len = Rf_asReal(PROTECT(plain(n)));
    UNPROTECT(1);
    if (!(len >= 0 && len <= (double)R_XLEN_T_MAX)) Rf_error("invalid arguments");
    return (R_xlen_t)len;
}

// The first `done` integers as doubles, in a vector of the same length.
static SEXP widened(SEXP integers, R_xlen_t done) {
    const SEXP out = Rf_allocVector(REALSXP, XLENGTH(integers));
    const int *from = INTEGER(integers);
    double *to = REAL(out);
    for (R_xlen_t i = 0; i < done; i++) to[i] = from[i] == NA_INTEGER ? NA_REAL : from[i];
    return out;
}

// Writes counts as integers, unless one is too large. It tells which, and notes any NO_COUNT.
static int write_integers(int *out, const uint64_t *counts, R_xlen_t len, int *has_na) {
    uint64_t all = 0;
    for (R_xlen_t i = 0; i < len; i++) {
        all |= counts[i];
        out[i] = (int)(counts[i] & INT_MAX);
    }
    for (R_xlen_t i = 0; all > INT_MAX && i < len; i++) {
        if (counts[i] <= INT_MAX) continue;
        if (counts[i] != NO_COUNT) return 0;
        out[i] = NA_INTEGER;
        *has_na = 1;
    }
    return 1;
}

static void write_doubles(double *out, const uint64_t *counts, R_xlen_t len, double na,
                          int *has_na) {
    for (R_xlen_t i = 0; i < len; i++) {
        out[i] = (double)counts[i];
        if (counts[i] != NO_COUNT) continue;
        out[i] = na;
        *has_na = 1;
    }
}

SEXP draw(SEXP n, LAW_ARGUMENTS, SEXP words) {
    SEXP parameters[PARAMETERS];
    const struct law law = law_of(LAW_VALUES, parameters);
    const int count = law.parameters;
    if (has_foreign(parameters, count)) return pass_on();
    struct operand operands[PARAMETERS];
    int is_empty = 0, has_na = 0;
    for (int i = 0; i < count; i++) {
        operands[i] = operand(PROTECT(plain(parameters[i])), "invalid arguments");
        is_empty |= operands[i].len == 0;
    }
    const R_xlen_t len = length_of_draws(n);

    // As in stats, the draws are integers if all fit, but those of a law by its mean never are.
    PROTECT_INDEX place;
    SEXP out = Rf_allocVector(law.rules == WITH_MEAN ? REALSXP : INTSXP, len);
    PROTECT_WITH_INDEX(out, &place);
    struct supply supply;
    start_supply(&supply, words);
    require_words(&supply, len);

    uint64_t few[FEW];
    uint64_t *counts = len <= FEW ? few : (void *)R_alloc((size_t)least(len, PIECE), sizeof *few);
    for (R_xlen_t start = 0; start < len; start += PIECE) {
        const R_xlen_t part = least(PIECE, len - start);
        struct vector vectors[PARAMETERS] = {{NULL, 0, 0, 0}};
        if (start > 0) R_CheckUserInterrupt();
        for (int i = 0; i < count && !is_empty; i++) vectors[i] = piece_of(&operands[i], start, part);
        require_finished(
            invariate_r_draw(&law, vectors, words_of(&supply, start, part), counts, (size_t)part));
        if (TYPEOF(out) == INTSXP && !write_integers(INTEGER(out) + start, counts, part, &has_na)) {
            REPROTECT(out = widened(out, start), place);
        }
        if (TYPEOF(out) == REALSXP) {
            const double na = law.rules == WITH_MEAN && !is_empty ? R_NaN : NA_REAL;
            write_doubles(REAL(out) + start, counts, part, na, &has_na);
        }
    }
    if (has_na) Rf_warning("NAs produced");
    UNPROTECT(1 + count);
    return out;
}

SEXP reals(SEXP name, SEXP a, SEXP b, SEXP words) {
    if (words == R_NilValue) Rf_error("'words' must be the result of keyed()");
    SEXP parameters[PARAMETERS];
    const struct law law = law_of(name, a, b, R_NilValue, R_NilValue, R_NilValue, parameters);
    struct supply supply;
    start_supply(&supply, words);
    struct operand operands[PARAMETERS];
    R_xlen_t len = supply.len;
    for (int i = 0; i < law.parameters; i++) {
        operands[i] = operand(PROTECT(plain(parameters[i])), "invalid arguments");
        if (supply.len > 0) require_words(&supply, operands[i].len);
        if (operands[i].len == 0) len = 0;
    }

    const SEXP out = PROTECT(Rf_allocVector(REALSXP, len));
    uint64_t *bits = (void *)R_alloc((size_t)least(len, PIECE), sizeof *bits);
    int has_nan = 0;
    for (R_xlen_t start = 0; start < len; start += PIECE) {
        const R_xlen_t part = least(PIECE, len - start);
        struct vector vectors[PARAMETERS] = {{NULL, 0, 0, 0}};
        if (start > 0) R_CheckUserInterrupt();
        for (int i = 0; i < law.parameters; i++) vectors[i] = piece_of(&operands[i], start, part);
        require_finished(
            invariate_r_draw(&law, vectors, words_of(&supply, start, part), bits, (size_t)part));
        // NO_COUNT has the bits of a NaN.
        for (R_xlen_t i = 0; i < part; i++) has_nan |= bits[i] == NO_COUNT;
        memcpy(REAL(out) + start, bits, (size_t)part * sizeof *bits);
    }
    if (has_nan) Rf_warning("NaNs produced");
    UNPROTECT(1 + law.parameters);
    return out;
}
