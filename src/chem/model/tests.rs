use proptest::prelude::*;

use crate::formats::testing::{seeded, shown};
use crate::{Database, Edge, ErrorKind, ReadOptions};

fn graph_with(smiles: &str, options: &ReadOptions) -> String {
    shown(&Database::from_smiles([smiles], options).unwrap()).remove(0)
}

fn graph(smiles: &str) -> String {
    graph_with(smiles, &ReadOptions::default())
}

fn everything() -> ReadOptions {
    ReadOptions { keep_hydrogens: true, keep_charges: true, ..Default::default() }
}

#[test]
fn every_part_of_the_notation_loads() {
    for (smiles, expected) in [
        ("CC(=O)[O-].[Na+]", "6 6 8 8 11 | 0-1:1 1-2:2 1-3:1"),
        ("[13CH3][C@@H](Cl)Br", "6 6 17 35 | 0-1:1 1-2:1 1-3:1"),
        ("F/C=C\\[2H]", "9 6 6 | 0-1:1 1-2:2"),
        ("C%10CC=%10", "6 6 6 | 0-1:1 0-2:2 1-2:1"),
        ("C%(123)CC%(123)", "6 6 6 | 0-1:1 0-2:1 1-2:1"),
        ("C1.C1", "6 6 | 0-1:1"),
        ("*C#N", "0 6 7 | 0-1:1 1-2:3"),
        ("[*:1][Pt@SP1+2]([Fe++])<-N", "0 78 26 7 | 0-1:1 1-2:1 1-3:1"),
        ("[Mo]$[#42]", "42 42 | 0-1:5"),
        ("[H]O[H].[H+].[H][H]", "8 1 1 1 | 2-3:1"),
        ("CO |$;R$|", "6 8 | 0-1:1"),
    ] {
        assert_eq!(graph(smiles), expected, "{smiles}");
    }
}

#[test]
fn the_ways_to_write_a_molecule_give_one_graph() {
    for forms in [
        &["c1ccccc1", "C1=CC=CC=C1", "C=1C=CC=CC1", "C1:C:C:C:C:C:1", "[cH]1[cH]cccc1"][..],
        &["c1cc[nH]c1", "C1C=CNC=1", "C1:C:C:N:C:1"],
        &["c1ccc2ccccc2c1", "C1=CC=C2C=CC=CC2=C1", "C1C=CC2=CC=CC=C2C=1"],
        &["c1ccccc1c1ccccc1", "c1ccccc1-c1ccccc1", "c1ccccc1:c1ccccc1", "C1=CC=CC=C1C1=CC=CC=C1"],
        &["c1ccc2c(c1)c1ccccc12", "C1=CC=C2C(=C1)C1=CC=CC=C12", "C1C=CC2=C(C=1)C1C=CC=CC=12"],
        &["CN(=O)=O", "C[N+]([O-])=O"],
        &["c1ccccn1=O", "C1=CC=CC=N1=O", "c1cccc[n+]1[O-]"],
        &["CN=N#N", "CN=[N+]=[N-]"],
        &["OCl(=O)(=O)=O", "O[Cl+3]([O-])([O-])[O-]"],
        &["C1=CC=CC=[N]1[Cu]", "c1ccccn1->[Cu]"],
        &["c1ccc1", "C1=CC=C1"],
    ] {
        for options in [ReadOptions::default(), everything()] {
            for form in forms {
                assert_eq!(graph_with(form, &options), graph_with(forms[0], &options), "{form}");
            }
        }
    }
}

#[test]
fn aromatic_bonds_are_those_of_rdkit() {
    for (smiles, aromatic) in [
        ("O=C1C=CNC=C1", 6),
        ("O=C1C=CC(=O)C=C1", 0),
        ("C=C1C=CC=C1", 0),
        ("S=C1C=CC=CC=C1", 7),
        ("C1=CC2=CC=CC=CC2=C1", 10),
        ("C1=CC=CC=CC=C1", 0),
        ("[CH-]1C=CC=C1", 5),
        ("[CH+]1C=C1", 3),
        ("[CH]1C=CC=C1", 0),
        ("[C]1=CC=CC=C1", 6),
        ("O=S1C=CC=C1", 0),
        ("[O-][S+]1C=CC=C1", 5),
        ("[Te]1C=CC=C1", 5),
        ("C1#CC=CC=C1", 5),
        ("*1=CC=CC=C1", 6),
        ("c1cc*c1", 5),
        ("N1C=CC=CC=CC=C1", 9),
        ("O1C=CC=CC=CC=C1", 0),
        ("C1=CC2=CC3=CC=C(O3)C=C3C=CC(=N3)C=C3C=CC(O3)=CC1=N2", 22),
        (
            "c12c3c4c5c1c1c6c7c2c2c8c3c3c9c4c4c%10c5c5c1c1c6c6c%11c7c2c2c7c8c3c3c8c9c4c4c9c%10c5c5c1c1c6c6c%11c2c2c7c3c3c8c4c4c9c5c1c1c6c2c3c41",
            90,
        ),
    ] {
        assert_eq!(graph(smiles).matches(":4").count(), aromatic, "{smiles}");
    }
}

#[test]
fn options_keep_or_drop_what_they_name() {
    let with = |change: fn(&mut ReadOptions), smiles| {
        let mut options = ReadOptions::default();
        change(&mut options);
        graph_with(smiles, &options)
    };
    assert_eq!(with(|o| o.keep_hydrogens = true, "[2H]OC=O"), "1 8 6 8 1 | 0-1:1 1-2:1 2-3:2 2-4:1");
    assert_eq!(with(|o| o.keep_charges = true, "[NH3+][O-].[Fe+3].[O--]"), "1007 -1008 3026 -2008 | 0-1:1");
    assert_eq!(with(|o| o.bonds_as_written = true, "[CH+]1C=C1"), "6 6 6 | 0-1:1 0-2:1 1-2:2");
    assert_eq!(with(|o| o.bonds_as_written = true, "ccN(=O)=O"), "6 6 7 8 8 | 0-1:4 1-2:1 2-3:2 2-4:2");
    assert_eq!(with(|o| o.ignore_edge_labels = true, "C=CC"), "6 6 6 | 0-1:0 1-2:0");
}

#[test]
fn a_bad_smiles_is_refused_with_its_cause() {
    for (smiles, cause) in [
        ("", "missing"),
        ("C1CC", "ring 1 is not closed"),
        ("C(C", "a branch is not closed"),
        ("CC)", "unexpected `)` at character 3"),
        ("C()C", "unexpected `)`"),
        ("C(1)CC1", "unexpected `1`"),
        ("C==C", "unexpected `=` at character 3"),
        ("C C", "unexpected ` `"),
        ("C\nC", "unexpected ` `"),
        ("Cé", "unexpected `é`"),
        ("CC=", "ends too early"),
        ("C.", "ends too early"),
        ("[CH3", "ends too early"),
        ("C%1C", "unexpected `C`"),
        ("C[Xx]", "unknown element `Xx` at character 3"),
        ("C11", "joins atom 1 to itself"),
        ("C1C1", "atoms 1 and 2 are bonded twice"),
        ("C=1CC#1", "different bonds"),
        ("Ccc", "aromatic atom 2 is not in a ring"),
        ("c1ccnc1", "[nH]"),
    ] {
        let error = Database::from_smiles(["C", smiles], &ReadOptions::default()).unwrap_err();
        assert!(error.to_string().contains(cause), "{smiles}: {error}");
        assert_eq!((error.kind(), error.line()), (ErrorKind::InvalidInput, Some(2)));
    }
}

/// A nanotube of `rings` rings of `size` atoms.
fn tube(size: usize, rings: usize, atom: &str) -> String {
    let ring = |level: usize| {
        let rung = |place: usize| match (place + level) % 2 {
            0 if level + 1 < rings => format!("%({})", 10 + place),
            1 if level > 0 => format!("%({})", 10 + place),
            _ => String::new(),
        };
        let closure = |place| if place == 0 || place == size - 1 { "1" } else { "" };
        (0..size).map(|place| format!("{atom}{}{}", closure(place), rung(place))).collect::<String>()
    };
    (0..rings).map(ring).collect::<Vec<_>>().join(".")
}

#[test]
fn large_molecules_load_on_a_small_stack_and_limits_refuse_the_rest() {
    let check = || {
        let options = ReadOptions { threads: 1, ..Default::default() };
        let load =
            |smiles: String| Database::from_smiles([smiles], &options).map(|all| all.graph(0).edge_count());
        assert_eq!(load("C".repeat(100_000)), Ok(99_999));
        assert_eq!(load("C(".repeat(10_000) + "C" + &")".repeat(10_000)), Ok(10_000));
        assert_eq!(load("c1ccc(cc1)".repeat(10_000)), Ok(69_999));
        assert_eq!(load(format!("c1{}c1", "c".repeat(50_000))), Ok(50_002));
        assert_eq!(load(format!("c1cc2ccc1{}c1ccc2cc1", "c1ccc(cc1)".repeat(60))), Ok(62 * 7));
        assert_eq!(load(format!("*{}", "(c1ccccc1)".repeat(16_000))), Ok(7 * 16_000));
        assert_eq!(load(tube(20, 40, "c")), Ok(800 + 390));
        for (smiles, cause) in [
            ("C".repeat(100_001), "more than 100000 atoms"),
            ("C(".repeat(10_001), "nest more than 10000 deep"),
            (tube(300, 300, "c"), "too tangled"),
        ] {
            let error = load(smiles).unwrap_err();
            assert!(error.kind() == ErrorKind::Unsupported && error.to_string().contains(cause), "{error}");
        }
    };
    std::thread::Builder::new().stack_size(128 << 10).spawn(check).unwrap().join().unwrap();
}

/// The SMARTS and SMILES of the fragment that `smiles` stands for.
fn notations(smiles: &str, database: &Database) -> (String, String) {
    let (vertices, edges) = database.parse_fragment(smiles).unwrap();
    let fragment = database.fragment(&vertices, &edges).unwrap();
    (fragment.smarts(), fragment.smiles())
}

#[test]
fn fragments_are_written_as_smarts_and_smiles() {
    let database = Database::from_smiles(["CN(C)(C)->B"], &ReadOptions::default()).unwrap();
    for (given, smarts, smiles) in [
        ("Cl", "[#17]", "Cl"),
        ("C(=O)(N)CC#N", "[#7]-[#6](=[#8])-[#6]-[#6]#[#7]", "NC(=O)CC#N"),
        ("C1=CC=CC=C1", "[#6]1:[#6]:[#6]:[#6]:[#6]:[#6]:1", "c1ccccc1"),
        ("C1=CNC=C1", "[#6]1:[#6]:[#7]:[#6]:[#6]:1", "c1c[nH]cc1"),
        ("c1ccncc1", "[#6]1:[#6]:[#6]:[#7]:[#6]:[#6]:1", "c1ccncc1"),
        ("ncc-cN(=O)=O", "[#7]:[#6]:[#6]-[#6]-[#7](-[#8])=[#8]", "nccCN(O)=O"),
        ("cc-cc", "[#6]:[#6]-[#6]:[#6]", "cc-cc"),
        ("c1ccc1", "[#6]1:[#6]:[#6]:[#6]:1", "c1ccc1"),
        ("*N[Cu]", "[#0]-[#7]!=&!#&!:[#29]", "*N[Cu]"),
        ("NB", "[#5]!=&!#&!:[#7]", "BN"),
    ] {
        assert_eq!(notations(given, &database), (smarts.into(), smiles.into()), "{given}");
    }
    let charged = Database::from_smiles(["C"], &everything()).unwrap();
    assert_eq!(
        notations("[H]C[N+][O-]", &charged),
        ("[#1+0]-[#6+0]-[#7+]-[#8-]".into(), "[H]C[N+][O-]".into())
    );
    let options = ReadOptions { ignore_edge_labels: true, ..Default::default() };
    let skeletons = Database::from_smiles(["C"], &options).unwrap();
    assert_eq!(notations("C=O", &skeletons), ("[#6]~[#8]".into(), "CO".into()));
}

#[test]
fn only_molecules_have_fragments() {
    let graphs = Database::read(&b"t\nv 0 6\n"[..], "in", &ReadOptions::default()).unwrap();
    assert_eq!(graphs.fragment(&[6], &[]).err().unwrap().kind(), ErrorKind::InvalidArgument);
    assert_eq!(graphs.parse_fragment("C").unwrap(), (vec![6], vec![]));
    let molecules = Database::from_smiles(["C"], &ReadOptions::default()).unwrap();
    assert!(molecules.parse_fragment("C(").unwrap_err().to_string().contains("cannot read the SMILES `C(`"));
    assert!(molecules.fragment(&[119], &[]).is_err());
    assert!(molecules.fragment(&[6, 6], &[Edge { from: 0, to: 1, label: 7 }]).is_err());
}

/// For each vertex, its label with those of its edges and neighbours: equal for isomorphic graphs.
fn surroundings(vertices: &[i32], edges: &[Edge]) -> Vec<(i32, Vec<(i32, i32)>)> {
    let mut all: Vec<_> = vertices.iter().map(|&label| (label, Vec::new())).collect();
    for edge in edges {
        all[edge.from as usize].1.push((edge.label, vertices[edge.to as usize]));
        all[edge.to as usize].1.push((edge.label, vertices[edge.from as usize]));
    }
    all.iter_mut().for_each(|(_, around)| around.sort_unstable());
    all.sort_unstable();
    all
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn a_random_fragment_survives_writing_and_parsing(
        vertices in prop::collection::vec(prop::sample::select(vec![6, 6, 6, 7, 8, 0, 1, 17, 26, 34, 1007, -1008, 3026]), 1..25),
        pairs in prop::collection::btree_map((0..25u32, 0..25u32), 1..=5, 0..120),
    ) {
        let options = ReadOptions { bonds_as_written: true, ..everything() };
        let database = Database::from_smiles(["C"], &options).unwrap();
        let edges = pairs.into_iter().map(|((from, to), label)| Edge { from, to, label });
        let edges: Vec<_> = edges.filter(|edge| edge.from < edge.to && (edge.to as usize) < vertices.len()).collect();
        let smiles = database.fragment(&vertices, &edges).unwrap().smiles();
        let (read_vertices, read_edges) = database.parse_fragment(&smiles).unwrap();
        prop_assert_eq!(surroundings(&read_vertices, &read_edges), surroundings(&vertices, &edges), "{}", smiles);
    }

    #[test]
    fn any_string_of_symbols_loads_or_is_refused(smiles in "(c|c|C|n|o|\\[nH\\]|\\[N\\+\\]|\\[Cu\\]|\\*|[1-3]|[1-3]|[()=#:.]|->){1,24}") {
        if let Err(error) = Database::from_smiles([&smiles], &everything()) {
            prop_assert_eq!((error.kind(), error.line()), (ErrorKind::InvalidInput, Some(1)));
        }
    }
}
