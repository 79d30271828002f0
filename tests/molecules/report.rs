//! The HTML report, as headless Chromium shows it.
#![cfg(all(feature = "cli", target_os = "linux"))]

use std::os::unix::fs::MetadataExt;
use std::process::Command;

use serde_json::{Value, json};

use crate::common::folder::Folder;
use crate::common::reference::{Reference, skip};
use crate::common::{Graph, expect, text};

/// What `probe.js` sees of `report.html`, before and after each of the steps.
fn browse(folder: &Folder, steps: Value) -> Option<Value> {
    let names = std::env::var("CHROMIUM").into_iter().chain(["chromium".into(), "chromium-browser".into()]);
    let Some(name) = names.into_iter().find(|name| Command::new(name).arg("--version").output().is_ok())
    else {
        skip("there is no `chromium`; install it, or name a browser in CHROMIUM");
        return None;
    };
    let probe = format!("<script>const STEPS = {steps};\n{}</script>", include_str!("probe.js"));
    folder.write("probed.html", &(folder.read("report.html") + &probe));
    let mut browser = Command::new(name);
    browser.args([
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-sync",
        "--dump-dom",
    ]);
    browser.args(["--disable-background-networking", "--disable-component-update"]);
    // Chromium's sandbox refuses root.
    browser.args((folder.path().metadata().unwrap().uid() == 0).then_some("--no-sandbox"));
    browser.arg(format!("--user-data-dir={}/profile", folder.path().display()));
    let (page, _) = expect(browser.arg(format!("file://{}/probed.html", folder.path().display())), 0);
    let json = page.split_once(r#"<html lang="en">"#).and_then(|(_, rest)| rest.split_once("</html>"));
    let seen: Value = serde_json::from_str(json.unwrap().0).expect("the probe has run to its end");
    assert_eq!(seen["loaded"], 0);
    Some(seen)
}

fn cards(seen: &Value) -> &[Value] {
    seen["cards"].as_array().unwrap()
}

#[test]
fn fragments_are_drawn_with_their_classes_and_can_be_sorted_and_filtered() {
    let table = "smiles,name,<i>\nc1ccccc1C#N,<b>a</b>,\"x&y\"\nN#Cc1ccccc1.CC=O,b,x&y\nCC=O.cc1,bad,n\nCC=O,,x&y\nCC=O.ClC,d,n\nN,e,n\n";
    let folder = Folder::with(&[("in.csv", table)]);
    let flags = "--class-column <i> --focus x&y --closed --graph-ids --skip-invalid";
    folder.run(&format!("mine in.csv --support 2 {flags} -o report.html"), 0);
    let steps = json!([
        {"sort": "+vertices"}, {"sort": "-vertices"}, {"sort": "-support"}, {"sort": "-difference"},
        {"kind": "cyclic"}, {"kind": "", "support": "3"}, {"support": "", "complement": "0"},
        {"complement": "", "vertices": "3"}, {"search": "=O"},
    ]);
    let Some(seen) = browse(&folder, steps) else { return };
    assert_eq!(
        seen["header"],
        json!([
            "in.csv",
            "3 fragments in at least 2 of the focus, the 3 molecules whose <i> is x&y. The complement is the 2 molecules with another value.",
            "The input has 1 bad record, left out.",
        ])
    );
    // The shapes are solid lines, dashed lines and circles.
    assert_eq!(
        seen["cards"],
        json!([
            {"smiles": "N#Cc1ccccc1", "supports": ["Focus 2 (66.7%)", "Complement 0 (0.0%)"], "graphs": "In <b>a</b>, b",
                "labels": ["N"], "shapes": [10, 0, 1], "fits": true},
            {"smiles": "CC", "supports": ["Focus 3 (100.0%)", "Complement 1 (50.0%)"], "graphs": "In <b>a</b>, b, 3, d",
                "labels": [], "shapes": [1, 0, 0], "fits": true},
            {"smiles": "CC=O", "supports": ["Focus 2 (66.7%)", "Complement 1 (50.0%)"], "graphs": "In b, 3, d",
                "labels": ["O"], "shapes": [3, 0, 0], "fits": true},
        ])
    );
    assert_eq!(
        seen["steps"],
        json!([
            "3 of 3 shown CC CC=O N#Cc1ccccc1",
            "3 of 3 shown N#Cc1ccccc1 CC=O CC",
            "3 of 3 shown CC N#Cc1ccccc1 CC=O",
            "3 of 3 shown N#Cc1ccccc1 CC CC=O",
            "1 of 3 shown N#Cc1ccccc1",
            "1 of 3 shown CC",
            "1 of 3 shown N#Cc1ccccc1",
            "2 of 3 shown N#Cc1ccccc1 CC=O",
            "1 of 3 shown CC=O",
        ])
    );
}

#[test]
fn plain_graphs_of_any_shape_are_drawn_and_their_labels_stay_text() {
    let pairs = (0..5).flat_map(|to| (0..to).map(move |from| (from, to, 0)));
    let star = Graph::new([1; 13], (1..13).map(|leaf| (0, leaf, 1)));
    let chain = Graph::new(vec![2; 201], (1..201).map(|vertex| (vertex - 1, vertex, 2)));
    let words = "t\nv 0 </svg><script>\nv 1 \"'&lt;\ne 0 1 <u>\n";
    let folder = Folder::with(&[("<i>", &(text(&[Graph::new([0; 5], pairs), star, chain]) + words))]);
    folder.write("report.html", &folder.run("mine <i> --support 1 --maximal --format html", 0).0);
    let Some(seen) = browse(&folder, json!([])) else { return };
    assert_eq!(seen["header"], json!(["<i>", "4 patterns in at least 1 of 4 graphs."]));
    let shapes: Vec<_> = cards(&seen).iter().map(|card| json!([card["shapes"], card["fits"]])).collect();
    assert_eq!(
        json!(shapes),
        json!([[null, null], [[12, 0, 13], true], [[10, 0, 5], true], [[1, 0, 2], true]])
    );
    assert_eq!(cards(&seen)[3]["labels"], json!(["\"'&lt;", "</svg><scr…</svg><script>", "<u>"]));
    let tags = ["article", "b", "circle", "figure", "h1", "p", "path", "span", "svg", "text", "title"];
    assert_eq!(seen["tags"], json!(tags));
}

#[test]
fn a_large_result_shows_its_top_and_says_so() {
    let Some(reference) = Reference::find() else { return };
    let folder = Folder::with(&[]);
    std::fs::copy(reference.file("data/hiv-cacm.sdf"), folder.path().join("hiv.sdf")).unwrap();
    let table = folder.run("mine hiv.sdf --support 8% --sort support --format csv", 0).0;
    let notice =
        format!("he report shows the top 1000 of {} patterns, by support", table.lines().count() - 1);
    assert!(folder.run("mine hiv.sdf --support 8% -o report.html", 0).1.contains(&notice));
    let Some(seen) = browse(&folder, json!([])) else { return };
    assert!(seen["header"][2].as_str().unwrap().contains(&notice));
    assert_eq!(cards(&seen).len(), 1000);
    for (card, row) in cards(&seen).iter().zip(table.lines().skip(1)) {
        let cells: Vec<_> = row.split(',').collect();
        assert!(
            card["supports"][0].as_str().unwrap().starts_with(&format!("Support {} (", cells[1])),
            "{card} {row}"
        );
        assert_eq!((&card["smiles"], &card["fits"]), (&json!(cells[5]), &json!(true)));
    }
}

#[test]
fn a_result_that_is_cut_short_or_empty_says_so() {
    let folder = Folder::with(&[("in.smi", "CCO\n")]);
    assert!(
        folder
            .run("mine in.smi --support 1 --max-patterns 1 --format html", 3)
            .0
            .contains("The result is incomplete")
    );
    assert!(
        folder
            .run("mine in.smi --support 2 --format html", 0)
            .0
            .contains("0 fragments in at least 2 of 1 molecule.")
    );
}
