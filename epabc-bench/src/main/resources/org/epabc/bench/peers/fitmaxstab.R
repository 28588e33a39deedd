# Fits the extremal-t process by SpatialExtremes' fitmaxstab, with GEV margins, Matern correlation and no nugget.
# Arguments: a wide table of maxima, and stations with x and y. Prints the estimates of smoothness, range and df.
if (!requireNamespace("SpatialExtremes", quietly = TRUE)) quit(status = 77)

files <- commandArgs(trailingOnly = TRUE)
stations <- read.csv(files[2], colClasses = c(station = "character"))
maxima <- as.matrix(read.csv(files[1], check.names = FALSE)[stations$station])
frechet <- apply(maxima, 2, function(values) {
  law <- SpatialExtremes::gevmle(values)
  SpatialExtremes::gev2frech(values, law[1], law[2], law[3])
})
fit <- SpatialExtremes::fitmaxstab(frechet, as.matrix(stations[c("x", "y")]), "twhitmat", nugget = 0)
cat(fit$fitted.values[c("smooth", "range", "DoF")], "\n")
