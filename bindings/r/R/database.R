# Databases: loading one from each kind of input, and what it holds.

gaston_version <- function() .Call(C_version)

gaston_database <- function(x, format = "auto", smiles_column = NULL, name_column = NULL, skip_invalid = FALSE,
                            keep_hydrogens = FALSE, keep_charges = FALSE, bonds_as_written = FALSE,
                            ignore_edge_labels = FALSE, threads = NULL, memory_limit = NULL) {
  formats <- c("auto", "gaston", "smiles", "csv", "tsv", "sdf", "counted", "counted_graphs")
  chemistry <- list(
    keep_hydrogens = a_flag(keep_hydrogens),
    keep_charges = a_flag(keep_charges),
    bonds_as_written = a_flag(bonds_as_written),
    ignore_edge_labels = a_flag(ignore_edge_labels)
  )
  settings <- c(chemistry, list(
    format = a_choice(format, formats),
    smiles_column = a_text(smiles_column),
    name_column = a_text(name_column),
    skip_invalid = a_flag(skip_invalid),
    threads = a_limit(threads),
    memory_limit = a_limit(memory_limit)
  ))
  database <- load_any(x, settings)
  database$chemistry <- chemistry
  skipped <- database$skipped
  if (nrow(skipped) > 0) {
    warn(
      "skipped ", counted(nrow(skipped), "bad record"), "; see gaston_skipped(). The first: ", skipped$reason[1],
      class = "gaston_skipped"
    )
  }
  database
}

load_any <- function(x, settings) {
  if (inherits(x, "igraph")) x <- list(x)
  if (is.factor(x)) x <- I(structure(as.character(x), names = names(x)))
  if (inherits(x, "gaston_patterns")) {
    load_codes(codes_of(x), settings)
  } else if (is.data.frame(x)) {
    load_frame(x, settings)
  } else if (is_string(x) && !inherits(x, "AsIs") && !is_code(x)) {
    load_path_or_smiles(x, settings)
  } else if (is.character(x)) {
    if (any(is_code(x))) load_codes(x, settings) else load_smiles(x, settings)
  } else if (is.list(x) && !is.object(x) && all(vapply(x, inherits, NA, "igraph"))) {
    load_igraphs(x, settings)
  } else {
    fail("`x` must be a file name, SMILES, a data frame with a column of SMILES, or a list of igraph graphs")
  }
}

# `first_vertex` is the number by which the library's input calls the first vertex of a graph.
new_database <- function(pointer, first_vertex = 0L) {
  about <- .Call(C_describe, pointer)
  skipped <- list2DF(about[c("record", "line", "reason")])
  records <- about$size + nrow(skipped)
  structure(
    list(
      pointer = pointer, molecules = about$molecules, skipped = skipped, first_vertex = first_vertex,
      record_count = records, loaded = setdiff(seq_len(records), skipped$record)
    ),
    class = "gaston_database"
  )
}

load_path_or_smiles <- function(x, settings) {
  path <- path.expand(x)
  if (file.exists(path)) return(new_database(.Call(C_load_path, path, settings, FALSE)))
  settings$skip_invalid <- FALSE
  tryCatch(load_smiles(x, settings), gaston_invalid_input = function(error) {
    fail("there is no file \"", x, "\", and it is no SMILES (", conditionMessage(error), ")", class = "gaston_io_error")
  })
}

load_smiles <- function(smiles, settings) {
  database <- new_database(.Call(C_load_smiles, smiles, settings))
  database$names <- names(smiles)
  database
}

load_frame <- function(frame, settings) {
  column <- if (is.null(settings$smiles_column)) {
    found <- which(tolower(names(frame)) == "smiles")
    if (length(found) == 0) grep("smiles", names(frame), ignore.case = TRUE) else found
  } else {
    find_column(names(frame), settings$smiles_column)
  }
  if (length(column) != 1) fail("name the column of SMILES with `smiles_column`; there are ", toString(names(frame)))
  smiles <- as.character(frame[[column]])
  names(smiles) <- if (!is.null(settings$name_column)) {
    frame[[find_column(names(frame), settings$name_column)]]
  } else if (is.character(attr(frame, "row.names"))) {
    row.names(frame)
  }
  database <- load_smiles(smiles, settings)
  database$frame <- as.data.frame(frame)[-column]
  database
}

find_column <- function(columns, name) {
  found <- which(columns == name)
  if (length(found) == 0) found <- which(tolower(columns) == tolower(name))
  if (length(found) != 1) {
    fail("there is no one column \"", name, "\"; there are ", if (length(columns)) toString(columns) else "none")
  }
  found
}

is_code <- function(x) grepl("^(path|tree|spanning|dfs):", x, useBytes = TRUE)

load_codes <- function(codes, settings) {
  bad <- which(!is_code(codes) | grepl("[\r\n]", codes, useBytes = TRUE))
  if (length(bad) > 0) fail("element ", bad[1], " is not a code", class = "gaston_invalid_input", line = bad[1])
  database <- load_lines(codes, settings, holds_patterns = TRUE)
  database$names <- names(codes)
  database
}

load_lines <- function(lines, settings, holds_patterns = FALSE, first_vertex = 0L) {
  text <- charToRaw(paste0(enc2utf8(lines), "\n", collapse = ""))
  new_database(.Call(C_load_text, text, settings, holds_patterns), first_vertex)
}

# `x` if it is a database, or else one that lasts until the calling function returns. `reading` has arguments for
# gaston_database(); of those, `shared` ones are no mistake beside a database that is already loaded.
local_database <- function(x, reading = list(), shared = list(), caller = parent.frame()) {
  unknown <- setdiff(names(reading), names(formals(gaston_database))[-1])
  if (length(reading) > 0 && (is.null(names(reading)) || length(unknown) > 0)) {
    fail("there is no argument `", unknown[1], "`")
  }
  if (!inherits(x, "gaston_database")) {
    shared[names(reading)] <- reading
    return(free_on_exit(do.call(gaston_database, c(list(quote(x)), shared)), caller))
  }
  if (length(reading) > 0) fail("`", names(reading)[1], "` applies to loading, and this database is already loaded")
  x
}

# Labels mean something else under other options, so mixing them would give wrong answers without a word.
same_chemistry <- function(chemistry, database, origin, argument) {
  for (name in names(chemistry)) {
    if (!identical(chemistry[[name]], database$chemistry[[name]])) {
      fail(origin, " with `", name, " = ", chemistry[[name]], "`; load `", argument, "` so too")
    }
  }
}

free_on_exit <- function(database, caller = parent.frame()) {
  do.call(on.exit, list(as.call(list(unload, database$pointer)), add = TRUE), envir = caller)
  database
}

unload <- function(pointer) .Call(C_unload, pointer)

# Values that come one for each graph, at the places of the graphs in the input. A skipped record gets NA or NULL.
by_record <- function(values, database) values[match(seq_len(database$record_count), database$loaded)]

file_column <- function(database, index) by_record(.Call(C_column, database$pointer, index), database)

record_names <- function(database) {
  names <- if (is.null(database$names)) file_column(database, 0L) else database$names
  if (!all(is.na(names))) names
}

gaston_skipped <- function(x) {
  if (!inherits(x, c("gaston_database", "gaston_patterns"))) fail("`x` must be a database or a result of mining")
  if (is.data.frame(x)) attr(x, "run")$skipped else x$skipped
}

as.data.frame.gaston_database <- function(x, ...) {
  if (!is.null(x$frame)) return(x$frame)
  names <- .Call(C_columns, x$pointer)
  columns <- structure(lapply(seq_along(names), file_column, database = x), names = names)
  if (!"name" %in% tolower(names)) columns <- c(list(name = record_names(x)), columns)
  list2DF(Filter(Negate(is.null), columns), x$record_count)
}

print.gaston_database <- function(x, ...) {
  state <- tryCatch(gaston_error = function(error) "Not loaded in this session.", {
    .Call(C_columns, x$pointer)
    columns <- names(as.data.frame(x))
    if (length(columns) > 0) paste("Columns:", toString(columns))
  })
  skipped <- if (nrow(x$skipped) > 0) paste0(" (", nrow(x$skipped), " skipped)")
  writeLines(c(paste0("A database of ", counted(length(x$loaded), noun_of(x$molecules)), skipped), state))
  invisible(x)
}

noun_of <- function(molecules) if (molecules) "molecule" else "graph"
