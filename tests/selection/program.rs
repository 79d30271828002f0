//! The program's flags for selecting, on the reference data and on a small screen.

use std::fs::{self, File};
use std::io::Read;
use std::process::Stdio;

use crate::common::folder::Folder;
use crate::common::reference::Reference;
use crate::common::{Graph, expect, gaston, text};

/// The cells of a column of CSV in which no quoted cell comes before it.
fn column<'a>(csv: &'a str, name: &str) -> Vec<&'a str> {
    let at = csv.lines().next().unwrap().split(',').position(|cell| cell == name).unwrap();
    csv.lines().skip(1).map(|line| line.split(',').nth(at).unwrap()).collect()
}

#[test]
fn every_row_of_the_reference_matches() {
    let Some(reference) = Reference::find() else { return };
    let folder = tempfile::tempdir().unwrap();
    let [table, patterns] = ["patterns.csv", "patterns"].map(|name| folder.path().join(name));
    for row in reference.rows("selected.tsv") {
        let mine = |output| {
            expect(
                gaston()
                    .arg("mine")
                    .arg(reference.file(&row.input))
                    .args(["--support", &row.support])
                    .args(&row.flags)
                    .arg("-o")
                    .arg(output),
                0,
            )
        };
        mine(&patterns);
        assert_eq!(reference.digest(File::open(&patterns).unwrap()), row.digest, "{row:?}");
        if let Ok(sum) = row.rest[0].parse::<u64>() {
            mine(&table);
            let table = fs::read_to_string(&table).unwrap();
            assert_eq!(
                column(&table, "complement_support")
                    .iter()
                    .map(|cell| cell.parse::<u64>().unwrap())
                    .sum::<u64>(),
                sum,
                "{row:?}"
            );
        }
    }
}

/// The experiment of `docs/hiv.md`.
#[test]
fn the_core_of_azt_comes_first_in_the_hiv_screen() {
    let Some(reference) = Reference::find() else { return };
    let mine = |more: &str| {
        let flags = "--class-column activity --focus CA,CM --support 1% --max-complement 0.1% --closed --whole-rings --format csv";
        let (table, _) = expect(
            gaston()
                .arg("mine")
                .arg(reference.file("data/hiv.csv"))
                .args(flags.split(' ').chain(more.split(' '))),
            0,
        );
        let [focus, complement, smiles] =
            ["support", "complement_support", "smiles"].map(|name| column(&table, name));
        (0..focus.len())
            .map(|row| format!("{} {} {}", focus[row], complement[row], smiles[row]))
            .collect::<Vec<_>>()
    };
    let (all, azt) =
        (mine("--sort p-value"), mine("--top 1 --containing Cc1cn(C2CC(N=[N+]=[N-])C(CO)O2)c(=O)[nH]c1=O"));
    assert_eq!((all.len(), &*all[0]), (710, "72 17 NC1CC(N=N=N)C(O1)CO"));
    assert!(all[16].starts_with("58 8 ") && azt[0].starts_with("58 8 "), "{azt:?}");
}

const SCREEN: &str = "smiles,result\nCCN,hit\nNCCO,weak\nCC(C)N,hit\nCCO,miss\nCCC,miss\nCCN,\nOCCO,miss\n";

fn mine(flags: &[&str], status: i32) -> (String, String) {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in [
        ("all.csv", SCREEN),
        ("hits.smi", "CCN\nNCCO\nCC(C)N\n"),
        ("misses.smi", "CCO\nCCC\nOCCO\n"),
        ("plain.txt", "t\nv 0 6\nv 1 6\ne 0 1 2\n"),
        ("words.txt", "t\nv 0 C\nv 1 C\ne 0 1 1\n"),
    ] {
        fs::write(folder.path().join(name), text).unwrap();
    }
    expect(
        gaston().current_dir(&folder).args(["mine", "--support", "100%", "--format", "csv"]).args(flags),
        status,
    )
}

#[test]
fn classes_come_from_a_column_or_from_a_second_file() {
    let (table, notes) =
        mine(&["all.csv", "--class-column", "Result", "--focus", "hit,weak", "--closed", "--top", "5"], 0);
    // CCN is in all three hits and in no miss, which is 1 of the 20 ways to choose three of six. CC is in all.
    assert_eq!(column(&table, "edge_count"), ["2", "1"]);
    assert_eq!(column(&table, "complement_support"), ["0", "3"]);
    assert_eq!(
        (column(&table, "focus_share"), column(&table, "complement_share")),
        (vec!["1.0"; 2], vec!["0.0", "1.0"])
    );
    assert!(
        column(&table, "p_value")
            .iter()
            .zip([0.05, 1.0])
            .all(|(cell, p)| (cell.parse::<f64>().unwrap() - p).abs() < 1e-12)
    );
    assert!(notes.contains("left out 1 of 7 records") && notes.contains("3 of 3 focus graphs"), "{notes}");
    assert_eq!(mine(&["hits.smi", "--against", "misses.smi", "--closed", "--top", "5"], 0).0, table);
}

#[test]
fn a_core_is_read_as_the_database_was_also_in_plain_graphs() {
    for input in [&["plain.txt"][..], &["hits.smi", "--against", "plain.txt"]] {
        let (table, _) = mine(
            &[input, &["--containing", "CC", "--ignore-edge-labels", "--max-vertices", "2"]].concat(),
            0,
        );
        assert_eq!(column(&table, "edge_count"), ["1"], "{input:?}");
    }
    let (_, message) = mine(&["words.txt", "--containing", "CC"], 1);
    assert!(message.contains("has words for labels"), "{message}");
}

#[test]
fn what_cannot_work_is_refused_with_its_cause() {
    for (flags, cause) in [
        (
            "--class-column result --focus Hit",
            "no record has `Hit` in the column `result`; its values are `hit`, `miss`, `weak`",
        ),
        ("--class-column outcome --focus hit", "there is no column `outcome`"),
        ("--class-column result --focus hit,weak,miss", "no graph is in the complement"),
        ("--class-column result", "--focus"),
        ("--class-column result --focus hit --against misses.smi", "cannot be used with"),
        ("--max-complement 3", "--against"),
        ("--sort p-value", "--against"),
        ("--against misses.smi --max-complement 0.1", "such as 0.1%"),
        ("--against misses.smi --max-complement 101%", "from 0% to 100%"),
        ("--against misses.smi --min-difference 10", "such as 10%"),
        ("--against misses.smi -o misses.smi", "misses.smi"),
        ("--closed --maximal", "cannot be used with"),
        ("--top 0", "at least 1"),
        ("--containing C.N", "one connected fragment"),
        ("--containing C(", "cannot read the SMILES `C(`"),
    ] {
        let (_, message) = mine(&["all.csv"].into_iter().chain(flags.split(' ')).collect::<Vec<_>>(), 1);
        assert!(message.contains(cause), "{flags}: {message}");
    }
    let (_, notes) = mine(&["all.csv", "--containing", "S"], 0);
    assert!(
        notes.contains("no patterns: none that occurs in 7 of the 7 graphs passes the selection"),
        "{notes}"
    );
}

#[test]
fn a_filter_takes_no_memory_for_each_label() {
    let edge = |label: u32| format!("t\nv 0 {label}\nv 1 {label}\ne 0 1\n");
    let [focus, complement] = [0..50_000, 49_700..50_000].map(|labels| labels.map(edge).collect::<String>());
    let folder = Folder::with(&[("focus", &focus), ("complement", &complement)]);
    let [plain, filtered] = [&[][..], &["--max-complement", "0"]].map(|filter| {
        let mut command = gaston();
        command
            .current_dir(folder.path())
            .args("mine focus --against complement -s 1 --threads 1".split(' '));
        let mut child = command.args(filter).stdout(Stdio::piped()).spawn().unwrap();
        // The index is built by now, and the full pipe keeps the program alive.
        child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
        let status = fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap();
        child.kill().and_then(|()| child.wait()).unwrap();
        let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap();
        peak.trim().trim_end_matches(" kB").parse::<u32>().unwrap()
    });
    assert!(filtered < plain + 6000, "{filtered} kB against {plain}");
}

/// Which patterns `--top` gives is promised, also where they tie.
#[test]
fn the_top_gives_the_promised_patterns_of_a_tie() {
    let folder = Folder::with(&[("ties.smi", &("FCN\nFCO\nFCS\n".to_owned() + &"NOSC\n".repeat(4)))]);
    let flags = "mine ties.smi -s 1 --closed --max-vertices 3 --min-vertices 3 --top 2 --format csv";
    let (csv, _) = expect(gaston().current_dir(folder.path()).args(flags.split(' ')), 0);
    assert_eq!(column(&csv, "smiles"), ["FCS", "OCF"]);
}

/// Without its proofs, a ranked search would hold a list for each way round the ring.
#[test]
fn a_large_ring_is_pruned_under_a_tight_memory_limit() {
    let ring = Graph::new(0..60, (0..60).map(|at| (at, (at + 1) % 60, 0)));
    let folder = Folder::with(&[("rings", &text(&[ring.clone(), ring]))]);
    let flags = "mine rings -s 2 --closed --sort support --memory-limit 800K --threads 1 --format csv";
    let (csv, _) = expect(gaston().current_dir(folder.path()).args(flags.split(' ')), 0);
    assert_eq!(column(&csv, "edge_count"), ["60"]);
}
