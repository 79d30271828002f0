//! A temporary folder in which the program runs.
#![cfg(feature = "cli")]

use std::fs;
use std::path::Path;

use tempfile::TempDir;

use super::{expect, gaston};

pub struct Folder(TempDir);

impl Folder {
    /// A folder with files, each given as its name and its text.
    pub fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    pub fn write(&self, name: &str, text: &str) {
        fs::write(self.path().join(name), text).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path().join(name)).unwrap()
    }

    /// Runs the program with the words of `line`, and returns its standard output and standard error.
    #[track_caller]
    pub fn run(&self, line: &str, status: i32) -> (String, String) {
        expect(gaston().current_dir(&self.0).args(line.split(' ')), status)
    }

    #[track_caller]
    pub fn prints(&self, line: &str, text: &str) {
        assert_eq!(self.run(line, 0).0, text);
    }
}
