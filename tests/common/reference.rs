//! The reference data: real databases, their right answers, and the tool that compares pattern files.
//! The benchmark includes this file too.

use std::fs::{self, File};
use std::io::{BufReader, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

pub struct Reference {
    folder: PathBuf,
}

/// One line of a table of right answers.
#[derive(Clone, Debug)]
pub struct Row {
    pub input: String,
    pub support: String,
    pub flags: Vec<String>,
    /// What `digest` prints: patterns, paths, trees, cyclic graphs, the sum of supports, and a hash.
    pub digest: String,
    /// The columns after that.
    pub rest: Vec<String>,
}

impl Row {
    pub fn patterns(&self) -> u64 {
        self.digest.split('\t').next().unwrap().parse().unwrap()
    }
}

/// Says why a test does not run. In CI that is a failure.
pub fn skip(reason: &str) {
    assert!(std::env::var_os("CI").is_none(), "{reason}");
    // Written directly, because the test runner hides what `eprintln!` prints.
    std::io::stderr().write_all(format!("SKIPPED: {reason}\n").as_bytes()).unwrap();
}

impl Reference {
    /// `None`, after saying so, if the data is absent. In CI its absence is a failure.
    pub fn find() -> Option<Self> {
        let default = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared");
        let folder = std::env::var_os("GASTON_REFERENCE_DATA").map_or(default, PathBuf::from);
        if folder.join("expected").is_dir() {
            return Some(Self { folder });
        }
        skip(&format!("no reference data in {}; set GASTON_REFERENCE_DATA", folder.display()));
        None
    }

    /// The path of a file such as `data/hiv.txt`, unpacked if need be.
    pub fn file(&self, name: &str) -> PathBuf {
        let plain = self.folder.join(name);
        if plain.exists() {
            return plain;
        }
        let packed = self.folder.join(format!("{name}.xz"));
        made_from(&packed, plain.file_name().unwrap().to_str().unwrap(), |path| {
            let mut unpacked = BufWriter::new(File::create(path).unwrap());
            lzma_rs::xz_decompress(&mut BufReader::new(File::open(&packed).unwrap()), &mut unpacked).unwrap();
            unpacked.flush().unwrap();
        })
    }

    /// The rows of a table such as `frequent.tsv`.
    pub fn rows(&self, table: &str) -> Vec<Row> {
        let text = fs::read_to_string(self.folder.join("expected").join(table)).unwrap();
        let row = |line: &str| {
            let fields: Vec<String> = line.split('\t').map(String::from).collect();
            let flags = fields[2].split(' ').filter(|&flag| flag != "-").map(String::from).collect();
            Row {
                input: fields[0].clone(),
                support: fields[1].clone(),
                flags,
                digest: fields[3..9].join("\t"),
                rest: fields[9..].to_vec(),
            }
        };
        text.lines().skip(1).map(row).collect()
    }

    /// What the reference tool prints for a pattern file.
    pub fn digest(&self, patterns: impl Into<Stdio>) -> String {
        let source = self.folder.join("tools/digest.rs");
        let tool = made_from(&source, "digest", |path| {
            let built =
                Command::new("rustc").args(["-O", "--edition", "2021", "-o"]).arg(path).arg(&source).status();
            assert!(built.unwrap().success());
        });
        let output = Command::new(tool).stdin(patterns).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap().trim_end().into()
    }
}

/// A cached file that is made from `source`. It appears whole, so tests may ask for it at the same time.
fn made_from(source: &Path, name: &str, make: impl FnOnce(&Path)) -> PathBuf {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    let modified = |path: &Path| fs::metadata(path).and_then(|metadata| metadata.modified()).ok();
    if modified(&path) < Some(modified(source).unwrap_or_else(|| panic!("{} is missing", source.display()))) {
        let folder = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
        make(&folder.path().join(name));
        fs::rename(folder.path().join(name), &path).unwrap();
    }
    path
}
