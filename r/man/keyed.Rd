\name{keyed}
\alias{keyed}
\title{Random Words That Depend Only on Their Names}
\description{
  Names words of the counter-based generator Philox4x32-10, for the \code{words} of a draw. The draws
  are then those of the library in Rust, Python and C. They do not depend on the order of the calls or
  on the process that makes them, and R's generator is not touched.
}
\usage{
keyed(seed, key, index)
}
\arguments{
  \item{seed}{names the experiment.}
  \item{key}{names a stream of it: a day, a replicate or a kind of event.}
  \item{index}{names a word of that stream, from 0: an agent, a gene or a cell.}
}
\details{
  All three are whole numbers from 0 to \eqn{2^{53}}{2^53}, and are recycled. Draws that share all
  three share their luck, so give an index for each draw that should be independent.

  A draw needs all 64 random bits of a word, and fewer would give counts that are too small. No R
  number holds so many, which is why words are named and not given. For uniform numbers of your own,
  use the quantile functions.
}
\value{A list of class \code{"invariate_keyed"}.}
\examples{
agents <- 0:9
contacts <- rpois(10, 12, words = keyed(42, 7, agents))
contacts[4] == rpois(1, 12, words = keyed(42, 7, agents[4]))
}
\keyword{distribution}
