\name{compclust_kcross}
\alias{compclust_kcross}
\title{Test for Attraction Between Types}
\description{
  Runs \command{compclust kcross}, which tests whether points of different types lie closer together than chance allows.
  It assumes no cluster model. This function needs the package \pkg{spatstat.explore}.
}
\usage{
compclust_kcross(data, ..., ranks = 1)
}
\arguments{
  \item{data, ranks}{As for \code{\link{compclust_fit}}.}
  \item{...}{Options of \command{compclust kcross}, such as \code{simulations} or \code{max_distance}.}
}
\value{
  An \code{fv}. \code{obs} is the averaged cross-type L function less its mean under the null, and \code{lo} and
  \code{hi} are its pointwise 95 percent envelope. The attribute \code{test} is a list with the overall \code{p_value},
  the data frame \code{pairs}, and the rest of the program's JSON.
}
\examples{
if (requireNamespace("spatstat.explore", quietly = TRUE)) {
  curves <- compclust_kcross(spatstat.data::ants, simulations = 39)
  plot(curves)
  attr(curves, "test")$p_value
}
}
