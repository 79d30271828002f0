test_that("the result holds each pattern, with graphs counted from 1", {
  found <- gaston_mine(three, 2, graph_ids = TRUE)
  found <- found[order(found$edge_count, -found$support), ]
  expect_s3_class(found, c("gaston_patterns", "data.frame"), exact = TRUE)
  expect_equal(found$code, c("dfs:(0,1,6,1,6)", "dfs:(0,1,6,1,8)", "dfs:(0,1,6,1,6)(1,2,6,1,8)"))
  expect_identical(found$support, c(3L, 2L, 2L))
  expect_identical(found$vertex_count, c(2L, 2L, 3L))
  expect_identical(found$graph_ids, list(1:3, c(1L, 3L), c(1L, 3L)))
  expect_equal(found$smarts[1], "[#6]-[#6]")
  expect_equal(gaston_code(found$smiles), found$code)
})

test_that("support is a count or a share", {
  hundred <- c(rep("CO", 7), rep("CC", 93))
  count <- function(support) nrow(gaston_mine(hundred, support))
  expect_equal(vapply(list(7, "7%", 0.07, 8, "7.5 %", 1, "100%"), count, 0), c(2, 2, 2, 1, 1, 2, 0))
  expect_equal(gaston_mine(c("CC", "CC", "NN"), 2 / 3)$support, 2)
  for (bad in list(0, -1, 2.5, NA, "many", 1:2, Inf)) refused(count(bad), "`support` must be")
  expect_error(count("101%"), class = "gaston_invalid_argument")
})

test_that("options select patterns, and methods do not change them", {
  all <- gaston_mine(drugs, 4)
  expect_setequal(as.character(all$kind), c("path", "tree", "cyclic"))
  same <- function(rows, ...) expect_equal(supports(gaston_mine(drugs, 4, ...)), supports(all[rows, ]))
  same(all$kind == "path", kind = "paths")
  same(all$kind != "cyclic", kind = "trees")
  same(all$vertex_count %in% 4:6, min_vertices = 4, max_vertices = 6)
  same(TRUE, dedup = "nauty", counting = "recompute", threads = 2, memory_limit = 2^30)
  same(TRUE, algorithm = "gred")
  refused(gaston_mine(drugs, algorithm = "gspan", dedup = "nauty"), "gSpan and gRed")
  refused(gaston_mine(drugs, kind = "rings"), "`kind` must be one of")
  refused(gaston_mine(drugs, threads = 0), "`threads` must be")
  refused(gaston_mine(drugs, graph_ids = NA), "`graph_ids` must be")
  refused(gaston_mine(drugs, max_edges = 3), "no argument `max_edges`")
})

test_that("a result that is cut short says so", {
  expect_warning(found <- gaston_mine(drugs, 4, max_patterns = 5), "after 5 patterns", class = "gaston_incomplete")
  expect_output(print(found), "^5 patterns.*incomplete")
  expect_warning(gaston_mine(endless_file(), 1, min_vertices = 17, timeout = 0.1), class = "gaston_incomplete")
})

test_that("print and summary describe any selection", {
  found <- gaston_mine(three, 2)
  expect_output(print(found, n = 2), "^3 patterns in at least 2 of 3 molecules.*Not shown: 1 more pattern")
  expect_output(print(subset(found, support == 3)), "^1 pattern in at least 2 of 3 molecules")
  expect_equal(as.vector(summary(found)$sizes[, "path"]), c(2, 1))
  expect_s3_class(found[c("support", "smiles")], "data.frame", exact = TRUE)
})
