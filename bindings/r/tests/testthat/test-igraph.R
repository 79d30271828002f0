skip_if_not_installed("igraph")

test_that("labels go in and come out as they are", {
  for (labels in list(c("Fe", "\u00e9,(%"), c(100000L, -7L))) {
    graph <- gaston_igraph(gaston_mine(labelled(1:2, labels, "bond"), 1))[[1]]
    expect_setequal(igraph::vertex_attr(graph, "label"), labels)
    expect_identical(igraph::edge_attr(graph, "label"), "bond")
  }
  expect_equal(gaston_code(labelled(1:2, c(1e5, 2), 0.5), "path"), "path:(2,0.5,100000)")
  expect_equal(gaston_code(igraph::make_ring(2, circular = FALSE), "path"), "path:(0,0,0)")
  expect_equal(igraph::vcount(gaston_igraph(list(igraph::make_empty_graph(directed = FALSE)))[[1]]), 0)
})

test_that("a bad graph is named, with vertices counted from 1", {
  good <- labelled(1:2, 1:2)
  bad <- function(graph, text) {
    expect_equal(expect_error(gaston_database(list(good, graph)), text, class = "gaston_invalid_input")$line, 2)
  }
  bad(labelled(c(2, 2), 1:2), "^graph 2: .*vertex 2 to itself")
  bad(igraph::make_ring(3, directed = TRUE), "directed")
  bad(labelled(1:2, c("a b", "c")), "holds a blank")
  bad(labelled(1:2, c(1, NA)), "NA")
  expect_warning(
    database <- gaston_database(list(labelled(c(1, 1), 1), good), skip_invalid = TRUE), "graph 1: ",
    class = "gaston_skipped"
  )
  expect_equal(gaston_match(good, database)$graph_ids, list(2))
})

test_that("each embedding lays the pattern's graph on the input's", {
  graphs <- gaston_igraph(drugs)
  found <- gaston_mine(graphs, 9)
  patterns <- gaston_igraph(found)
  embeddings <- gaston_match(found, graphs, "embeddings")$embeddings
  expect_identical(gaston_match(found, drugs, "embeddings")$embeddings, embeddings)
  expect_gt(length(patterns), 5)
  for (row in seq_along(patterns)) {
    last <- embeddings[[row]][nrow(embeddings[[row]]), ]
    graph <- graphs[[last[1]]]
    on <- unname(last[-1])
    edges <- igraph::get.edge.ids(graph, on[t(igraph::as_edgelist(patterns[[row]]))])
    expect_equal(igraph::vertex_attr(graph, "label")[on], igraph::vertex_attr(patterns[[row]], "label"))
    expect_equal(igraph::edge_attr(graph, "label")[edges], igraph::edge_attr(patterns[[row]], "label"))
  }
})

test_that("a chain is laid out as a zigzag, so that its carbons show", {
  at <- gastonr:::lay_out(list(vertex_labels = rep(6, 7), ends = rep(1:7, each = 2)[2:13], edge_labels = 1))
  expect_equal(Mod(diff(at)), rep(1, 6), tolerance = 0.05)
  expect_equal(abs(Arg(diff(at)[-1] / diff(at)[-6])), rep(pi / 3, 5), tolerance = 0.1)
})

test_that("plot draws atoms for molecules and labels for graphs", {
  drawn <- function(...) {
    grDevices::pdf(path <- tempfile(), compress = FALSE, useKerning = FALSE)
    tryCatch(plot(...), finally = grDevices::dev.off())
    sub(".*\\((.*)\\) Tj$", "\\1", grep(" Tj$", readLines(path, warn = FALSE), value = TRUE, useBytes = TRUE))
  }
  charged <- gaston_mine("N#CC[O-]", 1, min_vertices = 4, keep_charges = TRUE)
  expect_setequal(drawn(charged), c("N", "O-", "1: support 1"))
  expect_setequal(drawn(gaston_mine(labelled(1:2, c("x", "y"), "z"), 1)), c("x", "y", "z", "1: support 1"))
  expect_true("The first 4 of 5 patterns" %in% drawn(gaston_mine(three, 2, min_vertices = 1), n = 4))
  refused(plot(gaston_mine(three, 4)), "no patterns")
})
