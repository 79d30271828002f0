test_that("the package and its library have one version", {
  expect_equal(gaston_version(), as.character(packageVersion("gastonr")))
})

test_that("every kind of input gives the same patterns", {
  skip_if_not_installed("igraph")
  expected <- supports(gaston_mine(drugs_file, 6))
  expect_equal(expected[["dfs:(0,1,6,4,6)"]], 12)
  renamed <- data.frame(structure = factor(drugs$smiles))
  inputs <- list(
    drugs, drugs$smiles, factor(drugs$smiles), gaston_database(drugs), gaston_igraph(drugs), gaston_code(drugs),
    gaston_database(renamed, smiles_column = "Structure")
  )
  for (input in inputs) expect_equal(supports(gaston_mine(input, 6)), expected)
  refused(gaston_mine(renamed), "there are structure")
  refused(gaston_mine(1:3), "must be a file name")
})

test_that("names and columns are kept", {
  expect_equal(as.data.frame(gaston_database(drugs_file)), drugs[c("name", "use")])
  expect_equal(as.data.frame(gaston_database(drugs)), drugs[c("name", "use")])
  expect_named(gaston_code(drugs, name_column = "name"), drugs$name)
  expect_named(gaston_code(drugs_file, name_column = "use"), drugs$use)
  expect_output(print(gaston_database(drugs_file)), "12 molecules\nColumns: name, use")
})

test_that("the options for molecules reach the library", {
  expect_equal(gaston_code("C[O-]", "path", keep_charges = TRUE), "path:(-1008,1,6)")
  expect_equal(gaston_code("O", "path", keep_hydrogens = TRUE), "path:(1,1,8,1,1)")
  expect_equal(gaston_code("C=O", "path", ignore_edge_labels = TRUE), "path:(6,0,8)")
  expect_match(gaston_code("C1=CC=CC=C1", bonds_as_written = TRUE), ",6,2,6)", fixed = TRUE)
  expect_error(gaston_database(drugs_file, format = "sdf"), class = "gaston_invalid_input")
  refused(gaston_mine(gaston_database(three), keep_charges = TRUE), "already loaded")
})

test_that("bad input is a condition that says where", {
  expect_equal(expect_error(gaston_database(c("CC", "C1C")), "not closed", class = "gaston_invalid_input")$line, 2)
  expect_equal(expect_error(gaston_database(c("CC", "C", NA)), class = "gaston_invalid_input")$line, 3)
  expect_error(gaston_mine("missing.sdf", skip_invalid = TRUE), "no file", class = "gaston_io_error")
  expect_error(gaston_mine(tempdir()), class = "gaston_io_error")
  expect_error(gaston_database(drugs_file, memory_limit = 1), class = "gaston_out_of_memory")
})

test_that("a skipped record keeps its place", {
  smiles <- c("C1C", "CO", NA, "OC")
  expect_warning(database <- gaston_database(smiles, skip_invalid = TRUE), "2 bad records", class = "gaston_skipped")
  found <- gaston_mine(database, 2, graph_ids = TRUE)
  expect_equal(gaston_skipped(found)$record, c(1, 3))
  expect_equal(found$graph_ids, list(c(2, 4)))
  expect_equal(as.vector(gaston_features(found, database)), c(0, 1, 0, 1))
  expect_equal(gaston_code(database), c(NA, found$code, NA, found$code))
  expect_equal(gaston_isomorphic(database, "CO"), c(NA, TRUE, NA, TRUE))
})

test_that("empty input gives empty results", {
  for (nothing in list(character(), list(), drugs[0, ])) {
    expect_equal(nrow(gaston_mine(nothing)), 0)
    expect_equal(dim(gaston_features("CC", nothing)), c(0, 1))
    expect_equal(gaston_code(nothing), character())
  }
  none <- gaston_mine(three, 4, graph_ids = TRUE)
  expect_output(print(none), "^0 patterns in at least 4 of 3 molecules$")
  expect_output(print(summary(none)), "^0 patterns")
  expect_equal(dim(gaston_features(none, three)), c(3, 0))
  expect_equal(nrow(gaston_match(none, three, "embeddings")), 0)
})

test_that("after readRDS patterns work, and a database fails clearly", {
  restored <- function(object) {
    saveRDS(object, path <- tempfile())
    readRDS(path)
  }
  found <- gaston_mine(three, 2)
  expect_equal(gaston_match(restored(found), three)$support, found$support)
  database <- restored(gaston_database(drugs))
  refused(gaston_mine(database), "load it again")
  expect_output(print(database), "Not loaded")
})
