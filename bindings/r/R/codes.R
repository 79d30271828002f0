# Canonical codes and isomorphism.

gaston_code <- function(x, kind = "dfs", as = "text", components = FALSE, ..., threads = NULL,
                        progress = interactive()) {
  kind <- a_choice(kind, c("path", "tree", "spanning", "dfs"))
  a_choice(as, c("text", "numbers", "order"))
  if (a_flag(components) && as != "text") fail("the codes of components exist only as text")
  database <- local_database(x, list(...), list(threads = threads))
  codes <- if (as == "text") {
    watched(function(settings) .Call(C_code_texts, database$pointer, kind, components, settings), threads, progress)
  } else {
    .Call(C_code_parts, database$pointer, kind, as == "numbers")
  }
  refused <- which(!is.na(codes$cause))
  if (length(refused) > 0) {
    warn(
      "no code for ", counted(length(refused), "graph"), ". The first is number ", database$loaded[refused[1]], ": ",
      codes$cause[refused[1]],
      class = "gaston_no_code"
    )
  }
  structure(by_record(codes$value, database), names = record_names(database))
}

gaston_is_minimal <- function(codes) {
  if (!is.character(codes)) fail("`codes` must be a character vector")
  structure(.Call(C_is_minimal, codes), names = names(codes))
}

gaston_isomorphic <- function(x, y, ...) {
  both <- list(local_database(x, list(...)), local_database(y, list(...)))
  sizes <- vapply(both, `[[`, 0L, "record_count")
  if (sizes[1] != sizes[2] && all(sizes != 1L)) {
    fail("`x` and `y` must have the same number of graphs, or one of them 1")
  }
  size <- if (min(sizes) == 0L) 0L else max(sizes)
  graphs <- lapply(both, function(database) rep_len(by_record(seq_along(database$loaded), database), size))
  known <- !is.na(graphs[[1]]) & !is.na(graphs[[2]])
  answers <- rep(NA, size)
  answers[known] <- .Call(C_isomorphic, both[[1]]$pointer, graphs[[1]][known], both[[2]]$pointer, graphs[[2]][known])
  answers
}

gaston_canonical_order <- function(x, ...) {
  database <- local_database(x, list(...))
  structure(by_record(.Call(C_canonical_orders, database$pointer), database), names = record_names(database))
}
