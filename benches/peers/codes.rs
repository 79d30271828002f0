//! Minimum DFS codes, against RDKit's canonical SMILES.

use crate::measure::{Job, cell, compare, header, peer, row, times};
use crate::reference::Reference;

/// Prints the seconds of writing alone, which spares RDKit its start and its parsing. Ours include both.
const RDKIT: &str = "import csv, sys, time; from rdkit import Chem, RDLogger
RDLogger.DisableLog('rdApp.*')
molecules = [Chem.MolFromSmiles(row['smiles']) for row in csv.DictReader(open(sys.argv[1]))]
start = time.perf_counter()
written = [Chem.MolToSmiles(molecule) for molecule in molecules if molecule]
print(time.perf_counter() - start)";

pub fn codes(reference: &Reference) {
    let (graphs, table) = (reference.file("data/hiv.txt"), reference.file("data/hiv.csv"));
    let ours = |threads| Some(Job::gaston(threads, "canon").args([&graphs]).args(["--components"]));
    let theirs = peer("RDKIT_PYTHON").map(|python| Job::new(1, python).args(["-c", RDKIT]).args([&table]));
    let [theirs, one, two] = compare([theirs, ours(1), ours(2)]);
    let codes = one.iter().flat_map(|cost| cost.stdout.lines()).filter(|line| line.starts_with("dfs:"));
    let writing = theirs.map(|cost| cost.stdout.trim().parse::<f64>().unwrap());
    header(&["Input", "Codes", "RDKit, writing alone", "1 thread", "vs RDKit", "2 threads"]);
    row(&[
        "hiv.txt".into(),
        codes.count().to_string(),
        cell(&writing.map(|seconds| format!("{seconds:.2} s"))),
        cell(&one),
        times(writing.zip(one.as_ref()).map(|(seconds, one)| seconds / one.seconds)),
        cell(&two),
    ]);
}
