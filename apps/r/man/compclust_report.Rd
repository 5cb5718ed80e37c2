\name{compclust_report}
\alias{compclust_report}
\title{Write a Run's Report}
\description{Writes one HTML page that works offline, with the answers, a map and figures.}
\usage{
compclust_report(run, output, ...)
}
\arguments{
  \item{run}{A \link{compclust_run}.}
  \item{output}{The file to write.}
  \item{...}{Options of \command{compclust report}. \code{kcross} takes the result of \code{\link{compclust_kcross}}.}
}
\value{The file's name, invisibly.}
\examples{
run <- compclust_fit(compclust_simulate(lambda = 60), chains = 2, quiet = TRUE)
page <- compclust_report(run, tempfile(fileext = ".html"), title = "Simulated spots")
if (interactive()) browseURL(page)
}
