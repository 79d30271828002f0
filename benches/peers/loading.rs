//! Loading SMILES, against RDKit.

use std::fs;

use crate::measure::{Job, cell, compare, header, peer, row, speedup, times};
use crate::reference::Reference;

/// Keeps no molecule, so RDKit is spared the memory that we hold.
const RDKIT: &str = "import sys; from rdkit import Chem
print(sum(m is not None for m in Chem.SmilesMolSupplier(sys.argv[1], titleLine=False, nameColumn=-1)))";

pub fn loading(reference: &Reference) {
    let input = reference.file("data/moses-250k.smi");
    let molecules = fs::read_to_string(&input).unwrap().lines().count().to_string();
    // With a support that no pattern can have, the run ends once the database is loaded, and says its size.
    let ours = |threads| {
        let job = Job::gaston(threads, "mine").args([&input]).args(["--support", "1000000"]);
        let said = String::from_utf8(job.command().output().unwrap().stderr).unwrap();
        assert!(said.trim_end().ends_with(&format!(" {molecules}")), "{said}");
        Some(job)
    };
    let theirs = peer("RDKIT_PYTHON").map(|python| Job::new(1, python).args(["-c", RDKIT]).args([&input]));
    let [theirs, one, two] = compare([theirs, ours(1), ours(2)]);
    theirs.iter().for_each(|cost| assert_eq!(cost.stdout.trim(), molecules));
    header(&["Input", "RDKit", "1 thread", "vs RDKit", "2 threads", "vs 1 thread"]);
    row(&[
        "moses-250k.smi".into(),
        cell(&theirs),
        cell(&one),
        times(speedup(&theirs, &one)),
        cell(&two),
        times(speedup(&one, &two)),
    ]);
}
