# Mining.

gaston_mine <- function(x, support = "10%", ..., kind = "graphs", min_vertices = 2, max_vertices = Inf,
                        graph_ids = FALSE, max_patterns = Inf, timeout = Inf, algorithm = "gaston",
                        dedup = "spanning_tree", counting = "auto", threads = NULL, memory_limit = NULL,
                        progress = interactive()) {
  options <- c(a_count_or_share(support), list(
    kind = a_choice(kind, c("paths", "trees", "graphs")),
    min_vertices = a_count(min_vertices),
    max_vertices = a_limit(max_vertices),
    graph_ids = a_flag(graph_ids),
    max_patterns = a_limit(max_patterns),
    timeout = a_duration(timeout),
    algorithm = a_choice(algorithm, c("gaston", "gspan", "gred")),
    dedup = a_choice(dedup, c("spanning_tree", "nauty", "none")),
    counting = a_choice(counting, c("auto", "lists", "recompute"))
  ))
  database <- local_database(x, list(...), list(threads = threads, memory_limit = memory_limit))
  found <- watched(
    function(settings) .Call(C_mine, database$pointer, c(settings, options)),
    threads, progress, memory_limit
  )
  patterns <- free_on_exit(new_database(found$patterns))

  found$kind <- structure(found$kind, levels = c("path", "tree", "cyclic"), class = "factor")
  found$code <- gaston_code(patterns, threads = threads, progress = isTRUE(progress))
  found["graph_ids"] <- list(if (graph_ids) in_runs(found$graph_ids, found$support))
  columns <- c("support", "kind", "vertex_count", "edge_count", "smiles", "smarts", "code", "graph_ids")
  if (!found$complete) {
    warn(
      "the result is incomplete: `max_patterns` or `timeout` cut it short after ",
      counted(length(found$support), "pattern"),
      class = "gaston_incomplete"
    )
  }
  run <- c(
    list(graphs = length(database$loaded)), found[c("min_support", "complete")],
    database[c("molecules", "chemistry", "skipped")]
  )
  structure(list2DF(Filter(Negate(is.null), found[columns])), run = run, class = c("gaston_patterns", "data.frame"))
}
