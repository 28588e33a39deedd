# Writes vectors, matrices and data frames as CSV.

as_table <- function(data) {
  if (is.data.frame(data)) return(data)
  if (is.list(data) && !is.null(names(data)) && length(unique(lengths(data))) == 1) return(list2DF(data))
  if (is.null(data) || !is.atomic(data) || length(dim(data)) > 2) {
    refuse("data must be a vector, a matrix, a data frame, a named list of columns of one length, or a file.")
  }
  columns <- if (is.matrix(data)) lapply(seq_len(ncol(data)), function(j) data[, j]) else list(data)
  given <- if (is.matrix(data)) colnames(data)
  names(columns) <- if (length(given)) given else if (length(columns) == 1) "y" else paste0("y", seq_along(columns))
  list2DF(columns)
}

# The columns to fit, where the form of the data leaves no choice.
fitted_columns <- function(data) {
  columns <- names(as_table(data))
  if (length(columns) == 1 || (is.matrix(data) && is.null(colnames(data)))) columns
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
  if (inherits(values, "POSIXt")) return(sub("T00:00:00$", "", format(values, "%Y-%m-%dT%H:%M:%S")))
  if (!is.numeric(values) || inherits(values, "integer64")) return(enc2utf8(as.character(values)))
  values <- as.double(values)
  short <- sprintf("%.15g", values)
  ifelse(is.na(values) | suppressWarnings(as.double(short)) == values, short, sprintf("%.17g", values))
}

# epabc drops the apostrophe, which keeps a spreadsheet from running the text.
quoted <- function(text) {
  formula <- grepl("^[=+@-].", text) & text != "--" & is.na(suppressWarnings(as.double(text)))
  paste0("\"", ifelse(formula, "'", ""), gsub("\"", "\"\"", text, fixed = TRUE), "\"")
}

write_utf8 <- function(lines, file) writeLines(enc2utf8(as.character(lines)), file, useBytes = TRUE)
