// Multinomial draws, as the columns of a matrix.

#include <limits.h>

#include "routines.h"
#include "words.h"

// The counts between two looks for an interrupt.
enum { PIECE = 1 << 15 };

// Tells whether a column has a positive weight.
static int check_weights(const double *weights, R_xlen_t len) {
    int has_positive = 0;
    for (R_xlen_t i = 0; i < len; i++) {
        if (!R_FINITE(weights[i])) Rf_error("NA in probability vector");
        if (weights[i] < 0) Rf_error("negative probability");
        has_positive |= weights[i] > 0;
    }
    return has_positive;
}

// Checked arguments. A stride is 0 where all columns share one value, or one column of them.
struct splits {
    const double *sizes, *weights;
    R_xlen_t size_stride, weight_stride, rows, columns;
    SEXP row_names, column_names;
};

static SEXP split(const struct splits *splits, SEXPTYPE type, SEXP words) {
    const R_xlen_t rows = splits->rows, columns = splits->columns;
    const SEXP out = PROTECT(Rf_allocMatrix(type, (int)rows, (int)columns));
    if (splits->row_names != R_NilValue || splits->column_names != R_NilValue) {
        const SEXP both = PROTECT(Rf_allocVector(VECSXP, 2));
        SET_VECTOR_ELT(both, 0, splits->row_names);
        SET_VECTOR_ELT(both, 1, splits->column_names);
        Rf_setAttrib(out, R_DimNamesSymbol, both);
        UNPROTECT(1);
    }
    const R_xlen_t most = least(columns, 1 + PIECE / rows);
    uint64_t *sizes = (void *)R_alloc((size_t)most, sizeof *sizes);
    uint64_t *counts = (void *)R_alloc((size_t)(most * rows), sizeof *counts);
    struct supply supply;
    start_supply(&supply, words);
    if (supply.len >= 0 && supply.len != columns * (rows - 1)) {
        Rf_error("'words' must name %.0f words: for each draw, one fewer than there are categories",
                 (double)(columns * (rows - 1)));
    }
    // Where Rust would abort for want of memory, R raises an error.
    uint64_t *names = supply.len > 0 ? (void *)R_alloc((size_t)rows, 3 * sizeof *names) : NULL;

    for (R_xlen_t start = 0; start < columns; start += most) {
        const R_xlen_t part = least(most, columns - start), len = part * rows;
        if (start > 0) R_CheckUserInterrupt();
        for (R_xlen_t i = 0; i < part; i++) {
            sizes[i] = (uint64_t)splits->sizes[(start + i) * splits->size_stride];
        }
        const struct words *own = words_of(&supply, start * (rows - 1), len - part);
        if (names && invariate_r_repeats_a_name(own, (size_t)part, (size_t)rows - 1, names)) {
            Rf_error("'words' names one word twice in a draw, which would give another law");
        }
        require_finished(invariate_r_multinomial(
            sizes, (size_t)part, splits->weights + start * splits->weight_stride,
            (size_t)(splits->weight_stride ? len : rows), own, counts, (size_t)len));
        if (type == INTSXP) {
            int *to = INTEGER(out) + start * rows;
            for (R_xlen_t i = 0; i < len; i++) to[i] = (int)counts[i];
        } else {
            double *to = REAL(out) + start * rows;
            for (R_xlen_t i = 0; i < len; i++) to[i] = (double)counts[i];
        }
    }
    UNPROTECT(1);
    return out;
}

static SEXP doubles(SEXP value) {
    const SEXP out = Rf_coerceVector(PROTECT(plain(value)), REALSXP);
    UNPROTECT(1);
    return out;
}

SEXP multinomial(SEXP n, SEXP size, SEXP prob, SEXP words) {
    // NA is negative too.
    const int columns = Rf_asInteger(PROTECT(plain(n)));
    const double items = Rf_asInteger(PROTECT(plain(size)));
    if (columns < 0) Rf_error("invalid first argument 'n'");
    if (items < 0) Rf_error("invalid second argument 'size'");
    const SEXP weights = PROTECT(doubles(prob));
    const R_xlen_t rows = Rf_length(weights);
    if (!check_weights(REAL(weights), rows)) Rf_error("no positive probabilities");
    const SEXP names = PROTECT(Rf_getAttrib(prob, R_NamesSymbol));
    const struct splits splits = {&items, REAL(weights), 0, 0, rows, columns, names, R_NilValue};
    const SEXP out = split(&splits, INTSXP, words);
    UNPROTECT(4);
    return out;
}

SEXP multinomials(SEXP size, SEXP prob, SEXP words) {
    if (!Rf_isNumeric(size) || !Rf_isNumeric(prob)) Rf_error("'size' and 'prob' must be numeric");
    const SEXP sizes = PROTECT(doubles(size)), weights = PROTECT(doubles(prob));
    const int is_matrix = Rf_isMatrix(prob);
    const R_xlen_t rows = is_matrix ? Rf_nrows(prob) : Rf_length(prob);
    const R_xlen_t given = is_matrix ? Rf_ncols(prob) : 1, len = Rf_length(size);
    const R_xlen_t columns = len == 1 ? given : len;
    if (rows == 0) Rf_error("'prob' has no category");
    if (given != 1 && given != columns) Rf_error("'prob' must have one column, or one for each size");

    const SEXP both = PROTECT(Rf_getAttrib(prob, R_DimNamesSymbol));
    const SEXP names = PROTECT(Rf_getAttrib(prob, R_NamesSymbol));
    const SEXP of_sizes = PROTECT(len == columns ? Rf_getAttrib(size, R_NamesSymbol) : R_NilValue);
    struct splits splits = {REAL(sizes), REAL(weights), len > 1, given > 1 ? rows : 0,
                            rows,        columns,       names,   of_sizes};
    if (is_matrix) splits.row_names = both == R_NilValue ? both : VECTOR_ELT(both, 0);
    if (is_matrix && both != R_NilValue && given == columns && of_sizes == R_NilValue) {
        splits.column_names = VECTOR_ELT(both, 1);
    }

    int has_positive = given == 1 && check_weights(splits.weights, rows), fits = 1;
    for (R_xlen_t i = 0; i < columns; i++) {
        const double items = splits.sizes[i * splits.size_stride];
        if (!is_whole(items)) Rf_error("'size' must be whole numbers from 0 to 2^53");
        if (given > 1) has_positive = check_weights(splits.weights + i * rows, rows);
        if (items > 0 && !has_positive) {
            Rf_error("no positive probabilities in column %.0f", (double)i + 1);
        }
        fits &= items <= INT_MAX;
    }
    const SEXP out = split(&splits, fits ? INTSXP : REALSXP, words);
    UNPROTECT(5);
    return out;
}
