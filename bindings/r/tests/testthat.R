library(testthat)
library(gastonr)

test_check("gastonr")
