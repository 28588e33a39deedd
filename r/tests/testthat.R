library(testthat)
library(epabc)

test_check("epabc")
