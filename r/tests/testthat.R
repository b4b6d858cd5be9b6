library(testthat)
library(invariate)

test_check("invariate")
