/* Mining into the columns of a data frame. */
#include "call.h"

#include <R_ext/Utils.h>

#define ELEMENTS(X)                                                                                          \
    X(SUPPORT, "support")                                                                                    \
    X(COMPLEMENT_SUPPORT, "complement_support")                                                              \
    X(FOCUS_SHARE, "focus_share")                                                                            \
    X(COMPLEMENT_SHARE, "complement_share")                                                                  \
    X(P_VALUE, "p_value")                                                                                    \
    X(KIND, "kind")                                                                                          \
    X(VERTICES, "vertex_count")                                                                              \
    X(EDGES, "edge_count")                                                                                   \
    X(SMILES, "smiles")                                                                                      \
    X(SMARTS, "smarts")                                                                                      \
    X(GRAPH_IDS, "graph_ids")                                                                                \
    X(ID_COUNTS, "id_counts")                                                                                \
    X(PATTERNS, "patterns")                                                                                  \
    X(MIN_SUPPORT, "min_support")                                                                            \
    X(COMPLETE, "complete")
#define PLACE(place, name) place,
#define NAME(place, name) name,
enum { ELEMENTS(PLACE) };
static const char *names[] = {ELEMENTS(NAME) ""};

static void put_sizes(SEXP found, int column, const size_t *starts, size_t count) {
    int *sizes = INTEGER(new_element(found, column, INTSXP, count));
    for (size_t i = 0; i < count; i++) sizes[i] = (int)(starts[i + 1] - starts[i]);
}

static void put_notations(Call *call, SEXP found, const gaston_database *database,
                          const gaston_result *result, size_t count) {
    SEXP smiles = new_element(found, SMILES, STRSXP, count),
         smarts = new_element(found, SMARTS, STRSXP, count);
    const char *text = NULL;
    for (size_t i = 0, held = call->owned_count; i < count; i++) {
        R_CheckUserInterrupt();
        MAKE(gaston_pattern, pattern, gaston_result_pattern, result, i);
        MAKE(gaston_fragment, fragment, gaston_fragment_from_pattern, database, pattern);
        gaston_fragment_smiles(fragment, &text);
        SET_STRING_ELT(smiles, (R_xlen_t)i, text_or_na(text));
        gaston_fragment_smarts(fragment, &text);
        SET_STRING_ELT(smarts, (R_xlen_t)i, text_or_na(text));
        release(call, held);
    }
}

static void put_contrasts(Call *call, SEXP found, const gaston_result *result) {
    const uint32_t *supports = NULL;
    size_t count = 0;
    gaston_result_complement_supports(result, &supports, &count);
    SET_VECTOR_ELT(found, COMPLEMENT_SUPPORT, integers(supports, count, 0));
    double *focus = REAL(new_element(found, FOCUS_SHARE, REALSXP, count));
    double *complement = REAL(new_element(found, COMPLEMENT_SHARE, REALSXP, count));
    double *p_values = REAL(new_element(found, P_VALUE, REALSXP, count));
    for (size_t i = 0, held = call->owned_count; i < count; i++) {
        R_CheckUserInterrupt();
        MAKE(gaston_pattern, pattern, gaston_result_pattern, result, i);
        gaston_pattern_focus_share(pattern, &focus[i]);
        gaston_pattern_complement_share(pattern, &complement[i]);
        gaston_pattern_p_value(pattern, &p_values[i]);
        release(call, held);
    }
}

/* (database, settings): the columns, the patterns as a database, and facts about the run. */
SEXP r_mine(Call *call) {
    const gaston_database *database = database_of(call->arguments[0]);
    MAKE(gaston_result, result, gaston_collect, database, run_options(call, call->arguments[1]));
    SEXP found = PROTECT(Rf_mkNamed(VECSXP, names));
    SET_VECTOR_ELT(found, COMPLETE, Rf_ScalarLogical(result_status == GASTON_OK));

    const uint32_t *numbers = NULL;
    const int32_t *values = NULL;
    const gaston_edge *edges = NULL;
    const size_t *starts = NULL;
    size_t count = 0;
    gaston_result_supports(result, &numbers, &count);
    SET_VECTOR_ELT(found, SUPPORT, integers(numbers, count, 0));
    gaston_result_kinds(result, &values, &count);
    SET_VECTOR_ELT(found, KIND, integers((const uint32_t *)values, count, 1));
    gaston_result_vertex_labels(result, &values, &starts);
    put_sizes(found, VERTICES, starts, count);
    gaston_result_edges(result, &edges, &starts);
    put_sizes(found, EDGES, starts, count);
    gaston_result_graph_ids(result, &numbers, &starts);
    SET_VECTOR_ELT(found, GRAPH_IDS, record_numbers(database, numbers, starts[count], 1));
    put_sizes(found, ID_COUNTS, starts, count);
    put_contrasts(call, found, result);

    bool molecules = false;
    gaston_database_holds_molecules(database, &molecules);
    if (molecules) put_notations(call, found, database, result, count);

    gaston_summary *summary = NULL;
    uint64_t min_support = 0;
    gaston_result_summary(result, &summary);
    gaston_summary_min_support(own(call, summary, free_gaston_summary), &min_support);
    SET_VECTOR_ELT(found, MIN_SUPPORT, Rf_ScalarReal((double)min_support));

    gaston_database *patterns = NULL;
    gaston_status status = gaston_patterns_from_result(result, database, &patterns, call->error);
    SET_VECTOR_ELT(found, PATTERNS, wrap_database(call, status, patterns));
    UNPROTECT(1);
    return found;
}
