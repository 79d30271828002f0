/* Registers each routine for .Call. */
#include "call.h"

#include <R_ext/Rdynload.h>
#include <R_ext/Visibility.h>

#define ENTRY_0(name)                                                                                        \
    static SEXP enter_##name(void) { return run(r_##name, NULL); }
#define ENTRY_1(name)                                                                                        \
    static SEXP enter_##name(SEXP a) { return run(r_##name, (SEXP[]){a}); }
#define ENTRY_2(name)                                                                                        \
    static SEXP enter_##name(SEXP a, SEXP b) { return run(r_##name, (SEXP[]){a, b}); }
#define ENTRY_3(name)                                                                                        \
    static SEXP enter_##name(SEXP a, SEXP b, SEXP c) { return run(r_##name, (SEXP[]){a, b, c}); }
#define ENTRY_4(name)                                                                                        \
    static SEXP enter_##name(SEXP a, SEXP b, SEXP c, SEXP d) { return run(r_##name, (SEXP[]){a, b, c, d}); }
#define ENTRY(name, count) ENTRY_##count(name)
ROUTINES(ENTRY)

#define REGISTER(name, count) {#name, (DL_FUNC)(void (*)(void))enter_##name, count},
static const R_CallMethodDef routines[] = {ROUTINES(REGISTER){NULL, NULL, 0}};

attribute_visible void R_init_gastonr(DllInfo *library) {
    R_registerRoutines(library, NULL, routines, NULL, NULL);
    R_useDynamicSymbols(library, FALSE);
    R_forceSymbols(library, TRUE);
}
