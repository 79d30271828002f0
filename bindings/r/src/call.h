/* One call from R into the library.
 *
 * R leaves a function by longjmp on an error or an interrupt. So a call lists the handles that it owns, and
 * frees them however it ends; and a jump out of a callback is held back until the library has returned. */
#ifndef GASTONR_CALL_H
#define GASTONR_CALL_H

#define R_NO_REMAP
#include <Rinternals.h>
#include <gaston.h>

typedef struct {
    void *handle;
    void (*free)(void *);
} Owned;

typedef struct {
    const SEXP *arguments;
    gaston_error *error;
    Owned owned[16];
    size_t owned_count;
    SEXP progress; /* An R function, or NULL. */
    SEXP jump;     /* Where R was going when it left a callback. */
    bool has_jumped;
} Call;

/* Runs the body of a routine. */
SEXP run(SEXP (*body)(Call *), const SEXP *arguments);

/* Declares `type *name`, which the call frees, and fills it with `function(arguments..., &name, error)`. */
#define MAKE(type, name, function, ...)                                                                      \
    type *name = NULL;                                                                                       \
    gaston_status name##_status = function(__VA_ARGS__, &name, call->error);                                 \
    own(call, name, free_##type);                                                                            \
    check(call, name##_status)

#define FREE_FUNCTION(type)                                                                                  \
    static inline void free_##type(void *handle) { type##_free(handle); }
FREE_FUNCTION(gaston_code)
FREE_FUNCTION(gaston_database)
FREE_FUNCTION(gaston_fragment)
FREE_FUNCTION(gaston_graph)
FREE_FUNCTION(gaston_matcher)
FREE_FUNCTION(gaston_matches)
FREE_FUNCTION(gaston_options)
FREE_FUNCTION(gaston_pattern)
FREE_FUNCTION(gaston_read_options)
FREE_FUNCTION(gaston_result)
FREE_FUNCTION(gaston_summary)

void *own(Call *call, void *handle, void (*free)(void *));
/* Frees the newest handles, until `count` remain. */
void release(Call *call, size_t count);

/* Goes on with a jump that was held back, or turns a failure into an R condition. */
void check(Call *call, gaston_status status);
void NORET fail(gaston_status status, const char *message, uint64_t line);
/* Runs R code inside a callback. Returns 0, or 1 if R jumped and the library must stop. */
int guarded(Call *call, SEXP (*body)(void *), void *data);

/* options.c. Each takes a named list that R has checked, and returns options that the call owns. */
gaston_read_options *read_options(Call *call, SEXP settings);
gaston_options *run_options(Call *call, SEXP settings);

/* values.c */
SEXP wrap_database(Call *call, gaston_status status, gaston_database *database);
const gaston_database *database_of(SEXP pointer);
size_t database_size(const gaston_database *database);
/* NA for NULL. */
SEXP text_or_na(const char *text);
/* The numbers plus `offset`, as an R vector. */
SEXP integers(const uint32_t *numbers, size_t count, int offset);
/* The places of graphs in the input, counted from `first`. */
SEXP record_numbers(const gaston_database *database, const uint32_t *graphs, size_t count, int first);
/* Makes element `index` of a list a new vector. */
SEXP new_element(SEXP list, R_xlen_t index, SEXPTYPE type, size_t length);

/* The routines, with the number of their arguments. */
#define ROUTINES(X)                                                                                          \
    X(version, 0)                                                                                            \
    X(load_path, 3)                                                                                          \
    X(load_text, 3)                                                                                          \
    X(load_smiles, 2)                                                                                        \
    X(join, 2)                                                                                               \
    X(unload, 1)                                                                                             \
    X(describe, 1)                                                                                           \
    X(columns, 1)                                                                                            \
    X(column, 2)                                                                                             \
    X(graphs, 1)                                                                                             \
    X(mine, 2)                                                                                               \
    X(code_texts, 4)                                                                                         \
    X(code_parts, 3)                                                                                         \
    X(is_minimal, 1)                                                                                         \
    X(isomorphic, 4)                                                                                         \
    X(canonical_orders, 1)                                                                                   \
    X(match, 4)

#define DECLARE(name, count) SEXP r_##name(Call *call);
ROUTINES(DECLARE)

#endif
