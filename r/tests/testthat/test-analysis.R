known <- function(...) epabc(..., likelihood = "known", threads = 1, progress = FALSE)

stopping <- function(slope, data = datasets::cars) {
  prior <- list(intercept = "normal(0, 1000)", speed = slope, sd = "fixed(15)")
  known("regression", data, prior, response = "dist", covariates = "speed")
}
sloped <- stopping("normal(0, 100)")
reference <- lm(dist ~ speed, datasets::cars)
covariance <- 15^2 * summary(reference)$cov.unscaled

test_that("coef and confint are those of least squares under a wide prior", {
  errors <- sqrt(diag(covariance))

  expect_lt(max(abs(coef(sloped) - coef(reference)) / errors), 0.3)
  for (level in c(0.95, 0.8)) {
    exact <- coef(reference) + outer(errors, qnorm((1 + c(-level, level)) / 2))
    expect_lt(max(abs(confint(sloped, level = level) - exact) / errors), 0.4)
  }
  expect_equal(dimnames(confint(sloped, 2, 0.8)), list("speed", c("10 %", "90 %")))
  expect_error(confint(sloped, "sped"), "no parameter 'sped'", class = "epabc_input_error")
})

test_that("new rows get the predictive law", {
  table <- predict(sloped, data.frame(speed = c(10, 100)), draws = 2000)

  design <- cbind(1, c(10, 100))
  sds <- sqrt(15^2 + diag(design %*% covariance %*% t(design)))
  expect_lt(max(abs(table$mean - design %*% coef(reference)) / sds), 0.3)
  expect_equal(table$sd, sds, tolerance = 0.1)
  expect_equal(table[c("column", "row")], data.frame(column = "dist", row = 1:2))
  expect_error(predict(sloped, data.frame(x = 1)), "^newdata has no column 'speed'", class = "epabc_input_error")
  expect_error(predict(sloped, data = datasets::cars), "no argument 'data'", class = "epabc_input_error")
})

test_that("simulate follows R's generator, and a function outlasts its folder", {
  both <- function(theta, n) cbind(a = rnorm(n, theta$mean), b = rnorm(n, 50 + theta$mean))
  data <- cbind(a = qnorm(ppoints(10)), b = 50 + qnorm(ppoints(10))[c(6:10, 1:5)])
  fit <- epabc(both, data, list(mean = "normal(0, 2)"), columns = c("a", "b"), accuracy = 0.4, progress = FALSE)

  expect_equal(fit$result$run$settings$title, "both")
  set.seed(1)
  drawn <- simulate(unserialize(serialize(fit, NULL)), 3)
  set.seed(1)
  expect_identical(simulate(fit, 3), drawn)
  expect_false(identical(simulate(fit, 3)$sim_1, drawn$sim_1))
  expect_equal(dim(drawn$sim_3), c(10, 2))
  expect_true(all(drawn$sim_3[, "a"] < 10 & drawn$sim_3[, "b"] > 40))
  expect_equal(dim(simulate(sloped, 2)), c(50, 2))
})

test_that("fits are compared under their names", {
  expect_warning(flat <- stopping("fixed(0)"), "along 'speed'", class = "epabc_warning")
  expect_warning(found <- epabc_compare(sloped, `no slope` = flat), "'no slope' has warnings", class = "epabc_warning")

  # The Savage-Dickey ratio.
  exact <- dnorm(0, coef(reference)[[2]], sqrt(covariance[2, 2]), log = TRUE) - dnorm(0, 0, 100, log = TRUE)
  expect_equal(summary(found)["no slope", "logBayesFactor"], exact, tolerance = 0.01)
  expect_equal(summary(found)$elpdDifference, c(0, epabc_loo(flat)$elpd - epabc_loo(sloped)$elpd))
  expect_output(print(found), "'sloped' leads 'no slope'")
  expect_true(file.size(epabc_report(found, tempfile())) > 0)
  other <- known("normal", speed, prior)
  apart <- suppressWarnings(do.call(epabc_compare, list(sloped, other)))
  expect_match(apart$warnings, "'fit 1' and 'fit 2' were fitted to different data", all = FALSE)
  expect_equal(summary(apart)$elpdDifference, c(NA, NA))
  expect_error(epabc_compare(sloped, sloped), "cannot name a fit", class = "epabc_input_error")
})

test_that("a model is calibrated", {
  found <- epabc_calibrate("normal", speed, prior, datasets = 50, likelihood = "known", progress = FALSE)

  expect_equal(found$verdict, "calibrated")
  expect_equal(summary(found)[c("mean", "sd"), "90%"], c(0.9, 0.9), tolerance = 0.15)
})

test_that("messages speak of arguments", {
  said <- NULL
  note <- function(condition) {
    said <<- c(said, conditionMessage(condition))
    tryInvokeRestart(if (inherits(condition, "warning")) "muffleWarning" else "muffleMessage")
  }
  withCallingHandlers(
    epabc("normal", c(speed, NA), prior, epsilon = 20, accuracy = 0.01, max_passes = 2, out = tempfile()),
    warning = note, message = note
  )

  expect_match(said, "Raise max_passes and repeat the call", all = FALSE)
  expect_match(said, "^data, column 'y': 1 missing value", all = FALSE)
  expect_false(any(grepl("--|inputs-|[.]csv|Resumed", said)))
  levels <- list(mean = list(by = "arm", each = "normal(0, 1)"), sd = "fixed(1)")
  expect_error(
    epabc("normal", data.frame(arm = c("high", "High"), y = c(0.5, 0.7)), levels),
    "data, row 2, column 'arm': 'High' is spelt 'high' on row 1"
  )
})

test_that("posterior keeps awkward names", {
  skip_if_not_installed("posterior")
  names <- c(
    "draw", ".chain", "d[mg/kg]", "drift[easy][s1]", "drift[easy][s[2]]", "m[10]", "m[5]", "e[b, c]", "e[a]", "v",
    "v[a]"
  )
  fit <- sloped
  fit$draws <- stats::setNames(as.data.frame(matrix(seq_along(names), 4, length(names), byrow = TRUE)), names)

  variables <- posterior::as_draws_rvars(fit)

  expect_equal(posterior::variables(posterior::as_draws_df(fit)), replace(names, 2, ".chain_"))
  expect_equal(mean(variables$m), c(`10` = 6, `5` = 7))
  expect_equal(mean(variables$`drift[easy]`), c(s1 = 4, `s[2]` = 5))
  expect_equal(posterior::variables(posterior::as_draws_df(variables)), replace(names, 2, ".chain_"))
})

test_that("a forecast is a data frame", {
  folder <- tempfile()
  known("normal", speed, prior, out = folder)
  result <- jsonlite::read_json(file.path(folder, "result.json"))
  law <- list(mean = 1.5, sd = NULL, quantiles = list(`2.5` = 1, `97.5` = 2))
  result$forecast <- lapply(1:2, function(step) c(list(column = "y", step = step, group = "007"), law))
  jsonlite::write_json(result, file.path(folder, "result.json"), auto_unbox = TRUE, null = "null")

  expect_equal(epabc_load(folder)$forecast, data.frame(
    group = "007", column = "y", step = 1:2, mean = 1.5, sd = NA_real_, `2.5%` = 1, `97.5%` = 2, check.names = FALSE
  ))
})

test_that("the leave-one-out terms are the exact ones, and the package loo agrees", {
  ours <- epabc_loo(sloped)

  leverage <- hatvalues(reference)
  exact <- dnorm(residuals(reference) / (1 - leverage), 0, 15 / sqrt(1 - leverage), log = TRUE)
  expect_lt(max(abs(ours$pointwise$elpd - exact)), 0.15)
  expect_equal(ours$pointwise$row, 1:50)
  expect_output(print(sloped), sprintf("elpd %.1f", ours$elpd))
  expect_error(epabc_loo(quick(normal)), "no leave-one-out terms", class = "epabc_input_error")
  skip_if_not_installed("loo")
  theirs <- loo::loo(sloped)
  expect_lt(abs(theirs$estimates["elpd_loo", "Estimate"] - ours$elpd), 0.05 * ours$se)
  expect_lt(max(abs(theirs$pointwise[, "elpd_loo"] - ours$pointwise$elpd)), 0.1)
})

test_that("a derived quantity stands beside the parameters", {
  fit <- known("normal", speed, prior, derived = list(ratio = "sd / mean"))

  expect_equal(fit$draws$ratio, fit$draws$sd / fit$draws$mean)
  expect_equal(rownames(summary(fit)), c("mean", "sd", "ratio"))
  expect_equal(names(coef(fit)), c("mean", "sd"))
  expect_equal(c(confint(fit, "ratio", 0.8)), quantile(fit$draws$ratio, c(0.1, 0.9), names = FALSE))
})

test_that("whole series are predicted and forecast", {
  walk <- function(theta, n, length) t(apply(matrix(rnorm(n * length, theta$drift, 80), length), 2, cumsum))
  drift <- list(drift = "normal(850, 50)")
  fit <- epabc(walk, cumsum(speed), drift, factor = "series", forecast = 3, accuracy = 0.3, progress = FALSE)

  expect_lt(abs(coef(fit) - mean(speed)), 20)
  expect_equal(predict(fit)$mean[10], 10 * coef(fit)[["drift"]], tolerance = 0.01)
  expect_lt(max(abs(fit$forecast$mean - sum(speed) - mean(speed) * 1:3)), 70)
})

test_that("a function can be declared composite, and its adjusted intervals come from the table", {
  expect_warning(quick(normal, composite = TRUE), "composite likelihood.*adjust = .sites", class = "epabc_warning")

  fit <- epabc(normal, speed, prior, composite = TRUE, adjust = "sites", accuracy = 0.4, progress = FALSE)
  expect_equal(confint(fit)["sd", "97.5 %"], fit$result$adjusted$parameters[[2]]$quantiles$`97.5`)
  expect_error(confint(fit, level = 0.9), "not adjusted", class = "epabc_input_error")
})
