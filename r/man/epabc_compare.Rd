\name{epabc_compare}
\alias{epabc_compare}
\alias{epabc_loo}
\alias{epabc_calibrate}
\title{Compare Fits, and Calibrate a Model}
\description{
  \code{epabc_compare} compares fits of the same data by their Bayes factors and their leave-one-out predictions.
  \code{epabc_loo} gives those of one fit. \code{loo::loo(fit)} computes them anew from \code{fit$log_lik}.
  \code{epabc_calibrate} fits data sets that are simulated from the prior, and tells how often the intervals hold the
  truth. Any verdict of that but \code{"calibrated"} is also a warning.
}
\usage{
epabc_compare(...)
epabc_loo(fit)
epabc_calibrate(simulate, data, prior, ..., datasets = 100, out = NULL,
  force = FALSE, threads = NULL, progress = TRUE)
}
\arguments{
  \item{...}{For \code{epabc_compare}, two or more fits, each called by its argument's name or else by its code. For
    \code{epabc_calibrate}, as for \code{\link{epabc}}.}
  \item{fit}{A fit whose likelihood is learned or known, and not composite.}
  \item{simulate, prior, out, force, threads, progress}{As for \code{\link{epabc}}.}
  \item{data}{As for \code{\link{epabc}}. They only show the size, the covariates, the starting values and the gaps.}
  \item{datasets}{How many data sets to simulate and fit.}
}
\value{
  \code{epabc_loo} gives a list with \code{elpd}, \code{se} and the other fields of \code{loo} in \file{result.json}, and
  the data frame \code{pointwise} of each chunk's row, term, Pareto k and residuals.

  The others give a list with \code{verdict}, \code{warnings} and \code{result} (the contents of \file{comparison.json} or
  \file{calibration.json}). \code{print} shows its table, \code{summary} gives a data frame with a row for each fit or
  parameter, and \code{\link{epabc_report}} shows its report.
}
\examples{
\donttest{
fit <- function(slope) {
  prior <- list(intercept = "normal(0, 50)", speed = slope, sd = "lognormal(3, 1)")
  epabc("regression", cars, prior, response = "dist", covariates = "speed", likelihood = "known")
}
epabc_compare(flat = fit("fixed(0)"), sloped = fit("normal(0, 10)"))
}
}
