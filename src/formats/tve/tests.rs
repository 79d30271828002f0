use std::fmt::Write;

use proptest::prelude::*;

use crate::formats::testing::{assert_refused, graphs, read_with, seeded, shown};
use crate::{ErrorKind, ReadOptions};

const CLEAN: &str = "t # 0\nv 0 6\nv 1 8\nv 2 7\ne 0 1 2\ne 1 2 1\nt # 1\nv 0 6\n";
const GRAPHS: [&str; 2] = ["6 8 7 | 0-1:2 1-2:1", "6 |"];

#[test]
fn layout_changes_nothing() {
    for text in [
        CLEAN.to_owned(),
        CLEAN.replace('\n', "\r\n"),
        CLEAN.replace('\n', "\r"),
        CLEAN.replace(' ', "\t"),
        CLEAN.replace(' ', "   ").replace('\n', " \n  "),
        CLEAN.replace('\n', "\n\n \t\n"),
        format!("# t is for transaction\n{}", CLEAN.replace('\n', " # v 9 9\n# e 0 2 1\n")),
        CLEAN.trim_end().to_owned(),
        format!("{CLEAN}\x1A"),
        CLEAN.replace("t #", "\u{FEFF}t #"),
    ] {
        assert_eq!(graphs(&text), GRAPHS, "{text:?}");
    }
}

#[test]
fn t_starts_a_graph_whatever_follows() {
    for start in ["t", "t # 7", "t 7", "t#7", "t # 3 * 12", "t # a name", "t -1", "t7"] {
        assert_eq!(graphs(CLEAN.replace("t # 0", start).replace("t # 1", start)), GRAPHS, "{start}");
    }
    assert_eq!(graphs("t # 0\nt # 1\nv 0 1\nt # 2\n"), ["|", "1 |", "|"]);
}

#[test]
fn the_end_mark_ends_the_input() {
    assert_eq!(graphs(format!("{CLEAN}t # -1\nanything\n{}", CLEAN.repeat(20_000))), GRAPHS);
}

#[test]
fn an_input_without_graphs_is_empty() {
    for text in ["", "\n\n", "# nothing\n", "t # -1\n"] {
        assert!(graphs(text).is_empty(), "{text:?}");
    }
}

#[test]
fn vertex_ids_are_free() {
    for [a, b, c] in [[1, 2, 3], [0, 10, 500], [2, 0, 1], [u32::MAX, 0, 1]] {
        let text = format!("t # 0\nv {a} 6\nv {b} 8\nv {c} 7\ne {a} {b} 2\ne {c} {b} 1\n");
        let database = read_with(text, &ReadOptions::default()).unwrap();
        assert_eq!(shown(&database), GRAPHS[..1]);
        assert_eq!([0, 1, 2].map(|vertex| database.graph(0).vertex_id(vertex)), [a, b, c]);
    }
    assert_eq!(graphs("t\ne 4 5 1\nv 5 1\nv 4 2\n"), ["1 2 | 0-1:1"]);
}

#[test]
fn labels_are_numbers_or_words() {
    let text = "t\nv 0 -3\nv 1 Cl\nv 2 007\nv 3 12345678901\nv 4 α\ne 0 1 double\ne 1 2 -1\ne 2 3\n";
    assert_eq!(graphs(text), ["-3 Cl 7 12345678901 α | 0-1:double 1-2:-1 2-3:0"]);
}

#[test]
fn an_edge_in_both_directions_counts_once() {
    assert_eq!(graphs("t\nv 0 1\nv 1 2\ne 0 1 5\ne 1 0 5\ne 0 1 5\n"), ["1 2 | 0-1:5"]);
}

#[test]
fn faults_name_file_line_and_cause() {
    for (line, cause) in [
        ("e 2 2 1", "joins vertex 2 to itself"),
        ("e 2 1 4", "vertices 2 and 1 have two different edges, labelled 3 and 4"),
        ("e 1 3 1", "names vertex 3"),
        ("e 0 1 1", "names vertex 0"),
        ("v 1 6", "vertex 1 is defined twice"),
        ("v 3", "expected `v ID LABEL`, found `v 3`"),
        ("v 3 6 6", "expected `v ID LABEL`"),
        ("e 1", "expected `e ID ID LABEL`"),
        ("e 1 2 3 4", "expected `e ID ID LABEL`"),
        ("v x 6", "the vertex id `x`"),
        ("v -1 6", "the vertex id `-1`"),
        ("e 1 4294967296 1", "the vertex id `4294967296`"),
        ("v 3 a\x01", "is not printable"),
        ("q 1 2", "found `q 1 2`"),
    ] {
        // With and without text after it, so that both the quick and the general path meet the line.
        for (end, rest) in [("\n", ""), ("\r\n", CLEAN), ("\r", CLEAN)] {
            let text = format!("t # 0\nv 1 6\nv 2 8\n\ne 1 2 3\n{line}\n{rest}").replace('\n', end);
            assert_eq!(assert_refused(text, 6, cause).kind(), ErrorKind::InvalidInput);
        }
    }
    assert_refused("# no start\nv 0 1\n", 2, "a `t` line to start the first graph");
}

#[test]
fn chunks_and_threads_change_neither_graphs_nor_the_first_error() {
    let graph = |index| format!("t # {index}\r\nv 0 {index}\r\nv 1 w{}\r\ne 0 1 1\r\n", index % 300);
    let text: String = (0..40_000).map(graph).collect();
    let expected: Vec<_> = (0..40_000).map(|index| format!("{index} w{} | 0-1:1", index % 300)).collect();
    let broken = text.replace("v 0 20000\r", "v 0\r").replace("v 0 39000\r", "?\r");
    for threads in [1, 2, 5] {
        let options = ReadOptions { threads, ..Default::default() };
        assert_eq!(shown(&read_with(&text, &options).unwrap()), expected);
        assert_eq!(read_with(&broken, &options).unwrap_err().line(), Some(80_002));
    }
}

#[test]
fn one_huge_graph_loads_and_counts_against_the_memory_limit() {
    let mut text = String::from("t\n");
    (0..700).for_each(|vertex| writeln!(text, "v {vertex} 1").unwrap());
    (0..700).for_each(|a| (0..a).for_each(|b| writeln!(text, "e {a} {b}").unwrap()));
    let within = |limit| read_with(&text, &ReadOptions { memory_limit: Some(limit), ..Default::default() });
    assert_eq!(within(64 << 20).unwrap().graph(0).edge_count(), 700 * 699 / 2);
    // The text and the finished graph would fit in this; the draft does not.
    assert_eq!(within(5 * text.len()).unwrap_err().kind(), ErrorKind::OutOfMemory);
}

#[test]
fn many_graphs_count_against_the_memory_limit() {
    let options = ReadOptions { memory_limit: Some(2 << 20), ..Default::default() };
    assert_eq!(read_with(CLEAN.repeat(20_000), &options).unwrap().len(), 40_000);
    assert_eq!(read_with(CLEAN.repeat(60_000), &options).unwrap_err().kind(), ErrorKind::OutOfMemory);
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn a_random_graph_is_read_as_written(
        labels in prop::collection::vec(prop_oneof![0..9, any::<i32>()], 2..80),
        pairs in prop::collection::btree_map((0..80usize, 0..80usize), -2..300, 0..200),
        (first, step) in (0..3usize, prop::sample::select(vec![1, 1, 7, 1_000_000])),
        blank in prop::sample::select(vec![" ", " ", "\t", "  "]),
        end in prop::sample::select(vec!["\n", "\r\n", "\r", " #\n\n"]),
    ) {
        let (mut text, mut expected) = (String::from("t # 0\n"), String::new());
        for (vertex, label) in labels.iter().enumerate() {
            writeln!(text, "v {} {label}", first + vertex * step).unwrap();
            write!(expected, "{label} ").unwrap();
        }
        expected.push('|');
        for ((a, b), label) in pairs.into_iter().filter(|&((a, b), _)| a < b && b < labels.len()) {
            writeln!(text, "e {} {} {label}", first + b * step, first + a * step).unwrap();
            write!(expected, " {a}-{b}:{label}").unwrap();
        }
        prop_assert_eq!(graphs(text.replace(' ', blank).replace('\n', end)), [expected]);
    }
}
