# A run's leave-one-out terms and its pointwise log likelihood.

# NumPy's header is as long as 32 of the numbers.
read_log_lik <- function(file, loo) {
  values <- readBin(file, "double", 32 + loo$draws * loo$chunks, size = 4, endian = "little")
  matrix(values[-(1:32)], loo$draws, loo$chunks)
}

epabc_loo <- function(fit) {
  require_terms(fit)
  text <- rawToChar(fit$saved$files[["loo.csv"]])
  Encoding(text) <- "UTF-8"
  terms <- utils::read.csv(text = text, colClasses = c(label = "character"), check.names = FALSE, encoding = "UTF-8")
  c(fit$result[["loo"]], list(pointwise = terms))
}

# The draws are shuffled, so they have no order from which to estimate an efficiency.
fit_loo <- function(x, ..., r_eff = rep(1, ncol(x[["log_lik"]]))) {
  require_terms(x)
  loo::loo(x[["log_lik"]], ..., r_eff = r_eff)
}

require_terms <- function(fit) {
  if (is.null(fit[["log_lik"]])) {
    refuse(
      "This fit has no leave-one-out terms. They need a finished fit whose likelihood is not composite, with",
      " likelihood = \"learned\" or \"known\"."
    )
  }
}
