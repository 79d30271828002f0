# The result of mining: a data frame of plain values. The column `code` holds each pattern's graph, and the
# attribute `run` says what was mined.

codes_of <- function(patterns) {
  if (is.null(patterns[["code"]])) fail("the patterns have lost their column `code`")
  as.character(patterns[["code"]])
}

`[.gaston_patterns` <- function(x, ...) {
  part <- NextMethod()
  if (!is.data.frame(part)) return(part)
  keeps_graphs <- all(c("support", "kind", "edge_count", "code") %in% names(part))
  attr(part, "run") <- if ("code" %in% names(part)) attr(x, "run")
  if (keeps_graphs) part else `class<-`(part, "data.frame")
}

headline <- function(count, run) {
  if (is.null(run)) return(counted(count, "pattern"))
  paste0(
    counted(count, "pattern"), " in at least ", format(run$min_support, big.mark = ",", scientific = FALSE), " of ",
    counted(run$graphs, noun_of(run$molecules)),
    if (!is.null(run$complement)) paste0(", against ", format(run$complement, big.mark = ",")),
    if (!run$complete) " (incomplete: a limit cut the run short)"
  )
}

print.gaston_patterns <- function(x, n = 10, ...) {
  writeLines(headline(nrow(x), attr(x, "run")))
  shown <- utils::head(as.data.frame(x), n)
  hidden <- c(
    if ("p_value" %in% names(x)) c("focus_share", "complement_share", "kind", "vertex_count"),
    if ("smiles" %in% names(x)) c("smarts", "code")
  )
  hidden <- intersect(hidden, names(x))
  shown[hidden] <- NULL
  for (name in names(shown)[vapply(shown, function(column) is.character(column) || is.list(column), NA)]) {
    texts <- vapply(shown[[name]], toString, "", USE.NAMES = FALSE)
    shown[[name]] <- ifelse(nchar(texts) > 36, paste0(substr(texts, 1, 33), "..."), texts)
  }
  if (nrow(shown) > 0) print(shown, ...)
  rest <- c(
    if (nrow(x) > nrow(shown)) paste(counted(nrow(x) - nrow(shown), "more pattern")),
    if (length(hidden) > 0 && nrow(x) > 0) paste("the columns", toString(hidden))
  )
  if (length(rest) > 0) writeLines(paste("Not shown:", paste(rest, collapse = "; ")))
  invisible(x)
}

summary.gaston_patterns <- function(object, ...) {
  structure(
    list(
      patterns = nrow(object), run = attr(object, "run"), support = summary(object$support),
      sizes = table(edges = object$edge_count, kind = object$kind)
    ),
    class = "summary.gaston_patterns"
  )
}

print.summary.gaston_patterns <- function(x, ...) {
  writeLines(headline(x$patterns, x$run))
  if (x$patterns > 0) {
    print(x$sizes, ...)
    writeLines("Support:")
    print(x$support, ...)
  }
  invisible(x)
}
