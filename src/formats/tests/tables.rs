use proptest::prelude::*;

use super::{read, records, skipped, skipping};
use crate::formats::testing::{assert_refused, graphs, read_with, seeded};
use crate::{Database, DatabaseFormat, ErrorKind, InputFormat, ReadOptions};

const GRAPHS: [&str; 2] = ["6 6 8 | 0-1:1 1-2:1", "6 6 7 | 0-1:1 1-2:3"];

fn names(text: &str, options: &ReadOptions) -> Vec<String> {
    let database = read_with(text, options).unwrap_or_else(|error| panic!("{text:?}: {error}"));
    assert_eq!(crate::formats::testing::shown(&database), GRAPHS, "{text:?}");
    (0..database.len()).map(|graph| database.name(graph).unwrap_or("-").to_owned()).collect()
}

#[test]
fn smiles_and_names_are_found_in_every_layout() {
    for (text, expected) in [
        ("CCO\nCC#N", "-/-"),
        ("SMILES\nCCO\nCC#N\n", "-/-"),
        ("Canonical SMILES\nCCO\nCC#N\n", "-/-"),
        ("\"smiles\"\n\"CCO\"\n\"CC#N\"\n", "-/-"),
        ("CCO ethyl alcohol, pure\nCC#N\n", "ethyl alcohol, pure/-"),
        ("CCO\ta\nCC#N   b\n", "a/b"),
        ("CCO\ta 1\t7\nCC#N\tb 2\t8\n", "a 1/b 2"),
        ("CCO |c:1,2| a\nCC#N b\n", "a/b"),
        ("CCO\tCCO\nCC#N\tN#CC\n", "CCO/N#CC"),
        ("CCO\t\"a\" b\nCC#N\t\"c\"\n", "\"a\" b/c"),
        ("compound C\tCCO\nN\tCC#N\n", "compound C/N"),
        ("Compound No\tStructure\na\tCCO\nb\tCC#N\n", "-/-"),
        ("Name NSC\tCanonical_SMILES\na\tCCO\nb\tCC#N\n", "-/-"),
        ("N\tCCO\nP\tCC#N\n", "N/P"),
        ("CCO smiles\nCC#N mol\n", "smiles/mol"),
        ("# made today\n\nCCO a\n# CCC c\nCC#N b\n", "a/b"),
        ("#SMILES name\nCCO a\nCC#N b\n", "a/b"),
        ("# smiles name\nCCO a\nCC#N b\n", "a/b"),
        ("smiles\nCCO a\nCC#N b\n", "a/b"),
        ("smiles zinc_id logp\nCCO a 1\nCC#N b 2\n", "a/b"),
        ("id smiles\na CCO\nb CC#N\n", "a/b"),
        ("NCI AIDS screen\nsmiles name\nCCO a\nCC#N b\n", "a/b"),
        ("CCO,a\nCC#N,b\n", "a/b"),
        ("7,CCO,N\n8,CC#N,CI\n", "7/8"),
        ("index,smiles,activity\n0,CCO,CI\n1,CC#N,CA\n", "-/-"),
        (",Smiles,Name\n0,CCO,a\n1,CC#N,b\n", "a/b"),
        ("id,smiles\n#1,CCO\n#2,CC#N\n", "#1/#2"),
        ("Drug_ID,Drug,Y\na,CCO,1\nb,CC#N,0\n", "a/b"),
        ("molecule,ligand SMILES\nx,CCO\ny,CC#N\n", "-/-"),
        ("title,mol\na,CCO\nb,CC#N\n", "a/b"),
        ("isomeric_smiles|smiles|id\nC|CCO|a\nC|CC#N|b\n", "a/b"),
        ("name;smiles;logp\na;CCO;1,5\nb;CC#N;2,5\n", "a/b"),
        ("sep=;\nname;smiles\na;CCO\nb;CC#N\n", "a/b"),
        ("sep=;\na;CCO\nb;CC#N\n", "a/b"),
        ("SMILES of actives,,\nexported today\n,,\nname,smiles,\na,CCO,\n,,\n\nb,CC#N,,\n", "a/b"),
        ("name, smiles\n \"a, \"\"x\"\"\" , CCO \n\"b\r\nc\",\"CC#N\"", "a, \"x\"/b\nc"),
        ("name\tsmiles\tnote\n5\" tall\tCCO\nb\u{A0}\tCC#N\u{A0}\tx\n", "5\" tall/b"),
    ] {
        assert_eq!(names(text, &ReadOptions::default()).join("/"), expected, "{text:?}");
    }
    assert!(graphs("name,smiles\n").is_empty());
}

#[test]
fn a_name_is_not_taken_for_a_header() {
    let first = ReadOptions { smiles_column: Some("1".into()), ..Default::default() };
    for (names, separator) in [
        (["ethanol", "test molecule", "vitamin C"], " "),
        (["test smiles", "x", "vitamin C"], " "),
        (["ethanol", "structure", "C"], "\t"),
        (["no smiles", "C", "x"], "\t"),
        (["ethanol", "amine, mol", "vitamin, C"], " "),
        (["test molecule", "x", "vitamin C"], ","),
    ] {
        let rows = ["CCO", "CCN", "OCC(O)CO", "CC"].into_iter().zip(names.into_iter().chain(["last"]));
        let text: String = rows.map(|(smiles, name)| format!("{smiles}{separator}{name}\n")).collect();
        for options in [&ReadOptions::default(), &first] {
            let database = read_with(&text, options).unwrap();
            let found: Vec<_> = (0..database.len()).filter_map(|graph| database.name(graph)).collect();
            assert_eq!(found, [&names[..], &["last"]].concat(), "{text:?}");
        }
    }
    assert_eq!(read_with("C molecule\nO CCCCCC\n", &first).unwrap().len(), 2);
    let second = ReadOptions { smiles_column: Some("2".into()), ..Default::default() };
    assert_eq!(read_with("no smiles\tc1ccccc1\nx\tCCO\n", &second).unwrap().len(), 2);
    assert_refused("C1CC test molecule\nOCC(O)CO vitamin C\n", 1, "ring 1");
    assert_refused("CCO a\nxyz test molecule\nOCC(O)CO vitamin C\n", 2, "`xyz`");
    assert_refused("smiles name\nxyz test molecule\nCCO vitamin C\n", 2, "`xyz`");
    for text in
        ["No,mol\n1,CCO\n2,CC#N\n", "N,smiles\nN,CCO\nP,CC#N\n", "NCI set\nmol\tx\nCCO\ta b c\nCC#N\n"]
    {
        assert_eq!(graphs(text), GRAPHS, "{text:?}");
    }
}

#[test]
fn options_choose_the_format_and_the_columns() {
    let text = "Left,Right,Label\nCCC,CCO,a\nCCN,CC#N,b\n";
    for column in ["right", "RIGHT", "2"] {
        let (smiles_column, name_column) = (Some(column.into()), Some("label".into()));
        let text = if column == "2" { text.replace("Label", "Name") } else { text.into() };
        let options = ReadOptions {
            smiles_column,
            name_column: name_column.filter(|_| column != "2"),
            ..Default::default()
        };
        assert_eq!(names(&text, &options), ["a", "b"]);
    }
    let refusal = |text: &str, options| read_with(text, &options).unwrap_err().to_string();
    let missing = || ReadOptions { smiles_column: Some("x".into()), ..Default::default() };
    assert_eq!(
        refusal(text, missing()),
        "in: there is no column `x`; the columns are `Left`, `Right`, `Label`"
    );
    assert!(refusal("t\nv 0 1\n", missing()).contains("no table"));
    let forced = |format| ReadOptions { format: Some(format), ..Default::default() };
    assert!(refusal("CCO\n", forced(InputFormat::Gaston)).contains("expected a `t`, `v` or `e` line"));
    assert!(refusal("CCO,a\n", forced(InputFormat::Smiles)).contains("unexpected `,`"));
    assert_eq!(names("CCO\ta\nCC#N\tb\n", &forced(InputFormat::Tsv)), ["a", "b"]);
    assert_eq!("SDF".parse(), Ok(InputFormat::Sdf));
    assert!("xyz".parse::<InputFormat>().is_err());
}

#[test]
fn columns_are_kept_and_found_in_any_letter_case() {
    let text = "Größe,smiles,Activity,activity,\n1,C,CA,x\n,N,CI\n";
    assert_eq!(read(text), ["0 -: 6 | größe=1 activity=CA activity.4=x", "1 -: 7 | activity=CI"]);
    let database = read_with(text, &ReadOptions::default()).unwrap();
    assert_eq!(["GRÖßE", " ACTIVITY"].map(|name| database.find_column(name).unwrap()), [0, 1]);
    let error = database.find_column("class").unwrap_err().to_string();
    assert_eq!(error, "there is no column `class`; the columns are `Größe`, `Activity`, `activity.4`");
    assert_eq!((database.value(3, 0), database.value(0, 2), database.name(9)), (None, None, None));
}

#[test]
fn what_is_bad_or_ambiguous_is_refused_with_its_cause() {
    for (text, line, cause) in [
        ("C1CC\nCCO\n", 1, "cannot read the SMILES `C1CC`: ring 1 is not closed"),
        ("C1CC\n", 1, "ring 1"),
        ("not_a_smiles\nCCO\n", 1, "`not_a_smiles`"),
        ("bad_smiles,1\nCCO,2\n", 1, "`bad_smiles`"),
        ("invalid\tx\nCCO\ty\n", 1, "`invalid`"),
        ("CCO a\nsmiles name\nCCN b\n", 2, "`smiles`"),
        ("smiles\tname\nCCO\ta\nC C\tb\n", 3, "unexpected ` `"),
        ("smiles,name\nxyz,a\n", 2, "`xyz`"),
        ("name,smiles\n\"a\nb\",C\nc,\n", 4, "the SMILES is missing"),
        ("smiles,name,class\nC,1,2-diol,x\n", 2, "the row has 4 cells, but the header has 3"),
        ("smiles name class\nC two words x\n", 2, "separate the columns by tabs"),
        ("smiles,name\nC,\"a\nN,b\n", 2, "opens a quote"),
        (
            "canonical_smiles,isomeric_smiles\nC,C\n",
            1,
            "columns `canonical_smiles` and `isomeric_smiles` both",
        ),
        ("index,activity\n0,CI\n1,CI\n", 1, "a table with SMILES, found `index,activity`"),
        ("Left\tRight\nCCO\tCCN\n", 1, "both hold SMILES"),
        ("CCO,CCN\nCCC,CCS\n", 1, "columns `1` and `2` both hold SMILES"),
        ("\nname,weight\nwater,18\n", 2, "expected a `t` line, a molfile, a SMILES or a table with SMILES"),
    ] {
        assert_refused(text, line, cause);
    }
}

#[test]
fn skipping_reports_each_record_and_keeps_the_numbers_true() {
    let text = "smiles,name\nC1,a\nC,b\n\n,c\nN,\"d\nO,e\nS,f,g\nP,\"h\"\n";
    let database = read_with(text, &skipping()).unwrap();
    assert_eq!(records(&database), ["1 b: 6 | name=b", "4 e: 8 | name=e", "6 h: 15 | name=h"]);
    assert_eq!(skipped(&database), [(0, 2), (2, 5), (3, 6), (5, 8)]);
    assert!(database.skipped()[0].error.to_string().starts_with("in:2: cannot read the SMILES `C1`"));
    let listed = Database::from_smiles(["", "C", "#", " N\r\n", ""], &skipping()).unwrap();
    assert_eq!(records(&listed), ["1 -: 6 |", "3 -: 7 |"]);
    assert_eq!(skipped(&listed), [(0, 1), (2, 3), (4, 5)]);
}

#[test]
fn a_bad_row_that_starts_as_a_comment_is_a_record() {
    for (text, line) in [
        ("smiles,y\nCCO,1\n#N/A,0\nCCN,1", 3),
        ("smiles\nCCO\n#VALUE!\nCCN", 3),
        ("CCO a\n#NAME? b\nCCN c", 2),
        ("id,smiles\n#1,CCO\n#2,\n#3,CCN", 3),
        ("id,smiles\n#a,CCO\n#b,\n#c,CCN", 3),
        ("id,smiles\n1,CCO\n#2,\n3,CCN", 3),
        ("id,smiles\n1,CCO\n#REF!,\n3,CCN", 3),
        ("id smiles\n#1 CCO\n#2\n#3 CCN", 3),
    ] {
        let database = read_with(text, &skipping()).unwrap();
        assert_eq!((skipped(&database), database.record_number(1)), (vec![(1, line)], 2), "{text:?}");
    }
    assert_refused("#VALUE!,a\nCCO,1\n", 1, "`#VALUE!`");
    for text in [
        "smiles,y\nCCO,1\n# a note, at length\n#C1CC,0\n#note\nCC#N,1\n",
        "id,smiles\n#1,CCO\n# a note,\n#note\n#2 is lost\n###,\n#3,CC#N\n",
        "id,smiles\n1,CCO\n#note,\n#2024\n3,CC#N\n",
        "CCO a\n#N/A marks a gap\nCC#N b\n",
    ] {
        assert_eq!(graphs(text), GRAPHS, "{text:?}");
    }
}

#[test]
fn chunks_and_threads_change_nothing() {
    let row = |index| format!("{},\"{index}\r\nC,\"\"x\"\"\"\r\n", if index % 7 == 3 { "?" } else { "CO" });
    let text = format!("smiles,name\r\n{}", (0..50_000).map(row).collect::<String>());
    for threads in [1, 3] {
        let database = read_with(&text, &ReadOptions { threads, ..skipping() }).unwrap();
        let bad: Vec<_> = (3..50_000).step_by(7).map(|index| (index, 2 + 2 * index as u64)).collect();
        assert_eq!((skipped(&database), database.len()), (bad.clone(), 50_000 - bad.len()));
        for graph in 0..database.len() {
            assert_eq!(database.name(graph), Some(&*format!("{}\nC,\"x\"", database.record_number(graph))));
        }
    }
}

#[test]
fn names_and_skipped_records_count_against_the_memory_limit() {
    let options = ReadOptions { memory_limit: Some(8 << 20), ..skipping() };
    let load =
        |row: &str| read_with(format!("smiles,name\n{}", row.repeat(60_000)), &options).map(|all| all.len());
    assert_eq!(load("C,a\n"), Ok(60_000));
    for row in [format!("C,{}\n", "a".repeat(200)), "?,a\n".into()] {
        assert_eq!(load(&row).unwrap_err().kind(), ErrorKind::OutOfMemory);
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn a_smiles_file_is_read_back_whatever_its_names(
        rows in prop::collection::vec((
            prop::sample::select(vec!["C", "CO", "CCO", "c1ccccc1"]),
            "((\"|\"a\"|CCO|C{20}|N|smiles|molecule|name|id|1|#)[ ,;|]?){0,3}",
        ), 1..5),
        unnamed in prop::sample::select(vec![0, 0, 0, 100]),
    ) {
        let lines = rows.iter().map(|(smiles, name)| format!("{smiles},\"{}\"\n", name.replace('"', "\"\"")));
        let table = format!("smiles,name\n{}{}", "N\n".repeat(unnamed), lines.collect::<String>());
        let database = read_with(table, &ReadOptions { keep_smiles: true, ..Default::default() }).unwrap();
        let mut text = Vec::new();
        database.write(DatabaseFormat::Smiles, &mut text).unwrap();
        for format in [None, Some(InputFormat::Smiles)] {
            let again = read_with(&text, &ReadOptions { format, ..Default::default() });
            prop_assert_eq!(again.map(|again| records(&again)), Ok(records(&database)), "{}", text.escape_ascii());
        }
    }

    #[test]
    fn a_random_table_is_read_as_written(
        rows in prop::collection::vec((0..2usize, "([a-z0-9é,;|\"#][a-z,;\t\" \n]{0,6}[a-z\"])?", "[A-Z]{1,2}"), 1..12),
        separator in prop::sample::select(vec![",", ";", "\t"]),
        end in prop::sample::select(vec!["\n", "\r\n", "\r"]),
        (shift, quote_all) in (0..3usize, any::<bool>()),
    ) {
        let line = |mut cells: [&str; 3]| {
            cells.rotate_left(shift);
            let needs_quotes = |cell: &str| quote_all || cell.contains(separator) || cell.contains(['"', '\n']);
            let cell = |cell: &str| if needs_quotes(cell) { format!("\"{}\"", cell.replace('"', "\"\"")) } else { cell.into() };
            (cells.map(cell).join(separator) + "\n").replace('\n', end)
        };
        let lines = rows.iter().map(|(molecule, name, class)| line([["CCO", "CC#N"][*molecule], name, class]));
        let text = line(["SMILES", "Name", "class"]) + &lines.collect::<String>();
        let database = read_with(&text, &ReadOptions::default()).unwrap();
        prop_assert_eq!(graphs(&text), rows.iter().map(|row| GRAPHS[row.0]).collect::<Vec<_>>());
        for (graph, (_, name, class)) in rows.iter().enumerate() {
            prop_assert_eq!(database.name(graph).unwrap_or_default(), name);
            prop_assert_eq!(database.value(database.find_column("class").unwrap(), graph), Some(&**class));
        }
    }
}
