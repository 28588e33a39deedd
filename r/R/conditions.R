# The errors that a fit raises.

fail <- function(class, ...) stop(errorCondition(paste0(...), class = c(class, "epabc_error")))

refuse <- function(...) fail("epabc_input_error", ...)

# A generic's dots would swallow a misspelt argument.
refuse_others <- function(...) {
  if (...length()) refuse("There is no argument '", c(...names(), "")[1], "' here. See the help of this method.")
}
