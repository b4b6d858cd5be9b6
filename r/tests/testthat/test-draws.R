test_that("keyed draws are those that the crate's tests/suite/stream.rs pins", {
  words <- keyed(42, 7, c(0, 5, 2^40))
  expect_identical(rbinom(3, 1e6, 0.3, words = words), c(300577L, 300427L, 299979L))
})

test_that("the pinned draws are the quantiles of their words", {
  # The first four words of a line are 0, 2^44, 0x6a09e667f3bcc908 and 2^64 - 1 - 2^54.
  levels <- c(2^-65, 2^-20 + 2^-65, sqrt(2) - 1, 1 - 2^-10)
  lines <- readLines(test_path("pinned.txt"))
  fields <- regmatches(lines, regexec("^(\\w+)\\((.*)\\) \\[(.*)\\]", lines))
  checked <- 0
  for (field in fields) {
    x <- as.numeric(strsplit(field[3], ", ")[[1]])
    draws <- as.numeric(strsplit(field[4], ", ")[[1]])[1:4]
    # A double cannot hold larger counts, or resolve their levels.
    if (max(draws, x[is.finite(x)]) > 1e12) next
    got <- switch(field[2],
      Binomial = qbinom(levels, x[1], x[2]),
      Poisson = qpois(levels, x[1]),
      NegativeBinomial = qnbinom(levels, x[1], x[2]),
      WithMean = qnbinom(levels, x[2], mu = x[1]),
      Hypergeometric = qhyper(levels, x[2], x[1] - x[2], x[3]),
      BetaBinomial = qbbinom(levels, x[1], x[2], x[3]),
      Inflated = qnbinom(levels, x[2], mu = x[1], extra_zeros = x[3]),
      Hurdle = qnbinom(levels, x[2], mu = x[1], zeros = x[3]),
      BinomialHurdle = qbinom(levels, x[1], x[2], zeros = x[3])
    )
    expect_identical(got, draws, label = field[1])
    checked <- checked + 1
  }
  expect_gt(checked, 30)
})

test_that("element i takes word i of a stream that four uniform numbers seed", {
  seeded <- function(call) {
    set.seed(3)
    list(call, stats::runif(1))
  }
  len <- 70000
  draws <- seeded(rpois(len, 30))
  expect_identical(draws[[2]], seeded(stats::runif(4))[[2]])
  expect_identical(seeded(rpois(len, rep(30L, len))), draws)
  expect_warning(gapped <- seeded(rpois(len, c(30, NA)))[[1]], "NAs produced")
  expect_identical(gapped, replace(draws[[1]], c(FALSE, TRUE), NA))
  widened <- seeded(rpois(len, c(rep(30, len - 1), 1e12)))[[1]]
  expect_identical(widened[-len], as.double(draws[[1]][-len]))
})

test_that("a keyed draw depends on its name alone", {
  set.seed(1)
  state <- .Random.seed
  all <- rnbinom(40000, 1:7, mu = 50, words = keyed(1, 2, 0:39999))
  expect_identical(rnbinom(1, 2, mu = 50, words = keyed(1, 2, 39999)), all[40000])
  rows <- rmultinom(20000, 90, c(1, 1, 2), words = keyed(1, 2, 0:39999))
  expect_identical(rows[1, ], rbinom(20000, 90, 0.25, words = keyed(1, 2, 2 * 0:19999)))
  expect_identical(state, .Random.seed)
})

test_that("bad words are an error", {
  for (bad in list(-1, 0.5, NA, 2^54, "1")) expect_error(keyed(1, 2, bad), "'index' must be")
  expect_error(rpois(1, 1, words = 5), "keyed")
  expect_error(rpois(1, 1, words = keyed(1, 2, numeric())), "names 0 words")
  expect_error(rmultinom(2, 5, 1:3, words = keyed(1, 2, 0:2)), "must name")
  expect_error(uniforms(NULL), "keyed")
  expect_error(rbinom(6, 1000, 0.5, words = keyed(42, 1, 0)), "rep")
  expect_length(unique(rbinom(6, 1000, 0.5, words = keyed(42, 1, rep(0, 6)))), 1)
  expect_error(rmultinoms(c(9, 9), 1:4, keyed(42, 1, c(0:2, 5, 4, 5))), "twice")
  expect_length(rmultinoms(c(9, 9), 1:3, keyed(42, 1:2, rep(0, 4))), 6)
})

test_that("uniform numbers have the luck of their words", {
  words <- keyed(42, 7, 0:69999)
  u <- uniforms(words)
  expect_identical(qpois(u, 40), as.double(rpois(70000, 40, words)))
  expect_true(all((u * 2^52) %% 1 == 0.5))
  expect_identical(uniforms(keyed(1, 2, numeric())), numeric())
})

test_that("each column of rmultinoms has its own size and weights", {
  prob <- cbind(c(stay = 1, left = 1, right = 0), 0, c(5, 3, 2))
  drawn <- rmultinoms(c(a = 10, b = 0, c = 3e9), prob, keyed(1, 2, 0:5))
  expect_identical(colSums(drawn), c(a = 10, b = 0, c = 3e9))
  expect_equal(drawn[, 1], rmultinom(1, 10, prob[, 1], keyed(1, 2, 0:1))[, 1])
  words <- keyed(1, 2, 0:19999)
  first <- rbinom(20000, 1:20000, 0.25, words)
  expect_identical(rmultinoms(1:20000, c(1, 3), words)[1, ], first)
  expect_identical(rmultinoms(1:20000, matrix(c(1, 3), 2, 20000), words)[1, ], first)
  expect_identical(colSums(rmultinoms(7, prob[, -2])), c(7, 7))
  expect_identical(dim(rmultinoms(numeric(), 1:3)), c(3L, 0L))
  for (bad in c(-1, 0.5, NA)) expect_error(rmultinoms(bad, 1:2), "whole numbers")
  expect_error(rmultinoms(1:3, prob), "in column 2")
  expect_error(rmultinoms(1:2, prob), "one for each size")
})

test_that("a long call can be stopped, and copies no input", {
  vector_bytes <- function(reset = FALSE) gc(reset = reset)["Vcells", "max used"] * 8
  before <- vector_bytes(reset = TRUE)
  out <- dpois(0:2e6, 1:3)
  expect_lt(vector_bytes() - before, 8 * length(out) + 4e6)

  on.exit(setTimeLimit())
  expect_error({
    setTimeLimit(elapsed = 0.05, transient = TRUE)
    qhyper(rep(1e-200, 1e7), 1e15, 1e15, 1e14)
  }, "time limit")
})

test_that("gammas are the quantiles at the uniforms of their words", {
  words <- keyed(1, 2, 0:39999)
  shape <- c(0.1, 1, 7.5, 3000)
  expect_equal(gammas(words, shape, 2), qgamma(uniforms(words), shape, scale = 2))
  expect_identical(gammas(words, 7.5)[3], gammas(words, shape)[3])
  expect_identical(gammas(words, numeric()), numeric())
  expect_warning(bad <- gammas(keyed(1, 2, 0:2), c(1, -1, NA)), "NaNs produced")
  expect_identical(is.nan(bad), c(FALSE, TRUE, TRUE))
  expect_error(gammas(keyed(1, 2, 0), shape), "use rep")
})
