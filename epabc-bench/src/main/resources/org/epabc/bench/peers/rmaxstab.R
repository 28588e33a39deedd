# Times SpatialExtremes' rmaxstab. Arguments: the process, rounds, fields a round, smoothness, range and df, then x and
# y of each station. Prints the version, the BLAS, a line of exact fields, and for each method two lines of microseconds
# a field: at one parameter value, and at a new value each time.
if (!requireNamespace("SpatialExtremes", quietly = TRUE)) quit(status = 77)

process <- commandArgs(trailingOnly = TRUE)[1]
arguments <- as.numeric(commandArgs(trailingOnly = TRUE)[-1])
rounds <- arguments[1]
fields <- arguments[2]
theta <- arguments[3:5]
stations <- matrix(arguments[-(1:5)], ncol = 2, byrow = TRUE)
rmaxstab <- SpatialExtremes::rmaxstab

draw <- function(n, method, at) {
  control <- list(method = method)
  switch(process,
    "schlather" = rmaxstab(n, stations, "whitmat", nugget = 0, smooth = at[1], range = at[2], control = control),
    "brown-resnick" = rmaxstab(n, stations, "brown", smooth = at[1], range = at[2], control = control),
    "extremal-t" = rmaxstab(n, stations, "twhitmat", nugget = 0, smooth = at[1], range = at[2], DoF = at[3],
      control = control)
  )
}

one_value <- function(method) {
  1e6 * system.time(draw(fields, method, theta))[["elapsed"]] / fields
}

new_values <- function(method) {
  n <- fields %/% 10
  1e6 * system.time(for (k in seq_len(n)) draw(1, method, theta * runif(3, 0.9, 1.1)))[["elapsed"]] / n
}

set.seed(1)
writeLines(c(format(packageVersion("SpatialExtremes")), basename(extSoftVersion()[["BLAS"]])))
cat("fields", t(draw(2 * fields, "exact", theta)), "\n")
for (method in c(if (process == "schlather") "direct", "exact")) {
  cat(method, replicate(rounds, one_value(method)), "\n")
  cat(method, replicate(rounds, new_values(method)), "\n")
}
