test_that("a grouped model gets its known answer", {
  set.seed(2)
  units <- c("#1", "=a", "b, \"c\"", "\u00e9", letters[4:11])
  data <- data.frame(unit = factor(units), y = rnorm(60, rnorm(12, 1, 1.5)))

  fit <- epabc(
    function(theta, n) rnorm(n, theta$effect), data,
    list(effect = list(mean = "normal(0, 3)", sd = "lognormal(0, 0.5)")),
    group = "unit", parameters = list(effect = "real"), vectorised = TRUE, threads = 2
  )

  grid <- expand.grid(mean = seq(-3, 6, 0.05), log_sd = seq(-2, 2, 0.02))
  log_density <- dnorm(grid$mean, 0, 3, log = TRUE) + dnorm(grid$log_sd, 0, 0.5, log = TRUE) +
    rowSums(sapply(tapply(data$y, data$unit, mean), dnorm, grid$mean, sqrt(exp(2 * grid$log_sd) + 1 / 5), log = TRUE))
  expect_posterior(summary(fit)["effect.mean", ], grid$mean, log_density)
  expect_posterior(summary(fit)["effect.sd", ], exp(grid$log_sd), log_density)
  expect_equal(rownames(summary(fit, groups = TRUE)), sprintf("effect[%s]", units))
  expect_equal(ncol(as.data.frame(fit)), 14)
})
