// The d, p and q functions: recycling, attributes and warnings.

#include "routines.h"

// The elements between two looks for an interrupt. The slowest take about 100 microseconds each.
enum { PIECE = 4096 };

static SEXP evaluate(enum function function, SEXP at, LAW_ARGUMENTS, int is_upper, int is_log) {
    SEXP arguments[1 + PARAMETERS] = {at};
    const struct law law = law_of(LAW_VALUES, arguments + 1);
    const int count = 1 + law.parameters;
    if (has_foreign(arguments, count)) return pass_on();
    struct operand operands[1 + PARAMETERS];
    int longest = 0, is_empty = 0;
    for (int i = 0; i < count; i++) {
        arguments[i] = PROTECT(plain(arguments[i]));
        operands[i] = operand(arguments[i], "Non-numeric argument to mathematical function");
        is_empty |= operands[i].len == 0;
    }
    // The result takes the attributes of the first of the longest, and the size comes before mu.
    for (int i = 1; i < count; i++) {
        const int own = law.rules == WITH_MEAN && i < 3 ? 3 - i : i;
        if (operands[own].len > operands[longest].len) longest = own;
    }
    const R_xlen_t len = is_empty ? 0 : operands[longest].len;
    const SEXP out = PROTECT(Rf_allocVector(REALSXP, len));

    struct warnings warnings = {0, 0};
    for (R_xlen_t start = 0; start < len; start += PIECE) {
        const R_xlen_t part = least(PIECE, len - start);
        struct vector vectors[1 + PARAMETERS] = {{NULL, 0, 0, 0}};
        if (start > 0) R_CheckUserInterrupt();
        for (int i = 0; i < count; i++) vectors[i] = piece_of(&operands[i], start, part);
        require_finished(invariate_r_evaluate(&law, function, is_upper, is_log, vectors, vectors + 1,
                                              REAL(out) + start, (size_t)part, &warnings));
    }

    if (!is_empty) {
        SHALLOW_DUPLICATE_ATTRIB(out, arguments[longest]);
    } else if ((count == 2 || IS_SINCE_4_4) && operands[0].len == 0) {
        SHALLOW_DUPLICATE_ATTRIB(out, arguments[0]);
    }
    if (warnings.fraction != 0) Rf_warning("non-integer x = %f", warnings.fraction);
    if (warnings.has_made_nan) Rf_warning("NaNs produced");
    UNPROTECT(1 + count);
    return out;
}

// As in stats, a flag is its first element, and NA is true.
static int is_set(SEXP flag) { return Rf_asInteger(flag) != 0; }

SEXP mass(SEXP x, LAW_ARGUMENTS, SEXP is_log) {
    return evaluate(MASS, x, LAW_VALUES, 0, is_set(is_log));
}

SEXP tail(SEXP q, LAW_ARGUMENTS, SEXP is_lower, SEXP is_log) {
    return evaluate(TAIL, q, LAW_VALUES, !is_set(is_lower), is_set(is_log));
}

SEXP quantile(SEXP p, LAW_ARGUMENTS, SEXP is_lower, SEXP is_log) {
    return evaluate(QUANTILE, p, LAW_VALUES, !is_set(is_lower), is_set(is_log));
}
