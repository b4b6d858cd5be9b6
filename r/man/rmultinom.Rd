\name{rmultinom}
\alias{rmultinom}
\alias{rmultinoms}
\title{Multinomial Draws}
\description{Splits \code{size} items among categories, as a chain of binomial draws.
  \code{rmultinoms} gives each draw its own size, and may give it its own weights.}
\usage{
rmultinom(n, size, prob, words = NULL)
rmultinoms(size, prob, words = NULL)
}
\arguments{
  \item{n}{the number of draws.}
  \item{size}{the number of items in each. For \code{rmultinoms} it is a vector of whole numbers up to
    \eqn{2^{53}}{2^53}, or one number for all columns of \code{prob}.}
  \item{prob}{the weight of each category. They need not add up to 1. For \code{rmultinoms} it may be a
    matrix with a column for each size; where the size is 0, all weights may be 0.}
  \item{words}{\code{NULL} to use R's generator, or the result of \code{\link{keyed}}. It must name
    one word fewer than there are categories for each draw, column by column,
    and none twice in a column.}
}
\value{A matrix with a row for each category and a column for each draw. It has integers if all sizes fit.}
\examples{
rmultinom(3, 100, c(stay = 8, left = 1, right = 1))
rmultinoms(c(10, 0, 5000), c(stay = 8, left = 1, right = 1))
}
\keyword{distribution}
