# A fit in the forms of the package posterior.

fit_as_draws <- function(x, ...) {
  draws <- as.data.frame(x)
  # posterior would take such a column for its own count of the draws, or for their weights.
  reserved <- names(draws) %in% c(".chain", ".iteration", ".draw", posterior::reserved_variables())
  names(draws)[reserved] <- paste0(names(draws)[reserved], "_")
  posterior::as_draws_df(draws)
}

# Left to itself, posterior reads m[10] as the tenth of ten elements, and a comma in a label as a second dimension.
fit_as_rvars <- function(x, ...) {
  draws <- as.data.frame(fit_as_draws(x))[seq_along(as.data.frame(x))]
  # The last bracket, whose label may have brackets of its own.
  wholes <- sub("(?s)(?<=.)(\\[(?:[^][]++|(?1))*\\])\\z", "", names(draws), perl = TRUE)
  # A vector of one element would lose its label.
  wholes <- ifelse(wholes %in% names(draws) | !wholes %in% wholes[duplicated(wholes)], names(draws), wholes)
  variables <- sapply(unique(wholes), simplify = FALSE, function(whole) {
    if (whole %in% names(draws)) return(posterior::rvar(draws[[whole]]))
    values <- as.matrix(draws[wholes == whole])
    dimnames(values) <- list(NULL, substr(colnames(values), nchar(whole) + 2, nchar(colnames(values)) - 1))
    posterior::rvar(values)
  })
  posterior::as_draws_rvars(variables)
}
