# The errors that a fit raises.

fail <- function(class, ...) stop(errorCondition(paste0(...), class = c(class, "epabc_error")))

refuse <- function(...) fail("epabc_input_error", ...)
