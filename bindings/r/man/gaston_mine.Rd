\name{gaston_mine}
\alias{gaston_mine}
\title{Mine Frequent Subgraphs}
\description{
Finds every connected subgraph that occurs in enough graphs. The result is exact, and the same for every number of
threads.
}
\usage{
gaston_mine(x, support = "10\%", ..., kind = "graphs", min_vertices = 2,
  max_vertices = Inf, graph_ids = FALSE, max_patterns = Inf, timeout = Inf,
  algorithm = "gaston", dedup = "spanning_tree", counting = "auto",
  threads = NULL, memory_limit = NULL, progress = interactive())
}
\arguments{
\item{x}{A database, or anything that \code{\link{gaston_database}} loads.}
\item{support}{The least number of graphs that hold a pattern. A share, such as \code{"5\%"} or \code{0.05}, is rounded
  up. \code{1} is one graph.}
\item{...}{Arguments for \code{\link{gaston_database}}.}
\item{kind}{The most general kind of pattern: \code{"paths"}, \code{"trees"} or \code{"graphs"}.}
\item{min_vertices, max_vertices}{The sizes of the patterns.}
\item{graph_ids}{List the graphs that hold each pattern.}
\item{max_patterns, timeout}{Stop after so many patterns or seconds, with a warning and the patterns so far.}
\item{algorithm}{\code{"gaston"}, \code{"gspan"} or \code{"gred"}. All find the same patterns.}
\item{dedup}{How Gaston removes duplicate cyclic graphs: \code{"spanning_tree"}, \code{"nauty"}, or \code{"none"}, which
  reports them.}
\item{counting}{Whether embeddings are kept: \code{"lists"}, \code{"recompute"}, or \code{"auto"}, which keeps them while
  they fit.}
\item{threads}{The number of threads. The default is every core available.}
\item{memory_limit}{The most bytes that the library may hold; the data frame comes on top. The default follows the
  memory available.}
\item{progress}{Show a bar once the call has taken half a second. Or a function, which is called many times a second
  with the number of patterns so far and the fraction of the work that is done.}
}
\value{
A data frame of class \code{\link{gaston_patterns}}, with a row for each pattern.
\item{support}{The number of graphs that hold it.}
\item{kind}{A factor: \code{path}, \code{tree} or \code{cyclic}.}
\item{vertex_count, edge_count}{Its size.}
\item{smiles, smarts}{For molecules: a SMILES to read, and a SMARTS that matches exactly what was counted.}
\item{code}{Its minimum DFS code. It holds the whole graph, and is the key by which to join results.}
\item{graph_ids}{If asked for, a list of the places in the input of the graphs that hold it.}
}
\references{
Nijssen and Kok, \dQuote{The Gaston Tool for Frequent Subgraph Mining}.
}
\examples{
gaston_mine(c("CCO", "CC(=O)O", "OCCO"), support = 2, graph_ids = TRUE)

drugs <- read.csv(system.file("extdata", "drugs.csv", package = "gastonr"))
gaston_mine(drugs, support = "40\%", min_vertices = 8)
}
