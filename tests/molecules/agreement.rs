//! Real files load whole, and give the graphs that RDKit made of them.

use gaston::{Database, DatabaseFormat, Graph, ReadOptions};

use crate::common::reference::Reference;

fn open(reference: &Reference, name: &str) -> Database {
    let mut options = ReadOptions::default();
    options.keep_smiles = true;
    Database::open(reference.file(&format!("data/{name}")), &options).unwrap()
}

/// The records whose graphs are not isomorphic.
fn differences(ours: &Database, theirs: &Database) -> Vec<usize> {
    assert_eq!(ours.len(), theirs.len());
    let differs = |&index: &usize| {
        let [a, b] = [ours, theirs].map(|database| Graph::from_database(database, index).unwrap());
        let sorted = |graph: &Graph| graph.edges().iter().copied().collect::<std::collections::BTreeSet<_>>();
        let is_equal = a.vertex_labels() == b.vertex_labels() && sorted(&a) == sorted(&b);
        !is_equal && !a.is_isomorphic(&b).unwrap()
    };
    (0..ours.len()).filter(differs).collect()
}

#[test]
fn molecules_are_the_graphs_that_rdkit_makes() {
    let Some(reference) = Reference::find() else { return };
    for (molecules, graphs, count) in [
        ("hiv.csv", "hiv.txt", 41_127),
        ("moses-250k.smi", "moses-250k.txt", 250_000),
        ("hiv-cacm.sdf", "hiv-cacm.txt", 1443),
    ] {
        let ours = open(&reference, molecules);
        assert_eq!(
            (ours.len(), differences(&ours, &open(&reference, graphs))),
            (count, vec![]),
            "{molecules}"
        );
    }
}

#[test]
fn files_from_use_load_whole_with_their_columns() {
    let Some(reference) = Reference::find() else { return };
    let count = |database: &Database, column: &str, value: &str| {
        let column = database.find_column(column).unwrap();
        (0..database.len()).filter(|&graph| database.value(column, graph) == Some(value)).count()
    };
    let hiv = open(&reference, "hiv.csv");
    assert_eq!(["CA", "CM", "CI"].map(|class| count(&hiv, "activity", class)), [404, 1039, 39_684]);
    let nci = open(&reference, "nci1-800.sdf");
    assert_eq!((nci.len(), count(&nci, "value", "1.0") + count(&nci, "value", "-1.0")), (800, 800));
    let aids = open(&reference, "aids-counted.txt");
    assert!(aids.holds_molecules());
    assert_eq!((0..aids.len()).filter_map(|graph| aids.name(graph)).count(), 4050);
}

#[test]
fn converted_files_give_the_same_graphs_and_names() {
    let Some(reference) = Reference::find() else { return };
    for name in ["hiv-cacm.sdf", "nci1-800.sdf", "aids-counted.txt"] {
        let database = open(&reference, name);
        for format in [DatabaseFormat::Gaston, DatabaseFormat::Smiles, DatabaseFormat::Csv] {
            let mut text = Vec::new();
            database.write(format, &mut text).unwrap();
            let again = Database::read(&text[..], name, &ReadOptions::default()).unwrap();
            assert_eq!(differences(&database, &again), [0; 0], "{name} as {format:?}");
            let keeps_names = (0..again.len()).all(|graph| again.name(graph) == database.name(graph));
            assert!(keeps_names || format == DatabaseFormat::Gaston, "{name} as {format:?}");
        }
    }
}
