# Writes vectors, matrices and data frames as CSV.

as_table <- function(data) {
  if (is.data.frame(data)) return(data)
  if (inherits(data, "zoo")) return(with_times(as_table(zoo::coredata(data)), zoo::index(data)))
  if (is.list(data) && !is.null(names(data)) && length(unique(lengths(data))) == 1) return(list2DF(data))
  if (is.null(data) || !is.atomic(data) || length(dim(data)) > 2) {
    refuse("data must be a vector, a matrix, a data frame, a named list of columns of one length, or a file.")
  }
  columns <- if (is.matrix(data)) lapply(seq_len(ncol(data)), function(j) data[, j]) else list(data)
  given <- if (is.matrix(data)) colnames(data)
  names(columns) <- if (length(given)) given else if (length(columns) == 1) "y" else paste0("y", seq_along(columns))
  list2DF(columns)
}

# The index of a zoo or xts series shows its gaps.
with_times <- function(table, times) {
  if (inherits(times, c("yearmon", "yearqtr"))) times <- zoo::as.Date(times)
  name <- if (is.numeric(times)) "time" else "date"
  if (name %in% tolower(names(table))) table else list2DF(c(stats::setNames(list(times), name), table))
}

# The columns to fit, where the form of the data leaves no choice.
fitted_columns <- function(data) {
  if (inherits(data, "zoo")) data <- zoo::coredata(data)
  columns <- names(as_table(data))
  if (length(columns) == 1 || (is.matrix(data) && is.null(colnames(data)))) columns
}

# For each factor among the columns, its levels in their declared order.
declared_levels <- function(table) {
  lapply(Filter(is.factor, as.list(table)), function(column) as.list(enc2utf8(levels(column)[!is.na(levels(column))])))
}

write_table <- function(table, file) {
  if (nrow(table) == 0 || ncol(table) == 0) refuse("A table needs at least one row and one column.")
  cells <- Map(column_cells, table, names(table))
  # After a column that counts the rows, no label is taken for a comment or a total.
  rows <- do.call(paste, c(list(seq_len(nrow(table))), unname(cells), sep = ","))
  write_utf8(c(paste(c("", quoted(names(table))), collapse = ","), rows), file)
}

column_cells <- function(column, name) {
  if (inherits(column, "difftime") || NCOL(column) > 1 || (is.list(column) && !inherits(column, "POSIXlt"))) {
    refuse("The column '", name, "' is a ", class(column)[1], ". Convert it to one column of numbers or labels.")
  }
  text <- as_text(column)
  ifelse(is.na(column), "NA", if (is.numeric(column)) text else quoted(text))
}

# Numbers keep every digit that they need, and no more.
as_text <- function(values) {
  if (inherits(values, "POSIXt")) return(time_text(values))
  if (!is.numeric(values) || inherits(values, "integer64")) return(enc2utf8(as.character(values)))
  values <- as.double(values)
  short <- sprintf("%.15g", values)
  ifelse(is.na(values) | suppressWarnings(as.double(short)) == values, short, sprintf("%.17g", values))
}

# Where the clocks change, only the offset keeps the times in order. Midnights alone are dates.
time_text <- function(times) {
  times <- as.POSIXct(times)
  text <- format(times, "%Y-%m-%dT%H:%M:%S")
  offsets <- format(times, "%z")
  plain <- length(unique(offsets[!is.na(times)])) < 2 || all(endsWith(text[!is.na(times)], "T00:00:00"))
  if (plain) sub("T00:00:00$", "", text) else paste0(text, offsets)
}

# epabc drops the apostrophe, which keeps a spreadsheet from running the text.
quoted <- function(text) {
  formula <- grepl("^[=+@-].", text) & text != "--" & is.na(suppressWarnings(as.double(text)))
  paste0("\"", ifelse(formula, "'", ""), gsub("\"", "\"\"", text, fixed = TRUE), "\"")
}

write_utf8 <- function(lines, file) writeLines(enc2utf8(as.character(lines)), file, useBytes = TRUE)
