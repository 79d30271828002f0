//! Frequent mining on the six workloads.

use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::Stdio;

use crate::measure::{Cost, Job, cell, compare, header, peer, row, speedup, times};
use crate::reference::Reference;

const ALGORITHMS: [[&str; 2]; 2] = [["--algorithm", "gspan"], ["--algorithm", "gred"]];
pub const WORKLOADS: [(&str, u64); 6] =
    [("pte", 7), ("dtp", 25), ("hiv-cacm", 43), ("hiv", 2056), ("trees", 300), ("moses-250k", 25000)];

pub struct Workload<'a> {
    reference: &'a Reference,
    pub name: String,
    pub input: PathBuf,
    pub support: u64,
}

impl<'a> Workload<'a> {
    pub fn new(reference: &'a Reference, (name, support): (&str, u64)) -> Self {
        Self {
            reference,
            name: format!("{name} {support}"),
            input: reference.file(&format!("data/{name}.txt")),
            support,
        }
    }

    pub fn ours(&self, threads: usize, flags: &[&str]) -> Job {
        Job::gaston(threads, "mine")
            .args([&self.input])
            .args(["--support", &self.support.to_string()])
            .args(flags)
    }

    /// Our job, after one run of it has given the right patterns.
    pub fn checked(&self, threads: usize, flags: &[&str]) -> Option<Job> {
        let mut child =
            self.ours(threads, flags).command().arg("--quiet").stdout(Stdio::piped()).spawn().unwrap();
        assert_eq!(
            self.reference.digest(child.stdout.take().unwrap()),
            self.expected().digest,
            "{} {flags:?}",
            self.name
        );
        assert!(child.wait().unwrap().success());
        Some(self.ours(threads, flags).args(["-o", "/dev/null"]))
    }

    pub fn expected(&self) -> crate::reference::Row {
        let is_ours = |row: &crate::reference::Row| {
            self.input.ends_with(Path::new(&row.input).file_name().unwrap()) && row.flags.is_empty()
        };
        self.reference
            .rows("frequent.tsv")
            .into_iter()
            .find(|row| is_ours(row) && row.support == self.support.to_string())
            .unwrap()
    }

    /// A peer's cost, marked if it did not find the right number of patterns.
    fn peer_cell(&self, cost: &Option<Cost>, patterns: Option<u64>) -> String {
        let wrong = patterns.filter(|&patterns| patterns != self.expected().patterns());
        cell(cost) + &wrong.map_or(String::new(), |patterns| format!(" (wrong: {patterns} patterns)"))
    }

    /// gBolt on two threads, and the patterns that one run of it found. It takes a share for its support, and
    /// writes one file for each thread.
    fn gbolt(&self, program: &Path, folder: &Path) -> (Job, u64) {
        let share = (self.support as f64 + 0.5) / count_graphs(&self.input) as f64;
        let job = Job::new(2, program)
            .args(["-d", "-s", &share.to_string(), "-i"])
            .args([&self.input])
            .args(["-o"])
            .args([folder.join("out")]);
        let files = ["out.t0", "out.t1"].map(|name| folder.join(name));
        job.run();
        let patterns = files.iter().map(|file| count_graphs(file)).sum();
        for file in files {
            fs::remove_file(&file).unwrap();
            std::os::unix::fs::symlink("/dev/null", file).unwrap();
        }
        (job, patterns)
    }
}

fn count_graphs(path: &Path) -> u64 {
    BufReader::new(File::open(path).unwrap())
        .lines()
        .filter(|line| line.as_ref().unwrap().starts_with('t'))
        .count() as u64
}

/// Against Gaston 1.1 on one thread, and against ourselves on two and without lists.
pub fn speed(reference: &Reference) {
    let gaston = peer("GASTON");
    header(&[
        "Workload",
        "Gaston 1.1",
        "1 thread",
        "vs Gaston",
        "2 threads",
        "vs 1 thread",
        "Recomputed, 1 thread",
        "vs Gaston",
    ]);
    let mut ratios = Vec::new();
    for workload in WORKLOADS.map(|workload| Workload::new(reference, workload)) {
        let theirs = gaston.as_ref().map(|path| {
            Job::new(1, path).args([workload.support.to_string()]).args([&workload.input]).args(["/dev/null"])
        });
        let [theirs, one, two, recomputed] = compare([
            theirs,
            workload.checked(1, &[]),
            workload.checked(2, &[]),
            workload.checked(1, &["--counting", "recompute"]),
        ]);
        let total = |cost: &Cost| {
            cost.stdout
                .rsplit_once("total: ")
                .and_then(|(_, rest)| rest.lines().next()?.parse().ok())
                .unwrap_or(0)
        };
        ratios.extend(speedup(&theirs, &one));
        row(&[
            workload.name.clone(),
            workload.peer_cell(&theirs, theirs.as_ref().map(total)),
            cell(&one),
            times(speedup(&theirs, &one)),
            cell(&two),
            times(speedup(&one, &two)),
            cell(&recomputed),
            times(speedup(&theirs, &recomputed)),
        ]);
    }
    let mean = (!ratios.is_empty()).then(|| ratios.iter().product::<f64>().powf(1.0 / ratios.len() as f64));
    println!("\nOne thread against Gaston 1.1, geometric mean: {}", times(mean));
}

/// Our methods against each other and against gBolt, all on two threads.
pub fn methods(reference: &Reference) {
    let gbolt = peer("GBOLT");
    header(&["Workload", "gBolt", "Gaston", "with Nauty", "gSpan", "gRed", "gRed vs gBolt"]);
    for workload in WORKLOADS.map(|workload| Workload::new(reference, workload)) {
        let folder = tempfile::tempdir().unwrap();
        let (theirs, patterns) = gbolt.as_ref().map(|path| workload.gbolt(path, folder.path())).unzip();
        let nauty = cfg!(feature = "nauty").then(|| workload.checked(2, &["--dedup", "nauty"])).flatten();
        let [gspan, gred] = ALGORITHMS.map(|flags| workload.checked(2, &flags));
        let [theirs, spanning, nauty, gspan, gred] =
            compare([theirs, workload.checked(2, &[]), nauty, gspan, gred]);
        row(&[
            workload.name.clone(),
            workload.peer_cell(&theirs, patterns),
            cell(&spanning),
            cell(&nauty),
            cell(&gspan),
            cell(&gred),
            times(speedup(&theirs, &gred)),
        ]);
    }
}

/// What gRed's propositions spare.
pub fn gred(reference: &Reference) {
    let workloads = WORKLOADS.map(|workload| Workload::new(reference, workload));
    header(&["Workload", "Tests, gSpan", "gRed", "Fewer", "Duplicates, gSpan", "gRed", "Fewer"]);
    for workload in &workloads {
        let [gspan, gred] = ALGORITHMS.map(|flags| {
            let said = workload.ours(2, &flags).args(["-o", "/dev/null"]).command().output().unwrap().stderr;
            let said = String::from_utf8(said).unwrap();
            let line = said.lines().find(|line| line.contains("minimality tests")).unwrap();
            line.split(' ').filter_map(|word| word.parse().ok()).collect::<Vec<f64>>()
        });
        let cells = gspan.iter().zip(&gred).flat_map(|(all, left)| {
            [all.to_string(), left.to_string(), format!("{:.0}%", 100.0 * (1.0 - left / all))]
        });
        row(&[workload.name.clone()].into_iter().chain(cells).collect::<Vec<_>>());
    }
}

/// A tenth of the largest database against all of it, and a run under a memory limit.
pub fn scale(reference: &Reference) {
    let (whole, limited) =
        (Workload::new(reference, ("moses-250k", 25000)), Workload::new(reference, ("moses-250k", 12500)));
    let tenth = tempfile::NamedTempFile::new().unwrap();
    let text = fs::read_to_string(&whole.input).unwrap();
    fs::write(&tenth, &text[..=text.match_indices("\nt").nth(24_999).unwrap().0]).unwrap();
    let small = Workload { reference, name: String::new(), input: tenth.path().into(), support: 2500 };
    let small = Some(small.ours(1, &["-o", "/dev/null"]));
    let [small, large, unlimited, limited] = compare([
        small,
        whole.checked(1, &[]),
        limited.checked(2, &[]),
        limited.checked(2, &["--memory-limit", "256M"]),
    ]);
    let memory = small.as_ref().zip(large.as_ref()).map(|(small, large)| large.megabytes / small.megabytes);
    header(&["Run", "Cost"]);
    row(&["25,000 molecules at 10%, 1 thread".into(), cell(&small)]);
    row(&["250,000 molecules at 10%, 1 thread".into(), cell(&large)]);
    row(&[
        "Growth".into(),
        format!("{} the time, {} the memory", times(speedup(&large, &small)), times(memory)),
    ]);
    row(&["250,000 molecules at 5%, 2 threads".into(), cell(&unlimited)]);
    row(&["The same with `--memory-limit 256M`".into(), cell(&limited)]);
}
