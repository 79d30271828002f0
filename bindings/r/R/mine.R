# Mining.

gaston_mine <- function(x, support = "10%", ..., selection = "all", kind = "graphs", min_vertices = 2,
                        max_vertices = Inf, whole_rings = FALSE, containing = NULL, classes = NULL, focus = NULL,
                        against = NULL, max_complement = Inf, min_difference = NULL, sort = "default", top = Inf,
                        graph_ids = FALSE, max_patterns = Inf, timeout = Inf, algorithm = "gaston",
                        dedup = "spanning_tree", counting = "auto", threads = NULL, memory_limit = NULL,
                        progress = interactive()) {
  options <- list(
    selection = a_choice(selection, c("all", "closed", "maximal")),
    kind = a_choice(kind, c("paths", "trees", "graphs")),
    min_vertices = a_count(min_vertices),
    max_vertices = a_limit(max_vertices),
    whole_rings = a_flag(whole_rings),
    containing = a_text(containing),
    min_difference = a_share(min_difference),
    sort = a_choice(sort, c("default", "support", "size", "difference", "p_value")),
    top = a_limit(top),
    graph_ids = a_flag(graph_ids),
    max_patterns = a_limit(max_patterns),
    timeout = a_duration(timeout),
    algorithm = a_choice(algorithm, c("gaston", "gspan", "gred")),
    dedup = a_choice(dedup, c("spanning_tree", "nauty", "none")),
    counting = a_choice(counting, c("auto", "lists", "recompute"))
  )
  options <- c(options, a_count_or_share(support))
  if (!is_unlimited(max_complement)) options <- c(options, a_count_or_share(max_complement, least = 0))
  if (!is.null(classes) && !is.null(against)) fail("give `classes` or `against`, not both")
  if (is.null(classes) && !is.null(focus)) fail("`focus` needs `classes`")

  resources <- list(threads = threads, memory_limit = memory_limit)
  database <- local_database(x, list(...), resources)
  if (!is.null(against)) {
    other <- local_database(against, shared = utils::modifyList(c(resources, database$chemistry), list(...)))
    classes <- rep(c(TRUE, FALSE), c(length(database$loaded), length(other$loaded)))
    database <- free_on_exit(join(database, other))
  } else if (!is.null(classes)) {
    classes <- in_focus(database, classes, focus)
  }
  if (!is.null(classes)) {
    if (!all(c(TRUE, FALSE) %in% classes)) fail("the focus and the complement must each hold a graph")
    options$classes <- match(classes, c(FALSE, TRUE, NA)) - 1L
  }

  found <- watched(
    function(settings) .Call(C_mine, database$pointer, c(settings, options)),
    threads, progress, memory_limit
  )
  patterns <- free_on_exit(new_database(found$patterns))
  found$code <- gaston_code(patterns, threads = threads, progress = isTRUE(progress))
  found["graph_ids"] <- list(if (graph_ids) in_runs(found$graph_ids, found$id_counts))
  new_patterns(found, database, classes, whole_rings)
}

new_patterns <- function(found, database, classes, whole_rings) {
  if (!found$complete) {
    warn(
      "the result is incomplete: `max_patterns` or `timeout` cut it short after ",
      counted(length(found$support), "pattern"),
      class = "gaston_incomplete"
    )
  }
  found$kind <- structure(found$kind, levels = c("path", "tree", "cyclic"), class = "factor")
  contrasts <- if (!is.null(classes)) c("complement_support", "focus_share", "complement_share", "p_value")
  columns <- c("support", contrasts, "kind", "vertex_count", "edge_count", "smiles", "smarts", "code", "graph_ids")
  run <- c(found[c("min_support", "complete")], database[c("molecules", "chemistry", "skipped")])
  run$graphs <- if (is.null(classes)) length(database$loaded) else sum(classes %in% TRUE)
  run$complement <- if (!is.null(classes)) sum(classes %in% FALSE)
  run$whole_rings <- whole_rings
  structure(list2DF(Filter(Negate(is.null), found[columns])), run = run, class = c("gaston_patterns", "data.frame"))
}
