\name{dbbinom}
\alias{dbbinom}
\alias{pbbinom}
\alias{qbbinom}
\alias{rbbinom}
\title{The Beta-Binomial Distribution}
\description{
  Successes in \code{size} trials that share a probability, which has a beta distribution. The names and
  arguments are those of the package \pkg{extraDistr}, which has no \code{qbbinom}. A tail takes about
  the same time for any \code{size}, and both tails keep their digits.
}
\usage{
dbbinom(x, size, alpha = 1, beta = 1, log = FALSE,
        extra_zeros = NULL, zeros = NULL)
pbbinom(q, size, alpha = 1, beta = 1, lower.tail = TRUE, log.p = FALSE,
        extra_zeros = NULL, zeros = NULL)
qbbinom(p, size, alpha = 1, beta = 1, lower.tail = TRUE, log.p = FALSE,
        extra_zeros = NULL, zeros = NULL)
rbbinom(n, size, alpha = 1, beta = 1, words = NULL,
        extra_zeros = NULL, zeros = NULL)
}
\arguments{
  \item{x, q, p, n, log, log.p, lower.tail, words, extra_zeros, zeros}{as in \link{laws}.}
  \item{size}{the number of trials, which is under \eqn{2^{64}}{2^64}.}
  \item{alpha, beta}{the shapes. One may be 0 or \code{Inf}, which gives only 0 or only \code{size}.}
}
\details{
  From about 100 trials on, \code{rbinom(n, size, rbeta(n, alpha, beta))} is quicker than \code{rbbinom},
  but does not keep two scenarios in step.
}
\value{As in \link{laws}.}
\examples{
# The p-value of 60 or more variant reads out of 100, at a noisy site.
pbbinom(59, 100, 0.24, 166, lower.tail = FALSE)
}
\keyword{distribution}
