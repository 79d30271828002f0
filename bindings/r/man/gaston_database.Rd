\name{gaston_database}
\alias{gaston_database}
\alias{gaston_skipped}
\alias{as.data.frame.gaston_database}
\alias{print.gaston_database}
\title{Load Molecules or Graphs}
\description{
Loads a database once, for many calls. The other functions also take any of these inputs directly, and pass their
\code{...} on to this one.
}
\usage{
gaston_database(x, format = "auto", smiles_column = NULL, name_column = NULL,
  skip_invalid = FALSE, keep_hydrogens = FALSE, keep_charges = FALSE,
  bonds_as_written = FALSE, ignore_edge_labels = FALSE, threads = NULL,
  memory_limit = NULL)

gaston_skipped(x)

\method{as.data.frame}{gaston_database}(x, ...)
}
\arguments{
\item{x}{The input; see below. For the other two functions a database, and for \code{gaston_skipped} also a result of
  mining.}
\item{format}{The format of a file: \code{"auto"}, \code{"gaston"}, \code{"smiles"}, \code{"csv"}, \code{"tsv"},
  \code{"sdf"}, \code{"counted"} or \code{"counted_graphs"}.}
\item{smiles_column, name_column}{The name of the column that holds the SMILES, or the names, in any letter case.}
\item{skip_invalid}{Leave bad records out, with a warning, instead of stopping at the first.}
\item{keep_hydrogens}{Make every hydrogen a vertex.}
\item{keep_charges}{Show charges in the labels, as 1007 for N+ and -1008 for O-.}
\item{bonds_as_written}{Do not look for aromatic rings.}
\item{ignore_edge_labels}{Give every edge the label 0.}
\item{threads}{The number of threads. The default is every core available.}
\item{memory_limit}{The most bytes that the library may hold. The default follows the memory available.}
\item{...}{Ignored.}
}
\details{
\describe{
\item{A file name}{SMILES, CSV, SDF, or the \code{t}, \code{v} and \code{e} lines of Gaston and gSpan, perhaps
  gzipped.}
\item{A vector of SMILES}{Its names are kept. One string is a file name if that file exists, unless it is wrapped in
  \code{I()}.}
\item{A data frame}{It needs one column whose name holds \code{smiles}, or \code{smiles_column}.}
\item{A list of undirected igraph graphs, or one}{The vertex and edge attribute \code{label} holds numbers, or strings
  without blanks. Without it every label is 0. The strings \code{"7"} and \code{"07"} are both the number 7.}
\item{Codes, or a result of mining}{Each stands for its graph.}
}
In a molecule, a vertex label is the atomic number and an edge label is 1, 2, 3, or 4 for aromatic.

Every function numbers graphs by their place in the input, from 1. A skipped record keeps its place.
}
\value{
A database. It lives outside R's memory, so one that is restored by \code{readRDS} gives an error when it is used.

\code{gaston_skipped} gives a data frame with the \code{record}, \code{line} and \code{reason} of each bad record.
\code{as.data.frame} gives the names and the other columns or SD fields, with a row for each record.
}
\examples{
drugs <- gaston_database(system.file("extdata", "drugs.csv", package = "gastonr"))
drugs
head(as.data.frame(drugs))

some <- suppressWarnings(gaston_database(c("CCO", "C1CC", "CCN"), skip_invalid = TRUE))
gaston_skipped(some)
}
