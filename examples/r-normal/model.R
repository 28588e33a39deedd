# Draws n observations. theta is a named list of the parameters, and R's generator is already seeded.
simulate <- function(theta, n) {
  rnorm(n, theta$mean, theta$sd)
}
