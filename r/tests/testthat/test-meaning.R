test_that("workers have the methods of the packages that the session has loaded", {
  skip_if_not_installed("bit64")
  skip_if_not_installed("data.table")

  said <- session(
    "doses <- data.table::data.table(a = 1:3, b = c(10, 20, 30)); total <- bit64::as.integer64(100)",
    "simulate <- function(theta, n) rnorm(n, theta$level + sum(doses[1]) + as.numeric(total))",
    "fit <- epabc(simulate, 111 + -5:5 / 4, list(level = 'normal(0, 5)'), epsilon = 0.5, accuracy = 0.4)",
    "cat('Near zero:', abs(summary(fit)$mean) < 0.6)"
  )

  expect_match(said, "Near zero: TRUE")
})

test_that("a factor of digits is labels", {
  data <- data.frame(dose = factor(rep(1:3, each = 4)), y = rep(c(0, 3, 0), each = 4) + c(-1, -0.3, 0.3, 1))
  priors <- list(intercept = "normal(0, 2)", dose = "normal(0, 3)", sd = "fixed(1)")

  fit <- epabc("regression", data, priors, covariates = "dose", epsilon = 0.5, accuracy = 0.4, progress = FALSE)

  expect_equal(rownames(summary(fit)), c("intercept", "dose[2]", "dose[3]"))
})

test_that("times keep their offset where the clocks change", {
  night <- as.POSIXct("2020-10-25 00:30", tz = "UTC") + 1800 * 0:1
  attr(night, "tzone") <- "Europe/Paris"

  expect_equal(epabc:::as_text(night), c("2020-10-25T02:30:00+0200", "2020-10-25T02:00:00+0100"))
  days <- c("2020-01-01", "2020-07-01")
  expect_equal(epabc:::as_text(as.POSIXct(days, "Europe/Paris")), days)
})

test_that("a zoo series keeps its index", {
  skip_if_not_installed("zoo")
  days <- as.Date("2020-01-01") + c(0, 2)
  series <- zoo::zoo(c(1.5, 2), days)

  expect_equal(epabc:::as_table(series), data.frame(date = days, y = c(1.5, 2)))
  expect_equal(epabc:::fitted_columns(series), "y")
})

test_that("a Java without memory is not called missing", {
  said <- session("Sys.setenv(JAVA_OPTS = '-Xmx1k')", "epabc('normal', 1:5, list(mean = 'normal(0, 1)'))")

  expect_match(said, "does not start.*heap.*lacks memory")
})
