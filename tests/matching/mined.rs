//! Mined patterns against their own database.

use std::collections::HashSet;

use gaston::{CodeKind, Database, Detail, Graph, OutputFormat, PatternWriter};

use crate::common::{options, reference::Reference};
use crate::{prepare, run};

/// These files number the vertices of each graph from 0, so an id is an index.
const WORKLOADS: [(&str, u64); 5] = [
    ("data/pte.txt", 10),
    ("data/dtp.txt", 42),
    ("data/hiv-cacm.txt", 144),
    ("cases/clique-7.txt", 1),
    ("cases/hub-14.txt", 1),
];

#[test]
fn matching_returns_the_mined_supports_and_graph_ids_and_true_embeddings() {
    let Some(reference) = Reference::find() else { return };
    for (name, support) in WORKLOADS {
        let database = Database::open(reference.file(name), &Default::default()).unwrap();
        let mined = database
            .collect(&options(support, |options| (options.graph_ids, options.min_vertices) = (true, 1)))
            .unwrap();
        assert!(mined.len() > 10, "{name}");
        let matcher = prepare(&Database::from_patterns(mined.iter(), &database).unwrap());
        let supports: Vec<u32> = mined.iter().map(|pattern| pattern.support()).collect();
        let ids: Vec<u32> = mined.iter().flat_map(|pattern| pattern.graph_ids().unwrap()).copied().collect();
        assert_eq!(run(&matcher, &database, Detail::Support).supports(), supports, "{name}");
        assert_eq!(run(&matcher, &database, Detail::GraphIds).graph_ids().unwrap(), ids, "{name}");

        let matches = run(&matcher, &database, Detail::Embeddings);
        assert_eq!((matches.supports(), matches.graph_ids().unwrap()), (&supports[..], &ids[..]), "{name}");
        let graphs: Vec<Graph> =
            (0..database.len()).map(|index| Graph::from_database(&database, index).unwrap()).collect();
        let edges: Vec<Vec<_>> = graphs.iter().map(|graph| sorted(graph.edges().iter().copied())).collect();
        let mut counts = matches.counts().unwrap().iter();
        for (index, pattern) in mined.iter().enumerate() {
            let mut embeddings = matches.embeddings(index).unwrap().chunks(pattern.vertex_labels().len());
            for &id in pattern.graph_ids().unwrap() {
                for _ in 0..*counts.next().unwrap() {
                    let embedding = embeddings.next().unwrap();
                    let labels =
                        embedding.iter().map(|&vertex| &graphs[id as usize].vertex_labels()[vertex as usize]);
                    assert!(labels.eq(pattern.vertex_labels()));
                    assert!(sorted(embedding).is_sorted_by(|a, b| a < b));
                    for edge in pattern.edges() {
                        assert!(edges[id as usize].binary_search(&crate::image(edge, embedding)).is_ok());
                    }
                }
            }
            assert_eq!(embeddings.next(), None);
        }
    }
}

fn sorted<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items: Vec<T> = items.into_iter().collect();
    items.sort_unstable();
    items
}

#[test]
fn every_format_is_read_back_as_the_same_patterns() {
    let Some(reference) = Reference::find() else { return };
    let database = Database::open(reference.file("data/pte.txt"), &Default::default()).unwrap();
    let options = options(14, |options| (options.graph_ids, options.min_vertices) = (true, 1));
    let code = |graph: Graph| graph.code(CodeKind::Dfs).unwrap().to_string();
    let mined = database.collect(&options).unwrap();
    let expected: Vec<String> =
        mined.iter().map(|pattern| code(Graph::from_pattern(&pattern, &database))).collect();
    assert_eq!(expected.iter().collect::<HashSet<_>>().len(), mined.len());
    for format in [OutputFormat::Gaston, OutputFormat::Gspan, OutputFormat::Csv, OutputFormat::Jsonl] {
        let mut writer = PatternWriter::with_format(&database, &options, format, Vec::new());
        database.mine(&options, &mut writer).unwrap();
        let text = String::from_utf8(writer.finish().unwrap()).unwrap();
        assert!(text.len() > 600_000, "the file is read in several chunks");
        let read = Database::read_patterns(text.as_bytes(), "patterns", &Default::default()).unwrap();
        let codes: Vec<String> =
            (0..read.len()).map(|index| code(Graph::from_database(&read, index).unwrap())).collect();
        assert!(codes == expected, "{format:?}");
        if matches!(format, OutputFormat::Csv | OutputFormat::Jsonl) {
            assert!(text.split('"').filter(|cell| cell.starts_with("dfs:")).eq(&expected), "{format:?}");
        }
    }
}
