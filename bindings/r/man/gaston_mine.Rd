\name{gaston_mine}
\alias{gaston_mine}
\title{Mine Frequent Subgraphs}
\description{
Finds every connected subgraph that occurs in enough graphs. The result is exact, and the same for every number of
threads.
}
\usage{
gaston_mine(x, support = "10\%", ..., selection = "all", kind = "graphs",
  min_vertices = 2, max_vertices = Inf, whole_rings = FALSE,
  containing = NULL, classes = NULL, focus = NULL, against = NULL,
  max_complement = Inf, min_difference = NULL, sort = "default", top = Inf,
  graph_ids = FALSE, max_patterns = Inf, timeout = Inf, algorithm = "gaston",
  dedup = "spanning_tree", counting = "auto", threads = NULL,
  memory_limit = NULL, progress = interactive())
}
\arguments{
\item{x}{A database, or anything that \code{\link{gaston_database}} loads.}
\item{support}{The least number of graphs that hold a pattern. A share, such as \code{"5\%"} or \code{0.05}, is rounded
  up. \code{1} is one graph. With two classes it counts in the focus.}
\item{...}{Arguments for \code{\link{gaston_database}}.}
\item{selection}{\code{"all"}; \code{"closed"} for the patterns without a supergraph of the same support (with two
  classes, the same two supports); or \code{"maximal"} for those without a frequent supergraph.}
\item{kind}{The most general kind of pattern: \code{"paths"}, \code{"trees"} or \code{"graphs"}.}
\item{min_vertices, max_vertices}{The sizes of the patterns.}
\item{whole_rings}{Let ring bonds match only ring bonds, and report no part of a ring.}
\item{containing}{The SMILES of a fragment that every pattern must contain.}
\item{classes}{A factor, logical or other vector with a value for each record, or the name of a column or SD field. A
  graph with \code{NA} is left out, with a warning.}
\item{focus}{The classes that make the focus; the others make the complement. For a logical vector the default is
  \code{TRUE}.}
\item{against}{Instead of \code{classes}: a second input as the complement. Its records are numbered on from those of
  \code{x}.}
\item{max_complement}{The most graphs of the complement that hold a pattern. A share is rounded down.}
\item{min_difference}{The least share of the focus minus share of the complement, such as \code{"10\%"} or \code{0.1}.}
\item{sort, top}{Put the best patterns first, by \code{"support"}, \code{"size"}, \code{"difference"} or
  \code{"p_value"}, and keep only so many. With \code{top} the default is the p-value, or for one class the support.}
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
\item{complement_support, focus_share, complement_share}{With two classes: the support in the complement, and both
  supports as shares.}
\item{p_value}{With two classes: Fisher's exact test, one-sided, not corrected for the number of patterns.}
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

gaston_mine(drugs, support = 3, classes = "use", focus = "anaesthetic",
  selection = "closed", top = 3)
}
