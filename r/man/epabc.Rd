\name{epabc}
\alias{epabc}
\title{Fit a Model that You Can Simulate}
\description{Gives the posterior of a model's parameters, from its simulator, the data and a prior.}
\usage{
epabc(simulate, data, prior, ..., out = NULL, force = FALSE, threads = NULL,
  progress = TRUE)
}
\arguments{
  \item{simulate}{A function \code{simulate(theta, n)} that draws \code{n} rows of data at the parameter values in the
    named list \code{theta}. With \code{lags} it also gets \code{previous}, and with \code{covariates} it gets those.
    Or the name of a bundled or plugin model. Or \code{NULL}, where \code{trained} is given: nothing is simulated.}
  \item{data}{A vector, a matrix, a data frame, or the path of a table. \code{NA} is a gap.}
  \item{prior}{For each parameter, a text such as \code{"normal(0, 1)"}. Several texts make a vector,
    \code{list(by = COLUMN, each = PRIOR)} a value for each level, \code{list(mean = PRIOR, sd = PRIOR)} one for
    each group, and \code{list(formula = "1 + x + (1 | subject)", intercept = PRIOR, slopes = PRIOR, sd = PRIOR)} a
    formula. A one-sided formula of R's, such as \code{~ x + (1 | subject)}, may stand for its text.}
  \item{...}{Any key of a run file and any option of the model, with \code{_} for \code{-}, such as \code{seed},
    \code{accuracy}, \code{max_time}, \code{group}, \code{derived}, \code{outliers}, \code{gaps},
    \code{columns}, \code{covariates} and
    \code{vectorised}. \code{trained} is the path of a likelihood to start from: see \code{\link{epabc_train}}.
    \code{parameters} gives ranges, which only a parameter with groups or a formula needs. \code{summary} may be a
    function of a matrix of rows.}
  \item{out}{A folder to keep the run in. The same call then resumes it.}
  \item{force}{Whether to discard the run that \code{out} holds.}
  \item{threads}{How many simulators run at once; by default one for each core.}
  \item{progress}{Whether to show progress.}
}
\details{
  The function runs in other R processes. It takes along its environment, and the global objects and attached packages
  that its code names. External pointers, such as those of \code{Rcpp::cppFunction}, cannot be taken along: put such
  code in a package.

  Errors have the class \code{epabc_error}, and also \code{epabc_input_error}, \code{epabc_simulator_error} or
  \code{epabc_java_error} where one of those is the cause. Warnings have the class \code{epabc_warning}.
}
\value{An \code{\link{epabc_fit}}.}
\examples{
\donttest{
simulate <- function(theta, n) rnorm(n, theta$mean, theta$sd)
prior <- list(mean = "normal(800, 200)", sd = "lognormal(4, 1.5)")
fit <- epabc(simulate, morley$Speed, prior, epsilon = 20)
summary(fit)
}
}
