anaesthetic <- drugs$use == "anaesthetic"

test_that("patterns can be closed, maximal, whole rings, or hold a core", {
  codes <- function(...) gaston_mine(..., sort = "size")$code
  expect_equal(codes(three, 2, selection = "closed"), gaston_code(c("CCO", "CC")))
  expect_equal(codes(three, 2, selection = "maximal"), gaston_code("CCO"))
  expect_equal(codes(three, 2, containing = "CO"), gaston_code(c("CCO", "CO")))
  expect_equal(codes(three, 2, top = 2), gaston_code(c("CCO", "CC")))
  expect_equal(codes(c("C1CC1", "C1CC1C"), 2, whole_rings = TRUE), gaston_code("C1CC1"))
})

test_that("patterns of whole rings are matched as they were mined", {
  two <- c("CC", "C1CC1")
  found <- gaston_mine(two, 1, whole_rings = TRUE, kind = "paths")
  expect_equal(gaston_match(found, two)$graph_ids, list(1))
  expect_equal(gaston_match(found, two, whole_rings = FALSE)$graph_ids, list(1:2))
  expect_equal(as.vector(gaston_features(found$code, two, whole_rings = TRUE)), c(1, 0))
})

test_that("both supports and the p-value are those of the feature matrix", {
  found <- gaston_mine(drugs, 3, classes = anaesthetic, graph_ids = TRUE)
  features <- as.matrix(gaston_features(found, drugs))
  expect_output(print(found), "in at least 3 of 3 molecules, against 9")
  expect_equal(found$complement_support, unname(colSums(features[!anaesthetic, ])))
  expect_equal(found$complement_share, found$complement_support / 9)
  expect_equal(found$focus_share, rep(1, nrow(found)))
  expect_equal(found$p_value, phyper(2, 3, 9, 3 + found$complement_support, lower.tail = FALSE))
  expect_equal(found$graph_ids, lapply(seq_len(nrow(found)), function(row) which(features[, row] == 1)))

  same <- function(rows, ...) {
    expect_true(any(rows) && !all(rows))
    expect_equal(supports(gaston_mine(drugs, 3, classes = anaesthetic, ...)), supports(found[rows, ]))
  }
  expect_equal(gaston_mine(three, 2, classes = c(TRUE, FALSE, TRUE), max_complement = 0)$complement_support, c(0, 0))
  same(found$complement_support <= 2, max_complement = 2)
  same(found$complement_support <= 4, max_complement = "50%")
  same(found$complement_support <= 4, min_difference = 0.5)
})

test_that("every way to give classes gives the same result", {
  contrast <- function(x, ...) {
    found <- gaston_mine(x, 2, max_vertices = 5, ...)
    structure(found$complement_support, names = found$code)[order(found$code)]
  }
  expected <- contrast(drugs, classes = anaesthetic)
  expect_equal(contrast(drugs, classes = factor(drugs$use), focus = "anaesthetic"), expected)
  expect_equal(contrast(drugs, classes = as.numeric(anaesthetic), focus = 1), expected)
  expect_equal(contrast(drugs, classes = "use", focus = "anaesthetic"), expected)
  expect_equal(contrast(drugs_file, classes = "USE", focus = "anaesthetic"), expected)
  expect_equal(contrast(drugs[anaesthetic, ], against = drugs$smiles[!anaesthetic]), expected)
})

test_that("classes stay with their records when some are skipped or unknown", {
  ids <- function(...) suppressWarnings(gaston_mine(..., skip_invalid = TRUE, graph_ids = TRUE))$graph_ids
  expect_equal(ids(c("C1", "CO", "CO", "CO"), 1, classes = c(FALSE, TRUE, NA, FALSE)), list(c(2, 4)))
  expect_equal(ids(c("CO", "C1"), 1, against = c("C1", "CO")), list(c(1, 4)))
  expect_warning(gaston_mine(three, 1, classes = c("a", "", "b"), focus = "a"), "1 graph", class = "gaston_no_class")
})

test_that("doubtful classes are refused", {
  refused(gaston_mine(drugs, classes = factor(drugs$use)), '"analgesic", "anaesthetic", "stimulant"')
  refused(gaston_mine(drugs, classes = "use", focus = c("analgesic", "anesthetic")), "`focus` must be")
  refused(gaston_mine(drugs, classes = "colour", focus = "red"), "name, use")
  refused(gaston_mine(drugs, classes = c(TRUE, FALSE)), "each of the 12 records")
  refused(gaston_mine(drugs, classes = rep(TRUE, 12)), "must each hold a graph")
  refused(gaston_mine(drugs, focus = "analgesic"), "needs `classes`")
  refused(gaston_mine(drugs, max_complement = 1), "class")
  refused(gaston_mine(drugs, classes = anaesthetic, min_difference = 10), "must be a share")
  refused(gaston_mine(three, against = gaston_database(three), keep_charges = TRUE), "load `against` so too")
})
