# Compares fits, and shows what a comparison or a calibration found.

epabc_compare <- function(...) {
  fits <- list(...)
  if (length(fits) < 2 || !all(vapply(fits, inherits, NA, "epabc_fit"))) {
    refuse("epabc_compare takes two or more fits, as in epabc_compare(simple, full).")
  }
  names <- fit_names(as.list(substitute(list(...)))[-1])
  scratch <- tempfile("epabc-")
  on.exit(unlink(scratch, recursive = TRUE))
  # The engine calls a run by its folder.
  for (k in seq_along(fits)) {
    unfit <- function(...) refuse("'", names[k], "' cannot name a fit. Give each a name that could be its folder's.")
    if (grepl("[/\\\\]|^[.]*$", names[k])) unfit()
    tryCatch(restore_run(fits[[k]], file.path(scratch, "runs", names[k])), warning = unfit)
  }
  out <- file.path(normalizePath(scratch, "/"), "out")
  said <- run_engine(c("compare", paste0("--out=", out), "--", names), NULL, FALSE, file.path(scratch, "runs"))
  found <- read_findings(file.path(out, "comparison.json"), said, "epabc_comparison")
  warn_of(said$warnings)
  found
}

# Each argument's name, or else its code. One that do.call() has evaluated has only its place.
fit_names <- function(arguments) {
  vapply(seq_along(arguments), function(k) {
    given <- c(names(arguments)[k], "")[1]
    if (nzchar(given)) given else if (is.language(arguments[[k]])) deparse1(arguments[[k]]) else paste("fit", k)
  }, "")
}

read_findings <- function(file, said, class) {
  result <- read_json(file)
  found <- list(
    verdict = result$verdict, warnings = as.character(said$warnings), result = result, printed = in_r(said$printed),
    report = read_bytes(file.path(dirname(file), "report.html"))
  )
  structure(found, class = c(class, "epabc_findings"))
}

print.epabc_findings <- function(x, ...) {
  writeLines(c(x$printed, sprintf("Warning: %s", x$warnings)))
  invisible(x)
}

# The fields of `loo` in comparison.json, under names that set them apart from those of the evidence.
elpd_fields <- c(
  elpd = "elpd", elpdError = "se", elpdReference = "reference", elpdDifference = "difference",
  elpdDifferenceError = "differenceError", elpdLearningError = "learningError", elpdUnreliable = "unreliable"
)

summary.epabc_comparison <- function(object, ...) {
  by_name(lapply(object$result$runs, function(run) {
    own <- function(rows) Find(function(row) row$name == run$name, rows)
    run[names(elpd_fields)] <- own(object$result$loo)[elpd_fields]
    ranked <- own(object$result$ranking)
    run[names(ranked)] <- ranked
    run
  }))
}

summary.epabc_calibration <- function(object, ...) {
  answers <- object$result$answers
  by_name(lapply(if (length(answers)) answers[[length(answers)]]$parameters, function(each) {
    covered <- lapply(each$coverage, `[[`, "covered")
    names(covered) <- paste0(100 * vapply(each$coverage, `[[`, 0, "level"), "%")
    c(each[c("name", "verdict", "finding", "pValue")], covered)
  }))
}

by_name <- function(rows) {
  table <- from_records(rows)
  data.frame(table[names(table) != "name"], row.names = table$name, check.names = FALSE)
}
