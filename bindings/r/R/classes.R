# Two classes: the focus, in which patterns must be frequent, and the complement.

# TRUE for each loaded graph of the focus, FALSE for one of the complement, and NA for one without a class.
in_focus <- function(database, classes, focus) {
  if (is_string(classes)) classes <- column_of(database, classes)
  if (!is.atomic(classes) || length(classes) != database$record_count) {
    records <- counted(database$record_count, "record")
    fail("`classes` must be the name of a column, or have a value for each of the ", records)
  }
  classes <- classes[database$loaded]
  # A blank cell of a file is NA, but read.csv() makes it "".
  classes[classes %in% ""] <- NA
  if (!is.logical(classes) || !is.null(focus)) {
    values <- unique(as.character(classes[!is.na(classes)]))
    if (!is.atomic(focus) || length(focus) == 0 || !all(as.character(focus) %in% values)) {
      fail("`focus` must be one or more of the classes ", toString(dQuote(values, FALSE), width = 200))
    }
    classes <- ifelse(is.na(classes), NA, as.character(classes) %in% as.character(focus))
  }
  if (anyNA(classes)) {
    warn("left out ", counted(sum(is.na(classes)), "graph"), " without a class", class = "gaston_no_class")
  }
  classes
}

column_of <- function(database, name) {
  if (!is.null(database$frame)) return(database$frame[[find_column(names(database$frame), name)]])
  file_column(database, find_column(.Call(C_columns, database$pointer), name))
}

join <- function(first, second) {
  same_chemistry(first$chemistry, second, "`x` was loaded", "against")
  joined <- new_database(.Call(C_join, first$pointer, second$pointer))
  joined$chemistry <- first$chemistry
  joined
}
