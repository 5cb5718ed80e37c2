\name{compclust_run}
\alias{compclust_run}
\alias{compclust_open}
\alias{compclust_export}
\alias{print.compclust_run}
\alias{summary.compclust_run}
\alias{$.compclust_run}
\alias{[[.compclust_run}
\title{The Results of a Run}
\description{
  A run reads each table from its file when it is first asked for. \code{run$links} is short for
  \code{compclust_export(run, "links")}.
}
\usage{
compclust_open(files)
compclust_export(run, table, ...)
\method{summary}{compclust_run}(object, ...)
}
\arguments{
  \item{files}{A run file, or several of one posterior.}
  \item{run, object}{The result of \code{\link{compclust_fit}} or \code{compclust_open}.}
  \item{table}{The name of a table.}
  \item{...}{Options of \command{compclust export}, such as \code{min_probability}, or of \command{compclust summary}.}
}
\section{Tables}{
  A \emph{row} is a position in the data as they were given, so \code{data[run$links$a, ]} holds the first end of each
  link. Dropped rows appear nowhere, and a merged point has the row of its first record. For points that were read from
  files, it is the position in \code{run$points}.
  \describe{
    \item{\code{points}}{The points as the model saw them, with their \code{row} and \code{probability_alone}.}
    \item{\code{links}}{The \code{probability} that the rows \code{a} and \code{b} share a cluster, and their
      \code{distance}. \code{id_a} and \code{id_b} hold the values of \code{id_column}, or else any row names.}
    \item{\code{clusters}}{The likeliest first. \code{members} is a list of rows, and \code{ids} one of ids or row names.}
    \item{\code{matches}}{The best partition, a cluster to a line. Each type has a column that holds its member's row, or
      its id if \code{id_column} was given, or \code{NA}.}
    \item{\code{partition}}{The same, with a line for each \code{row}.}
    \item{\code{sets}, \code{groups}}{The number of clusters with each set of types, in all and by group.}
    \item{\code{association}}{Which pairs of types share clusters more often than by chance.}
    \item{\code{draws}}{The parameters, by chain and draw. \code{posterior::as_draws(run)} converts them.}
  }
  \code{run$checks} says whether the model \code{passed} each check against the data, with \code{NA} where one does not
  apply. \code{run$files} names the run's files.
}
\value{
  \code{compclust_open} gives a run. Its numbers are rows of the original data, but it has not their row names or
  classes, nor their window. If their text held line breaks, it warns and numbers the points as \code{run$points} does.

  \code{compclust_export} gives a data frame. With \code{output}, it writes the program's own CSV or GeoJSON instead.

  \code{summary} gives a list of all the figures in \command{compclust summary --json}, which prints as the answers in words.
}
\examples{
spots <- compclust_simulate(lambda = 60, p = c(0.4, 0.6))
file <- tempfile(fileext = ".h5")
run <- compclust_fit(spots, output = file, chains = 2, quiet = TRUE)
head(run$matches)
summary(run)$parameters["sigma", ]
head(compclust_export(compclust_open(file), "links", min_probability = 0.9))
}
