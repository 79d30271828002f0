# Runs under valgrind: each way out of a call must free what the call held.
library(gastonr)
drugs <- read.csv("examples/drugs.csv")

# The second report comes while the search is running.
reports <- 0
press_ctrl_c <- function(...) if ((reports <<- reports + 1) == 2) tools::pskill(Sys.getpid(), tools::SIGINT)
stopifnot(tryCatch(
  is.null(gaston_mine(drugs, 1, keep_hydrogens = TRUE, threads = 2, progress = press_ctrl_c)),
  interrupt = function(condition) TRUE
))

fails <- function(call) stopifnot(inherits(try(call, silent = TRUE), "try-error"))
fails(gaston_match("CC", drugs, progress = function(...) stop("enough")))
fails(gaston_code(drugs, progress = function(...) stop("enough")))
fails(gaston_mine(c("C", "C1")))
fails(gaston_mine(drugs, containing = "C1"))

found <- gaston_mine(drugs[1:3, ], 3, against = drugs[4:5, ], max_vertices = 3, graph_ids = TRUE)
stopifnot(nrow(gaston_match(found, drugs, "embeddings")) > 0, lengths(gaston_code(drugs, as = "order")) > 0)
