# Finding patterns in old or new data.

gaston_match <- function(patterns, x, detail = "graph_ids", ..., whole_rings = NULL, threads = NULL,
                         memory_limit = NULL, progress = interactive()) {
  found <- find_patterns(patterns, x, detail, list(...), whole_rings, threads, memory_limit, progress)
  columns <- list(support = found$support)
  columns$graph_ids <- in_runs(found$graph_ids, found$support)
  columns$counts <- in_runs(found$counts, found$support)
  columns$embeddings <- if (detail == "embeddings") {
    Map(embedding_matrix, found$embeddings, columns$graph_ids, columns$counts, found$sizes, found$first_vertex)
  }
  list2DF(columns)
}

gaston_features <- function(patterns, x, counts = FALSE, ..., whole_rings = NULL, threads = NULL,
                            memory_limit = NULL, progress = interactive()) {
  detail <- if (a_flag(counts)) "counts" else "graph_ids"
  found <- find_patterns(patterns, x, detail, list(...), whole_rings, threads, memory_limit, progress)
  Matrix::sparseMatrix(
    i = found$graph_ids, p = c(0L, cumsum(found$support)),
    x = if (counts) found$counts else rep(1, length(found$graph_ids)),
    dims = c(found$record_count, length(found$support)), dimnames = found$dimnames
  )
}

find_patterns <- function(patterns, x, detail, reading, whole_rings, threads, memory_limit, progress) {
  level <- a_choice(detail, c("support", "graph_ids", "counts", "embeddings"))
  resources <- list(threads = threads, memory_limit = memory_limit)
  mined_with <- attr(patterns, "run")$chemistry
  database <- local_database(x, reading, c(resources, mined_with))
  same_chemistry(mined_with, database, "the patterns were mined", "x")
  if (is.null(whole_rings)) whole_rings <- isTRUE(attr(patterns, "run")$whole_rings)
  options <- list(whole_rings = a_flag(whole_rings))

  # A table of patterns need not have its class: it may have come back from a CSV file.
  pattern_names <- if (is.data.frame(patterns)) paste0("p", row.names(patterns), recycle0 = TRUE)
  wanted <- if (is.data.frame(patterns) && "code" %in% names(patterns)) {
    free_on_exit(load_codes(codes_of(patterns), resources))
  } else if (is_string(patterns) && !inherits(patterns, "AsIs") && file.exists(patterns)) {
    free_on_exit(new_database(.Call(C_load_path, path.expand(patterns), c(resources, database$chemistry), TRUE)))
  } else {
    local_database(patterns, shared = c(resources, database$chemistry))
  }
  if (nrow(wanted$skipped) > 0) fail("pattern ", wanted$skipped$record[1], " was skipped when it was loaded")

  found <- watched(
    function(settings) .Call(C_match, wanted$pointer, database$pointer, level, c(settings, options)),
    threads, progress, memory_limit
  )
  if (is.null(pattern_names)) pattern_names <- wanted$names
  if (is.null(pattern_names)) pattern_names <- sprintf("p%d", seq_along(found$support))
  if (detail == "embeddings") found$sizes <- lengths(lapply(.Call(C_graphs, wanted$pointer), `[[`, "vertex_labels"))
  found$dimnames <- list(record_names(database), pattern_names)
  c(found, database[c("record_count", "first_vertex")])
}

# Cuts a vector into runs of the given lengths.
in_runs <- function(values, lengths) {
  if (is.null(values)) return(NULL)
  Map(function(end, length) values[end - length + seq_len(length)], cumsum(as.double(lengths)), lengths)
}

embedding_matrix <- function(vertices, graph_ids, counts, size, first_vertex) {
  places <- matrix(vertices + (1L - first_vertex), ncol = size, byrow = TRUE)
  colnames(places) <- paste0("v", seq_len(size))
  cbind(graph = rep(graph_ids, counts), places)
}
