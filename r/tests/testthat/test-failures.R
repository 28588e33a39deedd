test_that("an error comes back with its traceback", {
  inner <- function(x) stop("no luck")

  expect_error(quick(function(theta, n) inner(theta)), "inner\\(theta\\).*no luck", class = "epabc_simulator_error")
})

test_that("bad input is one error", {
  expect_error(quick(normal, sede = 2), "^[^/]*'seed'", class = "epabc_input_error")
  expect_error(epabc("normal", array(0, c(2, 2, 2)), prior), "data must be", class = "epabc_input_error")
  expect_error(epabc_load(tempdir()), "no finished run", class = "epabc_input_error")
})

test_that("a missing Java is named", {
  said <- session("Sys.setenv(JAVA_HOME = tempdir())", "epabc('normal', 1:5, list(mean = 'normal(0, 1)'))")

  expect_match(said, "needs Java 17 or later.*Install it")
})

test_that("globals and packages go along, and another session resumes unless they have changed", {
  out <- tempfile()
  fit <- function(width, ...) {
    session(
      ..., "library(tools)", paste("width <-", width),
      "simulate <- function(mean, n) rnorm(n, mean, nchar(file_ext('a.b')))",
      "make <- function(k) function(theta, n) k * simulate(theta$mean, n)",
      sprintf("epabc(make(width), c(0.2, 1.4), list(mean = 'normal(0, 2)'), epsilon = 1, out = %s)", deparse(out))
    )
  }

  expect_match(fit(1), "Converged")
  files <- list.files(out, recursive = TRUE)
  expect_match(fit(2), "force = TRUE")
  expect_equal(list.files(out, recursive = TRUE), files)
  expect_match(fit(1, "unrelated <- theta <- 5"), "Resumed: [1-9]")
})

test_that("an interrupt leaves no process behind", {
  skip_on_os("windows")
  file <- tempfile()

  said <- session(
    sprintf("file <- %s; caller <- Sys.getpid()", deparse(file)),
    "stall <- function(theta, n) { cat(Sys.getpid(), file = file); tools::pskill(caller, 2); Sys.sleep(600) }",
    "tryCatch(epabc(stall, 1:3, list(a = 'normal(0, 1)'), threads = 1), interrupt = function(signal) 'stopped')"
  )

  expect_match(said, "stopped")
  pid <- scan(file, quiet = TRUE)
  running <- function() grepl("[^Z[:space:]]", processx::run("ps", c("-o", "state=", "-p", pid), FALSE)$stdout)
  for (attempt in 1:50) if (running()) Sys.sleep(0.1)
  expect_false(running())
})

test_that("what the engine logs is a warning too", {
  unseeded <- function(theta, n) {
    set.seed(NULL)
    normal(theta, n)
  }

  expect_warning(epabc(unseeded, speed, prior, epsilon = 30, accuracy = 1, threads = 2), "cannot be repeated")
})
