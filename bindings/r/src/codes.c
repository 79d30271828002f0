/* Canonical codes and isomorphism. */
#include "call.h"

#include <R_ext/Utils.h>

typedef struct {
    Call *call;
    SEXP texts, causes;
    size_t graph;
    gaston_status status;
    const char *text;
} Lines;

static SEXP store_line(void *data) {
    const Lines *lines = data;
    SEXP text = text_or_na(lines->text);
    SET_STRING_ELT(lines->texts, (R_xlen_t)lines->graph, lines->status < 0 ? NA_STRING : text);
    SET_STRING_ELT(lines->causes, (R_xlen_t)lines->graph, lines->status < 0 ? text : NA_STRING);
    return R_NilValue;
}

static int on_code(size_t graph, gaston_status status, const char *text, void *data) {
    Lines *lines = data;
    lines->graph = graph;
    lines->status = status;
    lines->text = text;
    return guarded(lines->call, store_line, lines);
}

/* (database, kind, by components, settings): the code of each graph, or the cause of its having none. */
SEXP r_code_texts(Call *call) {
    const gaston_database *database = database_of(call->arguments[0]);
    size_t count = database_size(database);
    SEXP codes = PROTECT(Rf_mkNamed(VECSXP, (const char *[]){"value", "cause", ""}));
    Lines lines = {.call = call};
    lines.texts = new_element(codes, 0, STRSXP, count);
    lines.causes = new_element(codes, 1, STRSXP, count);
    check(call,
          gaston_database_codes(database, Rf_asInteger(call->arguments[1]), Rf_asLogical(call->arguments[2]),
                                run_options(call, call->arguments[3]), on_code, &lines, call->error));
    UNPROTECT(1);
    return codes;
}

/* (database, kind, numbers wanted): the same with the numbers of each code, or else its vertex order. */
SEXP r_code_parts(Call *call) {
    const gaston_database *database = database_of(call->arguments[0]);
    size_t count = database_size(database), length = 0;
    bool wants_numbers = Rf_asLogical(call->arguments[2]);
    SEXP codes = PROTECT(Rf_mkNamed(VECSXP, (const char *[]){"value", "cause", ""}));
    SEXP values = new_element(codes, 0, VECSXP, count), causes = new_element(codes, 1, STRSXP, count);
    for (size_t i = 0; i < count; i++) {
        R_CheckUserInterrupt();
        const int32_t *numbers = NULL;
        const uint32_t *order = NULL;
        gaston_code *code = NULL;
        MAKE(gaston_graph, graph, gaston_graph_from_database, database, i);
        gaston_status status = gaston_code_new(graph, Rf_asInteger(call->arguments[1]), &code, call->error);
        own(call, code, free_gaston_code);
        if (status >= 0 && wants_numbers) status = gaston_code_numbers(code, &numbers, &length, call->error);
        if (status != GASTON_INVALID_ARGUMENT && status != GASTON_UNSUPPORTED) check(call, status);
        SET_STRING_ELT(causes, (R_xlen_t)i,
                       text_or_na(status < 0 ? gaston_error_message(call->error) : NULL));
        if (status >= 0 && wants_numbers) {
            /* Doubles, because the lowest 32-bit number is NA among R's integers. */
            double *items = REAL(new_element(values, (R_xlen_t)i, REALSXP, length));
            for (size_t k = 0; k < length; k++) items[k] = numbers[k];
        } else if (status >= 0) {
            gaston_code_vertex_order(code, &order, &length);
            SET_VECTOR_ELT(values, (R_xlen_t)i, integers(order, length, 1));
        }
        release(call, 0);
    }
    UNPROTECT(1);
    return codes;
}

/* (texts of codes) */
SEXP r_is_minimal(Call *call) {
    SEXP texts = call->arguments[0], answers = PROTECT(Rf_allocVector(LGLSXP, XLENGTH(texts)));
    for (R_xlen_t i = 0; i < XLENGTH(texts); i++) {
        R_CheckUserInterrupt();
        LOGICAL(answers)[i] = NA_LOGICAL;
        if (STRING_ELT(texts, i) == NA_STRING) continue;
        bool minimal = false;
        MAKE(gaston_code, code, gaston_code_from_text, Rf_translateCharUTF8(STRING_ELT(texts, i)));
        check(call, gaston_code_is_minimal(code, &minimal, call->error));
        LOGICAL(answers)[i] = minimal;
        release(call, 0);
    }
    UNPROTECT(1);
    return answers;
}

/* (database, graphs of it from 1, another database, as many graphs of that) */
SEXP r_isomorphic(Call *call) {
    const gaston_database *left = database_of(call->arguments[0]), *right = database_of(call->arguments[2]);
    SEXP answers = PROTECT(Rf_allocVector(LGLSXP, XLENGTH(call->arguments[1])));
    for (R_xlen_t i = 0; i < XLENGTH(answers); i++) {
        R_CheckUserInterrupt();
        bool same = false;
        MAKE(gaston_graph, one, gaston_graph_from_database, left,
             (size_t)INTEGER_ELT(call->arguments[1], i) - 1);
        MAKE(gaston_graph, other, gaston_graph_from_database, right,
             (size_t)INTEGER_ELT(call->arguments[3], i) - 1);
        check(call, gaston_graph_is_isomorphic(one, other, &same, call->error));
        LOGICAL(answers)[i] = same;
        release(call, 0);
    }
    UNPROTECT(1);
    return answers;
}

/* (database): Nauty's order of the vertices of each graph. */
SEXP r_canonical_orders(Call *call) {
    const gaston_database *database = database_of(call->arguments[0]);
    size_t count = database_size(database), length = 0;
    const int32_t *labels = NULL;
    SEXP orders = PROTECT(Rf_allocVector(VECSXP, (R_xlen_t)count));
    for (size_t i = 0; i < count; i++) {
        R_CheckUserInterrupt();
        MAKE(gaston_graph, graph, gaston_graph_from_database, database, i);
        gaston_graph_vertex_labels(graph, &labels, &length);
        uint32_t *order = (uint32_t *)INTEGER(new_element(orders, (R_xlen_t)i, INTSXP, length));
        check(call, gaston_graph_canonical_order(graph, order, length, call->error));
        for (size_t v = 0; v < length; v++) order[v]++;
        release(call, 0);
    }
    UNPROTECT(1);
    return orders;
}
