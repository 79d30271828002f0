\name{gaston_patterns}
\alias{gaston_patterns}
\alias{[.gaston_patterns}
\alias{print.gaston_patterns}
\alias{summary.gaston_patterns}
\alias{print.summary.gaston_patterns}
\alias{plot.gaston_patterns}
\title{Print, Summarise and Draw Patterns}
\description{
The result of \code{\link{gaston_mine}} is a data frame of plain values, so it can be sorted, filtered and saved.
\code{summary} counts its patterns by size and kind. \code{plot} draws fragments of molecules as skeletal formulas, with
aromatic bonds dashed, and other patterns as labelled graphs. It needs the package \pkg{igraph}.
}
\usage{
\method{print}{gaston_patterns}(x, n = 10, ...)

\method{summary}{gaston_patterns}(object, ...)

\method{plot}{gaston_patterns}(x, n = 12, ...)
}
\arguments{
\item{x, object}{A result of \code{\link{gaston_mine}}, or some of its rows.}
\item{n}{The most patterns to show.}
\item{...}{For \code{print}, passed on to the method for data frames.}
}
\value{
\code{summary} gives a list whose element \code{sizes} is the table. The others give \code{x}, invisibly.
}
\examples{
found <- gaston_mine(system.file("extdata", "drugs.csv", package = "gastonr"), support = 4)
summary(found)
largest <- found[order(-found$edge_count), ]
print(largest, n = 3)
if (requireNamespace("igraph", quietly = TRUE)) plot(largest, n = 6)
}
