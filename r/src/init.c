// Tells R of the routines.

#include <R_ext/Rdynload.h>
#include <R_ext/Visibility.h>

#include "routines.h"

#define ROUTINE(name, arguments) {#name, (DL_FUNC)(void (*)(void))name, arguments}

void attribute_visible R_init_invariate(DllInfo *library) {
    static const R_CallMethodDef routines[] = {
        ROUTINE(mass, 8),  ROUTINE(tail, 9),        ROUTINE(quantile, 9),
        ROUTINE(draw, 8),  ROUTINE(multinomial, 4), ROUTINE(multinomials, 3),
        ROUTINE(keyed, 3), ROUTINE(reals, 4),       {NULL, NULL, 0}};
    R_registerRoutines(library, NULL, routines, NULL, NULL);
    R_useDynamicSymbols(library, FALSE);
    R_forceSymbols(library, TRUE);
}
