//! The C++ header, and the examples that find the library through CMake.

use std::fs;

use crate::common::reference::Reference;
use crate::site::{Site, holds_row};

#[test]
fn the_header_works_and_is_clean_under_valgrind() {
    let site = Site::installed();
    site.copy("tests/c");
    site.copy("tests/cpp");
    site.run(
        "c++ -std=c++17 $CXXFLAGS -Wshadow -Wconversion tests/cpp/api.cpp $(pkg-config --cflags --libs gaston) -o api
         valgrind --quiet --error-exitcode=99 --leak-check=full --fair-sched=yes ./api examples/drugs.csv",
    );
}

#[test]
fn the_example_reproduces_a_row() {
    let site = Site::installed();
    site.run("cmake -S examples/cpp -B out; cmake --build out");
    site.reproduces("env -u LD_LIBRARY_PATH out/mine", "data/pte.txt", "10");
}

#[test]
fn the_open_babel_host_maps_fragments_to_its_atoms_and_reproduces_a_row() {
    let site = Site::installed();
    site.run("cmake -S examples/openbabel -B out; cmake --build out");
    // The hydrogen is Open Babel's first atom, but no vertex.
    let printed = site.run(r"printf '[2H]OC=N one\nN=CO two\n' >two.smi; out/fragments two.smi 2 | sort");
    let lines =
        ["(0,1,6,1,8)\tone\tC3 O2", "(0,1,6,1,8)(0,2,6,2,7)\tone\tC3 O2 N4", "(0,1,6,2,7)\tone\tC3 N4"];
    assert_eq!(printed.lines().count(), 3, "{printed}");
    assert!(lines.iter().all(|line| printed.contains(&format!("2\tdfs:{line}\n"))), "{printed}");
    let refusal = site.run(r"printf 'CC\nC1C\nCC\n' >bad.smi; ! out/fragments bad.smi 1 2>&1");
    assert!(refusal.contains("cannot read molecule 2 of bad.smi"), "{refusal}");

    let Some(reference) = Reference::find() else { return };
    // Toolkits disagree on which rings are aromatic, so the SMILES state those of the row.
    let actives = fs::canonicalize(reference.file("data/hiv-cacm.sdf")).unwrap();
    site.run(&format!("gaston convert '{}' -o actives.smi", actives.display()));
    site.run(
        r##"out/fragments actives.smi 144 >fragments.tsv
            cut -f 2 fragments.tsv | gaston canon --decode - |
                awk '/^t/ { getline line <"fragments.tsv"; split(line, field); print "# " field[1] "\nt " ++n; next } NF' >patterns.txt"##,
    );
    holds_row(&reference, &site.path("patterns.txt"), "data/hiv-cacm.txt", "144");
}
