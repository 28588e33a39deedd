# Times SpatialExtremes' rmaxstab. Arguments: rounds, fields a round, then x and y of each station.
# Prints the version, the BLAS, and for each method two lines of microseconds a field: one value, and a new value each time.
if (!requireNamespace("SpatialExtremes", quietly = TRUE)) quit(status = 77)

arguments <- as.numeric(commandArgs(trailingOnly = TRUE))
rounds <- arguments[1]
fields <- arguments[2]
stations <- matrix(arguments[-(1:2)], ncol = 2, byrow = TRUE)
rmaxstab <- SpatialExtremes::rmaxstab

draw <- function(n, method, smooth, range) {
  rmaxstab(n, stations, "whitmat", nugget = 0, range = range, smooth = smooth, control = list(method = method))
}

one_value <- function(method) {
  1e6 * system.time(draw(fields, method, 2.7, 6.3))[["elapsed"]] / fields
}

new_values <- function(method) {
  n <- fields %/% 10
  1e6 * system.time(for (k in seq_len(n)) draw(1, method, runif(1, 2, 3.4), runif(1, 5.5, 7)))[["elapsed"]] / n
}

set.seed(1)
writeLines(c(format(packageVersion("SpatialExtremes")), basename(extSoftVersion()[["BLAS"]])))
for (method in c("direct", "exact")) {
  cat(method, replicate(rounds, one_value(method)), "\n")
  cat(method, replicate(rounds, new_values(method)), "\n")
}
