\name{invariate-package}
\alias{invariate-package}
\alias{invariate}
\docType{package}
\title{Exact, Fast Laws of Counts}
\description{
  The binomial, negative binomial, Poisson, geometric, hypergeometric and multinomial functions of
  \pkg{stats}, under the same names. \code{library(invariate)} masks them; a package imports them
  with \code{importFrom}. See \link{laws}, \code{\link{rmultinom}} and \code{\link{keyed}}.
}
\details{
  Arguments, recycling, attributes, \code{NA}, \code{NaN} and result types are those of \pkg{stats}.
  Masses and tails have a relative error under \eqn{2 \times 10^{-14}}{2e-14}, down to
  \eqn{10^{-300}}{1e-300}. A long call answers an interrupt, and needs little memory beyond its result.
}
\section{Differences from stats}{
  \itemize{
    \item The draws for a seed are not R's. A call seeds one stream from four of R's uniform numbers,
      and element \eqn{i} is the quantile of word \eqn{i}. So \code{set.seed} repeats a call, and two
      scenarios stay in step whatever their parameters. But a loop of calls does not equal one call
      for a vector.
    \item Quantiles are exact for this package's own tails, with no fuzz on the level. So
      \code{qbinom(pbinom(k, ...), ...)} is \code{k} wherever \code{pbinom} steps there, as long as
      both come from this package. A level from elsewhere that is one double higher gives \code{k + 1}.
    \item A level outside its range always gives \code{NaN}, even for a law with one value.
    \item A negative binomial with \code{size = 0} and \code{mu = 0} has the one value 0, where
      \code{stats::dnbinom} gives \code{NaN} for other counts.
    \item A call warns once of counts that are not whole, and once of \code{NaN} or \code{NA}.
    \item A law whose draws might exceed \eqn{2^{64}}{2^64} draws \code{NA}, but has masses, tails and
      quantiles. A hypergeometric law of \eqn{2^{64}}{2^64} items or more gives \code{NaN}.
    \item With an infinite \code{mu}, or an infinite \code{size} beside \code{prob}, there are masses,
      but no tails, quantiles or draws.
  }
}
\references{
  Gil, A., Segura, J. and Temme, N. M. (2020). Asymptotic inversion of the binomial and negative
  binomial cumulative distribution functions. \emph{Electronic Transactions on Numerical Analysis},
  52, 270--280. \doi{10.1553/etna_vol52s270}
}
\keyword{package}
