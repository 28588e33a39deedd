# Turns what a script's function returns into numbers.

# A mistake that needs no traceback.
fault <- function(...) stop(errorCondition(paste0(...), class = "epabc_fault"))

# The bits of an integer64 are no double, though R stores them as one.
without_integer64 <- function(value) {
  if (!inherits(value, "integer64")) return(value)
  structure(bit64::as.double.integer64(value), dim = dim(value), dimnames = dimnames(value), names = names(value))
}

# A data frame, or a named list of columns, as a matrix. Anything else is returned as it is.
bound_columns <- function(value) {
  if (!is.list(value) || is.null(names(value))) return(without_integer64(value))
  columns <- lapply(unclass(value), without_integer64)
  numbers <- vapply(columns, function(column) is.numeric(column) || is.logical(column), NA)
  if (!all(numbers) || length(unique(vapply(columns, NROW, 1L))) != 1) return(value)
  do.call(cbind, lapply(columns, unclass))
}

# A factor's codes follow the order of its levels, which need not be the data's coding.
refuse_labels <- function(value, name) {
  columns <- if (is.list(value)) value else list(value)
  for (j in seq_along(columns)) {
    column <- columns[[j]]
    if (is.factor(column) || is.character(column)) {
      fault(name, "() returned", if (!is.null(names(columns))) paste0(", as '", names(columns)[j], "',"),
        if (is.factor(column)) " a factor" else " text", ", such as \"", as.character(column[1]), "\". Return the",
        " numbers that stand for those labels in the data, as ifelse(x == \"", as.character(column[1]), "\", 1, 0) does.")
    }
  }
}

# For each column of the data, its place among the names. Like epabc, it prefers an exact match.
column_order <- function(given, columns) {
  spellings <- list(identity, make.names, function(names) tolower(make.names(trimws(names))))
  for (spelling in spellings) {
    places <- match(spelling(columns), spelling(given))
    if (!anyNA(places) && !anyDuplicated(places)) return(places)
  }
  if (any(places != seq_along(places), na.rm = TRUE)) {
    message("Warning: simulate() names its columns ", toString(given), ", and the data's are ", toString(columns),
      ". They are matched by position, which may be wrong. Give them the data's names.")
  }
  seq_along(columns)
}

# A script gives the same names in call after call.
known_order <- local({
  last <- NULL
  places <- NULL
  function(given, columns) {
    if (!identical(last, list(given, columns))) {
      places <<- column_order(given, columns)
      last <<- list(given, columns)
    }
    places
  }
})

shape_of <- function(value) {
  if (!is.numeric(value) && !is.logical(value)) {
    paste0("a value of class ", class(value)[1], " and type ", typeof(value))
  } else if (is.null(dim(value))) {
    paste("a vector of length", length(value))
  } else {
    paste("dimensions", paste(dim(value), collapse = " x "))
  }
}

refuse_shape <- function(value, name, n, columns) {
  refuse_labels(value, name)
  wanted <- if (is.null(columns)) {
    "a vector or matrix with one row for each chunk"
  } else if (length(columns) == 1) {
    paste(n, "numbers")
  } else {
    paste(n, "x", length(columns), "numbers as a matrix, one column for each column of the data")
  }
  fault(name, "() returned ", shape_of(value), ". With n = ", n, " it must return ", wanted, ".")
}

# The value as n rows of numbers, column after column. Nothing is recycled or transposed: a guess could be wrong in
# silence. `columns` are the data's, or NULL where any number of columns will do.
as_columns <- function(value, name, n, columns) {
  value <- bound_columns(value)
  width <- if (is.null(columns)) length(value) %/% n else length(columns)
  sizes <- if (is.null(dim(value))) length(value) else dim(value)
  # Samplers drop or add dimensions of length one, which leaves no doubt about the order of the numbers.
  fits <- width > 0 && identical(as.integer(sizes[sizes != 1]), as.integer(c(if (n > 1) n, if (width > 1) width)))
  if (!fits || !(is.numeric(value) || is.logical(value))) refuse_shape(value, name, n, columns)
  given <- if (length(columns) > 1) {
    if (is.null(dim(value))) names(value) else dimnames(value)[[max(which(sizes != 1))]]
  }
  if (is.null(given)) as.double(value) else c(matrix(as.double(value), n)[, known_order(given, columns)])
}

# The value as n series, each with its rows one after another. A named list has n whole series for each column.
as_series <- function(value, n, steps, columns) {
  width <- length(columns)
  if (is.list(value) && length(value) == width && !is.null(names(value))) {
    each <- lapply(value[known_order(names(value), columns)], as_series, n, steps, "")
    return(c(do.call(rbind, each)))
  }
  value <- without_integer64(value)
  sizes <- if (is.null(dim(value))) length(value) else dim(value)
  wanted <- c(n, steps, width)
  fits <- identical(as.integer(sizes[sizes != 1]), as.integer(wanted[wanted != 1]))
  if (!fits || !(is.numeric(value) || is.logical(value))) {
    refuse_labels(value, "simulate")
    shape <- paste(wanted[seq_len(2 + (width > 1))], collapse = " x ")
    fault("simulate() returned ", shape_of(value), ". With n = ", n, " and length = ", steps, " it must return dimensions ",
      shape, ": the series along the first, and time along the second.")
  }
  given <- if (width > 1) dimnames(value)[[max(which(sizes != 1))]]
  places <- if (is.null(given)) seq_len(width) else known_order(given, columns)
  c(aperm(array(as.double(value), wanted)[, , places, drop = FALSE], 3:1))
}

# Blocks of n rows that are stored column after column, as one row after another.
by_row <- function(values, n, width) {
  if (n == 1 || width == 1) values else c(aperm(array(values, c(n, width, length(values) / (n * width))), c(2, 1, 3)))
}
