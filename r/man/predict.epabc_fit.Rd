\name{predict.epabc_fit}
\alias{predict.epabc_fit}
\alias{simulate.epabc_fit}
\title{Predict from a Fit}
\description{
  \code{simulate} draws data sets from the posterior predictive law, each at another draw of the posterior.
  \code{predict} summarises such draws. Both run the fit's simulator.
}
\usage{
\method{predict}{epabc_fit}(object, newdata = NULL, draws = 1000, seed = NULL, ...)
\method{simulate}{epabc_fit}(object, nsim = 1, seed = NULL, newdata = NULL, ...)
}
\arguments{
  \item{object}{A fit.}
  \item{newdata}{New rows, with the covariates, levels and groups. They need no values, but for the first of a Markov
    series. A new group is drawn from the population. By default the rows are those of the fit, and their gaps are
    \code{NA}.}
  \item{draws, nsim}{How many data sets to draw, up to 10,000.}
  \item{seed}{By default \code{predict} takes that of the fit, and \code{simulate} draws one from R's generator.}
  \item{...}{Not used.}
}
\details{If your own function is called \code{simulate}, it hides the generic. Write \code{stats::simulate(fit)} then.}
\value{
  \code{predict} gives a data frame with the \code{mean}, \code{sd} and quantiles of each \code{column} and \code{row}.
  \code{simulate} gives a data frame with the columns \code{sim_1}, \code{sim_2} and so on, each of which is a matrix
  if several columns were fitted.
}
\examples{
\donttest{
prior <- list(intercept = "normal(0, 50)", speed = "normal(0, 10)", sd = "lognormal(3, 1)")
fit <- epabc("regression", cars, prior, response = "dist", covariates = "speed", likelihood = "known")
predict(fit, data.frame(speed = c(10, 20)))
}
}
