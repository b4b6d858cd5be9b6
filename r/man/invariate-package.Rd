\name{invariate-package}
\alias{invariate-package}
\alias{invariate}
\docType{package}
\title{Exact, Fast Distributions of Counts}
\description{
  The binomial, negative binomial, Poisson, geometric, hypergeometric and multinomial functions of
  \pkg{stats}, under the same names; and the beta-binomial, extra zeros and hurdles. See \link{laws},
  \link{zeros}, \code{\link{dbbinom}}, \code{\link{rmultinom}} and \code{\link{keyed}}.
}
\details{
  \code{library(invariate)} masks those of \pkg{stats}, and a package imports them with
  \code{importFrom}. Neither reaches calls that say \code{stats::}, or other packages' imports. A package
  that uses these names without importing them does get ours, and so other draws. An argument that is
  another package's object, such as a \code{DelayedArray}, goes to the function that is masked.
  So attach \pkg{invariate} after that package, or it takes the names back.

  Arguments, recycling, attributes, \code{NA}, \code{NaN} and result types are those of \pkg{stats} in
  the R that the package was built for. The largest relative error that has been measured in a
  probability is \eqn{2 \times 10^{-14}}{2e-14}, down to \eqn{10^{-300}}{1e-300}. A long call answers an
  interrupt, and needs little memory beyond its result.
}
\section{Differences from stats}{
  \itemize{
    \item The draws for a seed are not R's. A call seeds one stream of random 64-bit words from four of
      R's uniform numbers, even if it draws nothing. Element \eqn{i} is the quantile of word \eqn{i}. So
      \code{set.seed} repeats a call, and two scenarios stay in step whatever their parameters. But a
      loop of calls does not equal one call for a vector.
    \item Quantiles are those of this package's own tails, so \code{qbinom(pbinom(k, ...), ...)} is
      \code{k} wherever \code{pbinom} steps there. As in \pkg{stats}, a tail that misses the probability by
      up to \code{64 * .Machine$double.eps}, relatively, counts as reaching it; but an exact match comes first.
    \item A probability outside its range always gives \code{NaN}, where \code{stats::qnbinom} gives 0
      for a distribution with one value. \code{qhyper} takes \code{-Inf} as the logarithm of 0.
    \item A negative binomial with \code{size = 0} has the one value 0 for any \code{mu}, even 0 or
      \code{Inf}, where \pkg{stats} sometimes gives \code{NaN}.
    \item With an infinite \code{mu}, or an infinite \code{size} beside \code{prob}, there are masses,
      but no tails, quantiles or draws.
    \item Parameters whose draws might exceed \eqn{2^{64}}{2^64} draw \code{NA}, but have masses, tails
      and quantiles. A hypergeometric distribution of \eqn{2^{64}}{2^64} items or more, or of infinitely
      many, gives \code{NaN}.
    \item An \code{integer64} of the package \pkg{bit64} is read by its values, as a copy in doubles.
    \item A call warns once of counts that are not whole, and once of \code{NaN} or \code{NA}.
  }
}
\examples{
# 1 - 0.8 is a little under 0.2, which the tolerance makes up for.
qbinom(0.2, 1, 0.8)
qpois(ppois(0:6, 5, log.p = TRUE), 5, log.p = TRUE)
}
\references{
  Gil, A., Segura, J. and Temme, N. M. (2020). Asymptotic inversion of the binomial and negative
  binomial cumulative distribution functions. \emph{Electronic Transactions on Numerical Analysis},
  52, 270--280. \doi{10.1553/etna_vol52s270}
}
\keyword{package}
