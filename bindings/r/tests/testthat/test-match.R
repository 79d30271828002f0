test_that("the features of the mined data are its graph ids", {
  found <- gaston_mine(drugs, 5, graph_ids = TRUE)
  features <- gaston_features(found, drugs_file)
  expect_s4_class(features, "dgCMatrix")
  expect_equal(rownames(features), drugs$name)
  expect_equal(lapply(seq_len(nrow(found)), function(row) unname(which(features[, row] == 1))), found$graph_ids)
  expect_equal(gaston_features(found[c(7, 2), ], drugs_file), features[, c("p7", "p2")])
})

test_that("new data gets counts and embeddings", {
  patterns <- c(amine = "CN", alcohol = "path:(6,1,8)")
  expect_error(gaston_match(patterns, three), "element 1 is not a code", class = "gaston_invalid_input")
  patterns[2] <- "CO"
  expected <- matrix(c(0, 0, 0, 1, 0, 2), 3, dimnames = list(NULL, names(patterns)))
  expect_equal(as.matrix(gaston_features(patterns, three, counts = TRUE)), expected)
  found <- gaston_match(patterns, three, "embeddings")
  expect_equal(found$counts, list(numeric(), c(1, 2)))
  expect_equal(found$embeddings[[2]], cbind(graph = c(1, 3, 3), v1 = c(2, 2, 3), v2 = c(3, 1, 4)))
  expect_equal(gaston_match("CO", "[H]OCC", "embeddings")$embeddings[[1]], cbind(graph = 1, v1 = 3, v2 = 2))
  expect_named(gaston_match(patterns, three, "support"), "support")
  expect_error(gaston_match("C.C", three), "connected", class = "gaston_error")
})

test_that("patterns come back from a file", {
  found <- gaston_mine(drugs, 8)
  write.csv(found, path <- tempfile(fileext = ".csv"), row.names = FALSE)
  expect_equal(gaston_match(path, drugs)$support, found$support)
  expect_equal(gaston_match(read.csv(path), drugs)$support, found$support)
})

test_that("new molecules are loaded as the mined ones were", {
  found <- gaston_mine(three, 2, keep_hydrogens = TRUE, max_vertices = 3)
  expect_equal(gaston_match(found[-1, "code", drop = FALSE], three)$support, found$support[-1])
  refused(gaston_features(found, gaston_database(three)), "`keep_hydrogens = TRUE`")
})
