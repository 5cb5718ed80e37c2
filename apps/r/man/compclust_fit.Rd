\name{compclust_fit}
\alias{compclust_fit}
\alias{compclust}
\title{Infer Which Points Belong Together}
\description{
  Samples the posterior of the clusters by running \command{compclust fit}. A cluster holds at most one point of each
  type. A seed gives the same draws as on the command line, on any number of ranks.
}
\usage{
compclust_fit(data, ..., ranks = 1)
}
\arguments{
  \item{data}{A data frame; an \pkg{sf} object of points; a marked \code{ppp} or \code{pp3}, which brings its window and
    unit; a named list with a matrix of x, y and perhaps z for each type; or the names of files.}
  \item{...}{Any option that \command{compclust fit --help} lists, with underscores for dashes. See \sQuote{Options}.}
  \item{ranks}{The number of MPI processes.}
}
\section{Options}{
  A switch is \code{TRUE} or \code{FALSE}, a list of values is a vector, and \code{NULL} leaves the default:
  \code{drop_missing = TRUE}, \code{lambda_prior = c(100, 1)}. These also take objects:
  \describe{
    \item{\code{window}}{An \code{owin} of any kind, a logical \code{im}, or \pkg{sf} polygons.}
    \item{\code{density}}{A numeric \code{im}. Pixels that are not square are resampled, with a message.}
    \item{\code{crs}}{An EPSG code, or the result of \code{sf::st_crs()}.}
    \item{\code{type_map}, \code{start}}{A data frame.}
    \item{\code{where}}{A vector of conditions, in which a name is a column: \code{c("quality>20", image = "a")}.}
  }
  Without \code{output}, the run is kept in a temporary file that ends with the R session.
}
\section{Progress and interrupts}{
  Progress and notes are messages. The program's warnings and errors have the classes \code{compclust_warning} and
  \code{compclust_error}. An interrupt makes the ranks save a checkpoint and stop; a second one stops them at once.
  Repeat the call with \code{resume = TRUE} and the same \code{output} to continue.
}
\section{Finding the program}{
  The program is \code{getOption("compclust.program")}, else the environment variable \env{COMPCLUST}, else
  \command{compclust} on the \env{PATH}. Several ranks are started by \code{getOption("compclust.launcher", "mpirun")},
  which may hold further words, as in \code{c("srun", "--mpi=pmix")}.
}
\value{
  A \link{compclust_run}. With \code{dry_run = TRUE}, what the program understood is printed and the value is \code{NULL}.
}
\examples{
spots <- compclust_simulate(lambda = 60, p = c(0.4, 0.6))
run <- compclust_fit(spots, chains = 2, quiet = TRUE)
run
head(spots[run$links$a, ])
}
