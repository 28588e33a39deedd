# Turns the numbers of a request into the arguments of a script's simulate().

# The content of the message DESCRIBE. `source` is the script's text; without it the covariates always know their names.
read_description <- function(payload, source) {
  words <- readBin(payload, "character", sum(payload == 0))
  Encoding(words) <- "UTF-8"
  keys <- words[c(TRUE, FALSE)]
  values <- words[c(FALSE, TRUE)]
  # For each entry of one kind, the values of the entries that follow it and add to it.
  details <- function(kind, detail) {
    owners <- cumsum(keys == kind)[keys == detail]
    found <- lapply(seq_len(sum(keys == kind)), function(j) values[keys == detail][owners == j])
    `names<-`(found, values[keys == kind])
  }
  stated <- details("parameter", "length")
  sizes <- vapply(stated, function(size) max(1L, as.integer(size)), 1L)
  covariates <- details("covariate", "label")
  labelled <- any(lengths(covariates) > 0)
  quoted <- c(sprintf("\"%s\"", names(covariates)), sprintf("'%s'", names(covariates)))
  mentioned <- vapply(quoted, function(name) any(grepl(name, source, fixed = TRUE, useBytes = TRUE)), NA)
  list2env(list(
    parameters = Map(function(size, last) seq(last - size + 1L, last), sizes, cumsum(sizes)),
    is_vector = lengths(stated) > 0,
    columns = values[keys == "column"],
    covariates = covariates,
    labelled = labelled,
    lags = max(0L, as.integer(values[keys == "lags"])),
    vectorised = "vectorised" %in% keys,
    series = "series" %in% keys,
    named = is.null(source) || labelled || any(mentioned)
  ))
}

matrix_rows <- function(rows) {
  if (ncol(rows) == 1) return(as.list(rows))
  groups <- structure(c(row(rows)), levels = character(nrow(rows)), class = "factor")
  unname(split.default(c(rows), groups))
}

# A named list for each row of `thetas`.
theta_by_row <- function(model, thetas) {
  values <- lapply(model$parameters, function(at) if (length(at) == 1) thetas[, at] else matrix_rows(thetas[, at, drop = FALSE]))
  .mapply(list, values, NULL)
}

theta_by_column <- function(model, thetas) {
  Map(function(at, is_vector) thetas[, at, drop = !is_vector], model$parameters, model$is_vector)
}

# Each covariate's column, with labels in place of their codes.
covariate_columns <- function(model, codes) {
  Map(function(labels, j) if (length(labels)) labels[codes[, j] + 1] else codes[, j], model$covariates, seq_len(ncol(codes)))
}

# Those of `previous` and `covariates` that the model has, each as a list with an entry for each condition.
given_by_row <- function(model, conditions, previous, named) {
  given <- list()
  if (previous > 0) {
    given$previous <- matrix_rows(conditions[, seq_len(previous), drop = FALSE])
    if (model$lags > 0 && previous > model$lags) {
      given$previous <- lapply(given$previous, matrix, nrow = model$lags, byrow = TRUE)
    }
  }
  if (length(model$covariates)) {
    codes <- conditions[, previous + seq_along(model$covariates), drop = FALSE]
    rows <- if (model$labelled) .mapply(list, covariate_columns(model, codes), NULL) else matrix_rows(codes)
    marks <- list(names = names(model$covariates), class = c("epabc_covariates", class(rows[[1]])))
    given$covariates <- if (named) lapply(rows, `attributes<-`, marks) else rows
  }
  given
}

# The same with a leading dimension, for a vectorised script.
given_by_column <- function(model, conditions, previous) {
  given <- list()
  if (previous > 0) {
    given$previous <- conditions[, seq_len(previous), drop = FALSE]
    if (model$lags > 0 && previous > model$lags) {
      given$previous <- aperm(array(given$previous, c(nrow(conditions), previous / model$lags, model$lags)), c(1, 3, 2))
    }
  }
  if (length(model$covariates)) {
    rows <- conditions[, previous + seq_along(model$covariates), drop = FALSE]
    if (model$labelled) rows <- list2DF(covariate_columns(model, rows)) else colnames(rows) <- names(model$covariates)
    given$covariates <- structure(rows, class = c("epabc_covariates", class(rows)))
  }
  given
}

# The class lets `covariates["dose"]` and `covariates$dose` give the values themselves, be the covariates a vector, a
# list, a matrix or a data frame. By position they come without names, which `c(k = covariates[1])` would pick up.
without_class <- function(x) `oldClass<-`(x, if (is.data.frame(x)) "data.frame")

refuse_unknown <- function(wanted, known) {
  if (anyNA(match(wanted, known))) {
    stop("there is no covariate '", setdiff(wanted, known)[1], "'. The option 'covariates' has ", toString(known),
      call. = FALSE)
  }
}

# Numbers that stood beside labels, as a vector or a matrix.
simplified <- function(part) {
  if (!is.list(part)) return(part)
  if (length(part) == 1) return(part[[1]])
  if (!all(vapply(part, is.numeric, NA))) return(part)
  if (is.data.frame(part)) as.matrix(part) else unlist(part)
}

select_covariates <- function(x, i, ...) {
  if (missing(i) || nargs() > 2) return(simplified(if (missing(i)) without_class(x)[, ...] else without_class(x)[i, ...]))
  if (is.matrix(x)) {
    if (!is.character(i)) return(unclass(x)[i])
    refuse_unknown(i, colnames(x))
    return(unclass(x)[, i])
  }
  if (is.character(i)) refuse_unknown(i, names(x))
  if (is.list(x)) return(simplified(without_class(x)[i]))
  if (is.character(i)) .subset(x, i) else as.vector(.subset(x, i))
}

one_covariate <- function(x, i, ...) {
  if (nargs() > 2) return(without_class(x)[[i, ...]])
  if (!is.character(i)) return(.subset2(x, i))
  refuse_unknown(i, if (is.matrix(x)) colnames(x) else names(x))
  if (is.matrix(x)) as.vector(unclass(x)[, i]) else .subset2(x, i)
}

.S3method("[", "epabc_covariates", select_covariates)
.S3method("[[", "epabc_covariates", one_covariate)
.S3method("$", "epabc_covariates", function(x, name) one_covariate(x, name))
.S3method("names<-", "epabc_covariates", function(x, value) `names<-`(without_class(x), value))
.S3method("print", "epabc_covariates", function(x, ...) print(without_class(x), ...))
