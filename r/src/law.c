#include "law.h"

struct law law_of(LAW_ARGUMENTS, SEXP parameters[PARAMETERS]) {
    if (extra_zeros != R_NilValue && zeros != R_NilValue) {
        Rf_error("'extra_zeros' and 'zeros' both specified");
    }
    const enum zeros kind = zeros != R_NilValue ? HURDLE : extra_zeros != R_NilValue ? INFLATED : PLAIN;
    struct law law;
    require_finished(invariate_r_law(CHAR(STRING_ELT(name, 0)), kind, IS_SINCE_4_4 ? 1e-9 : 1e-7, &law));
    parameters[0] = a;
    parameters[1] = b;
    parameters[2] = c;
    if (kind != PLAIN) parameters[law.parameters - 1] = kind == HURDLE ? zeros : extra_zeros;
    return law;
}

int has_foreign(const SEXP *arguments, int count) {
    for (int i = 0; i < count; i++) {
        if (Rf_isObject(arguments[i]) && !Rf_isNumeric(arguments[i])) return 1;
    }
    return 0;
}

SEXP pass_on(void) {
    const SEXP package = PROTECT(R_FindNamespace(PROTECT(Rf_mkString("invariate"))));
    const SEXP result = Rf_eval(PROTECT(Rf_lang1(Rf_install("pass_on"))), package);
    UNPROTECT(3);
    return result;
}
