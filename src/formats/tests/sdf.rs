use std::fmt::Write;

use proptest::prelude::*;

use super::{read, records, skipped, skipping};
use crate::formats::testing::{assert_refused, graphs, read_with, seeded, shown};
use crate::{Database, ReadOptions};

type Bonds<'a> = &'a [(usize, usize, u32)];

/// A V2000 molfile, with `properties` before its `M  END`.
pub(super) fn v2000(title: &str, atoms: &[&str], bonds: Bonds, properties: &str) -> String {
    let mut text =
        format!("{title}\n  test\n\n{:3}{:3}  0  0  0  0  0  0  0  0999 V2000\n", atoms.len(), bonds.len());
    atoms.iter().for_each(|atom| writeln!(text, "    1.0000-1234.5000    0.0000 {atom:3} 0  0  0").unwrap());
    bonds.iter().for_each(|(a, b, kind)| writeln!(text, "{a:3}{b:3}{kind:3}  0").unwrap());
    text + properties + "M  END\n"
}

/// A V3000 molfile whose atom numbers are multiples of ten. An atom is its symbol, then its properties.
pub(super) fn v3000(title: &str, atoms: &[&str], bonds: Bonds) -> String {
    let mut text = format!("{title}\n  test\n\n  0  0  0     0  0            999 V3000\n");
    let mut line = |line: &str| writeln!(text, "M  V30 {line}").unwrap();
    ["BEGIN CTAB", &format!("COUNTS {} {} 0 0 0", atoms.len(), bonds.len()), "BEGIN ATOM"]
        .into_iter()
        .for_each(&mut line);
    for (index, atom) in atoms.iter().enumerate() {
        let (symbol, properties) = atom.split_once(' ').unwrap_or((atom, ""));
        line(&format!("{}0 {symbol} 1.5 -2-", index + 1));
        line(&format!("0 0 0 {properties}"));
    }
    ["END ATOM", "BEGIN BOND"].into_iter().for_each(&mut line);
    bonds
        .iter()
        .enumerate()
        .for_each(|(index, (a, b, kind))| line(&format!("{index} {kind} {a}0 {b}0 CFG=1")));
    ["END BOND", "BEGIN SGROUP", "1 SUP 0 ATOMS=(1 10)", "END SGROUP", "END CTAB"]
        .into_iter()
        .for_each(&mut line);
    text + "M  END\n"
}

fn methanol(title: &str) -> String {
    v2000(title, &["C", "O"], &[(1, 2, 1)], "")
}

#[test]
fn a_table_gives_the_graph_of_its_smiles() {
    let options = ReadOptions { keep_hydrogens: true, keep_charges: true, ..Default::default() };
    let ring = |kinds: [u32; 5]| {
        [(1, 2, kinds[0]), (2, 3, kinds[1]), (3, 4, kinds[2]), (4, 5, kinds[3]), (5, 1, kinds[4])]
    };
    let pyrrole = ["N", "C", "C", "C", "C"];
    let old_charge = |code: &str| methanol("").replace("O   0  0  0", &format!("O   0  {code}"));
    for (text, smiles) in [
        (v2000("", &pyrrole, &ring([1, 2, 1, 2, 1]), ""), "[nH]1cccc1"),
        (v2000("", &pyrrole, &ring([4; 5]), ""), "[nH]1cccc1"),
        (v3000("", &pyrrole, &ring([1, 2, 1, 2, 1])), "[nH]1cccc1"),
        (v2000("", &["C"; 5], &ring([1, 2, 1, 2, 1]), "M  CHG  1   1  -1\n"), "[cH-]1cccc1"),
        (
            v2000("", &["N", "Pt", "CL", "R#", "D"], &[(1, 2, 9), (2, 3, 1), (2, 4, 1)], "A    4\nM  END\n")
                .replace("D  ", "Na "),
            "N->[Pt](Cl)*.[Na]",
        ),
        (v2000("", &["O", "D"], &[(1, 2, 1)], "M  RAD  1   1   2\nM  ISO  1   1  18\n"), "[18O][2H]"),
        (v3000("", &["N CHG=1", "C RAD=2", "C VAL=2 MASS=13", "[C,N]"], &[]), "[NH4+].[CH3].[13CH2].*"),
        (old_charge("5  0"), "C[O-]"),
        (old_charge("0  0  0  0  1"), "C[O]"),
        (old_charge("5  0").replace("M  END", "M  CHG  1   1   1\nM  END"), "[CH2+]O"),
        ("\n\n\n2 1\n0 0 0 C\n1.5\t0\t0\tO\t0\t5\n1 2 1\nM END\n".into(), "C[O-]"),
    ] {
        let text = if text.contains("M END") { text + "$$$$\n" } else { text };
        let expected = shown(&Database::from_smiles([smiles], &options).unwrap());
        assert_eq!(shown(&read_with(&text, &options).unwrap()), expected, "{text}");
    }
    assert_eq!(graphs(v2000("", &[], &[], "")), ["|"]);
}

#[test]
fn a_mass_difference_is_an_isotope_unless_the_properties_list_those() {
    let options = ReadOptions { keep_smiles: true, ..Default::default() };
    let heavy = |properties| {
        v2000("", &["C", "I", "D"], &[(1, 2, 1), (1, 3, 1)], properties)
            .replace("C   0", "C   1")
            .replace("I   0", "I  -2")
            .replace("D   0", "D   1")
    };
    for (text, smiles) in [
        (heavy(""), "[2H][13CH2][125I]"),
        (heavy("M  ISO  1   1  14\n"), "[2H][14CH2]I"),
        ("\n\n\n1 0\n0 0 0 Br 1 5\nM  END\n".into(), "[81Br-]"),
    ] {
        assert_eq!(read_with(text, &options).unwrap().text(crate::graph::Slot::Smiles, 0), Some(smiles));
    }
}

#[test]
fn titles_and_data_fields_are_kept() {
    let text = methanol("t # 1")
        + ">  <Class>  (1) \nCA\n\n> <IC50>\n>100\n\n> <note>\none\ntwo\n\nthree\n> <empty>\n\n$$$$\n"
        + &v3000("", &["N"], &[])
        + "> 2 <CLASS>\nCI\n$$$$\n\n\n";
    assert_eq!(
        read(&text),
        ["0 t # 1: 6 8 | 0-1:1 class=CA ic50=>100 note=one\ntwo\nthree", "1 -: 7 | class=CI"]
    );
    let options = ReadOptions { name_column: Some("class".into()), ..Default::default() };
    assert_eq!(read_with(&text, &options).unwrap().name(1), Some("CI"));
}

#[test]
fn fields_of_one_record_that_differ_in_letter_case_stay_apart() {
    let record = |fields: &str| methanol("") + fields + "$$$$\n";
    // The record with both lies in a later chunk than the first.
    let text = record("> <LogP>\n1\n\n> <ID>\na\n\n").repeat(3000)
        + &record("> <id>\nb\n\n> <logP>\n2\n\n> <LogP>\n3\n\n")
        + &record("> <logP>\n4\n\n> <ID>\nc\n\n");
    let database = read_with(text, &ReadOptions::default()).unwrap();
    let joined = database.join(&read_with(record("> <Id>\nd\n"), &ReadOptions::default()).unwrap()).unwrap();
    for database in [&database, &joined] {
        assert_eq!(database.column_names().collect::<Vec<_>>(), ["LogP", "ID", "logP"]);
        let values = |name| {
            [0, 3000, 3001]
                .map(|graph| database.value(database.find_column(name).unwrap(), graph).unwrap_or("-"))
                .concat()
        };
        assert_eq!(["LogP", "logP", "LOGP", "id"].map(values), ["13-", "-24", "13-", "abc"]);
    }
    assert_eq!(joined.value(1, 3002), Some("d"));
}

#[test]
fn a_value_is_not_taken_for_a_field_header() {
    let fields = |text: String| read(methanol("") + &text)[0].replace("0 -: 6 8 | 0-1:1 ", "");
    for value in [">10, <100, >5", ">10 <i>uM</i>", "> 10 <i>uM</i>", "> 1 <2 > 3", "><b>5</b>"] {
        assert_eq!(fields(format!("> <a>\n{value}\n{value}\n\n")), format!("a={value}\n{value}"));
    }
    assert_eq!(fields("> <a>\n>10 <uM>\n".into()), "a=>10 <uM>");
    for header in ["> <b>", "><b>", ">  <b>  (1)", ">25 <b>", "> 55 (MD-08974) <b> DT12"] {
        assert_eq!(fields(format!("> <a>\n1\n{header}\n2\n")), "a=1 b=2");
    }
}

#[test]
fn lost_and_added_blank_lines_do_no_harm() {
    let text = format!(
        "\n{}\n$$$$\n\n\n{}$$$$\n{}",
        methanol("a"),
        methanol("b"),
        methanol("").trim_start_matches('\n')
    );
    assert_eq!(read(text), ["0 a: 6 8 | 0-1:1", "1 b: 6 8 | 0-1:1", "2 -: 6 8 | 0-1:1"]);
}

#[test]
fn faults_name_their_line() {
    let (old, new) = (methanol("a"), v3000("a", &["C", "O"], &[(1, 2, 1)]));
    for (text, line, cause) in [
        (old.replace(" O ", " Zz"), 6, "unknown element `Zz`"),
        (old.replace("  1  2  1", "  1  3  1"), 7, "atom 3 is named, but the molecule has 2 atoms"),
        (old.replace("  1  2  1", "  1  1  1"), 7, "joins atom 1 to itself"),
        (old.replace("  1  2  1", "  1  2  8"), 7, "a query"),
        (old.replace("  2  1  0  0", "  3  1  0  0"), 7, "expected an atom"),
        (old.replace("  2  1  0  0", "  2  0  0  0"), 7, "are the counts right?"),
        (old.replace("  2  1  0  0", "  2  2  0  0"), 8, "expected a bond, found `M  END`"),
        (old.replace("M  END\n", ""), 7, "the record ends before `M  END`"),
        (old.replace("M  END", "M  CHG  2   1   1\nM  END"), 8, "pairs of an atom and a value"),
        (v2000("a", &["C", "O"], &[(1, 2, 1), (2, 1, 2)], ""), 1, "bonded twice"),
        (old.clone() + &old, 12, "no `$$$$` line"),
        (old.clone() + "> <x>\n1\n\n" + &old, 15, "no `$$$$` line"),
        (old.clone() + "stray\n", 9, "expected a data field"),
        (new.replace("COUNTS 2", "COUNTS 3"), 20, "the counts are 3 atoms and 1 bonds"),
        (new.replace("10 20", "10 30"), 14, "atom 30 is named"),
        (new.replace("20 O", "10 O"), 11, "defined twice"),
    ] {
        assert_refused(&text, line, cause);
    }
}

#[test]
fn chunks_threads_and_skipping_keep_records_and_fields_together() {
    let record = |index: usize| {
        let text = format!("{}> <f{}>\n{index}\n\n$$$$\n", methanol(""), index / 1000);
        if index % 9 == 4 { text.replace(" O ", " ? ") } else { text }.replace('\n', "\r\n")
    };
    let text: String = (0..6000).map(record).collect();
    let (bad, good): (Vec<usize>, Vec<_>) = (0..6000).partition(|index| index % 9 == 4);
    let good: Vec<_> =
        good.iter().map(|index| format!("{index} -: 6 8 | 0-1:1 f{}={index}", index / 1000)).collect();
    for threads in [1, 3] {
        let database = read_with(&text, &ReadOptions { threads, ..skipping() }).unwrap();
        assert_eq!(records(&database), good);
        assert_eq!(
            skipped(&database),
            bad.iter().map(|&index| (index, 12 * index as u64 + 6)).collect::<Vec<_>>()
        );
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn a_random_molecule_is_read_as_written_in_both_versions(
        atoms in prop::collection::vec(prop::sample::select(vec![("C", 6), ("N", 7), ("Cl", 17), ("Og", 118), ("*", 0)]), 1..150),
        pairs in prop::collection::btree_map((1..150usize, 1..150usize), 1..=4u32, 0..400),
    ) {
        let bonds: Vec<_> = pairs.into_iter().filter(|&((a, b), _)| a < b && b <= atoms.len()).map(|((a, b), kind)| (a, b, kind)).collect();
        let labels: String = atoms.iter().map(|atom| format!("{} ", atom.1)).collect();
        let edges: String = bonds.iter().map(|(a, b, kind)| format!(" {}-{}:{kind}", a - 1, b - 1)).collect();
        let symbols: Vec<_> = atoms.iter().map(|atom| atom.0).collect();
        let text = v2000("", &symbols, &bonds, "") + "$$$$\n" + &v3000("", &symbols, &bonds);
        let options = ReadOptions { bonds_as_written: true, ..Default::default() };
        prop_assert_eq!(shown(&read_with(text, &options).unwrap()), vec![format!("{labels}|{edges}"); 2]);
    }
}
