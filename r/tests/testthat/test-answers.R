test_that("a normal model gets its known answer", {
  set.seed(1)
  seed <- .Random.seed

  fit <- epabc(normal, speed, prior, threads = 2)

  expect_identical(.Random.seed, seed)
  grid <- expand.grid(mean = seq(750, 1050, 2), log_sd = seq(3.5, 5.5, 0.02))
  log_density <- dnorm(grid$mean, 800, 200, log = TRUE) + dnorm(grid$log_sd, 4, 1.5, log = TRUE) +
    rowSums(sapply(speed, dnorm, grid$mean, exp(grid$log_sd), log = TRUE))
  expect_posterior(summary(fit)["mean", ], grid$mean, log_density)
  expect_posterior(summary(fit)["sd", ], exp(grid$log_sd), log_density)
})

test_that("the command line gives the same bits, and its run can be loaded", {
  folder <- tempfile()
  dir.create(folder)
  writeLines("simulate <- function(theta, n) rnorm(n, theta$mean, theta$sd)", file.path(folder, "model.R"))
  writeLines(c("speed", speed), file.path(folder, "data.csv"))
  model <- list(
    name = "external", script = "model.R", parameters = list(mean = "real", sd = "positive"),
    interpreter = file.path(R.home("bin"), "Rscript")
  )
  run <- list(model = model, data = "data.csv", prior = prior, epsilon = 60, accuracy = 0.4)
  jsonlite::write_json(run, file.path(folder, "run.yaml"), auto_unbox = TRUE)
  processx::run(launcher()[1], c(launcher()[-1], "run", "run.yaml"), wd = folder, env = c("current", R_TESTS = ""))

  fit <- quick(normal)

  expect_identical(epabc_load(file.path(folder, "run"))$draws, fit$draws)
  expect_output(print(fit), "^Converged.*97.5%\nmean +[0-9]+[.][0-9] ")
  expect_match(readLines(epabc_report(fit, tempfile()), 1), "doctype", ignore.case = TRUE)
  grDevices::pdf(NULL)
  expect_silent(plot(fit))
  grDevices::dev.off()
  skip_if_not_installed("posterior")
  expect_identical(posterior::as_draws_df(fit)$sd, fit$draws$sd)
})

test_that("labels, gaps and vectors reach the function", {
  set.seed(3)
  data <- data.frame(arm = factor(c("none", "Total")), y = rnorm(30, c(-1, 2), 0.5))
  data$y[5] <- NA
  simulate <- function(theta, n, covariates) rnorm(n, theta$level[1 + (covariates$arm == "Total")], 0.5)

  expect_warning(
    fit <- epabc(simulate, data, list(level = rep("normal(0, 3)", 2)), covariates = "arm", epsilon = 0.3, threads = 2),
    "missing",
    class = "epabc_warning"
  )

  expect_lt(max(abs(summary(fit)$mean - tapply(data$y, data$arm, mean, na.rm = TRUE)[c("none", "Total")])), 0.4 * 0.14)
})

test_that("tables keep their digits, their gaps and their text", {
  file <- tempfile()
  write_table(data.frame(a = c(0.1 + 0.2, NA), b = c("=x\"", NA), c = as.Date("2020-01-02"), d = c(TRUE, NA)), file)

  expect_equal(
    readLines(file)[-1],
    c("1,0.30000000000000004,\"'=x\"\"\",\"2020-01-02\",\"TRUE\"", "2,NA,NA,\"2020-01-02\",NA")
  )
  expect_equal(fitted_columns(matrix(1:4, 2)), c("y1", "y2"))
})
