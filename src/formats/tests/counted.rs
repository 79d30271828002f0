use proptest::prelude::*;

use super::{read, records, skipped, skipping};
use crate::formats::testing::{assert_refused, graphs, read_with, seeded, shown};
use crate::{InputFormat, ReadOptions};

const FURAN: &str = "#furan\n6\nO\nC\nC\nC\nC\nH\n7\n0 1 1\n1 2 2\n2 3 1\n3 4 2\n4 0 1\n4 5 1\n1 0 1\n";

#[test]
fn element_symbols_make_molecules_and_other_labels_stay() {
    assert_eq!(graphs(FURAN), graphs("o1cccc1"));
    assert_eq!(read("#a\n2\nA\n7\n1\n0 1 x\n\n# b\n0\n0\n"), ["0 a: A 7 | 0-1:x", "1 b: |"]);
    let options = ReadOptions { format: Some(InputFormat::CountedGraphs), ..Default::default() };
    let database = read_with(FURAN, &options).unwrap();
    assert_eq!(shown(&database), ["O C C C C H | 0-1:1 0-4:1 1-2:2 2-3:1 3-4:2 4-5:1"]);
    assert!(!database.holds_molecules());
}

#[test]
fn a_molecule_without_atoms_is_a_bad_record_only_on_request() {
    let molfile = "\n\n\n  0  0  0  0  0  0  0  0  0  0999 V2000\nM  END\n$$$$\n";
    for (text, format) in [("#empty\n0\n0\n", InputFormat::Counted), (molfile, InputFormat::Sdf)] {
        let counts = |skip_invalid, require_atoms| {
            let format = Some(format);
            let options =
                ReadOptions { format, keep_smiles: true, skip_invalid, require_atoms, ..Default::default() };
            read_with(text.repeat(2), &options)
                .ok()
                .map(|database| (database.len(), database.skipped().len()))
        };
        assert_eq!([counts(false, false), counts(true, false)], [Some((2, 0)); 2], "{text}");
        assert_eq!([counts(false, true), counts(true, true)], [None, Some((0, 2))], "{text}");
    }
}

#[test]
fn faults_name_their_line_and_can_be_skipped() {
    for (from, to, line, cause) in [
        ("6\nO", "six\nO", 2, "expected the number of vertices, found `six`"),
        ("6\nO", "7\nO", 9, "expected an element symbol"),
        ("7\n0", "8\n0", 16, "found the end of the record"),
        ("7\n0", "6\n0", 16, "has all its edges, but `1 0 1` follows"),
        ("4 5 1", "4 6 1", 15, "names vertex 6"),
        ("4 5 1", "4 5 x", 15, "expected a bond order"),
        ("1 0 1", "1 0 2", 1, "bonded twice"),
    ] {
        let text = FURAN.repeat(30) + &FURAN.replace(from, to) + FURAN;
        assert_refused(&text, 30 * 16 + line, cause);
        let database = read_with(&text, &skipping()).unwrap();
        assert_eq!((database.len(), skipped(&database)), (31, vec![(30, 30 * 16 + line)]));
    }
}

#[test]
fn fsg_edges_skipping_and_ignored_labels_work_in_the_tve_layout() {
    let text =
        "t # a\nv 0 C\nv 1 O\nu 0 1 2\nt\nv 0 1\n?\ne 0 9 1\nt\nv 0 1\ne 0 0 1\nt\nv 0 1\nv 1 2\nu 0 1 x\n";
    let database = read_with(text, &skipping()).unwrap();
    assert_eq!(records(&database), ["0 -: C O | 0-1:2", "3 -: 1 2 | 0-1:x"]);
    assert_eq!(skipped(&database), [(1, 7), (2, 11)]);
    let database = read_with(text, &ReadOptions { ignore_edge_labels: true, ..skipping() }).unwrap();
    assert_eq!(shown(&database), ["C O | 0-1:0", "1 2 | 0-1:0"]);
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn random_graphs_are_read_as_in_the_tve_layout(
        labels in prop::collection::vec("[a-z0-9]{1,3}", 1..20),
        pairs in prop::collection::btree_map((0..20usize, 0..20usize), "[a-z0-9]", 0..80),
        copies in prop::sample::select(vec![1, 1, 1, 4000]),
    ) {
        let edges = pairs.iter().filter(|&(&(a, b), _)| a < b && b < labels.len());
        let edges: Vec<_> = edges.map(|((a, b), label)| format!("{a} {b} {label}\n")).collect();
        let counted = format!("#x\n{}\n{}\n{}\n{}", labels.len(), labels.join("\n"), edges.len(), edges.concat());
        let vertices = labels.iter().enumerate().map(|(vertex, label)| format!("v {vertex} {label}\n"));
        let tve: String = vertices.chain(edges.iter().map(|edge| format!("e {edge}"))).collect();
        prop_assert_eq!(graphs(counted.repeat(copies)), vec![graphs(format!("t\n{tve}")).remove(0); copies]);
    }
}
