\name{gastonr-package}
\alias{gastonr-package}
\alias{gastonr}
\alias{gaston_version}
\title{Exact Frequent Subgraph Mining}
\description{
Start with \code{\link{gaston_mine}}. \code{\link{gaston_features}} takes its patterns to new data, and
\code{\link{gaston_code}} gives canonical codes. \code{\link{gaston_database}} lists the inputs that all of them take.

\code{gaston_version} gives the version of the library in the package, as a string.
}
\usage{
gaston_version()
}
\section{Conditions}{
An error has the class \code{gaston_error} and one of \code{gaston_invalid_argument}, \code{gaston_io_error},
\code{gaston_invalid_input}, \code{gaston_out_of_memory}, \code{gaston_unsupported} and \code{gaston_panic}. Its field
\code{line} is the line of a file, or the element of a vector, that is at fault, or \code{NA}.

A warning has the class \code{gaston_warning} and one of \code{gaston_skipped}, \code{gaston_incomplete},
\code{gaston_no_class} and \code{gaston_no_code}.
}
\section{Interrupts and parallel work}{
Ctrl-C ends mining, matching and encoding, and frees what they held. Loading runs to its end first. No thread outlives
a call, so \code{parallel::mclapply} is safe afterwards; pass \code{threads = 1} inside it.
}
\examples{
gaston_version()
tryCatch(gaston_mine(c("CCO", "C1CC")), gaston_invalid_input = function(error) error$line)
}
