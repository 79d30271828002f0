/* Matching patterns against a database. */
#include "call.h"

#include <R_ext/Utils.h>

/* (patterns, database, detail, settings): the graphs that hold each pattern and the counts there, end to end,
 * and the embeddings of each pattern. What the detail does not reach is NULL. */
SEXP r_match(Call *call) {
    const gaston_database *database = database_of(call->arguments[1]);
    int32_t detail = Rf_asInteger(call->arguments[2]);
    const gaston_options *options = run_options(call, call->arguments[3]);
    MAKE(gaston_matcher, matcher, gaston_matcher_new, database_of(call->arguments[0]), options);
    MAKE(gaston_matches, matches, gaston_match, matcher, database, detail, options);

    const uint32_t *numbers = NULL;
    const uint64_t *counts = NULL;
    const size_t *starts = NULL;
    size_t patterns = 0, length = 0;
    SEXP found =
        PROTECT(Rf_mkNamed(VECSXP, (const char *[]){"support", "graph_ids", "counts", "embeddings", ""}));
    gaston_matches_supports(matches, &numbers, &patterns);
    SET_VECTOR_ELT(found, 0, integers(numbers, patterns, 0));
    if (detail >= GASTON_DETAIL_GRAPH_IDS) {
        check(call, gaston_matches_graph_ids(matches, &numbers, &starts, call->error));
        SET_VECTOR_ELT(found, 1, record_numbers(database, numbers, starts[patterns], 1));
    }
    if (detail >= GASTON_DETAIL_COUNTS) {
        check(call, gaston_matches_counts(matches, &counts, &length, call->error));
        double *items = REAL(new_element(found, 2, REALSXP, length));
        for (size_t i = 0; i < length; i++) items[i] = (double)counts[i];
    }
    if (detail >= GASTON_DETAIL_EMBEDDINGS) {
        SEXP embeddings = new_element(found, 3, VECSXP, patterns);
        for (size_t i = 0; i < patterns; i++) {
            R_CheckUserInterrupt();
            check(call, gaston_matches_embeddings(matches, i, &numbers, &length, call->error));
            SET_VECTOR_ELT(embeddings, (R_xlen_t)i, integers(numbers, length, 0));
        }
    }
    UNPROTECT(1);
    return found;
}
