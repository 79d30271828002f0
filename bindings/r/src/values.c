/* Values on their way between R and the library. */
#include "call.h"

#include <limits.h>

static void finalise(SEXP pointer) {
    gaston_database_free(R_ExternalPtrAddr(pointer));
    R_ClearExternalPtr(pointer);
}

/* Hands a database that has just been loaded to the garbage collector. */
SEXP wrap_database(Call *call, gaston_status status, gaston_database *database) {
    own(call, database, free_gaston_database);
    check(call, status);
    SEXP pointer = PROTECT(R_MakeExternalPtr(NULL, Rf_install("gaston_database"), R_NilValue));
    R_RegisterCFinalizerEx(pointer, finalise, TRUE);
    R_SetExternalPtrAddr(pointer, database);
    call->owned_count--;
    UNPROTECT(1);
    return pointer;
}

const gaston_database *database_of(SEXP pointer) {
    if (TYPEOF(pointer) != EXTPTRSXP || R_ExternalPtrTag(pointer) != Rf_install("gaston_database")) {
        fail(GASTON_INVALID_ARGUMENT, "this is not a database from gaston_database()", 0);
    }
    if (!R_ExternalPtrAddr(pointer)) {
        fail(GASTON_INVALID_ARGUMENT,
             "a database does not survive being saved or sent to another process; "
             "load it again with gaston_database()",
             0);
    }
    return R_ExternalPtrAddr(pointer);
}

/* (database): frees it now. R cannot see its size, so the garbage collector might take long to. */
SEXP r_unload(Call *call) {
    database_of(call->arguments[0]);
    finalise(call->arguments[0]);
    return R_NilValue;
}

size_t database_size(const gaston_database *database) {
    size_t size = 0;
    gaston_database_size(database, &size);
    return size;
}

SEXP text_or_na(const char *text) { return text ? Rf_mkCharCE(text, CE_UTF8) : NA_STRING; }

static int integer(size_t number, int offset) {
    if (number > (size_t)(INT_MAX - offset))
        fail(GASTON_UNSUPPORTED, "a number is too large for R's integers", 0);
    return (int)number + offset;
}

SEXP integers(const uint32_t *numbers, size_t count, int offset) {
    SEXP vector = Rf_allocVector(INTSXP, (R_xlen_t)count);
    int *items = INTEGER(vector);
    for (size_t i = 0; i < count; i++) items[i] = integer(numbers[i], offset);
    return vector;
}

SEXP record_numbers(const gaston_database *database, const uint32_t *graphs, size_t count, int first) {
    size_t skipped = 0, record = 0;
    gaston_database_skipped_count(database, &skipped);
    SEXP vector = integers(graphs, count, first);
    for (size_t i = 0; skipped && i < count; i++) {
        gaston_database_record_number(database, graphs[i], &record, NULL);
        INTEGER(vector)[i] = integer(record, first);
    }
    return vector;
}

SEXP new_element(SEXP list, R_xlen_t index, SEXPTYPE type, size_t length) {
    return SET_VECTOR_ELT(list, index, Rf_allocVector(type, (R_xlen_t)length));
}
