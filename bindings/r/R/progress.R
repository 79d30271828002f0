# Runs `call(settings)` with the settings that every long call has, and shows its progress.
watched <- function(call, threads, progress, memory_limit = NULL) {
  settings <- list(threads = a_limit(threads), memory_limit = a_limit(memory_limit))
  if (is.function(progress)) {
    settings$progress <- progress
  } else if (a_flag(progress)) {
    bar <- progress_bar()
    on.exit(bar$close())
    settings$progress <- bar$update
  }
  call(settings)
}

# A line on the standard error stream, which appears once a call has taken half a second.
progress_bar <- function() {
  start <- proc.time()[["elapsed"]]
  shown <- ""
  show <- function(text) {
    if (text != shown) cat("\r", formatC(text, width = -nchar(shown)), if (text == "") "\r", sep = "", file = stderr())
    shown <<- text
  }
  update <- function(patterns, fraction) {
    if (proc.time()[["elapsed"]] - start < 0.5) return()
    done <- strrep("=", round(30 * fraction))
    show(sprintf("[%-30s] %3.0f%% %s", done, 100 * fraction, if (patterns > 0) counted(patterns, "pattern") else ""))
  }
  list(update = update, close = function() show(""))
}
