\name{compclust_simulate}
\alias{compclust_simulate}
\title{Simulate Clustered Points}
\description{
  Draws a pattern from the model by running \command{compclust simulate}. The option \code{seed} decides it, and
  \code{set.seed()} has no effect.
}
\usage{
compclust_simulate(..., ranks = 1)
}
\arguments{
  \item{...}{Options of \command{compclust simulate}, as for \code{\link{compclust_fit}}. \code{sets} is a named vector.}
  \item{ranks}{The number of MPI processes.}
}
\value{
  A data frame of \code{x}, \code{y}, \code{type} and the true \code{cluster}, with any z, errors and groups.
  With \code{output}, the points are written to that file, and its name is returned invisibly.
}
\examples{
head(compclust_simulate(sets = c(red = 1, green = 1, "red+green" = 3), sigma = 0.5, seed = 7))
}
