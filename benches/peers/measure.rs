//! The time and peak memory of one process, and tables of them.

use std::ffi::{OsStr, OsString};
use std::fmt;
use std::path::PathBuf;
use std::process::{Command, ExitCode, Stdio};
use std::time::Instant;

use nix::sched::{CpuSet, sched_getaffinity, sched_setaffinity};
use nix::sys::resource::{UsageWho, getrusage};
use nix::unistd::Pid;

const MEASURE: &str = "--measure";
/// A job that takes so many seconds runs once.
const LONG_RUN: f64 = 20.0;

/// A command line, and the cores that it may use.
#[derive(Clone)]
pub struct Job {
    cores: usize,
    words: Vec<OsString>,
}

#[derive(Clone)]
pub struct Cost {
    pub seconds: f64,
    pub megabytes: f64,
    /// What the process printed.
    pub stdout: String,
}

impl fmt::Display for Cost {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:.2} s, {:.0} MB", self.seconds, self.megabytes)
    }
}

impl Job {
    pub fn new(cores: usize, program: impl AsRef<OsStr>) -> Self {
        Self { cores, words: vec![program.as_ref().into()] }
    }

    /// Our own program.
    pub fn gaston(cores: usize, subcommand: &str) -> Self {
        Self::new(cores, env!("CARGO_BIN_EXE_gaston")).args([subcommand, "--threads", &cores.to_string()])
    }

    pub fn args(mut self, words: impl IntoIterator<Item = impl AsRef<OsStr>>) -> Self {
        self.words.extend(words.into_iter().map(|word| word.as_ref().into()));
        self
    }

    pub fn command(&self) -> Command {
        let mut command = Command::new(&self.words[0]);
        command.args(&self.words[1..]);
        command
    }

    /// A child's peak memory includes its parent's, so a fresh copy of this program is the parent.
    pub fn run(&self) -> Cost {
        let mut command = Command::new(std::env::current_exe().unwrap());
        let output = command.args([MEASURE, &self.cores.to_string()]).args(&self.words).output().unwrap();
        assert!(
            output.status.success(),
            "{:?} failed: {}",
            self.words,
            String::from_utf8_lossy(&output.stderr)
        );
        let text = String::from_utf8_lossy(&output.stdout);
        let mut figures = text.rsplitn(3, '\n');
        let [megabytes, seconds] = [(); 2].map(|()| figures.next().unwrap().parse().unwrap());
        Cost { seconds, megabytes, stdout: figures.next().unwrap().into() }
    }
}

/// Acts as that parent, if the arguments ask for it.
pub fn serve(arguments: &[String]) -> Option<ExitCode> {
    let [flag, cores, program, rest @ ..] = arguments else { return None };
    (flag == MEASURE).then(|| {
        let (allowed, mut chosen) = (sched_getaffinity(Pid::this()).unwrap(), CpuSet::new());
        let usable = (0..CpuSet::count()).filter(|&core| allowed.is_set(core).unwrap());
        usable.take(cores.parse().unwrap()).for_each(|core| chosen.set(core).unwrap());
        sched_setaffinity(Pid::this(), &chosen).unwrap();
        let start = Instant::now();
        let status =
            Command::new(program).args(rest).env("OMP_NUM_THREADS", cores).stdin(Stdio::null()).status();
        let seconds = start.elapsed().as_secs_f64();
        print!("\n{seconds}\n{}", getrusage(UsageWho::RUSAGE_CHILDREN).unwrap().max_rss() as f64 / 1024.0);
        ExitCode::from(u8::from(!status.unwrap_or_else(|error| panic!("{program}: {error}")).success()))
    })
}

fn rounds() -> usize {
    std::env::var("RUNS").map_or(3, |runs| runs.parse().expect("RUNS is a number"))
}

/// The median time of `base`, and the median of how many times as long `other` takes right after it. Short jobs run
/// until they have had some seconds. This tells apart jobs that differ by less than the machine drifts.
pub fn ratio(base: &Job, other: &Job) -> [f64; 2] {
    let (start, mut pairs) = (Instant::now(), Vec::new());
    while pairs.len() < rounds() || start.elapsed().as_secs() < 6 {
        let seconds = base.run().seconds;
        pairs.push([seconds, other.run().seconds / seconds]);
    }
    [0, 1].map(|at| {
        pairs.sort_by(|a, b| a[at].total_cmp(&b[at]));
        pairs[pairs.len() / 2][at]
    })
}

/// The median run of each job. The jobs take turns, so that drift in the machine touches all alike.
pub fn compare<const N: usize>(jobs: [Option<Job>; N]) -> [Option<Cost>; N] {
    let mut costs = [const { Vec::new() }; N];
    for _ in 0..rounds() {
        for (job, costs) in jobs.iter().zip(&mut costs) {
            if costs.first().is_none_or(|first: &Cost| first.seconds < LONG_RUN) {
                costs.extend(job.as_ref().map(Job::run));
            }
        }
    }
    costs.map(|mut costs| {
        costs.sort_by(|a: &Cost, b| a.seconds.total_cmp(&b.seconds));
        costs.get(costs.len() / 2).cloned()
    })
}

/// The path of a peer, from the variable that names it.
pub fn peer(variable: &str) -> Option<PathBuf> {
    let path = std::env::var_os(variable).filter(|path| !path.is_empty()).map(PathBuf::from);
    if path.is_none() {
        println!("{variable} is not set, so that peer is left out.\n");
    }
    path
}

pub fn header(names: &[&str]) {
    println!("| {} |\n|{}", names.join(" | "), "---|".repeat(names.len()));
}

pub fn row(cells: &[String]) {
    println!("| {} |", cells.join(" | "));
}

pub fn cell(value: &Option<impl fmt::Display>) -> String {
    value.as_ref().map_or("-".into(), ToString::to_string)
}

/// How many times as fast `fast` is.
pub fn speedup(slow: &Option<Cost>, fast: &Option<Cost>) -> Option<f64> {
    Some(slow.as_ref()?.seconds / fast.as_ref()?.seconds)
}

pub fn times(ratio: Option<f64>) -> String {
    cell(&ratio.map(|ratio| format!("{ratio:.2}×")))
}
