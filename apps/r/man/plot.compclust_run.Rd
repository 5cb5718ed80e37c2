\name{plot.compclust_run}
\alias{plot.compclust_run}
\alias{as.psp.compclust_run}
\title{Map the Links of a Run}
\description{
  Draws the points by type, and the links shaded by their probability. The legend names the first 24 types.
  A line below the map says if the chains have not converged or the model fails a check.
  \code{spatstat.geom::as.psp(run, min_probability = 0, group = NULL)} gives the links as line segments, marked with
  the columns of \code{run$links}.
}
\usage{
\method{plot}{compclust_run}(x, ..., min_probability = 0.05, group = NULL)
}
\arguments{
  \item{x}{A \link{compclust_run}.}
  \item{...}{Arguments of \code{\link{plot.default}}, such as \code{main} or \code{xlim}.}
  \item{min_probability}{Less likely links are left out.}
  \item{group}{Which group to show, if the points have groups. By default it is that of the first point.}
}
\value{The run, invisibly.}
\examples{
run <- compclust_fit(compclust_simulate(lambda = 60, sigma = 3), chains = 2, quiet = TRUE)
plot(run)
if (requireNamespace("spatstat.geom", quietly = TRUE)) spatstat.geom::as.psp(run, min_probability = 0.5)
}
