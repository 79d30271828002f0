//! The program against the right answers for real databases.
#![cfg(feature = "cli")]

mod common;

use std::fs::{self, File};

use common::reference::{Reference, Row};
use common::{expect, gaston};

/// The rows on which all methods together take more than a few seconds in a test build.
fn is_slow(row: &Row) -> bool {
    row.patterns() > 20_000 && row.flags.is_empty()
        || ["moses", "hiv.txt", "trees"].iter().any(|name| row.input.contains(name))
}

/// Runs each row in the legacy form, and through `gaston mine` with each other method.
fn check_rows(slow: bool) {
    let Some(reference) = Reference::find() else { return };
    let folder = tempfile::tempdir().unwrap();
    let output = folder.path().join("patterns");
    let rows: Vec<Row> =
        reference.rows("frequent.tsv").into_iter().filter(|row| is_slow(row) == slow).collect();
    assert!(!rows.is_empty());
    for row in rows {
        let input = reference.file(&row.input);
        let digest = || reference.digest(File::open(&output).unwrap());
        let legacy = |threads: &str| {
            expect(
                gaston()
                    .env("GASTON_THREADS", threads)
                    .args(&row.flags)
                    .arg(&row.support)
                    .arg(&input)
                    .arg(&output),
                0,
            );
            fs::read(&output).unwrap()
        };
        let patterns = legacy("1");
        assert_eq!(digest(), row.digest, "{row:?}");
        assert!(legacy("2") == patterns, "two threads differ: {row:?}");

        // `-m` has no twin among the options of `gaston mine`.
        let kind = match row.flags.first().map(String::as_str) {
            None => "graphs",
            Some("-t") => "trees",
            Some("-p") => "paths",
            Some(_) => continue,
        };
        let mine = |flags: &[&str]| {
            expect(
                gaston()
                    .arg("mine")
                    .arg(&input)
                    .args(["--support", &row.support, "--kind", kind])
                    .args(flags)
                    .arg("-o")
                    .arg(&output),
                0,
            );
            fs::read(&output).unwrap()
        };
        assert!(mine(&["--counting", "recompute"]) == patterns, "recomputing differs: {row:?}");
        let gred = mine(&["--algorithm", "gred", "--threads", "2"]);
        assert_eq!(digest(), row.digest, "gRed: {row:?}");
        assert!(mine(&["--algorithm", "gspan", "--threads", "3"]) == gred, "gSpan differs: {row:?}");
        if cfg!(feature = "nauty") {
            let patterns = mine(&["--dedup", "nauty", "--threads", "1"]);
            assert_eq!(digest(), row.digest, "Nauty: {row:?}");
            assert!(
                mine(&["--dedup", "nauty", "--threads", "2"]) == patterns,
                "two threads with Nauty differ: {row:?}"
            );
        }
    }
}

#[test]
fn quick_rows_match() {
    check_rows(false);
}

#[test]
fn larger_rows_match_by_the_default_method() {
    let Some(reference) = Reference::find() else { return };
    let output = tempfile::NamedTempFile::new().unwrap();
    let takes_seconds =
        |row: &Row| row.patterns() < 200_000 && !row.input.contains("moses") && row.support != "822";
    let rows: Vec<Row> =
        reference.rows("frequent.tsv").into_iter().filter(|row| is_slow(row) && takes_seconds(row)).collect();
    assert!(!rows.is_empty());
    for row in rows {
        expect(gaston().arg(&row.support).arg(reference.file(&row.input)).arg(output.path()), 0);
        assert_eq!(reference.digest(File::open(output.path()).unwrap()), row.digest, "{row:?}");
    }
}

#[test]
#[ignore = "takes minutes; `make test-all` runs it"]
fn slow_rows_match() {
    check_rows(true);
}

#[test]
fn the_legacy_summary_and_file_have_the_original_layout() {
    let Some(reference) = Reference::find() else { return };
    let folder = tempfile::tempdir().unwrap();
    let output = folder.path().join("patterns");
    let (stdout, stderr) = expect(gaston().arg("34").arg(reference.file("data/pte.txt")).arg(&output), 0);
    let original = fs::read_to_string(reference.file("expected/legacy-pte-34.stdout")).unwrap();
    let (table, runtime) = stdout.split_once("Approximate total runtime: ").unwrap();
    assert_eq!(table, original.split_once("Approximate total runtime: ").unwrap().0);
    assert!(runtime.strip_suffix("s\n").unwrap().parse::<f64>().is_ok());
    assert_eq!(stderr, "");

    // The order and the vertex numbers may differ; the `t` lines, and the other lines but for edge ends, may not.
    let lines = |path| {
        let blur = |line: &str| {
            if line.starts_with('e') {
                format!("e {}", line.rsplit(' ').next().unwrap())
            } else if line.starts_with('v') {
                format!("v {}", line.rsplit(' ').next().unwrap())
            } else {
                line.into()
            }
        };
        let mut lines: Vec<String> = fs::read_to_string(path).unwrap().split('\n').map(blur).collect();
        lines.sort();
        lines
    };
    assert!(lines(output) == lines(reference.file("expected/legacy-pte-34.out")));
}

#[test]
fn the_output_does_not_depend_on_threads_or_memory() {
    let Some(reference) = Reference::find() else { return };
    let input = reference.file("data/hiv-cacm.txt");
    let mine =
        |flags: &[&str]| expect(gaston().arg("mine").arg(&input).args(["--support", "72"]).args(flags), 0).0;
    let patterns = mine(&["--threads", "1"]);
    for flags in
        [["--threads", "5"], ["--threads", "64"], ["--memory-limit", "3M"], ["--memory-limit", "12M"]]
    {
        assert!(mine(&flags) == patterns, "{flags:?}");
    }
    let (_, stderr) = expect(
        gaston().arg("mine").arg(&input).args([
            "--support",
            "72",
            "--memory-limit",
            "3M",
            "--counting",
            "lists",
        ]),
        1,
    );
    assert!(stderr.contains("the search does not fit in the memory limit of 3.0 MiB"), "{stderr}");
}
