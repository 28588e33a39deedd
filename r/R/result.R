# A finished run, read from its folder.

epabc_load <- function(folder) {
  folder <- normalizePath(sub("(^|[/\\\\])result[.]json$", "\\1.", folder), "/", mustWork = FALSE)
  unreadable <- function(problem) {
    refuse(folder, " holds no finished run (", conditionMessage(problem), "). Name the output folder of one.")
  }
  fit <- tryCatch(read_run(folder), error = identity, warning = identity)
  if (inherits(fit, "condition")) unreadable(fit)
  structure(fit, class = "epabc_fit")
}

read_run <- function(folder) {
  result <- read_json(file.path(folder, "result.json"))
  if (result$format > 1) stop("it is of a newer epabc than this package")
  saved <- save_run(folder, result)
  warnings <- as.character(result$warnings)
  list(
    status = result$status,
    warnings = if (is.null(saved$inputs)) warnings else in_r(vapply(warnings, without_files, "", saved$inputs)),
    draws = read_draws(file.path(folder, "draws.csv"), c(result$parameters, result[["derived"]])),
    group_draws = if (length(result[["groups"]])) read_draws(file.path(folder, "groups.csv"), result[["groups"]]),
    forecast = if (length(result[["forecast"]])) forecast_table(result[["forecast"]]),
    log_lik = if (!is.null(result[["loo"]])) read_log_lik(file.path(folder, "log-likelihood.npy"), result[["loo"]]),
    result = result,
    report = read_bytes(file.path(folder, "report.html")),
    likelihood = read_bytes(file.path(folder, "likelihood.epabc")),
    saved = saved,
    folder = folder
  )
}

read_bytes <- function(file) if (file.exists(file)) readBin(file, "raw", file.size(file))

read_utf8 <- function(file) readLines(file, encoding = "UTF-8", warn = FALSE)

read_json <- function(file) jsonlite::parse_json(paste(read_utf8(file), collapse = "\n"))

# The names come from the result, since the file guards some against spreadsheets.
read_draws <- function(file, marginals) {
  draws <- utils::read.csv(file, colClasses = "numeric", check.names = FALSE, encoding = "UTF-8")
  stats::setNames(draws, vapply(marginals, `[[`, "", "name"))
}

verdict <- function(fit) {
  count <- length(fit$warnings)
  switch(fit$status,
    converged = paste0("Converged", if (count) paste(", with", count, ngettext(count, "warning", "warnings")), "."),
    `budget-spent` = "Stopped early: the budget ran out. These numbers are not a finished answer.",
    "Not converged. These numbers are not a finished answer."
  )
}

summary.epabc_fit <- function(object, groups = FALSE, ...) {
  result <- object$result
  shown <- if (is.null(result[["adjusted"]])) result else result[["adjusted"]]
  marginals <- if (groups) result[["groups"]] else c(shown$parameters, shown[["derived"]])
  data.frame(statistics(marginals), row.names = vapply(marginals, `[[`, "", "name"), check.names = FALSE)
}

# A matrix with the mean, sd and quantiles of each entry of result.json.
statistics <- function(marginals) {
  do.call(rbind, lapply(marginals, function(marginal) {
    values <- c(marginal[c("mean", "sd")], stats::setNames(marginal$quantiles, paste0(names(marginal$quantiles), "%")))
    vapply(values, function(value) if (is.null(value)) NA_real_ else as.double(value), 0)
  }))
}

forecast_table <- function(rows) {
  keys <- from_records(lapply(rows, function(row) row[intersect(c("group", "column", "step"), names(row))]))
  data.frame(keys, statistics(rows), check.names = FALSE)
}

# A column for each field, with NA where a row has none.
from_records <- function(rows) {
  fields <- unique(unlist(lapply(rows, names)))
  column <- function(field) unlist(lapply(rows, function(row) if (is.null(row[[field]])) NA else row[[field]]))
  list2DF(sapply(fields, column, simplify = FALSE))
}

coef.epabc_fit <- function(object, groups = FALSE, ...) {
  refuse_others(...)
  table <- summary(object, groups)
  means <- stats::setNames(table$mean, rownames(table))
  if (groups) means else means[seq_along(object$result$parameters)]
}

confint.epabc_fit <- function(object, parm, level = 0.95, ...) {
  refuse_others(...)
  if (!is.numeric(level) || length(level) != 1 || !isTRUE(level > 0 && level < 1)) {
    refuse("level must be one number between 0 and 1, such as 0.95.")
  }
  table <- as.matrix(rbind(summary(object), summary(object, groups = TRUE)))
  if (missing(parm)) parm <- seq_along(object$result$parameters)
  chosen <- if (is.numeric(parm)) rownames(table)[parm] else as.character(parm)
  if (!all(chosen %in% rownames(table))) {
    refuse("parm: the fit has no parameter '", parm[!chosen %in% rownames(table)][1], "'. See summary().")
  }
  shares <- (1 + c(-level, level)) / 2
  percents <- signif(100 * shares, 10)
  ends <- if (all(paste0(percents, "%") %in% colnames(table))) {
    table[chosen, paste0(percents, "%"), drop = FALSE]
  } else if (is.null(object$result[["adjusted"]])) {
    t(vapply(c(object$draws, object$group_draws)[chosen], stats::quantile, shares, shares, na.rm = TRUE))
  } else {
    refuse("level: an adjusted fit has intervals at 0.5 and 0.95 only, since its draws are not adjusted.")
  }
  structure(ends, dimnames = list(chosen, paste(percents, "%")))
}

print.epabc_fit <- function(x, ...) {
  table <- as.matrix(summary(x))
  cat(verdict(x), "\n\n", sep = "")
  print(t(apply(table, 1, rounded)), quote = FALSE, right = TRUE)
  cat(
    "\n", format(x$result$simulations, big.mark = ",", scientific = FALSE), " simulations",
    if (!is.null(x$result[["logEvidence"]])) sprintf(", log evidence %.2f", x$result[["logEvidence"]]),
    sprintf(", %s elpd %.1f (se %.1f)", x$result[["loo"]]$kind, x$result[["loo"]]$elpd, x$result[["loo"]][["se"]]), ".",
    if (!is.null(x$result[["adjusted"]])) " The table is sandwich-adjusted, and the draws are not.",
    if (!is.null(x$group_draws)) " summary(groups = TRUE) has each group's own values.",
    "\n", sprintf("Warning: %s\n", x$warnings),
    sep = ""
  )
  invisible(x)
}

# A row of the summary, to the third digit of its spread.
rounded <- function(row) {
  decimals <- 2 - floor(log10(min(row[["sd"]], row[["75%"]] - row[["25%"]], na.rm = TRUE)))
  if (!is.finite(decimals)) return(format(row, digits = 4))
  if (decimals > 8 || any(abs(row) > 1e9, na.rm = TRUE)) {
    return(vapply(round(row, decimals), format, "", digits = 15))
  }
  formatC(row, format = "f", digits = max(decimals, 0))
}

# The groups' draws belong to the first of the others.
as.data.frame.epabc_fit <- function(x, ...) {
  if (is.null(x$group_draws)) x$draws else cbind(utils::head(x$draws, nrow(x$group_draws)), x$group_draws)
}

plot.epabc_fit <- function(x, parameters = names(x$draws), ...) {
  draws <- as.data.frame(x)[parameters]
  before <- graphics::par(mfrow = grDevices::n2mfrow(min(length(draws), 12)), mar = c(4, 4, 1, 1))
  on.exit(graphics::par(before))
  for (name in names(draws)) {
    # A heavy tail would squeeze the rest into one bar.
    ends <- stats::quantile(draws[[name]], c(0.002, 0.998), na.rm = TRUE)
    shown <- draws[[name]][which(draws[[name]] >= ends[1] & draws[[name]] <= ends[2])]
    graphics::hist(shown, breaks = 40, freq = FALSE, main = "", xlab = name, border = "white", ...)
  }
  invisible(x)
}

epabc_report <- function(fit, file = NULL) {
  if (is.null(fit$report)) refuse(fit$folder, " has no report.html. Repeat the run to write one.")
  path <- if (is.null(file)) tempfile("epabc-", fileext = ".html") else file
  writeBin(fit$report, path)
  if (is.null(file) && interactive()) getOption("viewer", utils::browseURL)(path)
  invisible(path)
}

epabc_save_likelihood <- function(fit, file) {
  if (is.null(fit[["likelihood"]])) {
    refuse("This run learned no likelihood. Fit with likelihood = \"learned\", or use epabc_train.")
  }
  writeBin(fit[["likelihood"]], file)
  invisible(normalizePath(file, "/"))
}
