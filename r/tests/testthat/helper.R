prior <- list(mean = "normal(800, 200)", sd = "lognormal(4, 1.5)")
speed <- datasets::morley$Speed[1:30]
normal <- function(theta, n) rnorm(n, theta$mean, theta$sd)

quick <- function(simulate, ...) {
  epabc(simulate, speed, prior, ..., epsilon = 60, accuracy = 0.4, threads = 2, progress = FALSE)
}

# The mean is held to four times the Monte Carlo error of the default accuracy.
expect_posterior <- function(row, values, log_density) {
  weights <- exp(log_density - max(log_density))
  mean <- weighted.mean(values, weights)
  sd <- sqrt(weighted.mean((values - mean)^2, weights))
  testthat::expect_lt(abs(row$mean - mean), 0.4 * sd)
  testthat::expect_lt(abs(row$sd / sd - 1), 0.2)
}

# What a new R session prints, since only there are globals what they are for a user.
session <- function(...) {
  code <- paste("library(epabc)", ..., sep = "; ")
  variables <- c("current", R_TESTS = "", R_LIBS = paste(.libPaths(), collapse = .Platform$path.sep))
  rscript <- file.path(R.home("bin"), "Rscript")
  processx::run(rscript, c("-e", code), error_on_status = FALSE, stderr_to_stdout = TRUE, env = variables)$stdout
}
