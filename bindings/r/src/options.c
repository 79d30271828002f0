/* Named lists of settings, as the library's options. An option is one line here. */
#include "call.h"

#include <R_ext/Utils.h>
#include <string.h>

#define COUNT (size_t)Rf_asReal(value)
#define REAL_NUMBER Rf_asReal(value)
#define CHOICE Rf_asInteger(value)
#define FLAG Rf_asLogical(value)
#define TEXT Rf_translateCharUTF8(Rf_asChar(value))

static gaston_status set_reading(Call *call, gaston_read_options *options, const char *name, SEXP value) {
#define READING(option, argument)                                                                            \
    if (!strcmp(name, #option)) return gaston_read_options_set_##option(options, argument, call->error)
    READING(threads, COUNT);
    READING(memory_limit, COUNT);
    READING(format, CHOICE);
    READING(smiles_column, TEXT);
    READING(name_column, TEXT);
    READING(skip_invalid, FLAG);
    READING(keep_hydrogens, FLAG);
    READING(keep_charges, FLAG);
    READING(bonds_as_written, FLAG);
    READING(ignore_edge_labels, FLAG);
    Rf_error("internal error: there is no option %s", name);
}

static gaston_status set_running(Call *call, gaston_options *options, const char *name, SEXP value) {
#define RUNNING(option, ...)                                                                                 \
    if (!strcmp(name, #option)) return gaston_options_set_##option(options, __VA_ARGS__, call->error)
    RUNNING(support, COUNT);
    RUNNING(support_percent, REAL_NUMBER);
    RUNNING(kind, CHOICE);
    RUNNING(min_vertices, COUNT);
    RUNNING(max_vertices, COUNT);
    RUNNING(max_patterns, COUNT);
    RUNNING(timeout, REAL_NUMBER);
    RUNNING(threads, COUNT);
    RUNNING(memory_limit, COUNT);
    RUNNING(algorithm, CHOICE);
    RUNNING(dedup, CHOICE);
    RUNNING(counting, CHOICE);
    RUNNING(graph_ids, FLAG);
    RUNNING(selection, CHOICE);
    RUNNING(whole_rings, FLAG);
    RUNNING(containing, TEXT);
    RUNNING(sort, CHOICE);
    RUNNING(top, COUNT);
    RUNNING(classes, INTEGER(value), (size_t)XLENGTH(value));
    RUNNING(max_complement, COUNT);
    RUNNING(max_complement_percent, REAL_NUMBER);
    RUNNING(min_difference, REAL_NUMBER);
    if (strcmp(name, "progress")) Rf_error("internal error: there is no option %s", name);
    call->progress = value;
    return GASTON_OK;
}

typedef struct {
    Call *call;
    double patterns, fraction;
} Report;

static SEXP tell_r(void *data) {
    const Report *report = data;
    R_CheckUserInterrupt();
    if (report->call->progress) {
        SEXP patterns = PROTECT(Rf_ScalarReal(report->patterns));
        SEXP fraction = PROTECT(Rf_ScalarReal(report->fraction));
        Rf_eval(PROTECT(Rf_lang3(report->call->progress, patterns, fraction)), R_BaseEnv);
        UNPROTECT(3);
    }
    return R_NilValue;
}

static int on_progress(uint64_t patterns, double fraction, void *call) {
    return guarded(call, tell_r, &(Report){call, (double)patterns, fraction});
}

static const char *name_at(SEXP settings, R_xlen_t index) {
    return CHAR(STRING_ELT(Rf_getAttrib(settings, R_NamesSymbol), index));
}

gaston_read_options *read_options(Call *call, SEXP settings) {
    gaston_read_options *options = own(call, gaston_read_options_new(), free_gaston_read_options);
    for (R_xlen_t i = 0; i < Rf_xlength(settings); i++) {
        SEXP value = VECTOR_ELT(settings, i);
        if (!Rf_isNull(value)) check(call, set_reading(call, options, name_at(settings, i), value));
    }
    return options;
}

gaston_options *run_options(Call *call, SEXP settings) {
    gaston_options *options = own(call, gaston_options_new(), free_gaston_options);
    check(call, gaston_options_set_progress(options, on_progress, call, call->error));
    for (R_xlen_t i = 0; i < Rf_xlength(settings); i++) {
        SEXP value = VECTOR_ELT(settings, i);
        if (!Rf_isNull(value)) check(call, set_running(call, options, name_at(settings, i), value));
    }
    return options;
}
