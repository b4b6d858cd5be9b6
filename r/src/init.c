// Tells R of the routines.

#include <R_ext/Rdynload.h>
#include <R_ext/Visibility.h>

#include "operand.h"

#define ROUTINE(name, arguments) {#name, (DL_FUNC)(void (*)(void))name, arguments}

void attribute_visible R_init_invariate(DllInfo *library) {
    static const R_CallMethodDef routines[] = {
        ROUTINE(mass, 6),        ROUTINE(tail, 7),  ROUTINE(quantile, 7), ROUTINE(draw, 6),
        ROUTINE(multinomial, 4), ROUTINE(keyed, 3), {NULL, NULL, 0}};
    R_registerRoutines(library, NULL, routines, NULL, NULL);
    R_useDynamicSymbols(library, FALSE);
    R_forceSymbols(library, TRUE);
}
