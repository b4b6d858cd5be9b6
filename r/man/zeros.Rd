\name{zeros}
\alias{zeros}
\alias{extra_zeros}
\alias{zero-inflated}
\alias{zero-truncated}
\alias{hurdle}
\alias{dzipois}
\alias{pzipois}
\alias{qzipois}
\alias{rzipois}
\alias{dzinbinom}
\alias{pzinbinom}
\alias{qzinbinom}
\alias{rzinbinom}
\alias{dzibinom}
\alias{pzibinom}
\alias{qzibinom}
\alias{rzibinom}
\alias{dztpois}
\alias{pztpois}
\alias{qztpois}
\alias{rztpois}
\alias{dztnbinom}
\alias{pztnbinom}
\alias{qztnbinom}
\alias{rztnbinom}
\alias{dztbinom}
\alias{pztbinom}
\alias{qztbinom}
\alias{rztbinom}
\alias{dhpois}
\alias{phpois}
\alias{qhpois}
\alias{rhpois}
\alias{dhnbinom}
\alias{phnbinom}
\alias{qhnbinom}
\alias{rhnbinom}
\alias{dhbinom}
\alias{phbinom}
\alias{qhbinom}
\alias{rhbinom}
\title{Zero-Inflated, Hurdle and Zero-Truncated Distributions}
\description{
  The functions of \link{laws} and \code{\link{dbbinom}} have two last arguments that change
  the probability of 0. So what other packages call \code{qzinbinom} is \code{qnbinom} with
  \code{extra_zeros}, and \code{rztpois} is \code{rpois} with \code{zeros = 0}.
}
\details{
  \describe{
    \item{\code{extra_zeros}}{is the probability of a 0 in place of the usual draw, which may be 0 too.}
    \item{\code{zeros}}{is \eqn{P(X = 0)} itself. The positive counts keep their proportions. With
      \code{zeros = 0} the distribution is zero-truncated.}
  }
  Give at most one of them. It is recycled like any parameter. \code{mu} and \code{lambda} are the mean
  before the change. A value outside [0, 1] gives \code{NaN}, and so does \code{zeros} under 1 beside
  no trials. Beside a mean of 0, every positive count is 1. A draw still takes one word, and quantiles are exact.
}
\examples{
dnbinom(0:3, size = 2, mu = 10, extra_zeros = 0.3)
rpois(10, 0.2, zeros = 0)
}
\keyword{distribution}
