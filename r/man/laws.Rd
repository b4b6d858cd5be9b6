\name{laws}
\alias{laws}
\alias{dbinom}
\alias{pbinom}
\alias{qbinom}
\alias{rbinom}
\alias{dnbinom}
\alias{pnbinom}
\alias{qnbinom}
\alias{rnbinom}
\alias{dpois}
\alias{ppois}
\alias{qpois}
\alias{rpois}
\alias{dgeom}
\alias{pgeom}
\alias{qgeom}
\alias{rgeom}
\alias{dhyper}
\alias{phyper}
\alias{qhyper}
\alias{rhyper}
\title{Masses, Tails, Quantiles and Draws}
\description{
  The binomial, negative binomial, Poisson, geometric and hypergeometric distributions, with the parameters
  that they have in \pkg{stats}. \link{invariate-package} lists the differences.
}
\usage{
dbinom(x, size, prob, log = FALSE,
       extra_zeros = NULL, zeros = NULL)
pbinom(q, size, prob, lower.tail = TRUE, log.p = FALSE,
       extra_zeros = NULL, zeros = NULL)
qbinom(p, size, prob, lower.tail = TRUE, log.p = FALSE,
       extra_zeros = NULL, zeros = NULL)
rbinom(n, size, prob, words = NULL,
       extra_zeros = NULL, zeros = NULL)
dnbinom(x, size, prob, mu, log = FALSE,
        extra_zeros = NULL, zeros = NULL)
pnbinom(q, size, prob, mu, lower.tail = TRUE, log.p = FALSE,
        extra_zeros = NULL, zeros = NULL)
qnbinom(p, size, prob, mu, lower.tail = TRUE, log.p = FALSE,
        extra_zeros = NULL, zeros = NULL)
rnbinom(n, size, prob, mu, words = NULL,
        extra_zeros = NULL, zeros = NULL)
dpois(x, lambda, log = FALSE,
      extra_zeros = NULL, zeros = NULL)
ppois(q, lambda, lower.tail = TRUE, log.p = FALSE,
      extra_zeros = NULL, zeros = NULL)
qpois(p, lambda, lower.tail = TRUE, log.p = FALSE,
      extra_zeros = NULL, zeros = NULL)
rpois(n, lambda, words = NULL,
      extra_zeros = NULL, zeros = NULL)
dgeom(x, prob, log = FALSE,
      extra_zeros = NULL, zeros = NULL)
pgeom(q, prob, lower.tail = TRUE, log.p = FALSE,
      extra_zeros = NULL, zeros = NULL)
qgeom(p, prob, lower.tail = TRUE, log.p = FALSE,
      extra_zeros = NULL, zeros = NULL)
rgeom(n, prob, words = NULL,
      extra_zeros = NULL, zeros = NULL)
dhyper(x, m, n, k, log = FALSE,
       extra_zeros = NULL, zeros = NULL)
phyper(q, m, n, k, lower.tail = TRUE, log.p = FALSE,
       extra_zeros = NULL, zeros = NULL)
qhyper(p, m, n, k, lower.tail = TRUE, log.p = FALSE,
       extra_zeros = NULL, zeros = NULL)
rhyper(nn, m, n, k, words = NULL,
       extra_zeros = NULL, zeros = NULL)
}
\arguments{
  \item{x, q}{counts.}
  \item{p}{probabilities.}
  \item{n}{the number of draws, or a vector that has that length. For the hypergeometric distribution, the
    number of unmarked items.}
  \item{nn}{the number of hypergeometric draws, or a vector that has that length.}
  \item{size}{the number of trials of a binomial. For a negative binomial, the number of successes
    to wait for, which need not be whole, and may be \code{Inf} beside \code{mu}.}
  \item{prob}{the probability that a trial succeeds.}
  \item{mu}{the mean of a negative binomial, in place of \code{prob}. The variance is
    \code{mu + mu^2 / size}.}
  \item{lambda}{the mean of a Poisson distribution.}
  \item{m}{the number of marked items.}
  \item{k}{the number of items drawn without replacement.}
  \item{log, log.p}{whether probabilities are given by their logarithms.}
  \item{lower.tail}{whether the tail is \eqn{P(X \le q)}, or else \eqn{P(X > q)}.}
  \item{words}{\code{NULL} to use R's generator, or the result of \code{\link{keyed}}, which has to
    name a word for each draw. To share words on purpose, repeat an index with \code{rep}.}
  \item{extra_zeros, zeros}{\code{NULL}; or one of them changes the probability of 0: see \link{zeros}.}
}
\value{
  The \code{d}, \code{p} and \code{q} functions return doubles, with the attributes of the first of
  their longest arguments. A quantile is the least count whose tail reaches the probability. Draws are
  integers if all fit, and doubles otherwise or if \code{mu} is given. An element whose parameters
  give no distribution is \code{NaN} or \code{NA}, with a warning, and does not affect the others.
}
\examples{
# Move counts from one distribution to another through their upper tails.
counts <- matrix(c(3, 50, 9000, 12), 2)
log_tails <- pnbinom(counts, size = c(2, 8), mu = 40, lower.tail = FALSE, log.p = TRUE)
qnbinom(log_tails, size = c(2, 8), mu = 80, lower.tail = FALSE, log.p = TRUE)

# With one seed, a lower risk never gives more cases.
set.seed(1)
before <- rbinom(1000, 5000, 0.020)
set.seed(1)
all(rbinom(1000, 5000, 0.019) <= before)
}
\keyword{distribution}
