\name{gaston_igraph}
\alias{gaston_igraph}
\title{Patterns and Molecules as igraph Graphs}
\description{
Converts patterns, codes or any other input to graphs of the package \pkg{igraph}.
}
\usage{
gaston_igraph(x, ...)
}
\arguments{
\item{x}{Rows of a result of \code{\link{gaston_mine}}, a database, or anything that \code{\link{gaston_database}} loads.}
\item{...}{Arguments for \code{\link{gaston_database}}.}
}
\value{
A list of undirected graphs with the vertex and edge attribute \code{label}, and \code{NULL} for a skipped record. Labels
are integers if all of them are, and else strings. A pattern's vertices stand in the order of its code.
}
\examples{
if (requireNamespace("igraph", quietly = TRUE)) {
  rings <- lapply(3:5, igraph::make_ring)
  gaston_igraph(gaston_mine(rings, support = 3))
}
}
