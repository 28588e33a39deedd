# One training serves many fits of a normal mean, whose posterior has a closed form.

accuracy <- 0.2
wide <- list(mean = "normal(0, 2)")
y <- qnorm(ppoints(16), 1)[c(1:8 * 2, 1:8 * 2 - 1)]
location <- function(theta, n) rnorm(n, theta$mean)

loosely <- function(action, ...) action(..., accuracy = accuracy, threads = 2, progress = FALSE)

# The mean and the sd are held to three times the accuracy.
expect_normal <- function(fit, name, total, precision) {
  row <- summary(fit)[name, ]
  testthat::expect_equal(fit$status, "converged")
  testthat::expect_lt(abs(row$mean - total / precision) * sqrt(precision), 3 * accuracy)
  testthat::expect_lt(abs(log(row$sd * sqrt(precision))), 3 * accuracy / sqrt(2))
}

trained <- loosely(epabc_train, location, c(0.1, -0.4, 1.2), wide, vectorised = TRUE, out = tempfile(), rows = 40)

test_that("the file serves other data and another prior without the simulator", {
  fit <- loosely(epabc, NULL, y, list(mean = "normal(0, 1)"), trained = trained)

  expect_equal(fit$result$simulations, 0)
  expect_normal(fit, "mean", sum(y), 16 + 1)
})

test_that("the same function may test the file, and another may not", {
  fit <- loosely(epabc, location, y, wide, vectorised = TRUE, trained = trained)

  expect_gt(fit$result$simulations, 0)
  expect_normal(fit, "mean", sum(y), 16 + 0.25)
  expect_error(
    loosely(epabc, function(theta, n) rnorm(n, theta$mean, 2), y, wide, vectorised = TRUE, trained = trained),
    "Use the model that it was trained for", class = "epabc_input_error"
  )
})

test_that("the file serves a formula, as a text or as R's own", {
  # The doses sum to 0, so the intercept and the slope are independent.
  data <- data.frame(`the dose` = c(1, -1), y = y, check.names = FALSE)
  fit_with <- function(formula) {
    prior <- list(mean = list(formula = formula, intercept = "normal(0, 1)", slopes = "normal(0, 0.5)"))
    loosely(epabc, NULL, data, prior, trained = trained)
  }

  fit <- fit_with(~ `the dose`)

  expect_normal(fit, "mean.intercept", sum(y), 16 + 1)
  expect_normal(fit, "mean.the dose", sum(data$`the dose` * y), 16 + 4)
  expect_equal(fit_with("1 + `the dose`")$draws, fit$draws)
  expect_error(fit_with(y ~ dose), "left side", class = "epabc_input_error")
})

test_that("a fit keeps the likelihood that it learned", {
  # At 30 sds, the last row is an outlier at any mean that the others allow.
  first <- loosely(epabc, location, c(y, 31), wide, vectorised = TRUE, outliers = 0.02)
  file <- epabc_save_likelihood(first, tempfile())

  expect_normal(first, "mean", sum(y), 16 + 0.25)
  expect_normal(loosely(epabc, NULL, y, list(mean = "normal(0, 1)"), trained = file), "mean", sum(y), 16 + 1)
  expect_error(epabc_save_likelihood(quick("normal"), tempfile()), "learned no likelihood")
})

test_that("a gap is a draw that failed", {
  failing <- function(theta, n) ifelse(runif(n) < theta$chance, NA, rnorm(n))

  fit <- loosely(
    epabc, failing, c(0.3, rep(NA, 5), -0.5), list(chance = "uniform(0, 1)"), vectorised = TRUE, gaps = "censored"
  )

  # Five rows are empty and two are not, so the chance has the posterior Beta(6, 3).
  expect_lt(abs(summary(fit)$mean - 6 / 9), 3 * accuracy * sqrt(18 / 810))
})

test_that("a training that falls short warns, and one without a result fails", {
  out <- tempfile()
  train <- function(...) loosely(epabc_train, "normal", y, c(wide, sd = "fixed(1)"), out = out, ...)

  expect_error(train(max_simulations = 100), "No likelihood was trained.*ran out", class = "epabc_error")
  expect_false(file.exists(out))
  expect_warning(train(rows = 1e5, max_simulations = 2e4), "ran out", class = "epabc_warning")
  expect_error(train(), "force = TRUE", class = "epabc_input_error")
  short <- tools::md5sum(out)
  expect_false(tools::md5sum(train(force = TRUE)) == short)
})

test_that("no simulator needs a trained likelihood, and a training needs a file", {
  expect_error(epabc(NULL, y, wide), "only beside 'trained'", class = "epabc_input_error")
  expect_error(epabc_train(location, y, wide), "name the file", class = "epabc_input_error")
})
