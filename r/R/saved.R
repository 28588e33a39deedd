# A run's files in memory, so that the engine can be shown the run after its folder is gone.

# `inputs` is where the call's data and function were when it ran. A run of the command line has none.
save_run <- function(folder, result) {
  command <- unlist(result$run$command)
  inputs <- if ("--call" %in% command) dirname(command[3])
  names <- c("result.json", "draws.csv", "groups.csv", "loo.csv")
  if (!is.null(inputs)) names <- c(names, file.path(basename(inputs), list.files(file.path(folder, basename(inputs)))))
  files <- sapply(names, function(name) read_bytes(file.path(folder, name)), simplify = FALSE)
  list(inputs = inputs, files = Filter(Negate(is.null), files))
}

# Writes the files to a new folder, and gives the folders that hold them, the inner one first.
restore_run <- function(fit, folder) {
  saved <- fit[["saved"]]
  if (is.null(saved)) refuse("This fit was saved by an earlier release, which kept too little of it. Fit again.")
  folders <- c(if (!is.null(saved$inputs)) file.path(folder, basename(saved$inputs)), folder)
  dir.create(folders[1], recursive = TRUE)
  for (name in names(saved$files)) writeBin(saved$files[[name]], file.path(folder, name))
  normalizePath(folders, "/")
}
