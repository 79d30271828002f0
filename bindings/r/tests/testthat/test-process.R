endless <- function(...) gaston_mine(endless_file(), 1, min_vertices = 17, threads = 2, timeout = 60, ...)

from_status <- function(field) {
  as.numeric(gsub("\\D", "", grep(paste0("^", field, ":"), readLines("/proc/self/status"), value = TRUE)))
}

test_that("Ctrl-C is an interrupt, which leaves no thread and no memory behind", {
  skip_if_not(file.exists("/proc/self/status"))
  threads <- from_status("Threads")
  parent <- Sys.getpid()
  outcome <- tryCatch(interrupt = function(condition) "interrupted", {
    parallel::mcparallel(detached = TRUE, {
      Sys.sleep(0.3)
      tools::pskill(parent, tools::SIGINT)
    })
    endless()
  })
  expect_equal(outcome, "interrupted")

  # Each of these runs holds some megabytes when it is interrupted.
  many <- rep(drugs$smiles, 1500)
  interrupted <- function() {
    signal <- function(...) if ((calls <<- calls + 1) == 2) tools::pskill(Sys.getpid(), tools::SIGINT)
    calls <- 0
    tryCatch(is.null(gaston_mine(many, 1, threads = 2, progress = signal)), interrupt = function(condition) TRUE)
  }
  kilobytes_after <- function(runs) {
    expect_true(all(replicate(runs, interrupted())))
    gc()
    from_status("VmRSS")
  }
  before <- kilobytes_after(5)
  expect_lt(kilobytes_after(15) - before, 30000)
  expect_equal(from_status("Threads"), threads)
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
