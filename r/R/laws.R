# The names of the arguments are those of stats, and lintr cannot see compiled routines.
# nolint start: object_name_linter, object_usage_linter.

# Each function is one call of compiled code, since a call on one element has no time for more. It
# names a row of the table in bindings/src/forms.rs, and passes what src/law.h lists.

dbinom <- function(x, size, prob, log = FALSE, extra_zeros = NULL, zeros = NULL) {
  .Call(c_mass, x, "BINOMIAL", size, prob, NULL, extra_zeros, zeros, log)
}

pbinom <- function(q, size, prob, lower.tail = TRUE, log.p = FALSE,
                   extra_zeros = NULL, zeros = NULL) {
  .Call(c_tail, q, "BINOMIAL", size, prob, NULL, extra_zeros, zeros, lower.tail, log.p)
}

qbinom <- function(p, size, prob, lower.tail = TRUE, log.p = FALSE,
                   extra_zeros = NULL, zeros = NULL) {
  .Call(c_quantile, p, "BINOMIAL", size, prob, NULL, extra_zeros, zeros, lower.tail, log.p)
}

rbinom <- function(n, size, prob, words = NULL, extra_zeros = NULL, zeros = NULL) {
  .Call(c_draw, n, "BINOMIAL", size, prob, NULL, extra_zeros, zeros, words)
}

dnbinom <- function(x, size, prob, mu, log = FALSE, extra_zeros = NULL, zeros = NULL) {
  if (missing(mu)) {
    .Call(c_mass, x, "NEGATIVE_BINOMIAL", size, prob, NULL, extra_zeros, zeros, log)
  } else {
    if (!missing(prob)) stop("'prob' and 'mu' both specified")
    .Call(c_mass, x, "WITH_MEAN", mu, size, NULL, extra_zeros, zeros, log)
  }
}

pnbinom <- function(q, size, prob, mu, lower.tail = TRUE, log.p = FALSE,
                    extra_zeros = NULL, zeros = NULL) {
  if (missing(mu)) {
    .Call(c_tail, q, "NEGATIVE_BINOMIAL", size, prob, NULL, extra_zeros, zeros, lower.tail, log.p)
  } else {
    if (!missing(prob)) stop("'prob' and 'mu' both specified")
    .Call(c_tail, q, "WITH_MEAN", mu, size, NULL, extra_zeros, zeros, lower.tail, log.p)
  }
}

qnbinom <- function(p, size, prob, mu, lower.tail = TRUE, log.p = FALSE,
                    extra_zeros = NULL, zeros = NULL) {
  if (missing(mu)) {
    .Call(c_quantile, p, "NEGATIVE_BINOMIAL", size, prob, NULL, extra_zeros, zeros,
          lower.tail, log.p)
  } else {
    if (!missing(prob)) stop("'prob' and 'mu' both specified")
    .Call(c_quantile, p, "WITH_MEAN", mu, size, NULL, extra_zeros, zeros, lower.tail, log.p)
  }
}

rnbinom <- function(n, size, prob, mu, words = NULL, extra_zeros = NULL, zeros = NULL) {
  if (missing(mu)) {
    .Call(c_draw, n, "NEGATIVE_BINOMIAL", size, prob, NULL, extra_zeros, zeros, words)
  } else {
    if (!missing(prob)) stop("'prob' and 'mu' both specified")
    .Call(c_draw, n, "WITH_MEAN", mu, size, NULL, extra_zeros, zeros, words)
  }
}

dpois <- function(x, lambda, log = FALSE, extra_zeros = NULL, zeros = NULL) {
  .Call(c_mass, x, "POISSON", lambda, NULL, NULL, extra_zeros, zeros, log)
}

ppois <- function(q, lambda, lower.tail = TRUE, log.p = FALSE, extra_zeros = NULL, zeros = NULL) {
  .Call(c_tail, q, "POISSON", lambda, NULL, NULL, extra_zeros, zeros, lower.tail, log.p)
}

qpois <- function(p, lambda, lower.tail = TRUE, log.p = FALSE, extra_zeros = NULL, zeros = NULL) {
  .Call(c_quantile, p, "POISSON", lambda, NULL, NULL, extra_zeros, zeros, lower.tail, log.p)
}

rpois <- function(n, lambda, words = NULL, extra_zeros = NULL, zeros = NULL) {
  .Call(c_draw, n, "POISSON", lambda, NULL, NULL, extra_zeros, zeros, words)
}

dgeom <- function(x, prob, log = FALSE, extra_zeros = NULL, zeros = NULL) {
  .Call(c_mass, x, "GEOMETRIC", prob, NULL, NULL, extra_zeros, zeros, log)
}

pgeom <- function(q, prob, lower.tail = TRUE, log.p = FALSE, extra_zeros = NULL, zeros = NULL) {
  .Call(c_tail, q, "GEOMETRIC", prob, NULL, NULL, extra_zeros, zeros, lower.tail, log.p)
}

qgeom <- function(p, prob, lower.tail = TRUE, log.p = FALSE, extra_zeros = NULL, zeros = NULL) {
  .Call(c_quantile, p, "GEOMETRIC", prob, NULL, NULL, extra_zeros, zeros, lower.tail, log.p)
}

rgeom <- function(n, prob, words = NULL, extra_zeros = NULL, zeros = NULL) {
  .Call(c_draw, n, "GEOMETRIC", prob, NULL, NULL, extra_zeros, zeros, words)
}

dhyper <- function(x, m, n, k, log = FALSE, extra_zeros = NULL, zeros = NULL) {
  .Call(c_mass, x, "URN", m, n, k, extra_zeros, zeros, log)
}

phyper <- function(q, m, n, k, lower.tail = TRUE, log.p = FALSE,
                   extra_zeros = NULL, zeros = NULL) {
  .Call(c_tail, q, "URN", m, n, k, extra_zeros, zeros, lower.tail, log.p)
}

qhyper <- function(p, m, n, k, lower.tail = TRUE, log.p = FALSE,
                   extra_zeros = NULL, zeros = NULL) {
  .Call(c_quantile, p, "URN", m, n, k, extra_zeros, zeros, lower.tail, log.p)
}

rhyper <- function(nn, m, n, k, words = NULL, extra_zeros = NULL, zeros = NULL) {
  .Call(c_draw, nn, "URN", m, n, k, extra_zeros, zeros, words)
}

dbbinom <- function(x, size, alpha = 1, beta = 1, log = FALSE, extra_zeros = NULL, zeros = NULL) {
  .Call(c_mass, x, "BETA_BINOMIAL", size, alpha, beta, extra_zeros, zeros, log)
}

pbbinom <- function(q, size, alpha = 1, beta = 1, lower.tail = TRUE, log.p = FALSE,
                    extra_zeros = NULL, zeros = NULL) {
  .Call(c_tail, q, "BETA_BINOMIAL", size, alpha, beta, extra_zeros, zeros, lower.tail, log.p)
}

qbbinom <- function(p, size, alpha = 1, beta = 1, lower.tail = TRUE, log.p = FALSE,
                    extra_zeros = NULL, zeros = NULL) {
  .Call(c_quantile, p, "BETA_BINOMIAL", size, alpha, beta, extra_zeros, zeros, lower.tail, log.p)
}

rbbinom <- function(n, size, alpha = 1, beta = 1, words = NULL, extra_zeros = NULL, zeros = NULL) {
  .Call(c_draw, n, "BETA_BINOMIAL", size, alpha, beta, extra_zeros, zeros, words)
}

rmultinom <- function(n, size, prob, words = NULL) {
  .Call(c_multinomial, n, size, prob, words)
}

rmultinoms <- function(size, prob, words = NULL) {
  .Call(c_multinomials, size, prob, words)
}

keyed <- function(seed, key, index) {
  .Call(c_keyed, seed, key, index)
}

uniforms <- function(words) {
  .Call(c_reals, "UNIFORM", NULL, NULL, words)
}

gammas <- function(words, shape, scale = 1) {
  .Call(c_reals, "GAMMA", shape, scale, words)
}

# nolint end
