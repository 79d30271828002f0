//! The text that `gaston convert` writes.
#![cfg(feature = "cli")]

use crate::common::folder::Folder;

const SDF: &str = "\
=acid, \"weak\"


  4  3  0  0  0  0  0  0  0  0999 V2000
    0.0000    0.0000    0.0000 C   0  0
    0.0000    0.0000    0.0000 O   0  0
    0.0000    0.0000    0.0000 O   0  5
    0.0000    0.0000    0.0000 H   0  0
  1  2  2  0
  1  3  1  0
  1  4  1  0
M  END
> <logP>
-1.5

> <SMILES>
@two
lines

$$$$
";

#[test]
fn an_sd_file_becomes_graphs_smiles_and_a_table() {
    let folder = Folder::with(&[("in.sdf", SDF)]);
    let graph = "t # 0\nv 0 6\nv 1 8\nv 2 8\ne 0 1 2\ne 0 2 1\n";
    folder.prints("convert in.sdf", graph);
    folder.prints("convert in.sdf --format gspan --keep-charges", &graph.replace("v 2 8", "v 2 -1008"));
    for (file, text) in [
        ("out.smi", "O=C[O-]\t=acid, \"weak\"\n"),
        ("out.CSV", "smiles,name,logP,SMILES.4\nO=C[O-],\"'=acid, \"\"weak\"\"\",-1.5,\"'@two\nlines\"\n"),
    ] {
        folder.run(&format!("convert in.sdf -o {file}"), 0);
        assert_eq!(folder.read(file), text);
    }
}

#[test]
fn a_table_keeps_its_smiles_as_written_and_its_record_numbers() {
    let folder = Folder::with(&[("in.csv", "Name;SMILES;=x\nbad;C1;1\n\"a\tb\";F/C=C/F;+2\n;N;-x\n")]);
    assert!(folder.run("convert in.csv", 1).1.contains("in.csv:2: cannot read the SMILES `C1`"));
    let (graphs, notes) = folder.run("convert in.csv --skip-invalid", 0);
    assert!(graphs.starts_with("t # 1\nv 0 9\n") && graphs.ends_with("t # 2\nv 0 7\n"), "{graphs}");
    assert!(notes.contains("in.csv:2: ") && notes.contains("skipped 1 of 3 records"), "{notes}");
    folder.prints("convert in.csv --skip-invalid --format smiles", "F/C=C/F\ta b\nN\n");
    folder.prints(
        "convert in.csv --skip-invalid --format csv",
        "smiles,Name,'=x\nF/C=C/F,\"a\tb\",+2\nN,,'-x\n",
    );
}

#[test]
fn a_smiles_file_has_quotes_and_a_header_only_where_it_would_be_misread() {
    for (rows, text) in [
        ("CCO,CCO\n", "CCO\tCCO\n"),
        ("CCO,a\nN,\"\"\"foo\"\" bar\"\n", "CCO\ta\nN\t\"foo\" bar\n"),
        ("CCO,\"\"\"foo\"\"\"\n", "CCO\t\"\"\"foo\"\"\"\n"),
        ("O,CCCCCC\n", "smiles\tname\nO\tCCCCCC\n"),
    ] {
        let table = format!("smiles,name\n{rows}");
        let folder = Folder::with(&[("in.csv", &table), ("out.smi", text)]);
        folder.prints("convert in.csv --format smiles", text);
        folder.prints("convert out.smi --format csv", &table);
    }
}

#[test]
fn graphs_keep_their_words_and_get_plain_ids() {
    let folder = Folder::with(&[("in.txt", "t x\nv 7 N\nv 3 -2\nu 3 7 bond\n")]);
    folder.prints("convert in.txt", "t # 0\nv 0 N\nv 1 -2\ne 0 1 bond\n");
}

#[test]
fn what_cannot_be_written_is_refused_and_spares_the_file() {
    let empty = "\n\n\n  0  0  0  0  0  0  0  0  0  0999 V2000\nM  END\n$$$$\n";
    let folder =
        Folder::with(&[("in.txt", "t\nv 0 6\n"), ("in.sdf", &format!("{SDF}{empty}")), ("old.smi", "C\n")]);
    for (line, cause) in [
        ("in.txt -o old.smi", "holds graphs, not molecules"),
        ("in.sdf -o old.smi", "record 1, counted from 0, has no atoms"),
        ("old.smi -o old.smi", "it is also an input"),
        ("old.smi -o new.sdf", "cannot write a .sdf file"),
    ] {
        let notes = folder.run(&format!("convert {line}"), 1).1;
        assert!(notes.contains(cause), "{notes}");
        assert_eq!(folder.read("old.smi"), "C\n");
    }
    assert!(folder.run("convert in.sdf --format smiles", 1).1.starts_with("gaston: record 1"));
    for format in ["smiles", "csv"] {
        let (text, notes) = folder.run(&format!("convert in.sdf --format {format} --skip-invalid"), 0);
        assert!(text.contains("O=C[O-]") && notes.contains("in.sdf:21: the record has no atoms"), "{notes}");
    }
}
