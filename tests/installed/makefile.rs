//! What the Makefile's test targets install for themselves.

use std::fs;
use std::process::Command;

use crate::common::c::root;
use crate::common::expect;

/// Whether a dry run of the library's tests, with this `RDKIT_PYTHON` in the environment, installs RDKit.
fn installs_rdkit(python: &str) -> bool {
    let data = tempfile::tempdir().unwrap();
    fs::create_dir(data.path().join("expected")).unwrap();
    let mut command = Command::new("make");
    command
        .current_dir(root())
        .args(["--dry-run", "--always-make", "test-library"])
        .env_remove("MAKEFLAGS")
        .env("GASTON_REFERENCE_DATA", data.path())
        .env("RDKIT_PYTHON", python);
    expect(&mut command, 0).0.contains("install -r tests/rdkit/requirements.txt")
}

#[test]
fn rdkit_is_installed_unless_another_python_is_named() {
    assert!(installs_rdkit(""));
    assert!(!installs_rdkit("/usr/bin/python3"));
    // What the second make of `make test-all` inherits.
    let own = fs::canonicalize(root()).unwrap().join("build/venv/bin/python");
    assert!(installs_rdkit(own.to_str().unwrap()));
}
