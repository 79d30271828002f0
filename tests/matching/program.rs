//! The text that `gaston mine`, `gaston canon` and `gaston match` write. Scripts depend on every character.
#![cfg(feature = "cli")]

use std::fs;

use crate::common::{expect, folder::Folder, gaston, reference::Reference};

fn samples() -> Folder {
    Folder::with(&[
        ("three.csv", "smiles,active\nCCO,1\nCC,-1\nOCCO,0.5\n"),
        ("words.txt", "t\nv 5 a\"b\nv 7 10\ne 5 7 =\nt\nv 0 9\nt\nv 0 10\nv 1 a\"b\ne 0 1 =\n"),
        ("two.codes", "path:(6,1,8)\ndfs:(7)\n"),
    ])
}

#[test]
fn mine_writes_each_format() {
    let folder = samples();
    folder.prints("mine three.csv -s 3 --graph-ids", "# 3\nt 1\nv 0 6\nv 1 6\ne 0 1 1\nx 0 1 2\n");
    folder.prints("mine three.csv -s 3 --format gspan", "t # 0 * 3\nv 0 6\nv 1 6\ne 0 1 1\n\n");
    folder.prints(
        "mine three.csv -s 3 --format gspan --graph-ids --min-vertices 1",
        "t # 0 * 3\nv 0 6\nx 0 1 2\n\nt # 1 * 3\nv 0 6\nv 1 6\ne 0 1 1\nx 0 1 2\n\n",
    );
    folder.prints(
        "mine words.txt -s 2 --format csv --graph-ids",
        "id,support,kind,vertex_count,edge_count,code,graph_ids\n0,2,path,2,1,\"dfs:(0,1,10,%3D,a%22b)\",0 2\n",
    );
    folder.prints("mine words.txt -s 3 --format csv", "id,support,kind,vertex_count,edge_count,code\n");
    folder.run("mine words.txt -s 2 --graph-ids -o out.JSONL", 0);
    assert_eq!(
        folder.read("out.JSONL"),
        concat!(
            r#"{"id":0,"support":2,"kind":"path","vertex_count":2,"edge_count":1,"code":"dfs:(0,1,10,%3D,a%22b)","#,
            r#""vertices":[10,"a\"b"],"edges":[[0,1,"="]],"graph_ids":[0,2]}"#,
            "\n"
        )
    );
    folder.prints(
        "match out.JSONL words.txt --embeddings",
        "id,support,code,graph_ids,counts,embeddings\n0,2,\"dfs:(0,1,10,%3D,a%22b)\",0 2,1 1,7 5|0 1\n",
    );
}

#[test]
fn gspan_output_has_the_right_digest() {
    let Some(reference) = Reference::find() else { return };
    let row = reference
        .rows("frequent.tsv")
        .into_iter()
        .find(|row| row.input == "data/pte.txt" && row.flags.is_empty())
        .unwrap();
    let file = tempfile::Builder::new().suffix(".gspan").tempfile().unwrap();
    let mut command = gaston();
    expect(
        command
            .arg("mine")
            .arg(reference.file(&row.input))
            .args(["-s", &row.support, "--graph-ids", "-o"])
            .arg(file.path()),
        0,
    );
    assert!(fs::read_to_string(&file).unwrap().starts_with("t # 0 * "));
    assert_eq!(reference.digest(fs::File::open(&file).unwrap()), row.digest);
}

#[test]
fn canon_marks_graphs_in_place() {
    let folder = samples();
    folder.write("mixed.smi", "O=CC\nC1CC1\nO.CC\nC\n");
    let (lines, message) = folder.run("canon mixed.smi --code tree", 3);
    assert_eq!(
        lines,
        "tree:(6)(1,1,6)(1,2,8)\nerror: the graph has a cycle, so it is not a tree\n\
         error: the graph is not connected: it has 2 components\ntree:(6)\n"
    );
    assert!(message.contains("2 of 4 graphs have no code; the first is on line 2"), "{message}");
    folder.write("salts.smi", "O.OC\nCO.O\n");
    folder.prints(
        "canon salts.smi --components --order",
        "dfs:(0,1,6,1,8) dfs:(8)\t2 1 0\ndfs:(0,1,6,1,8) dfs:(8)\t0 1 2\n",
    );
    folder.prints("canon two.codes --code spanning --numbers", "2,6,0,1,8\n1,7\n");
    folder.prints("canon two.codes --decode", "t # 0\nv 0 6\nv 1 8\ne 0 1 1\nt # 1\nv 0 7\n");
    assert!(folder.run("canon words.txt --numbers", 3).0.starts_with("error: a label is a word"));
    assert!(folder.run("canon words.txt --order", 0).0.starts_with("dfs:(0,1,10,%3D,a%22b)\t7 5\n"));
}

#[test]
fn a_label_that_would_be_a_comment_is_kept_in_codes_and_refused_in_lines() {
    let folder = samples();
    for code in ["path:(%23a,1,c)\n", "path:(a,%23a,c)\n"] {
        folder.write("in.codes", code);
        folder.prints("canon in.codes --code path", code);
        let (lines, message) = folder.run("canon in.codes --decode", 1);
        assert!(
            lines.is_empty() && message.contains("record 0, counted from 0, has the label `#a`"),
            "{message}"
        );
    }
    folder.write("in.codes", "dfs:(0,1,a%23,1,b)(1,2,b,1,c)(2,0,c,2,a%23)\n");
    folder.prints("canon in.codes --decode", "t # 0\nv 0 a#\nv 1 b\nv 2 c\ne 0 1 1\ne 1 2 1\ne 0 2 2\n");
}

#[test]
fn skipped_records_shift_no_line_and_no_graph_id() {
    let folder = samples();
    folder.write("gaps.smi", "CC\nC(\nC1C\nCO\nC)\n");
    let (lines, message) = folder.run("canon gaps.smi --skip-invalid --code path", 3);
    let starts: Vec<&str> = lines.lines().map(|line| &line[..12]).collect();
    assert_eq!(starts, ["path:(6,1,6)", "error: gaps.", "error: gaps.", "path:(6,1,8)", "error: gaps."]);
    assert!(message.contains("3 of 5 graphs have no code; the first is on line 2"), "{message}");
    let written = |format: &str| {
        folder.run(&format!("match two.codes gaps.smi --skip-invalid --graph-ids --format {format}"), 0).0
    };
    assert!(written("csv").contains("0,1,\"dfs:(0,1,6,1,8)\",3\n"));
    assert_eq!(written("matrix-csv"), "graph,p0,p1\n0,0,0\n3,1,0\n");
    assert!(written("mtx").ends_with("\n5 2 1\n4 1 1\n"));
    assert_eq!(written("libsvm"), "0\n0 1:1\n");
    assert!(folder.run("match gaps.smi three.csv --skip-invalid", 1).1.contains("gaps.smi:2"));
}

#[test]
fn canon_and_match_read_molecules_as_the_flags_say() {
    let folder = samples();
    folder.write("water.smi", "O\n");
    folder.prints("canon water.smi --keep-hydrogens --code path", "path:(1,1,8,1,1)\n");
    folder.write("hydroxyl.codes", "path:(1,1,8)\n");
    let found = folder.run("match hydroxyl.codes three.csv --keep-hydrogens --input-format csv", 0).0;
    assert!(found.contains("\n0,2,"), "{found}");
}

#[test]
fn mined_patterns_without_their_codes_are_read_as_fragments() {
    let folder = samples();
    folder.write("in.smi", "CCO\nc1cc[nH]c1[N+](=O)[O-]\nc1ccccc1N\n");
    for flag in ["-q", "--keep-hydrogens", "--keep-charges", "--ignore-edge-labels", "--bonds-as-written"] {
        let mined = folder.run(&format!("mine in.smi -s 1 --max-vertices 6 --format csv {flag}"), 0).0;
        folder.write("whole.csv", &mined);
        let expected = folder.run(&format!("match whole.csv in.smi {flag}"), 0).0;
        for columns in [&[1, 5][..], &[0, 1, 2, 3, 4, 5]] {
            let cut = |line: &str| {
                let cells: Vec<_> = line.split(',').collect();
                columns.iter().map(|&column| cells[column]).collect::<Vec<_>>().join(",") + "\n"
            };
            folder.write("cut.csv", &mined.lines().map(cut).collect::<String>());
            folder.prints(&format!("match cut.csv in.smi {flag}"), &expected);
        }
    }
    folder.write("ethane.smi", "CC\n");
    let (found, notes) = folder.run("match ethane.smi in.smi --keep-hydrogens", 0);
    assert!(found.contains("\n0,0,") && notes.contains("read as whole molecules"), "{found}{notes}");
}

#[test]
fn canon_reads_molecules_beside_columns_that_patterns_have() {
    let folder = samples();
    for (table, flags) in [
        ("mol,support\nO,1\n", "-q"),
        ("name,smiles,support\nwater,O,1\n", "-q"),
        ("smiles,support\nO,silica\n", "-q"),
        ("smiles,support\nO,1\n", "--input-format csv"),
        ("x,support,code\nO,1,A1\n", "--input-format csv --smiles-column 1"),
        ("x,support\nO,1\n", "--smiles-column x"),
        ("smiles,code\nO,dfs:(6)\n", "--smiles-column smiles"),
    ] {
        folder.write("in.csv", table);
        folder.prints(&format!("canon in.csv --keep-hydrogens --code path {flags}"), "path:(1,1,8,1,1)\n");
    }
    folder.prints("canon in.csv --input-format csv", "dfs:(6)\n");
}

#[test]
fn dropped_hydrogens_keep_their_places() {
    let folder = samples();
    let atoms = ["H", "O", "H", "C"].map(|atom| format!("0 0 0 {atom}\n")).concat();
    folder.write("h.sdf", &format!("\n\n\n4 3\n{atoms}1 2 1\n2 4 1\n3 4 1\nM  END\n"));
    folder.write("h.counted", "#a\n4\nH\nO\nH\nC\n3\n0 1 1\n1 3 1\n2 3 1\n");
    folder.write("h.smi", &format!("[H]OCC\nOC\n{}CO\n", "C([H])([H])".repeat(100)));
    for (file, embeddings) in [("h.smi", ",2 1|1 0|300 301\n"), ("h.sdf", ",3 1\n"), ("h.counted", ",3 1\n")]
    {
        let found = folder.run(&format!("match two.codes {file} --embeddings"), 0).0;
        assert!(found.contains(embeddings), "{found}");
    }
    folder.prints("canon h.sdf --order", "dfs:(0,1,6,1,8)\t3 1\n");
    folder.prints("convert h.sdf", "t # 0\nv 0 8\nv 1 6\ne 0 1 1\n");
}

#[test]
fn canon_gives_every_molecule_of_hiv_a_minimal_code() {
    let Some(reference) = Reference::find() else { return };
    let folder = samples();
    let (lines, _) = expect(gaston().args(["canon", "--components"]).arg(reference.file("data/hiv.txt")), 0);
    assert_eq!(lines.lines().count(), 41_127);
    // Each component is now numbered as its code has it, and no longer as the file did.
    let components = lines.replace(' ', "\n");
    folder.write("hiv.codes", &components);
    assert!(folder.run("canon hiv.codes --threads 3", 0).0 == components);
}

#[test]
fn match_writes_each_format() {
    let folder = samples();
    let prints = |flags: &str, text: &str| folder.prints(&format!("match two.codes three.csv {flags}"), text);
    prints("-q", "id,support,code\n0,2,\"dfs:(0,1,6,1,8)\"\n1,0,\"dfs:(7)\"\n");
    prints(
        "--embeddings",
        "id,support,code,graph_ids,counts,embeddings\n0,2,\"dfs:(0,1,6,1,8)\",0 2,1 2,1 2|1 0;2 3\n1,0,\"dfs:(7)\",,,\n",
    );
    prints(
        "--embeddings --format jsonl",
        concat!(
            r#"{"id":0,"support":2,"code":"dfs:(0,1,6,1,8)","graph_ids":[0,2],"counts":[1,2],"#,
            r#""embeddings":[[[1,2]],[[1,0],[2,3]]]}"#,
            "\n",
            r#"{"id":1,"support":0,"code":"dfs:(7)","graph_ids":[],"counts":[],"embeddings":[]}"#,
            "\n"
        ),
    );
    prints("--format matrix-csv", "graph,p0,p1\n0,1,0\n1,0,0\n2,1,0\n");
    prints("--format libsvm --counts", "0 1:1\n0\n0 1:2\n");
    prints("--format libsvm --target-column active", "1 1:1\n-1\n0.5 1:1\n");
    prints("--counts -o out.mtx", "");
    assert_eq!(
        folder.read("out.mtx"),
        "%%MatrixMarket matrix coordinate integer general\n3 2 2\n1 1 1\n3 1 2\n"
    );
}

#[test]
fn the_three_matrices_agree() {
    let folder = samples();
    folder.write(
        "chains.smi",
        &(0..150).map(|row| "C".repeat(1 + row % 7) + ["\n", "O\n", "N\n"][row % 3]).collect::<String>(),
    );
    folder.run("mine chains.smi -s 5 -o patterns.csv", 0);
    let matrix =
        |format: &str| folder.run(&format!("match patterns.csv chains.smi --counts --format {format}"), 0).0;
    let numbers = |text: &str, separator: char| {
        text.split(separator).map(|cell| cell.parse().unwrap()).collect::<Vec<usize>>()
    };
    let mut market: Vec<Vec<usize>> = matrix("mtx").lines().skip(2).map(|line| numbers(line, ' ')).collect();
    market.sort();
    let (mut dense, mut sparse) = (Vec::new(), Vec::new());
    for (row, (dense_line, sparse_line)) in
        (1..).zip(matrix("matrix-csv").lines().skip(1).zip(matrix("libsvm").lines()))
    {
        let cells = numbers(dense_line, ',').into_iter().enumerate().skip(1);
        dense.extend(cells.filter(|cell| cell.1 > 0).map(|(column, value)| vec![row, column, value]));
        sparse.extend(sparse_line.split(' ').skip(1).map(|entry| [vec![row], numbers(entry, ':')].concat()));
    }
    assert!(market.len() > 500 && dense == market && sparse == market);
}

#[test]
fn match_says_what_is_wrong_and_leaves_the_output_alone() {
    let folder = samples();
    folder.write("out.libsvm", "precious");
    folder.write("salt.smi", "CC\nO.C\n");
    folder.write("classes.csv", "smiles,active\nCC,yes\n");
    for (arguments, message) in [
        ("- -", "only one of the patterns and the database"),
        ("two.codes three.csv --embeddings", "a matrix cannot hold --embeddings"),
        ("two.codes three.csv --format csv --target-column active", "needs --format libsvm"),
        ("two.codes classes.csv --target-column active", "graph 0 has `yes` in `active`"),
        ("salt.smi three.csv", "pattern 1 cannot be matched: it is not connected"),
        ("missing three.csv", "missing: "),
    ] {
        let (_, said) = folder.run(&format!("match {arguments} -o out.libsvm"), 1);
        assert!(said.contains(message), "{said}");
    }
    assert_eq!(folder.read("out.libsvm"), "precious");
}
