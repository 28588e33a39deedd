\name{epabc_fit}
\alias{epabc_fit}
\alias{epabc_load}
\alias{epabc_report}
\alias{summary.epabc_fit}
\alias{plot.epabc_fit}
\alias{coef.epabc_fit}
\alias{confint.epabc_fit}
\title{The Result of a Fit}
\description{
  Printing a fit shows its verdict and its table. \code{as.data.frame} and \code{posterior::as_draws_df} give its
  draws, with each group's own values beside those of the parameters. \code{posterior::as_draws_rvars} makes a named
  vector of each name's last bracket. \code{\link{predict.epabc_fit}} predicts.
}
\usage{
epabc_load(folder)
epabc_report(fit, file = NULL)
\method{summary}{epabc_fit}(object, groups = FALSE, ...)
\method{coef}{epabc_fit}(object, groups = FALSE, ...)
\method{confint}{epabc_fit}(object, parm, level = 0.95, ...)
\method{plot}{epabc_fit}(x, parameters = names(x$draws), ...)
}
\arguments{
  \item{folder}{The output folder of any finished run, of the command line too.}
  \item{fit, object, x}{A fit. \code{epabc_report} also takes a comparison or a calibration.}
  \item{parm}{The names or places of parameters, derived quantities or groups' own values. By default, the parameters.}
  \item{level}{The posterior probability of the central interval. An adjusted fit has only 0.5 and 0.95.}
  \item{file}{Where to save the report. Without it, the report opens in the viewer or a browser.}
  \item{groups}{Whether to summarise each group's own values in place of the parameters.}
  \item{parameters}{The names of the draws to plot.}
  \item{...}{For \code{plot}, passed to \code{\link[graphics]{hist}}.}
}
\value{
  A fit is a list with \code{status}, \code{warnings}, the data frames \code{draws}, \code{group_draws} and
  \code{forecast}, the matrix \code{log_lik} of draws by chunks,
  \code{result} (the contents of \file{result.json}) and \code{folder}. \code{summary} gives a data
  frame of means, sds and quantiles, \code{coef} the means, and \code{confint} a matrix of credible intervals. All three
  are adjusted if the run was. Derived quantities follow the parameters in \code{draws} and \code{summary}.
  \code{epabc_report} gives the path of the report, invisibly.
}
