# Errors and warnings, each with a class of its own.

fail <- function(..., class = "gaston_invalid_argument", line = NA_real_) {
  stop(errorCondition(paste0(...), class = c(class, "gaston_error"), line = line))
}

# The C code calls this. A class stands at the place of its status, negated.
fail_with_status <- function(status, message, line) {
  classes <- c("invalid_argument", "io_error", "invalid_input", "out_of_memory", "unsupported", "panic")
  fail(message, class = paste0("gaston_", classes[-status]), line = line)
}

warn <- function(..., class) {
  warning(warningCondition(paste0(...), class = c(class, "gaston_warning")))
}

counted <- function(count, noun) {
  paste0(format(count, big.mark = ",", scientific = FALSE), " ", noun, if (count != 1) "s")
}
