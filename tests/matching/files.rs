//! Pattern files as other programs and people pass them on.

use gaston::{CodeKind, Database, Graph};

fn codes(text: impl AsRef<[u8]>) -> Result<Vec<String>, String> {
    let patterns = Database::read_patterns(text.as_ref(), "file", &Default::default())
        .map_err(|error| error.to_string())?;
    let code =
        |index| Graph::from_database(&patterns, index).unwrap().code(CodeKind::Path).unwrap().to_string();
    Ok((0..patterns.len()).map(code).collect())
}

#[test]
fn the_layout_of_a_file_changes_nothing() {
    let table = "id,support,code\n0,2,\"dfs:(0,1,6,1,8)\"\n1,1,dfs:(7)\n";
    let utf16: Vec<u8> = format!("\u{feff}{table}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(codes(utf16), codes(table));
    for text in [
        table,
        "\u{feff}Code;note\r\ndfs:(0,1,6,1,8);\"two\r\nlines\"\r\n;\r\ndfs:(7);\r\n",
        "My patterns\n\nnew\tcode\tsupport\nx\tdfs:(0,1,6,1,8)\t2\ny\t dfs:(7) \t1",
        "code\n\"dfs:(0,1,6,1,8)\"\ncode\ndfs:(7)\n",
        "{\"later\":{\"code\":1},\"code\":\"dfs:(0,1,6,1,8)\"}\n\n{ \"code\" : \"dfs:\\u00287)\" }\n",
        "# mine\npath:(8,1,6)\t1 0\n\"tree:(7)\"\n",
        "t # 0 * 2\nv 0 6\nv 1 8\ne 0 1 1\nx 0 2\n\nt # 1 * 1\nv 0 7\n x: 1\n",
        "# 2\nt 1\nv 0 6\nv 1 8\ne 0 1 1\n# 1\nt 2\nv 0 7\n",
        "smiles,code\nCO,A1\nN,B2\n",
        "CO\nN\n",
        "mol,support\nCO,1\nN,2\n",
        "smiles,support,code\nCO,silica,A1\nN,carbon,B2\n",
        "CO\tsupport\nN\tcode\n",
    ] {
        assert_eq!(codes(text).unwrap(), ["path:(6,1,8)", "path:(7)"], "{text}");
    }
    assert_eq!([codes(""), codes("id,support,code\n")], [Ok(vec![]), Ok(vec![])]);
}

#[test]
fn a_fault_names_its_line() {
    for (text, message) in [
        ("support,code\n1,dfs:(6)\n2,\n", "file:3: expected a code"),
        ("support,code\n1,dfs:(0,1,6,1,8)\n", "file:2: this is no dfs code"),
        ("support,code\n1,\"dfs:(6)\n", "file:2: a cell opens a quote"),
        ("code,support\ndfs:(6),1\n#N/A,1\n", "file:3: expected a code"),
        ("support,smarts\n5,[#6]-[#6]\n", "file:1: the table has no column `code`"),
        ("support,smiles,code\n1,C,\n1,N,dfs:(7)\n", "file:2: expected a code"),
        ("support,code\n1,x\n", "file:2: expected a code"),
        ("dfs:(6)\n#REF!\n", "file:2: expected a code"),
        ("id,support\n0,5\n", "file:1: the table has no column `code`"),
        ("{\"code\":\"dfs:(6)\"}\n{\"code\":\"dfs", "file:2: expected a JSON object"),
        ("[\n{\"code\":\"dfs:(6)\"}\n]\n", "file:1: expected a JSON object on each line"),
        ("{\"id\":0}\n", "file:1: the object has no string named `code`"),
        ("dfs:(6)\nerror: the graph has no vertex\n", "file:2: expected a code"),
        ("dfs:(6) dfs:(7)\n", "file:1: the code is followed by more text"),
    ] {
        let error = codes(text).unwrap_err();
        assert!(error.starts_with(message), "{text}: {error}");
    }
}
