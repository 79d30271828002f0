//! Mining from R against the program.

use crate::measure::{Cost, Job, cell, compare, header, peer, row, speedup, times};
use crate::mining::Workload;
use crate::reference::Reference;

/// Prints the number of patterns, and the seconds of the call from file name to data frame.
const SCRIPT: &str = "given <- commandArgs(TRUE); library(gastonr, lib.loc = given[1]); n <- as.numeric(given[3:4]); \
    time <- system.time(found <- gaston_mine(given[2], n[1], threads = n[2])); cat(nrow(found), time[[3]])";

/// `GASTONR` names the R library that holds the package.
pub fn r(reference: &Reference) {
    let Some(library) = peer("GASTONR") else { return };
    header(&["Workload", "Threads", "Program", "`gaston_mine`", "Time vs program", "With the start of R"]);
    let workload = Workload::new(reference, ("hiv", 2056));
    for threads in [1, 2] {
        let job = Job::new(threads, "Rscript").args(["-e", SCRIPT]).args([&library, &workload.input]);
        let job = job.args([workload.support.to_string(), threads.to_string()]);
        let [program, whole] = compare([workload.checked(threads, &[]), Some(job)]);
        let call = whole.clone().map(|whole| {
            let (patterns, seconds) = whole.stdout.split_once(' ').unwrap();
            assert_eq!(patterns.parse(), Ok(workload.expected().patterns()));
            Cost { seconds: seconds.parse().unwrap(), ..whole }
        });
        let ratio = times(speedup(&call, &program));
        row(&[workload.name.clone(), threads.to_string(), cell(&program), cell(&call), ratio, cell(&whole)]);
    }
}
