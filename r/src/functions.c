// The d, p and q functions: recycling, attributes and warnings.

#include "operand.h"

// The elements between two looks for an interrupt. The slowest take about 100 microseconds each.
enum { PIECE = 4096 };

static SEXP evaluate(int law, enum function function, const SEXP arguments[4], int is_upper,
                     int is_log) {
    const int count = 1 + parameters_of(law);
    struct operand operands[4];
    int longest = 0, is_empty = 0;
    for (int i = 0; i < count; i++) {
        operands[i] = operand(arguments[i], "Non-numeric argument to mathematical function");
        is_empty |= operands[i].len == 0;
    }
    // The result takes the attributes of the first of the longest, and the size comes before mu.
    for (int i = 1; i < count; i++) {
        const int own = law == WITH_MEAN ? 3 - i : i;
        if (operands[own].len > operands[longest].len) longest = own;
    }
    const R_xlen_t len = is_empty ? 0 : operands[longest].len;
    const SEXP out = PROTECT(Rf_allocVector(REALSXP, len));

    struct warnings warnings = {0, 0};
    for (R_xlen_t start = 0; start < len; start += PIECE) {
        const R_xlen_t part = least(PIECE, len - start);
        struct vector vectors[4] = {{NULL, 0, 0, 0}};
        if (start > 0) R_CheckUserInterrupt();
        for (int i = 0; i < count; i++) vectors[i] = piece_of(&operands[i], start, part);
        require_finished(invariate_r_evaluate(law, function, is_upper, is_log, vectors, vectors + 1,
                                              REAL(out) + start, (size_t)part, &warnings));
    }

    if (!is_empty) {
        SHALLOW_DUPLICATE_ATTRIB(out, arguments[longest]);
    } else if (count == 2 && operands[0].len == 0) {
        SHALLOW_DUPLICATE_ATTRIB(out, arguments[0]);
    }
    if (warnings.fraction != 0) Rf_warning("non-integer x = %f", warnings.fraction);
    if (warnings.has_made_nan) Rf_warning("NaNs produced");
    UNPROTECT(1);
    return out;
}

// As in stats, a flag is its first element, and NA is true.
static int is_set(SEXP flag) { return Rf_asInteger(flag) != 0; }

SEXP mass(SEXP law, SEXP x, SEXP a, SEXP b, SEXP c, SEXP is_log) {
    return evaluate(Rf_asInteger(law), MASS, (SEXP[]){x, a, b, c}, 0, is_set(is_log));
}

SEXP tail(SEXP law, SEXP q, SEXP a, SEXP b, SEXP c, SEXP is_lower, SEXP is_log) {
    const SEXP arguments[] = {q, a, b, c};
    return evaluate(Rf_asInteger(law), TAIL, arguments, !is_set(is_lower), is_set(is_log));
}

SEXP quantile(SEXP law, SEXP p, SEXP a, SEXP b, SEXP c, SEXP is_lower, SEXP is_log) {
    const SEXP arguments[] = {p, a, b, c};
    return evaluate(Rf_asInteger(law), QUANTILE, arguments, !is_set(is_lower), is_set(is_log));
}
