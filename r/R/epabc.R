# Turns one call into the files and flags of `epabc run`, `epabc train` or `epabc calibrate`.

epabc <- function(simulate, data, prior, ..., out = NULL, force = FALSE, threads = NULL, progress = TRUE) {
  scratch <- tempfile("epabc-")
  on.exit(unlink(scratch, recursive = TRUE))
  staged <- file.path(scratch, "staged")
  arguments <- stage_call(simulate, data, list(prior = as.list(prior), ...), staged, substitute(simulate))
  folder <- if (is.null(out)) file.path(scratch, "run") else out
  said <- run_call("run", arguments, staged, folder, output_flags(folder, out, force, threads), progress)
  fit <- epabc_load(folder)
  if (is.null(out)) fit["folder"] <- list(NULL)
  short <- if (fit$status != "converged" && !length(fit$warnings)) verdict(fit)
  warn_of(c(said$logged, fit$warnings, short))
  fit
}

epabc_calibrate <- function(simulate, data, prior, ..., datasets = 100, out = NULL, force = FALSE, threads = NULL,
                            progress = TRUE) {
  scratch <- tempfile("epabc-")
  on.exit(unlink(scratch, recursive = TRUE))
  staged <- file.path(scratch, "staged")
  arguments <- stage_call(simulate, data, list(prior = as.list(prior), ...), staged, substitute(simulate))
  folder <- if (is.null(out)) file.path(scratch, "run") else out
  flags <- c(output_flags(folder, out, force, threads), paste0("--datasets=", format(datasets, scientific = FALSE)))
  said <- run_call("calibrate", arguments, staged, folder, flags, progress)
  found <- read_findings(file.path(folder, "calibration.json"), said, "epabc_calibration")
  warn_of(c(said$logged, said$warnings, if (found$verdict != "calibrated") found$result$message))
  found
}

output_flags <- function(folder, out, force, threads) {
  c(
    paste0("--out=", normalizePath(folder, "/", mustWork = FALSE)),
    if (!is.null(out)) if (isTRUE(force)) "--force" else "--resume",
    if (!is.null(threads)) paste0("--threads=", threads)
  )
}

epabc_train <- function(simulate, data, prior, ..., out, rows = NULL, force = FALSE, threads = NULL, progress = TRUE) {
  if (missing(out)) refuse("out: name the file to write, as in out = \"model.epabc\".")
  scratch <- tempfile("epabc-")
  on.exit(unlink(scratch, recursive = TRUE))
  staged <- file.path(scratch, "staged")
  arguments <- stage_call(simulate, data, list(prior = as.list(prior), ...), staged, substitute(simulate))
  flags <- c(
    paste0("--out=", path.expand(out)),
    if (isTRUE(force)) "--force",
    if (!is.null(rows)) paste0("--rows=", format(rows, scientific = FALSE)),
    if (!is.null(threads)) paste0("--threads=", threads)
  )
  said <- run_call("train", arguments, staged, file.path(scratch, "run"), flags, progress)
  if (!said$wrote) fail(NULL, paste(c("No likelihood was trained.", said$warnings), collapse = " "))
  warn_of(c(said$logged, said$warnings))
  invisible(normalizePath(out, "/"))
}

warn_of <- function(texts) for (text in unique(texts)) warning(warningCondition(text, class = "epabc_warning"))

# Writes the files that the call needs, and gives its arguments, in which those files are marked.
# `code` is the first argument as it was typed.
stage_call <- function(simulate, data, settings, staged, code) {
  check_call(simulate, settings)
  dir.create(staged, recursive = TRUE)
  if (is.character(settings[["trained"]])) settings$trained <- path.expand(settings[["trained"]])
  if (is.function(simulate)) {
    if (is.null(settings[["title"]])) settings$title <- if (is.name(code)) as.character(code) else "simulate"
    functions <- list(simulate = simulate)
    if (is.function(settings[["summary"]])) {
      functions$summary <- settings[["summary"]]
      settings[["summary"]] <- NULL
    }
    script <- staged_file(write_functions(functions, staged))
    simulate <- list(name = "external", script = script, interpreter = list(file.path(R.home("bin"), "Rscript")))
    chosen <- !vapply(settings[c("column", "columns", "covariates")], is.null, NA)
    if (!any(chosen) && !is_path(data)) settings$columns <- as.list(fitted_columns(data))
  }
  if (!is_path(data)) data <- as_table(data)
  arguments <- plain(c(list(model = simulate, data = data), settings), "", staged)
  arguments$`written-tables` <- as.list(list.files(staged, "[.]csv$"))
  declared <- if (is.data.frame(data)) declared_levels(data)
  if (length(declared)) arguments$`written-levels` <- list(data.csv = declared)
  arguments
}

check_call <- function(simulate, settings) {
  if (!all(nzchar(names(settings)))) refuse("Name each argument after 'prior', as in seed = 2.")
  if ("model" %in% names(settings)) {
    refuse("model: it is the first argument. Give its options as arguments of their own.")
  }
  if (is.null(simulate)) {
    if (is.null(settings[["trained"]])) {
      refuse("simulate must be a function or a model's name. It may be NULL only beside 'trained'.")
    }
  } else if (!is.function(simulate) && !is.character(simulate) && !is.list(simulate)) {
    refuse("simulate must be a function or a model's name, not a ", class(simulate)[1], ".")
  }
}

is_path <- function(data) is.character(data) && length(data) == 1 && is.null(dim(data))

staged_file <- function(name) structure(name, class = "epabc_staged")

# The value as lists of single texts.
plain <- function(value, key, staged) {
  if (is.data.frame(value)) {
    name <- paste0(sub(".*[.]", "", key), ".csv")
    write_table(value, file.path(staged, name))
    return(staged_file(name))
  }
  if (inherits(value, "epabc_staged")) return(value)
  if (inherits(value, "difftime")) return(paste0(as_text(as.double(value, units = "secs")), "s"))
  if (inherits(value, "formula")) return(formula_text(value, key))
  if (!is.list(value) && !is.atomic(value)) {
    refuse(key, ": a ", class(value)[1], " cannot be used here. Give a text, a number or a list.")
  }
  if (is.atomic(value) && length(value) == 1 && is.null(names(value))) return(as_text(value))
  items <- Filter(length, as.list(value))
  keys <- if (is.null(names(items))) rep(key, length(items)) else sub("^[.]", "", paste0(key, ".", names(items)))
  Map(function(item, key) plain(item, key, staged), items, keys)
}

formula_text <- function(formula, key) {
  if (length(formula) > 2) refuse(key, ": the parameter is the formula's left side. Leave that out, as in ~ 1 + x.")
  deparse1(formula[[2]], backtick = TRUE)
}

# Other inputs go to another folder, so that a refused call spoils nothing of the run that `out` holds.
run_call <- function(command, arguments, staged, out, flags, progress) {
  files <- list.files(staged, full.names = TRUE)
  name <- paste0("inputs-", substr(digest(unname(tools::md5sum(files[!endsWith(files, ".rds")]))), 1, 12))
  new <- dir.create(file.path(out, name), showWarnings = FALSE, recursive = TRUE)
  out <- normalizePath(out, "/", mustWork = FALSE)
  inputs <- file.path(out, name)
  if (!dir.exists(inputs) || !all(suppressWarnings(file.copy(files, inputs, overwrite = TRUE)))) {
    refuse("out: cannot write to ", out, ". Choose another folder.")
  }
  arguments <- rapply(arguments, function(file) file.path(inputs, unclass(file)), "epabc_staged", how = "replace")
  call <- file.path(inputs, "call.json")
  write_utf8(jsonlite::toJSON(arguments, auto_unbox = TRUE), call)
  withCallingHandlers(
    run_engine(c(command, call, "--call", flags), inputs, progress),
    epabc_input_error = function(error) if (new) unlink(inputs, recursive = TRUE)
  )
}
