\name{gaston_match}
\alias{gaston_match}
\alias{gaston_features}
\title{Find Patterns in Old or New Data}
\description{
\code{gaston_features} gives the graph-by-pattern matrix for a model. \code{gaston_match} says where each pattern
occurs.
}
\usage{
gaston_features(patterns, x, counts = FALSE, ..., whole_rings = NULL,
  threads = NULL, memory_limit = NULL, progress = interactive())

gaston_match(patterns, x, detail = "graph_ids", ..., whole_rings = NULL,
  threads = NULL, memory_limit = NULL, progress = interactive())
}
\arguments{
\item{patterns}{Rows of a result of \code{\link{gaston_mine}}, any data frame with a column \code{code}, a file that the
  \code{gaston} program wrote, or connected graphs in any form that \code{\link{gaston_database}} loads.}
\item{x}{A database, or anything that \code{\link{gaston_database}} loads. Molecules are loaded as the mined ones were,
  with hydrogens for instance; a database that was loaded otherwise is refused.}
\item{counts}{Give the number of occurrences, not 1. An occurrence is a distinct subgraph, so a benzene ring occurs once
  in toluene.}
\item{detail}{How much to find out: \code{"support"}, \code{"graph_ids"}, \code{"counts"} or \code{"embeddings"}. Each
  includes those before it.}
\item{...}{Arguments for \code{\link{gaston_database}}.}
\item{whole_rings}{Let ring bonds match only ring bonds, and chain bonds only chain bonds. By default this is as the
  patterns were mined; give it for patterns that come from a file or as codes.}
\item{threads, memory_limit, progress}{As for \code{\link{gaston_mine}}.}
}
\value{
\code{gaston_features} gives a \code{dgCMatrix} with a row for each record of \code{x} and a column for each pattern.
The row of a skipped record is all 0.

\code{gaston_match} gives a data frame with a row for each pattern.
\item{support}{The number of graphs of \code{x} that hold it.}
\item{graph_ids, counts}{Lists of those graphs, and of the occurrences in each.}
\item{embeddings}{A list of matrices with a row for each occurrence. The first column is the graph. The others give
  the vertex on which each vertex of the pattern lies, in the order of \code{\link{gaston_igraph}}. A vertex is the
  place of an atom in its record, the index of an igraph vertex, or 1 plus the id on a file's \code{v} line.}
}
\examples{
found <- gaston_mine(c("CCO", "CC(=O)O", "OCCO"), support = 2)
gaston_features(found, c(glycerol = "OCC(O)CO", ethane = "CC"), counts = TRUE)

gaston_match("C=O", c("CC", "OC(=O)CC=O"), detail = "embeddings")$embeddings
}
