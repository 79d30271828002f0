//! RDKit finds each SMARTS in exactly the molecules that were counted.
#![cfg(feature = "cli")]

use std::process::Command;

use crate::common::reference::{Reference, skip};
use crate::common::{expect, gaston};

/// Mines with `flags`, and returns how many fragments RDKit has confirmed.
fn confirmed(flags: &str) -> Option<usize> {
    let molecules = Reference::find()?.file("data/hiv-cacm.sdf");
    let Some(python) = std::env::var_os("RDKIT_PYTHON") else {
        skip("RDKIT_PYTHON names no Python with RDKit; `make test` installs one");
        return None;
    };
    let folder = tempfile::tempdir().unwrap();
    let fragments = folder.path().join("fragments.csv");
    expect(
        gaston()
            .arg("mine")
            .arg(&molecules)
            .args(flags.split(' '))
            .args(["--graph-ids", "-o"])
            .arg(&fragments),
        0,
    );
    let mut check = Command::new(python);
    check.arg("tests/rdkit/check_smarts.py").args([&molecules, &fragments]);
    check.args(flags.contains("--keep-hydrogens").then_some("--add-hydrogens"));
    Some(expect(&mut check, 0).0.trim().parse().unwrap())
}

#[test]
fn the_fragments_of_the_hiv_actives_match_the_same_molecules() {
    assert!(confirmed("--support 10%").is_none_or(|fragments| fragments == 975));
}

#[test]
fn so_do_those_with_rare_atoms_and_with_other_options() {
    for flags in [
        "--support 1 --min-vertices 1 --max-vertices 3",
        "--support 10 --max-vertices 3 --keep-charges --keep-hydrogens",
        "--support 25% --max-vertices 7 --ignore-edge-labels",
        "--support 10% --whole-rings",
    ] {
        assert!(confirmed(flags).is_none_or(|fragments| fragments > 20), "{flags}");
    }
}
