# The conventions, beside those of stats.

outcome <- function(package, name, given) {
  warned <- FALSE
  note <- function(warning) {
    warned <<- TRUE
    invokeRestart("muffleWarning")
  }
  value <- tryCatch(
    withCallingHandlers(do.call(getExportedValue(package, name), given), warning = note),
    error = function(error) "error"
  )
  list(value = value, warned = warned, is_nan = if (is.double(value)) is.nan(value))
}

expect_as_stats <- function(name, given, compared = identity) {
  got <- compared(outcome("invariate", name, given))
  want <- compared(outcome("stats", name, given))
  testthat::expect_equal(got, want, tolerance = 1e-11, label = deparse1(c(name, given)))
  testthat::expect_identical(typeof(got$value), typeof(want$value))
}

chances <- c(0.3, 0, 1, 2, Inf, NA, NaN)
laws <- list(
  binom = expand.grid(size = c(9, 0, 9 + 1e-9, 2.5, -1, NA), prob = chances),
  nbinom = expand.grid(size = c(2.5, 0, -1, NA), prob = chances),
  nbinom = expand.grid(size = c(2.5, Inf, -1, NaN), mu = c(6, 0, -1, NA)),
  nbinom = data.frame(size = c(1, 0), mu = 6),
  pois = expand.grid(lambda = c(4, 0, Inf, -1, NA)),
  geom = expand.grid(prob = chances),
  hyper = expand.grid(m = c(7, 0, 2.4, -1, NA), n = c(5, 0), k = c(6, 0, 40))
)

test_that("unusual counts and parameters give what stats gives", {
  counts <- c(-Inf, -2.5, -1, -1e-10, 0, 0.5, 2 - 1e-10, 2, 30, Inf, NA, NaN)
  for (i in seq_along(laws)) {
    name <- function(letter) paste0(letter, names(laws)[i])
    given <- c(list(rep(counts, each = nrow(laws[[i]]))), laws[[i]])
    for (log in c(FALSE, TRUE)) {
      expect_as_stats(name("d"), c(given, log = log))
      expect_as_stats(name("p"), c(given, lower.tail = !log, log.p = log))
      # stats refuses the logarithm of 0 in qhyper alone.
      levels <- c(if (names(laws)[i] != "hyper" || !log) 0, 0.123, 0.987, 1, 1.5, NA)
      at <- list(if (log) log(levels) else levels)
      expect_as_stats(name("q"), c(at, laws[[i]][1, , drop = FALSE], log.p = log))
    }
    expect_as_stats(name("q"), c(0.123, laws[[i]]))
    missing_draws <- function(got) list(value = got$value * 0L, warned = got$warned)
    expect_as_stats(name("r"), c(nrow(laws[[i]]), laws[[i]]), missing_draws)
  }
})

test_that("arguments are recycled, and give their attributes", {
  grid <- matrix(1:6, 2, dimnames = list(c("a", "b"), NULL))
  firsts <- list(grid, c(a = 1, b = 0), c(TRUE, NA), grid[, 0], NULL, "1", factor(1), 0:9000)
  for (first in firsts) {
    expect_as_stats("dpois", list(first, 1:7, log = TRUE))
    expect_as_stats("pbinom", list(first, c(x = 9L, y = 20L), 1:5 / 6))
    expect_as_stats("pnbinom", list(first, grid / 2, mu = t(grid)))
  }
  expect_as_stats("qnbinom", list(0.5, 3, prob = 0.5, mu = 2))
  for (n in list(0, 2.9, c(7, 7), -1, NA, NULL)) expect_as_stats("rbinom", list(n, 3, 1))
  expect_as_stats("rpois", list(2, numeric()))
  for (prob in list(c(a = 0, b = 2), c(1, NA), -1, 0, numeric())) {
    expect_as_stats("rmultinom", list(3, 10, prob))
  }
})

test_that("the d, p and q functions have the formals of stats", {
  shared <- intersect(getNamespaceExports("invariate"), getNamespaceExports("stats"))
  for (name in grep("^[dpq]", shared, value = TRUE)) {
    theirs <- as.list(formals(getExportedValue("stats", name)))
    expect_identical(formals(get(name))[seq_along(theirs)], theirs)
  }
})

test_that("a quantile inverts its tail, however far out", {
  counts <- c(0:300, 1e4, 1e7)
  logs <- pnbinom(counts, 2.5, mu = 40, lower.tail = FALSE, log.p = TRUE)
  expect_identical(qnbinom(logs, 2.5, mu = 40, lower.tail = FALSE, log.p = TRUE), counts)
  expect_equal(qpois(0.5, 1e30), 1e30)
})

test_that("a quantile has the tolerance of stats, unless a tail meets its level exactly", {
  expect_identical(qbinom(c(0.2, 0.1, 0.01), c(1, 1, 2), c(0.8, 0.9, 0.9)), c(0, 0, 0))
  expect_equal(qpois(stats::ppois(0:20, 5), 5), 0:20)
  expect_equal(qpois(log(ppois(0:9, 5, FALSE)), 5, FALSE, TRUE), 0:9)
  expect_equal(qgeom(pgeom(280:295, 0.1), 0.1), 280:295)
  expect_identical(qbinom(1 - 1e-15, 9, 1, lower.tail = FALSE), 9)
})

test_that("a long vector of levels beside steps has the tolerance of its single calls", {
  set.seed(1)
  len <- 3000
  mu <- exp(runif(len, log(0.01), log(1e12)))
  size <- exp(runif(len, log(0.1), log(1e4)))
  size[1:600] <- 1
  mu[1:1800] <- exp(runif(1800, log(0.01), log(1e4)))
  both <- c(TRUE, FALSE)
  for (zeros in list(NULL, runif(len)^0.1)) for (lower in both) for (ln in both) {
    own <- function(f, x, i) {
      f(x[i], size[i], mu = mu[i], lower.tail = lower, log.p = ln, extra_zeros = zeros[i])
    }
    k <- qnbinom(runif(len)^rep_len(c(1, 1e-5), len), size, mu = mu, extra_zeros = zeros)
    levels <- own(pnbinom, k, 1:len) * (1 + sample(-80:80, len, TRUE) * 2^-52)
    levels <- pmin(levels, as.numeric(!ln))
    singly <- vapply(1:len, function(i) own(qnbinom, levels, i), 0)
    expect_identical(own(qnbinom, levels, 1:len), singly)
  }
})

test_that("the rules that R 4.4 changed are those of this R", {
  for (x in c(9876543.2, 9876543.001)) expect_as_stats("dpois", list(x, 9876543))
  for (name in c("dbinom", "pbinom", "qbinom")) expect_as_stats(name, list(1, 3 + 1e-8, 0.5))
  expect_as_stats("dhyper", list(1, 3 + 1e-8, 4, 2))
  expect_as_stats("ppois", list(2.99999995, 3))
  empty <- matrix(0, 2, 0)
  for (given in list(list(empty, 1), list(1, empty), list(numeric(), empty))) {
    expect_as_stats("dpois", given)
    expect_as_stats("dbinom", c(given, 0.5))
    expect_as_stats("dbinom", c(given[1], 1, given[2]))
    expect_as_stats("qhyper", c(given, 6, 2))
  }
})

test_that("parameters near the greatest double give the right numbers", {
  expect_identical(qbinom(0.5, 1e308, 1e-308), 1)
  expect_equal(dnbinom(1e70, 1e71, mu = 1e70, log = TRUE), -0.5 * log(2 * pi * 1.1e70))
  expect_equal(qbinom(0.5, 1.7e308, 0.999), 1.6983e308)
  expect_identical(qhyper(-Inf, 33, 5, 21, log.p = TRUE), 16)
})

test_that("an integer64 is read by its values", {
  wide <- function(x) {
    bytes <- writeBin(as.integer(rbind(x, 0)), raw(), endian = "little")
    structure(readBin(bytes, "double", length(x), endian = "little"), class = "integer64")
  }
  expect_identical(ppois(wide(30:31), wide(20)), ppois(30:31, 20))
  words <- keyed(wide(1), 2, wide(0:2))
  expect_identical(rpois(wide(3), wide(5000), words), rpois(3, 5000, keyed(1, 2, 0:2)))
  expect_identical(colSums(rmultinom(wide(2), wide(9), wide(1:2))), c(9, 9))
})

test_that("another package's object goes to the function that is masked", {
  method <- function(q, lambda, ...) list(q$inside, lambda, ...)
  attach(list(ppois = method), match("package:stats", search()), "other", warn.conflicts = FALSE)
  on.exit(detach("other"))
  object <- structure(list(inside = 5), class = "other")
  expect_identical(ppois(object, 3, log.p = TRUE), list(5, 3, log.p = TRUE))
  expect_error(dbbinom(object, 3), "Non-numeric")
})
