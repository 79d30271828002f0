//! An installation in a temporary folder, and right answers to hold it to.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::common::c::root;
use crate::common::expect;
use crate::common::reference::Reference;

pub const WARNINGS: &str = "-Wall -Wextra -Werror -pedantic";

/// A folder to work in, with `prefix` and a copy of `examples` in it.
pub struct Site(tempfile::TempDir);

impl Site {
    pub fn bare() -> Self {
        let site = Self(tempfile::tempdir().unwrap());
        site.copy("examples");
        site
    }

    pub fn installed() -> Self {
        let site = Self::bare();
        make(&["install", &format!("PREFIX={}", site.path("prefix").display())]);
        site
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// Copies a file or folder of the project to the same place here.
    pub fn copy(&self, name: &str) {
        expect(Command::new("cp").args(["-R", "--parents", name]).arg(self.0.path()).current_dir(root()), 0);
    }

    /// A shell that finds the installation, as one does after the steps in `docs/c.md`.
    pub fn shell(&self, script: &str) -> Command {
        let mut command = Command::new("bash");
        command.args(["-euo", "pipefail", "-c", script]).current_dir(self.0.path());
        command
            .env("PATH", format!("{}:{}", self.path("prefix/bin").display(), std::env::var("PATH").unwrap()));
        command.env("PKG_CONFIG_PATH", self.path("prefix/lib/pkgconfig"));
        command.env("CMAKE_PREFIX_PATH", self.path("prefix"));
        command.env("LD_LIBRARY_PATH", self.path("prefix/lib"));
        command.env("LC_ALL", "C.UTF-8");
        command.env("CFLAGS", WARNINGS).env("CXXFLAGS", WARNINGS).env_remove("MAKEFLAGS");
        command
    }

    /// What a script that must succeed prints.
    #[track_caller]
    pub fn run(&self, script: &str) -> String {
        let output = self.shell(script).output().unwrap();
        let [stdout, stderr] = [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes));
        assert!(output.status.success(), "{script}\n{stdout}\n{stderr}");
        stdout.into_owned()
    }

    /// Checks that `command`, given the input and the support of a row of `frequent.tsv`, prints its patterns.
    #[track_caller]
    pub fn reproduces(&self, command: &str, input: &str, support: &str) {
        let Some(reference) = Reference::find() else { return };
        let path = fs::canonicalize(reference.file(input)).unwrap();
        self.run(&format!("{command} '{}' {support} >patterns.txt", path.display()));
        holds_row(&reference, &self.path("patterns.txt"), input, support);
    }
}

#[track_caller]
pub fn holds_row(reference: &Reference, patterns: &Path, input: &str, support: &str) {
    let rows = reference.rows("frequent.tsv");
    let row = rows.iter().find(|row| row.input == input && row.support == support && row.flags.is_empty());
    assert_eq!(reference.digest(fs::File::open(patterns).unwrap()), row.unwrap().digest);
}

/// Runs `make` in the checkout. It must need no cargo, which is not on the path under `sudo`.
pub fn make(arguments: &[&str]) {
    let mut command = Command::new("make");
    command
        .current_dir(root())
        .env_remove("MAKEFLAGS")
        .env_remove("DESTDIR")
        .env_remove("LIBDIR")
        .arg("CARGO=false");
    expect(command.args(arguments), 0);
}
