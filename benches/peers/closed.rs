//! Closed mining: against our full enumeration, against MoSS, and where MoSS does not finish.

use std::fmt::Write;
use std::fs;
use std::path::Path;
use std::process::Stdio;

use crate::measure::{Job, cell, compare, header, peer, row, speedup, times};
use crate::mining::{WORKLOADS, Workload};
use crate::reference::Reference;

const TWO_CLASSES: [&str; 4] = ["--class-column", "activity", "--focus", "CA,CM"];

fn ours(threads: usize, input: &Path, support: &str, flags: &[&str]) -> Job {
    Job::gaston(threads, "mine").args([input]).args(["--support", support, "--closed"]).args(flags)
}

fn silent(job: Job) -> Option<Job> {
    Some(job.args(["-o", "/dev/null"]))
}

pub fn closed(reference: &Reference) {
    header(&["Workload", "All", "Closed", "vs all"]);
    for workload in
        WORKLOADS.into_iter().chain([("dtp", 21)]).map(|workload| Workload::new(reference, workload))
    {
        let [all, closed] = compare([silent(workload.ours(1, &[])), silent(workload.ours(1, &["--closed"]))]);
        row(&[workload.name.clone(), cell(&all), cell(&closed), times(speedup(&all, &closed))]);
    }
}

/// `t`, `v` and `e` lines as MoSS's node and edge lists, which number vertices from 1. A value of 0 is the focus.
fn node_edge_list(graphs: &str, in_focus: impl Fn(usize) -> bool) -> String {
    let (mut list, mut id) = (String::new(), 0);
    let number = |word: &str| word.parse::<u32>().unwrap() + 1;
    for line in graphs.lines().skip(1).chain(["t"]) {
        match line.split_whitespace().collect::<Vec<_>>()[..] {
            ["v", vertex, label] => writeln!(list, "v {} {label}", number(vertex)),
            ["e", a, b, label] => writeln!(list, "e {} {} {label}", number(a), number(b)),
            ["t", ..] if !list.ends_with("\n\n") => {
                id += 1;
                writeln!(list, "g {id}\nx {}\n", u8::from(!in_focus(id - 1)))
            }
            _ => Ok(()),
        }
        .unwrap();
    }
    list
}

/// `MOSS` is the class path of MoSS: a jar or a folder.
pub fn moss(reference: &Reference) {
    let moss = peer("MOSS");
    header(&["Workload", "MoSS 8.3", "Its patterns", "1 thread", "Patterns", "vs MoSS"]);
    for (name, support) in [("pte.txt", "7"), ("dtp.txt", "25"), ("hiv-cacm.txt", "43"), ("hiv.csv", "72")] {
        let (input, folder) = (format!("data/{name}"), tempfile::tempdir().unwrap());
        let flags = if name == "hiv.csv" { &TWO_CLASSES[..] } else { &[] };
        let is_ours = |row: &crate::reference::Row| {
            row.input == input
                && row.support == support
                && row.flags.iter().eq(flags.iter().chain(&["--closed"]))
        };
        let expected = reference.rows("selected.tsv").into_iter().find(is_ours).unwrap();
        let job = ours(1, &reference.file(&input), support, flags);
        let mut child = job.command().arg("--quiet").stdout(Stdio::piped()).spawn().unwrap();
        assert_eq!(reference.digest(child.stdout.take().unwrap()), expected.digest, "{name}");
        assert!(child.wait().unwrap().success());

        let [graphs, patterns] = ["graphs", "patterns"].map(|name| folder.path().join(name));
        let theirs = moss.as_ref().map(|classes| {
            let read = |name: &str| fs::read_to_string(reference.file(name)).unwrap();
            let inactive: Vec<bool> = read(&input).lines().skip(1).map(|line| line.contains(",CI")).collect();
            fs::write(
                &graphs,
                node_edge_list(&read(&input.replace(".csv", ".txt")), |graph| !inactive[graph]),
            )
            .unwrap();
            // A JVM compiles and collects garbage on other threads, so it gets both cores.
            Job::new(2, "java")
                .args(["-Xmx16g", "-cp"])
                .args([classes])
                .args(["moss.Miner", "-inelist", "-onelist", "-m2", "-S100", &format!("-s-{support}")])
                .args([&graphs, &patterns])
        });
        let [theirs, one] = compare([theirs, silent(job)]);
        let found = fs::read_to_string(&patterns)
            .ok()
            .map(|text| text.lines().filter(|line| line.starts_with('g')).count());
        row(&[
            format!("{name} {support}"),
            cell(&theirs),
            cell(&found),
            cell(&one),
            expected.patterns().to_string(),
            times(speedup(&theirs, &one)),
        ]);
    }
}

/// The same search with a tighter and tighter filter.
pub fn filters(reference: &Reference) {
    let input = reference.file("data/hiv.csv");
    let filters = [&[][..], &["--max-complement", "1%"], &["--max-complement", "0.1%"]];
    let costs = compare(filters.map(|filter| silent(ours(1, &input, "72", &TWO_CLASSES).args(filter))));
    header(&["Filter", "1 thread"]);
    filters.iter().zip(&costs).for_each(|(filter, cost)| row(&[filter.join(" "), cell(cost)]));
}

pub fn hard(reference: &Reference) {
    let experiment = [&TWO_CLASSES[..], &["--max-complement", "0.1%", "--whole-rings"]].concat();
    header(&["Workload", "Patterns", "1 thread", "2 threads"]);
    for (name, support, flags) in
        [("dtp.txt", "13", &[][..]), ("hiv-cacm.txt", "22", &[]), ("hiv.csv", "1%", &experiment)]
    {
        let input = reference.file(&format!("data/{name}"));
        let [one, two] = compare(
            [1, 2].map(|threads| Some(ours(threads, &input, support, flags).args(["--format", "gspan"]))),
        );
        assert!(one.as_ref().map(|cost| &cost.stdout) == two.as_ref().map(|cost| &cost.stdout));
        let patterns = one.as_ref().map(|cost| cost.stdout.matches("t #").count());
        row(&[format!("{name} {support} {}", flags.join(" ")), cell(&patterns), cell(&one), cell(&two)]);
    }
}
