# Draws from a fit's posterior predictive law, with `epabc simulate --from`.

most_draws <- 10000

simulate.epabc_fit <- function(object, nsim = 1, seed = NULL, newdata = NULL, ...) {
  refuse_others(...)
  if (is.null(seed)) seed <- sample.int(.Machine$integer.max, 1)
  drawn <- draw_predictions(object, newdata, count_of(nsim, "nsim"), seed)
  size <- dim(drawn)
  one <- function(k) if (size[2] == 1) drawn[, 1, k] else matrix(drawn[, , k], size[1], dimnames = dimnames(drawn)[1:2])
  columns <- stats::setNames(lapply(seq_len(nsim), one), paste0("sim_", seq_len(nsim)))
  structure(columns, class = "data.frame", row.names = seq_len(size[1]), seed = seed)
}

predict.epabc_fit <- function(object, newdata = NULL, draws = 1000, seed = NULL, ...) {
  refuse_others(...)
  drawn <- draw_predictions(object, newdata, count_of(draws, "draws"), seed)
  describe_draws <- function(values) {
    values <- values[!is.na(values)]
    quantiles <- stats::quantile(values, c(0.025, 0.25, 0.5, 0.75, 0.975))
    c(mean = if (length(values)) mean(values) else NA, sd = stats::sd(values), quantiles)
  }
  data.frame(
    column = rep(colnames(drawn), each = nrow(drawn)), row = seq_len(nrow(drawn)),
    t(apply(matrix(drawn, ncol = draws), 1, describe_draws)),
    check.names = FALSE
  )
}

count_of <- function(count, name) {
  if (!is.numeric(count) || length(count) != 1 || !count %in% seq_len(most_draws)) {
    refuse(name, " must be a whole number from 1 to ", most_draws, ".")
  }
  as.integer(count)
}

# An array of rows, columns and data sets.
draw_predictions <- function(fit, newdata, count, seed) {
  scratch <- tempfile("epabc-")
  on.exit(unlink(scratch, recursive = TRUE))
  hidden <- restore_run(fit, scratch)
  folder <- hidden[length(hidden)]
  file <- file.path(folder, "drawn")
  flags <- c(
    paste0(c("--from=", "--datasets=", "--out="), c(folder, count, file)),
    if (!is.null(newdata)) paste0("--like=", write_rows(newdata, fit, folder)),
    if (!is.null(seed)) paste0("--seed=", format(seed, scientific = FALSE))
  )
  said <- run_engine(c("simulate", "--call", flags), hidden, FALSE)
  warn_of(c(said$logged, said$warnings))
  shape <- jsonlite::parse_json(paste(said$printed, collapse = "\n"))
  size <- c(shape$rows, length(shape$columns), 1 + count)
  values <- readBin(file, "double", prod(size), endian = "little")
  values[is.nan(values)] <- NA
  # The rows' own values come first.
  array(values, size, list(NULL, unlist(shape$columns), NULL))[, , -1, drop = FALSE]
}

# Gives the file of a call that names the rows.
write_rows <- function(newdata, fit, folder) {
  arguments <- list(data = if (is_path(newdata)) path.expand(newdata) else file.path(folder, "newdata.csv"))
  arguments$tables <- fit$result$run$settings[["tables"]]
  if (!is_path(newdata)) {
    write_table(as_table(newdata), arguments$data)
    arguments$`written-tables` <- list("newdata.csv")
  }
  call <- file.path(folder, "call.json")
  write_utf8(jsonlite::toJSON(arguments, auto_unbox = TRUE, digits = NA), call)
  call
}
