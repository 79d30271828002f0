# Checks of arguments. Each returns what the C code takes, where NULL leaves the library's default.

is_number <- function(x) is.numeric(x) && length(x) == 1L && !is.na(x)

is_string <- function(x) is.character(x) && length(x) == 1L && !is.na(x)

a_flag <- function(x, name = substitute(x)) {
  if (!isTRUE(x) && !isFALSE(x)) fail("`", name, "` must be TRUE or FALSE")
  x
}

a_count <- function(x, name = substitute(x), least = 1) {
  if (!is_number(x) || x < least || x != floor(x) || x > 2^53) {
    fail("`", name, "` must be a whole number, at least ", least)
  }
  as.double(x)
}

is_unlimited <- function(x) is.null(x) || identical(x, Inf)

a_limit <- function(x, name = substitute(x)) if (!is_unlimited(x)) a_count(x, name)

a_duration <- function(x, name = substitute(x)) {
  if (is_unlimited(x)) return(NULL)
  if (!is_number(x) || x <= 0) fail("`", name, "` must be a number of seconds above 0")
  as.double(x)
}

a_text <- function(x, name = substitute(x)) {
  if (!is.null(x) && !is_string(x)) fail("`", name, "` must be one string")
  x
}

# `choices` stand in the order of the C enumeration.
a_choice <- function(x, choices, name = substitute(x)) {
  if (!is_string(x) || !x %in% choices) fail("`", name, "` must be one of ", toString(dQuote(choices, FALSE)))
  match(x, choices) - 1L
}

# The percentage that "5%" or 0.05 stands for, or NULL for anything else. A decimal share is rounded, to undo the
# error of the multiplication. Any other, such as 2/3, keeps all its digits, by which the library knows it.
as_percent <- function(x) {
  if (is_string(x) && grepl("^ *([0-9]+\\.?[0-9]*|\\.[0-9]+) *% *$", x)) {
    as.double(sub("%", "", x, fixed = TRUE))
  } else if (is_number(x) && x > 0 && x < 1) {
    if (as.double(sprintf("%.11f", x)) == x) signif(100 * x, 15) else 100 * x
  }
}

a_share <- function(x, name = substitute(x)) {
  if (is.null(x)) return(NULL)
  percent <- if (is_number(x) && x %in% 0:1) 100 * x else as_percent(x)
  if (is.null(percent)) fail("`", name, "` must be a share, such as \"10%\" or 0.1")
  percent
}

# A setting called `name` for a count, or `name_percent` for a share.
a_count_or_share <- function(x, name = substitute(x), least = 1) {
  percent <- as_percent(x)
  if (!is.null(percent)) return(structure(list(percent), names = paste0(name, "_percent")))
  if (!is_number(x) || x < least || x != floor(x) || x > 2^53) {
    fail("`", name, "` must be a number of graphs, or a share such as \"5%\" or 0.05")
  }
  structure(list(as.double(x)), names = as.character(name))
}
