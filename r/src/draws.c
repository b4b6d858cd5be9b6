// The r functions: their lengths, result types and warnings.

#include <limits.h>

#include "words.h"

// The draws between two looks for an interrupt; and those of a call that has no time to allocate.
enum { PIECE = 1 << 15, FEW = 32 };

static R_xlen_t length_of_draws(SEXP n) {
    if (!Rf_isVector(n)) Rf_error("invalid arguments");
    if (XLENGTH(n) != 1) return XLENGTH(n);
    const double len = Rf_asReal(n);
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

SEXP draw(SEXP form, SEXP n, SEXP a, SEXP b, SEXP c, SEXP words) {
    const int law = Rf_asInteger(form), count = parameters_of(law);
    const SEXP parameters[] = {a, b, c};
    struct operand operands[3];
    int is_empty = 0, has_na = 0;
    for (int i = 0; i < count; i++) {
        operands[i] = operand(parameters[i], "invalid arguments");
        is_empty |= operands[i].len == 0;
    }
    const R_xlen_t len = length_of_draws(n);

    // As in stats, the draws are integers if all fit, but those of a law by its mean never are.
    PROTECT_INDEX place;
    SEXP out = Rf_allocVector(law == WITH_MEAN ? REALSXP : INTSXP, len);
    PROTECT_WITH_INDEX(out, &place);
    struct supply supply;
    start_supply(&supply, words);
    if (supply.len == 0 && len > 0) Rf_error("'words' names no word");

    uint64_t few[FEW];
    uint64_t *counts = len <= FEW ? few : (void *)R_alloc((size_t)least(len, PIECE), sizeof *few);
    for (R_xlen_t start = 0; start < len; start += PIECE) {
        const R_xlen_t part = least(PIECE, len - start);
        struct vector vectors[3] = {{NULL, 0, 0, 0}};
        if (start > 0) R_CheckUserInterrupt();
        for (int i = 0; i < count && !is_empty; i++) vectors[i] = piece_of(&operands[i], start, part);
        require_finished(
            invariate_r_draw(law, vectors, words_of(&supply, start, part), counts, (size_t)part));
        if (TYPEOF(out) == INTSXP && !write_integers(INTEGER(out) + start, counts, part, &has_na)) {
            REPROTECT(out = widened(out, start), place);
        }
        if (TYPEOF(out) == REALSXP) {
            const double na = law == WITH_MEAN && !is_empty ? R_NaN : NA_REAL;
            write_doubles(REAL(out) + start, counts, part, na, &has_na);
        }
    }
    if (has_na) Rf_warning("NAs produced");
    UNPROTECT(1);
    return out;
}

static void check_weights(const double *weights, R_xlen_t len) {
    int has_positive = 0;
    for (R_xlen_t i = 0; i < len; i++) {
        if (!R_FINITE(weights[i])) Rf_error("NA in probability vector");
        if (weights[i] < 0) Rf_error("negative probability");
        has_positive |= weights[i] > 0;
    }
    if (!has_positive) Rf_error("no positive probabilities");
}

SEXP multinomial(SEXP n, SEXP size, SEXP prob, SEXP words) {
    // NA is negative too.
    const int columns = Rf_asInteger(n), items = Rf_asInteger(size);
    if (columns < 0) Rf_error("invalid first argument 'n'");
    if (items < 0) Rf_error("invalid second argument 'size'");
    const SEXP weights = PROTECT(Rf_coerceVector(prob, REALSXP));
    const R_xlen_t rows = Rf_length(weights);
    check_weights(REAL(weights), rows);

    const SEXP out = PROTECT(Rf_allocMatrix(INTSXP, (int)rows, columns));
    const SEXP names = PROTECT(Rf_getAttrib(prob, R_NamesSymbol));
    if (names != R_NilValue) {
        const SEXP both = PROTECT(Rf_allocVector(VECSXP, 2));
        SET_VECTOR_ELT(both, 0, names);
        Rf_setAttrib(out, R_DimNamesSymbol, both);
        UNPROTECT(1);
    }
    struct supply supply;
    start_supply(&supply, words);
    // A word that came twice in a column would give another law.
    if (supply.len >= 0 && supply.len != columns * (rows - 1)) {
        Rf_error("'words' must name n * (length(prob) - 1) words");
    }

    const R_xlen_t most = least(columns, 1 + PIECE / rows);
    uint64_t *counts = (void *)R_alloc((size_t)(most * rows), sizeof *counts);
    for (R_xlen_t start = 0; start < columns; start += most) {
        const R_xlen_t part = least(most, columns - start);
        int has_na = 0;
        if (start > 0) R_CheckUserInterrupt();
        const struct words *own = words_of(&supply, start * (rows - 1), part * (rows - 1));
        require_finished(invariate_r_multinomial((uint64_t)items, REAL(weights), (size_t)rows, own,
                                                 counts, (size_t)part));
        write_integers(INTEGER(out) + start * rows, counts, part * rows, &has_na);
    }
    UNPROTECT(3);
    return out;
}
