endless <- function(...) gaston_mine(endless_file(), 1, min_vertices = 17, threads = 2, timeout = 60, ...)

test_that("Ctrl-C is an interrupt, which leaves no thread behind", {
  skip_if_not(dir.exists("/proc/self/task"))
  threads <- dir("/proc/self/task")
  parent <- Sys.getpid()
  outcome <- tryCatch(interrupt = function(condition) "interrupted", {
    parallel::mcparallel(detached = TRUE, {
      Sys.sleep(0.3)
      tools::pskill(parent, tools::SIGINT)
    })
    endless()
  })
  expect_equal(outcome, "interrupted")
  # A thread that has been joined can stay listed for a moment.
  for (wait in 1:100) if (!all(dir("/proc/self/task") %in% threads)) Sys.sleep(0.05)
  expect_equal(setdiff(dir("/proc/self/task"), threads), character())
})

test_that("an error in a progress function reaches the caller", {
  stops <- function(...) stop(errorCondition("enough", class = "mine"))
  expect_error(endless(progress = stops), class = "mine")
  expect_error(gaston_features("CC", drugs, progress = stops), class = "mine")
  expect_error(gaston_code(drugs, progress = stops), class = "mine")
  expect_equal(nrow(gaston_mine(three, 2)), 3)
})

test_that("only a long run shows a bar", {
  shown <- function(code) paste(capture.output(invisible(suppressWarnings(code)), type = "message"), collapse = "")
  long <- function(progress) gaston_mine(endless_file(), 1, min_vertices = 17, timeout = 1, progress = progress)
  expect_match(shown(long(TRUE)), "\\[[= ]{30}\\] +[0-9]+%")
  expect_equal(shown(long(FALSE)), "")
})

test_that("mclapply works after mining, on a database of the parent too", {
  database <- gaston_database(drugs)
  count <- function(support) nrow(gaston_mine(database, support, threads = 2))
  expected <- lapply(3:6, count)
  expect_equal(parallel::mclapply(3:6, count, mc.cores = 2), expected)
})
