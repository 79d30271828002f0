test_that("codes come as text, numbers and vertex order", {
  expect_equal(gaston_code(c(a = "CC=O", b = "O=CC"), "path"), c(a = "path:(6,1,6,2,8)", b = "path:(6,1,6,2,8)"))
  expect_equal(gaston_code("NCC(=O)O", "tree"), "tree:(6)(1,1,7)(0,1,6)(1,1,8)(1,2,8)")
  expect_equal(gaston_code("CC1CO1", "spanning"), "spanning:(6)(1,1,6)(0,1,6)(1,1,8)/(0,3,1)")
  expect_equal(gaston_code("path:(8,1,6)"), "dfs:(0,1,6,1,8)")
  expect_equal(gaston_code("O=CC", "path", as = "numbers"), list(c(6, 1, 6, 2, 8)))
  expect_equal(gaston_code("O=CC", as = "order"), list(3:1))
  expect_equal(gaston_code("O.C", components = TRUE), "dfs:(6) dfs:(8)")
})

test_that("a graph without a code gets NA and a warning", {
  expect_warning(codes <- gaston_code(c("C", "C.O")), "number 2: .*not connected", class = "gaston_no_code")
  expect_equal(codes, c("dfs:(6)", NA))
  expect_warning(orders <- gaston_code(c("C1CC1", "C"), "tree", "order"), class = "gaston_no_code")
  expect_equal(orders, list(NULL, 1))
})

test_that("minimality and isomorphism are judged", {
  expect_equal(gaston_is_minimal(c("path:(6,1,8)", "path:(8,1,6)", NA)), c(TRUE, FALSE, NA))
  expect_error(gaston_is_minimal("path:(6,1"), class = "gaston_error")
  expect_equal(gaston_isomorphic(c("OCC", "COC"), "CCO"), c(TRUE, FALSE))
  refused(gaston_isomorphic(three, c("C", "O")), "same number")
  orders <- gaston_canonical_order(c("NCO", "OCN"))
  expect_equal(c("N", "C", "O")[orders[[1]]], c("O", "C", "N")[orders[[2]]])
  expect_setequal(orders[[1]], 1:3)
})
