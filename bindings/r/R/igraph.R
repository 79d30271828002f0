# From and to the graphs of the igraph package.

need_igraph <- function() {
  if (!requireNamespace("igraph", quietly = TRUE)) fail("this needs the package igraph", class = "gaston_unsupported")
}

# The graphs go in as `t`, `v` and `e` lines, which take words for labels and keep vertices numbered from 1.
load_igraphs <- function(graphs, settings) {
  need_igraph()
  lines <- Map(lines_of_igraph, graphs, seq_along(graphs))
  starts <- cumsum(c(1, lengths(lines)))
  placed <- function(message, line) {
    sprintf("graph %d: %s", findInterval(line, starts), sub("^buffer:[0-9]+: ", "", message))
  }
  settings$format <- 1L
  database <- tryCatch(
    load_lines(as.character(unlist(lines, use.names = FALSE)), settings, first_vertex = 1L),
    gaston_invalid_input = function(error) {
      graph <- findInterval(error$line, starts)
      fail(placed(conditionMessage(error), error$line), class = "gaston_invalid_input", line = graph)
    }
  )
  database$skipped$reason <- placed(database$skipped$reason, database$skipped$line)
  database$skipped$line <- as.double(database$skipped$record)
  database$names <- names(graphs)
  database
}

lines_of_igraph <- function(graph, index) {
  refuse <- function(...) fail("graph ", index, ": ", ..., class = "gaston_invalid_input", line = index)
  if (igraph::is_directed(graph)) refuse("it is directed; convert it with igraph::as.undirected()")
  words <- function(labels) {
    if (is.null(labels)) return("0")
    if (!is.atomic(labels) || anyNA(labels)) refuse("a label is NA, or not a number or a string")
    is_whole <- is.numeric(labels) & if (is.numeric(labels)) labels == floor(labels)
    texts <- as.character(labels)
    # as.character() would write 100000 as the word 1e+05.
    texts[is_whole] <- sprintf("%.0f", as.double(labels[is_whole]))
    bad <- grepl("^$|^#|[[:space:][:cntrl:]]", texts)
    if (any(bad)) refuse("the label \"", texts[bad][1], "\" is empty, holds a blank or starts with #")
    texts
  }
  ends <- igraph::as_edgelist(graph, names = FALSE)
  c(
    "t",
    sprintf("v %d %s", seq_len(igraph::vcount(graph)), words(igraph::vertex_attr(graph, "label"))),
    sprintf("e %d %d %s", as.integer(ends[, 1]), as.integer(ends[, 2]), words(igraph::edge_attr(graph, "label")))
  )
}

# The labels and edges of each graph. Labels are integers if all of their sort are, and else strings.
graph_parts <- function(database) {
  graphs <- .Call(C_graphs, database$pointer)
  for (sort in c("vertex_labels", "edge_labels")) {
    texts <- unique(unlist(lapply(graphs, `[[`, sort)))
    if (identical(as.character(suppressWarnings(as.integer(texts))), texts)) {
      graphs <- lapply(graphs, function(graph) `[[<-`(graph, sort, as.integer(graph[[sort]])))
    }
  }
  graphs
}

as_igraph <- function(parts) {
  graph <- igraph::make_empty_graph(length(parts$vertex_labels), directed = FALSE)
  graph <- igraph::set_vertex_attr(graph, "label", value = parts$vertex_labels)
  igraph::add_edges(graph, parts$ends, attr = list(label = parts$edge_labels))
}

gaston_igraph <- function(x, ...) {
  need_igraph()
  database <- local_database(x, list(...))
  structure(by_record(lapply(graph_parts(database), as_igraph), database), names = record_names(database))
}
