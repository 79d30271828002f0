\name{gaston_code}
\alias{gaston_code}
\alias{gaston_is_minimal}
\alias{gaston_isomorphic}
\alias{gaston_canonical_order}
\title{Canonical Codes and Isomorphism}
\description{
Two graphs have the same code exactly if they are isomorphic, labels included. A code stays the same in every release,
so it can be stored as a key. \code{\link{gaston_igraph}} turns codes back into graphs.
}
\usage{
gaston_code(x, kind = "dfs", as = "text", components = FALSE, ...,
  threads = NULL, progress = interactive())

gaston_is_minimal(codes)

gaston_isomorphic(x, y, ...)

gaston_canonical_order(x, ...)
}
\arguments{
\item{x, y}{Databases, or anything that \code{\link{gaston_database}} loads.}
\item{kind}{\code{"dfs"} for any connected graph, \code{"spanning"} for one with few cycles, \code{"tree"} or
  \code{"path"}.}
\item{as}{\code{"text"}, \code{"numbers"}, or \code{"order"} for the vertices in the order of the code.}
\item{components}{Give a disconnected graph the sorted codes of its components, separated by spaces.}
\item{codes}{Texts of codes, which need not be canonical.}
\item{...}{Arguments for \code{\link{gaston_database}}.}
\item{threads, progress}{As for \code{\link{gaston_mine}}.}
}
\value{
\code{gaston_code} gives a string for each graph, or a list of numeric vectors. A graph that is disconnected, of the
wrong kind or too hard gets \code{NA} or \code{NULL}, with a warning.

\code{gaston_is_minimal} tells whether each code is the canonical one of its graph. \code{gaston_isomorphic} compares
graphs pair by pair, or all with one.

\code{gaston_canonical_order} gives a list with the vertices of each graph in Nauty's canonical order, which may change
between releases. Both orders count vertices as \code{\link{gaston_igraph}} does.
}
\examples{
gaston_code(c("CC=O", "O=CC", "CCO"))
gaston_code("CC=O", kind = "path", as = "numbers")
gaston_is_minimal(c("path:(6,1,8)", "path:(8,1,6)"))
gaston_isomorphic(c("C1=CC=CC=C1", "C1CCCCC1"), "c1ccccc1")
gaston_canonical_order("OCC")
}
