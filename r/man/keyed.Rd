\name{keyed}
\alias{keyed}
\alias{uniforms}
\alias{gammas}
\title{Random Words That Depend Only on Their Names}
\description{
  A word is a random 64-bit number. \code{keyed} names words of the counter-based generator Philox4x32-10, for the \code{words} of a draw. The draws
  are then those of the library in Rust, Python and C. They do not depend on the order of the calls or
  on the process that makes them, and R's generator is not touched.

  \code{uniforms} gives a number in (0, 1) for each word, and \code{gammas} a gamma variate by inversion. Use
  them for noise, delays or a resampling step, so that the rest of a model shares its luck between scenarios too.
}
\usage{
keyed(seed, key, index)
uniforms(words)
gammas(words, shape, scale = 1)
}
\arguments{
  \item{seed}{names the experiment.}
  \item{key}{names a stream of it: a day, a replicate or a kind of event.}
  \item{index}{names a word of that stream, from 0: an agent, a gene or a cell.}
  \item{words}{the result of \code{keyed}.}
  \item{shape, scale}{as in \code{qgamma}, recycled to the words. A shape is 0, or from 1e-100 to 1e100.}
}
\details{
  All three are whole numbers from 0 to \eqn{2^{53}}{2^53}, and are recycled. Draws that share all
  three share their luck, so give an index for each draw that should be independent.

  A draw needs all 64 random bits of a word, and fewer would give counts that are too small. No R
  number holds so many, which is why words are named and not given. For uniform numbers of your own,
  use the quantile functions.
}
\value{
  \code{keyed} returns a list of class \code{"invariate_keyed"}. \code{uniforms} returns
  \code{(floor(word / 2^12) + 1/2) / 2^52} for each word, and \code{gammas} the quantile at
  its level; or \code{NaN}, with a warning, for a bad parameter.
}
\examples{
agents <- 0:9
contacts <- rpois(10, 12, words = keyed(42, 7, agents))
contacts[4] == rpois(1, 12, words = keyed(42, 7, agents[4]))
gammas(keyed(42, 8, agents), shape = 10, scale = 0.1)
}
\keyword{distribution}
