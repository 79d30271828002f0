//! The committed C header is what cbindgen makes of `src/ffi`, and it still declares all that `tests/abi.txt`
//! records. `make header` writes the header anew and adds to the record, but never takes from it.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

fn in_project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

fn generated_header() -> String {
    let mut generated = Vec::new();
    cbindgen::Builder::new()
        .with_config(cbindgen::Config::from_file(in_project("cbindgen.toml")).unwrap())
        .with_src(in_project("src/ffi/mod.rs"))
        .generate()
        .unwrap()
        .write(&mut generated);
    String::from_utf8(generated).unwrap()
}

/// What compiled programs depend on, one item a line: each function and callback with the types of its
/// parameters, each constant with its value, and each structure with its fields.
fn declarations(header: &str) -> BTreeSet<String> {
    let code: String =
        header.split("/*").map(|part| part.split_once("*/").map_or(part, |split| split.1)).collect();
    let is_code = |line: &&str| !line.starts_with('#') && !line.contains("extern \"C\"");
    let code = code.lines().filter(is_code).flat_map(str::split_whitespace).collect::<Vec<_>>().join(" ");
    let (mut found, mut statement, mut in_braces) = (BTreeSet::new(), String::new(), false);
    for piece in code.split_inclusive(';') {
        statement += piece;
        in_braces = (in_braces || piece.contains('{')) && !piece.contains('}');
        if in_braces {
            continue;
        }
        let whole = std::mem::take(&mut statement);
        let whole = whole.trim().trim_end_matches(';');
        if let Some((name, constants)) = whole.strip_prefix("enum ").and_then(|rest| rest.split_once('{')) {
            let constants = constants.split(',').filter(|constant| constant.contains('='));
            found.extend(constants.map(|constant| format!("{name}{}", constant.trim())));
        } else if let Some((head, parameters)) = whole.rsplit_once('(') {
            let types = parameters.trim_end_matches(')').split(", ").map(|parameter| {
                let unnamed =
                    parameter.trim_end_matches(|letter: char| letter.is_alphanumeric() || letter == '_');
                if unnamed.is_empty() { parameter } else { unnamed.trim() }
            });
            found.insert(format!("{head}({})", types.collect::<Vec<_>>().join(", ")).replace("struct ", ""));
        } else if whole.contains('{') {
            found.insert(whole.into());
        }
    }
    found
}

#[test]
fn the_header_is_current_and_keeps_the_recorded_abi() {
    let (header, header_path, record_path) =
        (generated_header(), in_project("include/gaston.h"), in_project("tests/abi.txt"));
    let declared = declarations(&header);
    let mut recorded: BTreeSet<String> =
        fs::read_to_string(&record_path).unwrap().lines().map(String::from).collect();
    if std::env::var_os("GASTON_WRITE_HEADER").is_some() {
        fs::write(&header_path, &header).unwrap();
        recorded.extend(declared.iter().cloned());
        fs::write(record_path, recorded.iter().flat_map(|line| [line, "\n"]).collect::<String>()).unwrap();
    }
    let lost: Vec<_> = recorded.difference(&declared).collect();
    assert!(lost.is_empty(), "removing or changing these would break programs: {lost:#?}");
    assert!(
        fs::read_to_string(header_path).unwrap() == header,
        "include/gaston.h is stale: run `make header`"
    );
    let new: Vec<_> = declared.difference(&recorded).collect();
    assert!(new.is_empty(), "tests/abi.txt lacks these; run `make header`: {new:#?}");
}

#[test]
fn the_record_sees_every_change_that_breaks_a_program() {
    let header = fs::read_to_string(in_project("include/gaston.h")).unwrap();
    let breaks = |old: &str, new: &str| {
        assert!(header.contains(old), "{old}");
        !declarations(&header).is_subset(&declarations(&header.replace(old, new)))
    };
    assert!(breaks("const char *gaston_version(void);", ""));
    assert!(breaks("uint64_t gaston_error_line", "uint32_t gaston_error_line"));
    assert!(breaks("double percent", "float percent"));
    assert!(breaks("double fraction", "double fraction, int more"));
    assert!(breaks("GASTON_PANIC = -6", "GASTON_PANIC = -7"));
    assert!(breaks("  int32_t label;\n", "  int64_t label;\n"));
    assert!(!breaks("double percent", "double share"));
    assert!(!breaks("Any thread.", "Thread-safe."));
}
