population <- 2000
steps_a_day <- 4

# Draws n outbreaks of `length` days, each at its own parameter values. Only a share of the new cases is seen.
simulate <- function(theta, n, length) {
  susceptible <- rep(population - 5, n)
  infected <- rep(5, n)
  reported <- matrix(0, n, length)
  for (day in seq_len(length)) {
    before <- susceptible
    for (step in seq_len(steps_a_day)) {
      caught <- rbinom(n, susceptible, -expm1(-theta$infection * infected / population / steps_a_day))
      infected <- infected + caught - rbinom(n, infected, -expm1(-theta$recovery / steps_a_day))
      susceptible <- susceptible - caught
    }
    reported[, day] <- rpois(n, theta$report * (before - susceptible))
  }
  reported
}
