drugs_file <- system.file("extdata", "drugs.csv", package = "gastonr")
drugs <- read.csv(drugs_file)
three <- c("CCO", "CC", "OCCO")

labelled <- function(ends, vertex_labels, edge_labels = 1) {
  graph <- igraph::make_graph(ends, n = length(vertex_labels), directed = FALSE)
  igraph::set_edge_attr(igraph::set_vertex_attr(graph, "label", value = vertex_labels), "label", value = edge_labels)
}

# A file with a clique of differently labelled vertices: far more patterns than any run can list.
endless_file <- function() {
  pairs <- utils::combn(0:15, 2)
  path <- tempfile(fileext = ".txt")
  writeLines(c("t", paste("v", 0:15, 0:15), paste("e", pairs[1, ], pairs[2, ], 1)), path)
  path
}

supports <- function(found) structure(found$support, names = found$code)[order(found$code, method = "radix")]

refused <- function(code, text) expect_error(code, text, fixed = TRUE, class = "gaston_invalid_argument")
