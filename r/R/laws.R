# The names of the arguments are those of stats, and lintr cannot see compiled routines.
# nolint start: object_name_linter, object_usage_linter.

# The order is that of `Law` in src/rust/src/conventions.rs.
BINOMIAL <- 0L
POISSON <- 1L
NEGATIVE_BINOMIAL <- 2L
WITH_MEAN <- 3L
GEOMETRIC <- 4L
URN <- 5L

# Each function is one call of compiled code, since a call on one element has no time for more.

dbinom <- function(x, size, prob, log = FALSE) {
  .Call(c_mass, BINOMIAL, x, size, prob, NULL, log)
}

pbinom <- function(q, size, prob, lower.tail = TRUE, log.p = FALSE) {
  .Call(c_tail, BINOMIAL, q, size, prob, NULL, lower.tail, log.p)
}

qbinom <- function(p, size, prob, lower.tail = TRUE, log.p = FALSE) {
  .Call(c_quantile, BINOMIAL, p, size, prob, NULL, lower.tail, log.p)
}

rbinom <- function(n, size, prob, words = NULL) {
  .Call(c_draw, BINOMIAL, n, size, prob, NULL, words)
}

dnbinom <- function(x, size, prob, mu, log = FALSE) {
  if (missing(mu)) return(.Call(c_mass, NEGATIVE_BINOMIAL, x, size, prob, NULL, log))
  if (!missing(prob)) stop("'prob' and 'mu' both specified")
  .Call(c_mass, WITH_MEAN, x, mu, size, NULL, log)
}

pnbinom <- function(q, size, prob, mu, lower.tail = TRUE, log.p = FALSE) {
  if (missing(mu)) {
    return(.Call(c_tail, NEGATIVE_BINOMIAL, q, size, prob, NULL, lower.tail, log.p))
  }
  if (!missing(prob)) stop("'prob' and 'mu' both specified")
  .Call(c_tail, WITH_MEAN, q, mu, size, NULL, lower.tail, log.p)
}

qnbinom <- function(p, size, prob, mu, lower.tail = TRUE, log.p = FALSE) {
  if (missing(mu)) {
    return(.Call(c_quantile, NEGATIVE_BINOMIAL, p, size, prob, NULL, lower.tail, log.p))
  }
  if (!missing(prob)) stop("'prob' and 'mu' both specified")
  .Call(c_quantile, WITH_MEAN, p, mu, size, NULL, lower.tail, log.p)
}

rnbinom <- function(n, size, prob, mu, words = NULL) {
  if (missing(mu)) return(.Call(c_draw, NEGATIVE_BINOMIAL, n, size, prob, NULL, words))
  if (!missing(prob)) stop("'prob' and 'mu' both specified")
  .Call(c_draw, WITH_MEAN, n, mu, size, NULL, words)
}

dpois <- function(x, lambda, log = FALSE) {
  .Call(c_mass, POISSON, x, lambda, NULL, NULL, log)
}

ppois <- function(q, lambda, lower.tail = TRUE, log.p = FALSE) {
  .Call(c_tail, POISSON, q, lambda, NULL, NULL, lower.tail, log.p)
}

qpois <- function(p, lambda, lower.tail = TRUE, log.p = FALSE) {
  .Call(c_quantile, POISSON, p, lambda, NULL, NULL, lower.tail, log.p)
}

rpois <- function(n, lambda, words = NULL) {
  .Call(c_draw, POISSON, n, lambda, NULL, NULL, words)
}

dgeom <- function(x, prob, log = FALSE) {
  .Call(c_mass, GEOMETRIC, x, prob, NULL, NULL, log)
}

pgeom <- function(q, prob, lower.tail = TRUE, log.p = FALSE) {
  .Call(c_tail, GEOMETRIC, q, prob, NULL, NULL, lower.tail, log.p)
}

qgeom <- function(p, prob, lower.tail = TRUE, log.p = FALSE) {
  .Call(c_quantile, GEOMETRIC, p, prob, NULL, NULL, lower.tail, log.p)
}

rgeom <- function(n, prob, words = NULL) {
  .Call(c_draw, GEOMETRIC, n, prob, NULL, NULL, words)
}

dhyper <- function(x, m, n, k, log = FALSE) {
  .Call(c_mass, URN, x, m, n, k, log)
}

phyper <- function(q, m, n, k, lower.tail = TRUE, log.p = FALSE) {
  .Call(c_tail, URN, q, m, n, k, lower.tail, log.p)
}

qhyper <- function(p, m, n, k, lower.tail = TRUE, log.p = FALSE) {
  .Call(c_quantile, URN, p, m, n, k, lower.tail, log.p)
}

rhyper <- function(nn, m, n, k, words = NULL) {
  .Call(c_draw, URN, nn, m, n, k, words)
}

rmultinom <- function(n, size, prob, words = NULL) {
  .Call(c_multinomial, n, size, prob, words)
}

keyed <- function(seed, key, index) {
  .Call(c_keyed, seed, key, index)
}

# nolint end
