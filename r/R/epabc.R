# Turns one call into the files and flags of `epabc run`.

epabc <- function(simulate, data, prior, ..., out = NULL, force = FALSE, threads = NULL, progress = TRUE) {
  settings <- list(prior = as.list(prior), ...)
  if (!all(nzchar(names(settings)))) refuse("Name each argument after 'prior', as in seed = 2.")
  if ("model" %in% names(settings)) {
    refuse("model: it is the first argument. Give its options as arguments of their own.")
  }
  scratch <- tempfile("epabc-")
  on.exit(unlink(scratch, recursive = TRUE))
  staged <- file.path(scratch, "staged")
  dir.create(staged, recursive = TRUE)
  arguments <- stage_call(simulate, data, settings, staged)
  flags <- c(
    if (!is.null(out)) if (isTRUE(force)) "--force" else "--resume",
    if (!is.null(threads)) paste0("--threads=", threads)
  )
  folder <- if (is.null(out)) file.path(scratch, "run") else out
  logged <- run_call(arguments, staged, folder, flags, progress)
  fit <- epabc_load(folder)
  if (is.null(out)) fit["folder"] <- list(NULL)
  short <- if (fit$status != "converged" && !length(fit$warnings)) verdict(fit)
  for (text in unique(c(logged, fit$warnings, short))) warning(warningCondition(text, class = "epabc_warning"))
  fit
}

# Writes the files that the call needs, and gives its arguments, in which those files are marked.
stage_call <- function(simulate, data, settings, staged) {
  if (is.function(simulate)) {
    functions <- list(simulate = simulate)
    if (is.function(settings[["summary"]])) {
      functions$summary <- settings[["summary"]]
      settings[["summary"]] <- NULL
    }
    script <- staged_file(write_functions(functions, staged))
    simulate <- list(name = "external", script = script, interpreter = list(file.path(R.home("bin"), "Rscript")))
    chosen <- !vapply(settings[c("column", "columns", "covariates")], is.null, NA)
    if (!any(chosen) && !is_path(data)) settings$columns <- as.list(fitted_columns(data))
  } else if (!is.character(simulate) && !is.list(simulate)) {
    refuse("simulate must be a function or a model's name, not a ", class(simulate)[1], ".")
  }
  if (!is_path(data)) data <- as_table(data)
  arguments <- plain(c(list(model = simulate, data = data), settings), "", staged)
  c(arguments, list(`written-tables` = as.list(list.files(staged, "[.]csv$"))))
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
  if (!is.list(value) && !is.atomic(value)) {
    refuse(key, ": a ", class(value)[1], " cannot be used here. Give a text, a number or a list.")
  }
  if (is.atomic(value) && length(value) == 1 && is.null(names(value))) return(as_text(value))
  items <- Filter(length, as.list(value))
  keys <- if (is.null(names(items))) rep(key, length(items)) else sub("^[.]", "", paste0(key, ".", names(items)))
  Map(function(item, key) plain(item, key, staged), items, keys)
}

# Other inputs go to another folder, so that a refused call spoils nothing of the run that `out` holds.
run_call <- function(arguments, staged, out, flags, progress) {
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
    run_engine(c("run", call, "--call", paste0("--out=", out), flags), inputs, progress),
    epabc_input_error = function(error) if (new) unlink(inputs, recursive = TRUE)
  )
}
