\name{epabc_fit}
\alias{epabc_fit}
\alias{epabc_load}
\alias{epabc_report}
\alias{summary.epabc_fit}
\alias{plot.epabc_fit}
\title{The Result of a Fit}
\description{
  Printing a fit shows its verdict and its table. \code{as.data.frame} and \code{posterior::as_draws_df} give its
  draws, with each group's own values beside those of the parameters.
}
\usage{
epabc_load(folder)
epabc_report(fit, file = NULL)
\method{summary}{epabc_fit}(object, groups = FALSE, ...)
\method{plot}{epabc_fit}(x, parameters = names(x$draws), ...)
}
\arguments{
  \item{folder}{The output folder of any finished run, of the command line too.}
  \item{fit, object, x}{A fit.}
  \item{file}{Where to save the report. Without it, the report opens in the viewer or a browser.}
  \item{groups}{Whether to summarise each group's own values in place of the parameters.}
  \item{parameters}{The names of the draws to plot.}
  \item{...}{For \code{plot}, passed to \code{\link[graphics]{hist}}.}
}
\value{
  A fit is a list with \code{status}, \code{warnings}, the data frames \code{draws} and \code{group_draws},
  \code{result} (the contents of \file{result.json}) and \code{folder}. \code{summary} gives a data frame of means, sds
  and quantiles, which are adjusted if the run was. \code{epabc_report} gives the path of the report, invisibly.
}
