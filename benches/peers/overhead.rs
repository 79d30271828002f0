//! What closed mining costs where it can prune little: at every support of the reference, and on made-up graphs.

use std::fs;
use std::path::Path;

use crate::common::generate::{Random, hub, polymer};
use crate::common::{Graph, text};
use crate::measure::{Job, header, ratio, row, times};
use crate::reference::Reference;

fn measure(name: &str, input: &Path, support: &str) {
    let job = |flags: &[&str]| Job::gaston(1, "mine").args([input]).args(["--support", support]).args(flags);
    let count = |flags| {
        let output = job(flags).command().args(["--quiet", "--format", "gspan"]).output().unwrap();
        assert!(output.status.success(), "{name} {support}");
        output.stdout.iter().filter(|&&byte| byte == b't').count().to_string()
    };
    let modes = [&[][..], &["--closed"]];
    let [all, closed] = modes.map(|flags| job(flags).args(["-o", "/dev/null"]));
    let [seconds, ratio] = ratio(&all, &closed);
    let [patterns, selected] = modes.map(count);
    row(&[format!("{name} {support}"), patterns, selected, format!("{seconds:.3} s"), times(Some(ratio))]);
}

/// 300 vertices, each of which hangs on one of the two before it. Seven in eight have the same label.
fn thin_tree(random: &mut Random) -> Graph {
    let mut tree = Graph::path(2);
    for last in 1..299 {
        tree.attach(last - random.below(2) as u32, 0, i32::from(random.below(8) == 0));
    }
    tree
}

pub fn overhead(reference: &Reference) {
    header(&["Workload", "Patterns", "Closed", "Time of all", "Closed takes"]);
    for line in reference.rows("frequent.tsv") {
        if let Some(name) = line.input.strip_prefix("data/").filter(|_| line.flags.is_empty()) {
            measure(name, &reference.file(&line.input), &line.support);
        }
    }
    let (random, file) = (&mut Random::new(1), tempfile::NamedTempFile::new().unwrap());
    for (name, graphs, support) in [
        ("one chain of 1,000 equal vertices", vec![Graph::path(1000)], "1"),
        ("18 polyethers of 60 to 570 atoms", (2..20).map(|tens| polymer(10 * tens)).collect(), "2"),
        ("1,000 random trees", (0..1000).map(|_| random.graph(40, 0, 8)).collect(), "3"),
        ("300 random graphs", (0..300).map(|_| random.graph(16, 8, 3)).collect(), "8"),
        ("500 dense random graphs", (0..500).map(|_| random.graph(20, 25, 9)).collect(), "6"),
        ("a hub with 400 equal leaves", vec![hub(vec![vec![1]; 400])], "1"),
        ("a hub with 200 equal arms of two edges", vec![hub(vec![vec![1, 2]; 200])], "1"),
        ("a chain of 300 equal vertices, forked", vec![hub([vec![0; 297], vec![0], vec![0]])], "1"),
        ("30 graphs with 60 cycles", (0..30).map(|_| random.graph(60, 60, 20)).collect(), "2"),
        ("300 trees with one label", (0..300).map(|_| random.graph(40, 0, 1)).collect(), "300"),
        ("2,000 small trees with three labels", (0..2000).map(|_| random.graph(15, 0, 3)).collect(), "2"),
        ("5 graphs with 15 cycles", (0..5).map(|_| random.graph(15, 15, 3)).collect(), "2"),
        ("300 long, thin trees", (0..300).map(|_| thin_tree(random)).collect(), "300"),
    ] {
        fs::write(&file, text(&graphs)).unwrap();
        measure(name, file.path(), support);
    }
}
