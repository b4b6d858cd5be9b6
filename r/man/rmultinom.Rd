\name{rmultinom}
\alias{rmultinom}
\title{Multinomial Draws}
\description{Splits \code{size} items among categories, as a chain of binomial draws.}
\usage{
rmultinom(n, size, prob, words = NULL)
}
\arguments{
  \item{n}{the number of draws.}
  \item{size}{the number of items in each.}
  \item{prob}{the weight of each category. They need not add up to 1.}
  \item{words}{\code{NULL} to use R's generator, or the result of \code{\link{keyed}}. It must name
    \code{n * (length(prob) - 1)} words, column by column.}
}
\value{An integer matrix with a row for each category and a column for each draw.}
\examples{
rmultinom(3, 100, c(stay = 8, left = 1, right = 1))
}
\keyword{distribution}
