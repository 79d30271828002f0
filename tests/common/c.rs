//! Builds C programs against the header and the library of this test build.

use std::path::{Path, PathBuf};
use std::process::Command;

use super::expect;

/// A library as cargo built it for the tests: `libgaston.so` or `libgaston.a`.
pub fn library(name: &str) -> PathBuf {
    std::env::current_exe().unwrap().with_file_name(name)
}

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// A compiler command for a source file of the project, with every warning an error.
pub fn compiler(source: &str, program: &Path) -> Command {
    let mut command = Command::new(std::env::var_os("CC").unwrap_or("cc".into()));
    command.args(["-std=c99", "-pedantic", "-Wall", "-Wextra", "-Werror", "-g", "-pthread", "-I"]);
    command.arg(root().join("include")).arg(root().join(source)).arg("-o").arg(program);
    command
}

/// A C program that is linked with the shared library.
pub struct Program(tempfile::TempDir);

impl Program {
    pub fn build(source: &str) -> Self {
        Self::linked_with(source, library("libgaston.so"))
    }

    pub fn linked_with(source: &str, library: PathBuf) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let soname = folder.path().join("libgaston.so.1");
        std::os::unix::fs::symlink(library, &soname).unwrap();
        expect(compiler(source, &folder.path().join("program")).arg(&soname).arg("-Wl,-rpath,$ORIGIN"), 0);
        Self(folder)
    }

    /// A command that runs it, and exits with 99 after a leak or a bad access.
    pub fn under_valgrind(&self) -> Command {
        let mut command = Command::new("valgrind");
        command.args(["--quiet", "--error-exitcode=99", "--leak-check=full", "--fair-sched=yes"]);
        command.arg(self.0.path().join("program"));
        command
    }
}
