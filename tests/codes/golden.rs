//! People store these codes. A change to any value here breaks their keys.

use gaston::{Code, CodeKind, Database, ErrorKind, Graph};

use crate::{KINDS, graph, unlabelled};

fn text(graph: &Graph, kind: CodeKind) -> String {
    graph.code(kind).map_or_else(|error| error.to_string(), |code| code.to_string())
}

fn read(text: &str, index: usize) -> Graph {
    Graph::from_database(&Database::read(text.as_bytes(), "test", &Default::default()).unwrap(), index)
        .unwrap()
}

#[test]
fn a_single_vertex() {
    let vertex = graph(&[-7], &[]);
    assert_eq!(
        KINDS.map(|kind| text(&vertex, kind)),
        ["path:(-7)", "tree:(-7)", "spanning:(-7)", "dfs:(-7)"]
    );
    assert_eq!(
        KINDS.map(|kind| vertex.code(kind).unwrap().numbers().unwrap()),
        [&[-7][..], &[-7], &[1, -7], &[-7]]
    );
}

#[test]
fn acetaldehyde() {
    let path = graph(&[8, 6, 6], &[(0, 1, 2), (1, 2, 1)]);
    assert_eq!(
        KINDS.map(|kind| text(&path, kind)),
        [
            "path:(6,1,6,2,8)",
            "tree:(6)(1,1,6)(1,2,8)",
            "spanning:(6)(1,1,6)(1,2,8)",
            "dfs:(0,1,6,1,6)(1,2,6,2,8)"
        ]
    );
}

#[test]
fn glycine_has_two_centres() {
    let tree = graph(&[7, 6, 6, 8, 8], &[(0, 1, 1), (1, 2, 1), (2, 3, 2), (2, 4, 1)]);
    assert_eq!(text(&tree, CodeKind::Path), "the graph has a branch, so it is not a path");
    assert_eq!(text(&tree, CodeKind::Tree), "tree:(6)(1,1,7)(0,1,6)(1,1,8)(1,2,8)");
    assert_eq!(tree.code(CodeKind::Tree).unwrap().vertex_order(), [1, 0, 2, 4, 3]);
    assert_eq!(text(&tree, CodeKind::Dfs), "dfs:(0,1,6,1,6)(1,2,6,1,7)(0,3,6,1,8)(0,4,6,2,8)");
}

#[test]
fn methyloxirane_has_a_ring() {
    let cyclic = graph(&[6, 6, 6, 8], &[(0, 1, 1), (1, 2, 1), (2, 3, 1), (1, 3, 1)]);
    assert_eq!(text(&cyclic, CodeKind::Tree), "the graph has a cycle, so it is not a tree");
    assert_eq!(text(&cyclic, CodeKind::Spanning), "spanning:(6)(1,1,6)(0,1,6)(1,1,8)/(0,3,1)");
    let numbers = cyclic.code(CodeKind::Spanning).unwrap().numbers().unwrap();
    assert_eq!(numbers, [4, 6, 1, 1, 6, 0, 1, 6, 1, 1, 8, 0, 3, 1]);
    assert_eq!(text(&cyclic, CodeKind::Dfs), "dfs:(0,1,6,1,6)(1,2,6,1,6)(2,3,6,1,8)(3,1,8,1,6)");
}

#[test]
fn empty_and_disconnected_graphs_have_no_code() {
    let parts = unlabelled([(0, 2), (1, 3), (3, 4)]);
    for kind in KINDS {
        assert_eq!(text(&graph(&[], &[]), kind), "the graph has no vertex");
        assert_eq!(text(&parts, kind), "the graph is not connected: it has 2 components");
    }
    let codes: Vec<_> = parts.components().iter().map(|part| text(part, CodeKind::Path)).collect();
    assert_eq!(codes, ["path:(0,0,0)", "path:(0,0,0,0,0)"]);
}

#[test]
fn labels_compare_by_value_in_any_database() {
    let words = "t\nv 0 C(a,b)%\nv 1 10\nv 2 \u{e9}\nv 3 9\ne 0 1 =\ne 1 2 -2147483648\ne 1 3 =\n";
    let (alone, among_others) =
        (read(words, 0), read(&format!("t\nv 0 A\nv 1 z\nv 2 -2147483647\n{words}"), 1));
    let expected = "dfs:(0,1,9,%3D,10)(1,2,10,-2147483648,%C3%A9)(1,3,10,%3D,C%28a%2Cb%29%25)";
    assert_eq!([&alone, &among_others].map(|graph| text(graph, CodeKind::Dfs)), [expected; 2]);
    let code: Code = expected.parse().unwrap();
    assert_eq!(code.numbers(), None);
    let decoded = code.decode();
    let labels: Vec<_> = decoded.vertex_labels().iter().map(|&label| decoded.word(label)).collect();
    assert_eq!(labels, [None, None, Some("\u{e9}"), Some("C(a,b)%")]);
    assert_eq!(decoded.code(CodeKind::Dfs).unwrap(), code);
    if cfg!(feature = "nauty") {
        assert!(decoded.is_isomorphic(&among_others).unwrap());
        assert!(!read("t\nv 0 C\n", 0).is_isomorphic(&read("t\nv 0 N\n", 0)).unwrap());
    }
}

#[test]
fn a_code_that_is_not_the_lowest_is_not_minimal() {
    for text in [
        "path:(8,2,6,1,6)",
        "tree:(6)(1,1,6)(2,2,8)",
        "spanning:(0)(1,0,0)(2,0,0)/(0,2,0)",
        "dfs:(0,1,6,2,8)(0,2,6,1,6)",
        "dfs:(0,1,0,0,0)(1,2,0,0,0)(2,3,0,0,0)(3,1,0,0,0)(3,0,0,0,0)",
    ] {
        assert!(!text.parse::<Code>().unwrap().is_minimal().unwrap(), "{text}");
    }
}

#[test]
fn malformed_text_is_refused_with_its_cause() {
    for (text, cause) in [
        ("(0,1,6,1,6)", "a code starts with"),
        ("dfs:", "it is empty"),
        ("dfs:(0,1,6,1,6", "parentheses"),
        ("dfs:(0,1,6,1)(6)", "wrong number of fields"),
        ("dfs:(0,1,6,,6)", "not a label"),
        ("dfs:(%F)", "not a label"),
        ("dfs:(%00)", "not a label"),
        ("dfs:(1,0,6,1,6)", "no rightmost extension"),
        ("dfs:(0,1,6,1,6)(0,2,6,1,6)(1,3,6,1,6)", "no rightmost extension"),
        ("dfs:(0,1,6,1,6)(1,1,6,1,6)", "no rightmost extension"),
        ("dfs:(0,1,6,1,6)(2,2,6,1,6)", "no rightmost extension"),
        ("dfs:(0,1,6,1,6)(7,2,6,1,6)", "no rightmost extension"),
        ("dfs:(0,1,6,1,6)(1,2,7,1,6)", "two labels"),
        ("dfs:(0,1,6,1,6)(1,0,6,1,6)", "two edges join"),
        ("path:(6,1)", "ends with an edge"),
        ("tree:(6)(2,1,6)", "rises by more than 1"),
        ("tree:(6)(0,1,6)(0,1,6)", "more than two centres"),
        ("tree:(6)(x,1,6)", "not a whole number"),
        ("spanning:(6)(1,1,6)/(0,2,1)", "does not name two vertices"),
        ("spanning:/(6)", "vertex count"),
    ] {
        let error = text.parse::<Code>().unwrap_err();
        assert!(
            error.kind() == ErrorKind::InvalidInput && error.to_string().contains(cause),
            "{text}: {error}"
        );
    }
}
