/* Loading databases, and reading what they hold. */
#include "call.h"

#include <R_ext/Memory.h>
#include <R_ext/Utils.h>

SEXP r_version(Call *call) {
    (void)call;
    return Rf_mkString(gaston_version());
}

/* (path, settings, holds patterns) */
SEXP r_load_path(Call *call) {
    const char *path = Rf_translateChar(Rf_asChar(call->arguments[0]));
    const gaston_read_options *options = read_options(call, call->arguments[1]);
    gaston_database *database = NULL;
    gaston_status status = Rf_asLogical(call->arguments[2])
                               ? gaston_patterns_from_path(path, options, &database, call->error)
                               : gaston_database_from_path(path, options, &database, call->error);
    return wrap_database(call, status, database);
}

/* (raw vector, settings, holds patterns) */
SEXP r_load_text(Call *call) {
    const void *text = RAW(call->arguments[0]);
    size_t size = (size_t)XLENGTH(call->arguments[0]);
    const gaston_read_options *options = read_options(call, call->arguments[1]);
    gaston_database *database = NULL;
    gaston_status status = Rf_asLogical(call->arguments[2])
                               ? gaston_patterns_from_buffer(text, size, options, &database, call->error)
                               : gaston_database_from_buffer(text, size, options, &database, call->error);
    return wrap_database(call, status, database);
}

/* (SMILES, settings) */
SEXP r_load_smiles(Call *call) {
    size_t count = (size_t)XLENGTH(call->arguments[0]);
    const char **texts = (const char **)R_alloc(count, sizeof *texts);
    for (size_t i = 0; i < count; i++) {
        SEXP text = STRING_ELT(call->arguments[0], (R_xlen_t)i);
        texts[i] = text == NA_STRING ? NULL : Rf_translateCharUTF8(text);
    }
    const gaston_read_options *options = read_options(call, call->arguments[1]);
    gaston_database *database = NULL;
    gaston_status status = gaston_database_from_smiles(texts, count, options, &database, call->error);
    return wrap_database(call, status, database);
}

/* (database, another) */
SEXP r_join(Call *call) {
    gaston_database *joined = NULL;
    gaston_status status = gaston_database_join(database_of(call->arguments[0]),
                                                database_of(call->arguments[1]), &joined, call->error);
    return wrap_database(call, status, joined);
}

/* (database) */
SEXP r_describe(Call *call) {
    const gaston_database *database = database_of(call->arguments[0]);
    bool molecules = false;
    size_t count = 0, record = 0;
    gaston_database_holds_molecules(database, &molecules);
    gaston_database_skipped_count(database, &count);
    SEXP about =
        PROTECT(Rf_mkNamed(VECSXP, (const char *[]){"size", "molecules", "record", "line", "reason", ""}));
    SET_VECTOR_ELT(about, 0, Rf_ScalarInteger((int)database_size(database)));
    SET_VECTOR_ELT(about, 1, Rf_ScalarLogical(molecules));
    SEXP records = new_element(about, 2, INTSXP, count), lines = new_element(about, 3, REALSXP, count);
    SEXP reasons = new_element(about, 4, STRSXP, count);
    for (size_t i = 0; i < count; i++) {
        check(call, gaston_database_skipped(database, i, &record, call->error));
        INTEGER(records)[i] = (int)record + 1;
        REAL(lines)[i] = (double)gaston_error_line(call->error);
        SET_STRING_ELT(reasons, (R_xlen_t)i, text_or_na(gaston_error_message(call->error)));
    }
    UNPROTECT(1);
    return about;
}

/* (database): the names of its columns. */
SEXP r_columns(Call *call) {
    const gaston_database *database = database_of(call->arguments[0]);
    size_t count = 0;
    const char *name = NULL;
    gaston_database_column_count(database, &count);
    SEXP names = PROTECT(Rf_allocVector(STRSXP, (R_xlen_t)count));
    for (size_t i = 0; i < count; i++) {
        check(call, gaston_database_column_name(database, i, &name, call->error));
        SET_STRING_ELT(names, (R_xlen_t)i, text_or_na(name));
    }
    UNPROTECT(1);
    return names;
}

/* (database, column from 1, or 0 for the names): a text for each graph. */
SEXP r_column(Call *call) {
    const gaston_database *database = database_of(call->arguments[0]);
    size_t count = database_size(database), column = (size_t)Rf_asInteger(call->arguments[1]);
    const char *text = NULL;
    SEXP texts = PROTECT(Rf_allocVector(STRSXP, (R_xlen_t)count));
    for (size_t i = 0; i < count; i++) {
        check(call, column ? gaston_database_value(database, column - 1, i, &text, call->error)
                           : gaston_database_name(database, i, &text, call->error));
        SET_STRING_ELT(texts, (R_xlen_t)i, text_or_na(text));
    }
    UNPROTECT(1);
    return texts;
}

static SEXP label_text(Call *call, const gaston_database *database, int32_t label) {
    const char *text = NULL;
    check(call, gaston_database_label_text(database, label, &text, call->error));
    return text_or_na(text);
}

/* (database): for each graph, its vertex labels, the two ends of each edge from 1, and its edge labels. */
SEXP r_graphs(Call *call) {
    const gaston_database *database = database_of(call->arguments[0]);
    size_t count = database_size(database), vertex_count = 0, edge_count = 0;
    const int32_t *labels = NULL;
    const gaston_edge *edges = NULL;
    SEXP graphs = PROTECT(Rf_allocVector(VECSXP, (R_xlen_t)count));
    for (size_t i = 0; i < count; i++) {
        R_CheckUserInterrupt();
        MAKE(gaston_graph, graph, gaston_graph_from_database, database, i);
        gaston_graph_vertex_labels(graph, &labels, &vertex_count);
        gaston_graph_edges(graph, &edges, &edge_count);
        SEXP parts = Rf_mkNamed(VECSXP, (const char *[]){"vertex_labels", "ends", "edge_labels", ""});
        SET_VECTOR_ELT(graphs, (R_xlen_t)i, parts);
        SEXP vertex_texts = new_element(parts, 0, STRSXP, vertex_count);
        SEXP ends = new_element(parts, 1, INTSXP, 2 * edge_count);
        SEXP edge_texts = new_element(parts, 2, STRSXP, edge_count);
        for (size_t v = 0; v < vertex_count; v++) {
            SET_STRING_ELT(vertex_texts, (R_xlen_t)v, label_text(call, database, labels[v]));
        }
        for (size_t e = 0; e < edge_count; e++) {
            INTEGER(ends)[2 * e] = (int)edges[e].from + 1;
            INTEGER(ends)[2 * e + 1] = (int)edges[e].to + 1;
            SET_STRING_ELT(edge_texts, (R_xlen_t)e, label_text(call, database, edges[e].label));
        }
        release(call, 0);
    }
    UNPROTECT(1);
    return graphs;
}
