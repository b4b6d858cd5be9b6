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
  The binomial, negative binomial, Poisson, geometric and hypergeometric laws, with the parameters
  that they have in \pkg{stats}. \link{invariate-package} lists the few differences.
}
\usage{
dbinom(x, size, prob, log = FALSE)
pbinom(q, size, prob, lower.tail = TRUE, log.p = FALSE)
qbinom(p, size, prob, lower.tail = TRUE, log.p = FALSE)
rbinom(n, size, prob, words = NULL)
dnbinom(x, size, prob, mu, log = FALSE)
pnbinom(q, size, prob, mu, lower.tail = TRUE, log.p = FALSE)
qnbinom(p, size, prob, mu, lower.tail = TRUE, log.p = FALSE)
rnbinom(n, size, prob, mu, words = NULL)
dpois(x, lambda, log = FALSE)
ppois(q, lambda, lower.tail = TRUE, log.p = FALSE)
qpois(p, lambda, lower.tail = TRUE, log.p = FALSE)
rpois(n, lambda, words = NULL)
dgeom(x, prob, log = FALSE)
pgeom(q, prob, lower.tail = TRUE, log.p = FALSE)
qgeom(p, prob, lower.tail = TRUE, log.p = FALSE)
rgeom(n, prob, words = NULL)
dhyper(x, m, n, k, log = FALSE)
phyper(q, m, n, k, lower.tail = TRUE, log.p = FALSE)
qhyper(p, m, n, k, lower.tail = TRUE, log.p = FALSE)
rhyper(nn, m, n, k, words = NULL)
}
\arguments{
  \item{x, q}{counts.}
  \item{p}{levels.}
  \item{n}{the number of draws, or a vector that has that length. For the hypergeometric law, the
    number of unmarked items.}
  \item{nn}{the number of hypergeometric draws, or a vector that has that length.}
  \item{size}{the number of trials of a binomial law. For a negative binomial, the number of successes
    to wait for, which need not be whole, and may be \code{Inf} beside \code{mu}.}
  \item{prob}{the probability that a trial succeeds.}
  \item{mu}{the mean of a negative binomial, in place of \code{prob}. The variance is
    \code{mu + mu^2 / size}.}
  \item{lambda}{the mean of a Poisson law.}
  \item{m}{the number of marked items.}
  \item{k}{the number of items drawn without replacement.}
  \item{log, log.p}{whether probabilities are given by their logarithms.}
  \item{lower.tail}{whether the tail is \eqn{P(X \le q)}, or else \eqn{P(X > q)}.}
  \item{words}{\code{NULL} to use R's generator, or the result of \code{\link{keyed}}, which is
    recycled to the number of draws.}
}
\value{
  The \code{d}, \code{p} and \code{q} functions return doubles, with the attributes of the first of
  their longest arguments. A quantile is the least count whose tail reaches the level. Draws are
  integers if all fit, and doubles otherwise or if \code{mu} is given. An element whose parameters
  give no law is \code{NaN} or \code{NA}, with a warning, and does not affect the others.
}
\examples{
# Move counts from one law to another through their upper tails.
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
