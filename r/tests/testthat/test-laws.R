# The laws that stats lacks, against plain sums of masses.

test_that("the beta-binomial has its masses and keeps its upper tail", {
  k <- 0:100
  masses <- exp(lchoose(100, k) + lbeta(k + 0.24, 100 - k + 166) - lbeta(0.24, 166))
  expect_equal(dbbinom(k, 100, 0.24, 166, log = TRUE), log(masses))
  upper <- pbbinom(0:99, 100, 0.24, 166, lower.tail = FALSE)
  expect_equal(log(upper), log(rev(cumsum(rev(masses)))[-1]))
  expect_equal(qbbinom(upper, 100, 0.24, 166, lower.tail = FALSE), 0:99)
  expect_identical(qbbinom(0:1, 9), c(0, 9))
  expect_warning(bad <- pbbinom(1, c(5, 2.5, Inf), c(-1, 1, 1)), "NaNs")
  expect_true(all(is.nan(bad)))
})

test_that("zeros are added, or set by a hurdle", {
  laws <- list(pois = list(2.5), binom = list(12, 0.2), nbinom = list(0.7, mu = 3),
               nbinom = list(0.7, 0.3), geom = list(0.2), bbinom = list(12, 2, 3),
               hyper = list(20, 90, 12))
  words <- keyed(1, 2, 0:999)
  for (i in seq_along(laws)) {
    of <- function(letter, x, ...) {
      do.call(paste0(letter, names(laws)[i]), c(list(x), laws[[i]], list(...)))
    }
    plain <- of("d", 0:9)
    expect_equal(of("d", 0:9, extra_zeros = 0.3), 0.7 * plain + 0.3 * (0:9 == 0))
    expect_equal(of("p", 0:9, zeros = 0.1), cumsum(c(0.1, 0.9 * plain[-1] / (1 - plain[1]))))
    expect_identical(of("q", c(0, 1e-9), zeros = 0), c(1, 1))
    expect_identical(of("r", 1000, words = words, extra_zeros = 0), of("r", 1000, words = words))
    shares <- c(0, 0.5)
    drawn <- of("r", 1000, words = words, zeros = shares)
    expect_equal(drawn, of("q", uniforms(words), zeros = shares))
    expect_warning(expect_identical(of("d", 1, zeros = c(1.5, NA)), c(NaN, NA)), "NaNs")
    expect_error(of("d", 1, zeros = 0.1, extra_zeros = 0.1), "both specified")
  }
  expect_equal(ppois(c(0, 1e30), 1e30, extra_zeros = 0.2), c(0.2, 0.6))
})

test_that("limits are laws", {
  expect_identical(dpois(c(0, 1, 0), 0, zeros = c(0.75, 0.75, 1)), c(0.75, 0.25, 1))
  expect_identical(rnbinom(2, size = 2, mu = 0, zeros = 1:0), c(0, 1))
  expect_identical(dbbinom(4, 4, 10, 0), 1)
  expect_identical(dpois(c(0, 0, 1), Inf, extra_zeros = c(0, 0.25, 0.25)), c(0, 0.25, 0))
  expect_identical(ppois(c(-1, 5, Inf), Inf, zeros = 0.25), c(0, 0.25, 1))
  expect_warning(expect_identical(dbinom(1, 0, 0.5, zeros = 0), NaN), "NaNs")
})
