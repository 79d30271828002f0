//! Real C programs against the header and the libraries.
#![cfg(target_os = "linux")]

mod common;

use std::process::Command;

use common::c::{Program, compiler, library, root};
use common::expect;

#[test]
#[cfg(feature = "nauty")]
fn a_c_program_mines_pte_and_is_clean_under_valgrind() {
    let Some(reference) = common::reference::Reference::find() else { return };
    let row = reference
        .rows("frequent.tsv")
        .into_iter()
        .find(|row| row.input == "data/pte.txt" && row.support == "34")
        .unwrap();
    let program = Program::linked_with(
        "tests/c/mine_file.c",
        common::released("lib/libgaston.so.1").unwrap_or(library("libgaston.so")),
    );
    let (patterns, _) = expect(program.under_valgrind().arg(reference.file(&row.input)).arg(&row.support), 0);
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, patterns).unwrap();
    assert_eq!(reference.digest(file.reopen().unwrap()), row.digest);
}

#[test]
#[cfg_attr(not(debug_assertions), ignore = "only a debug build can be made to panic")]
fn bad_arguments_and_panics_get_a_status_and_nothing_is_printed() {
    let program = Program::build("tests/c/statuses.c");
    assert_eq!(
        expect(program.under_valgrind().arg(env!("CARGO_PKG_VERSION")), 0),
        (String::new(), String::new())
    );
}

#[test]
fn the_example_runs_with_either_library_and_each_shows_only_our_symbols() {
    let sample = root().join("examples/drugs.txt");
    let (shared, _) = expect(Program::build("examples/mine.c").under_valgrind().arg(&sample), 0);
    // Ten of the twelve drugs have a benzene ring.
    assert!(shared.lines().any(|line| line == "6 edges, in 10 graphs"), "{shared}");

    let folder = tempfile::tempdir().unwrap();
    let (archive, program) = (folder.path().join("libgaston.a"), folder.path().join("program"));
    expect(Command::new(root().join("scripts/seal-archive")).arg(library("libgaston.a")).arg(&archive), 0);
    expect(compiler("examples/mine.c", &program).arg(&archive).args(["-lm", "-ldl"]), 0);
    assert_eq!(expect(Command::new(&program).arg(&sample), 0).0, shared);

    for (flag, path) in [("--dynamic", library("libgaston.so")), ("--extern-only", archive)] {
        let (symbols, _) = expect(Command::new("nm").args([flag, "--defined-only"]).arg(path), 0);
        let names: Vec<&str> = symbols.lines().filter_map(|line| line.split(' ').nth(2)).collect();
        assert!(
            names.contains(&"gaston_mine") && names.iter().all(|name| name.starts_with("gaston_")),
            "{names:?}"
        );
    }
}

#[test]
fn closed_and_discriminative_mining_works_from_c() {
    let program = Program::build("tests/c/selection.c");
    assert_eq!(expect(&mut program.under_valgrind(), 0), (String::new(), String::new()));
}
