#include "operand.h"

#include <string.h>

SEXP plain(SEXP value) {
    if (TYPEOF(value) != REALSXP || !Rf_inherits(value, "integer64")) return value;
    const SEXP out = PROTECT(Rf_allocVector(REALSXP, XLENGTH(value)));
    const double *from = REAL(value);
    double *to = REAL(out);
    for (R_xlen_t i = 0, len = XLENGTH(value); i < len; i++) {
        int64_t integer;
        memcpy(&integer, from + i, sizeof integer);
        to[i] = integer == INT64_MIN ? NA_REAL : (double)integer;
    }
    SHALLOW_DUPLICATE_ATTRIB(out, value);
    Rf_setAttrib(out, R_ClassSymbol, R_NilValue);
    UNPROTECT(1);
    return out;
}

struct operand operand(SEXP value, const char *message) {
    if (!Rf_isNumeric(value)) Rf_error("%s", message);
    return (struct operand){value, XLENGTH(value), NULL};
}

struct vector piece_of(struct operand *operand, R_xlen_t start, R_xlen_t len) {
    const SEXP value = operand->value;
    const int is_integer = TYPEOF(value) != REALSXP;
    const R_xlen_t first = start < operand->len ? start : start % operand->len;
    const void *data = DATAPTR_OR_NULL(value);
    if (data) return (struct vector){data, (size_t)operand->len, (size_t)first, is_integer};

    len = least(len, operand->len);
    if (!operand->buffer) operand->buffer = R_alloc((size_t)len, sizeof(double));
    for (R_xlen_t done = 0, from = first; done < len; from = 0) {
        const R_xlen_t run = least(len - done, operand->len - from);
        if (TYPEOF(value) == REALSXP) {
            REAL_GET_REGION(value, from, run, (double *)operand->buffer + done);
        } else if (TYPEOF(value) == INTSXP) {
            INTEGER_GET_REGION(value, from, run, (int *)operand->buffer + done);
        } else {
            LOGICAL_GET_REGION(value, from, run, (int *)operand->buffer + done);
        }
        done += run;
    }
    return (struct vector){operand->buffer, (size_t)len, 0, is_integer};
}

void require_finished(int is_finished) {
    if (!is_finished) Rf_error("an internal error in invariate");
}
