\name{epabc_train}
\alias{epabc_train}
\alias{epabc_save_likelihood}
\title{Train a Likelihood Once, and Use It Again}
\description{
  \code{epabc_train} learns a model's likelihood wherever the prior has its mass. \code{epabc_save_likelihood} keeps the
  one that a fit has learned, which serves near that fit's posterior. \code{epabc(..., trained = file)} uses either for
  other data, priors and formulas.
}
\usage{
epabc_train(simulate, data, prior, ..., out, rows = NULL, force = FALSE,
  threads = NULL, progress = TRUE)
epabc_save_likelihood(fit, file)
}
\arguments{
  \item{simulate, prior, threads, progress}{As for \code{\link{epabc}}.}
  \item{data}{As for \code{\link{epabc}}. They only show the columns and the conditions.}
  \item{...}{As for \code{\link{epabc}}. The file keeps the ranges in \code{parameters}, so give those that later groups
    and formulas will need.}
  \item{out, file}{The file to write.}
  \item{rows}{The size of the data sets that the likelihood is to serve; by default that of \code{data}.}
  \item{force}{Whether to replace the likelihood that \code{out} holds.}
  \item{fit}{A fit that learned its likelihood.}
}
\details{A likelihood that falls short of \code{accuracy} is written too, with a warning.}
\value{The path of the file, invisibly.}
\examples{
\donttest{
simulate <- function(theta, n) rnorm(n, theta$mean, 80)
prior <- list(mean = "normal(800, 200)")
file <- epabc_train(simulate, morley$Speed, prior, out = tempfile(), accuracy = 0.3)
epabc(NULL, morley$Speed[1:20], list(mean = "normal(850, 50)"), trained = file, accuracy = 0.3)
}
}
