# Fits GEV surfaces by SpatialExtremes' fitspatgev: the location on x, y and the year, the scale on x and y, one shape.
# Arguments: a wide table of maxima with a year, stations with x and y, and the number of rounds.
# Prints the log likelihood, and then the CPU seconds of each round after one that is not timed.
if (!requireNamespace("SpatialExtremes", quietly = TRUE)) quit(status = 77)

arguments <- commandArgs(trailingOnly = TRUE)
stations <- read.csv(arguments[2], colClasses = c(station = "character"))
data <- read.csv(arguments[1], check.names = FALSE)
maxima <- as.matrix(data[stations$station])
# Its optimiser stops short of the maximum on columns as they are.
places <- scale(as.matrix(stations[c("x", "y")]))
# It takes a covariate named y for the response.
colnames(places) <- c("east", "north")
years <- scale(cbind(year = data$year))
fit <- function() {
  SpatialExtremes::fitspatgev(
    maxima, places, ~ east + north, ~ east + north, ~1,
    temp.cov = years, temp.form.loc = ~year
  )
}
cat(sprintf("%.3f", fit()$logLik), "\n")
cat(replicate(as.integer(arguments[3]), sum(system.time(fit())[1:2])), "\n")
