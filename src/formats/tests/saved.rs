//! Files as people save them, and as nobody should.

use std::io::{self, Read, Write};

use flate2::{Compression, write::GzEncoder};
use proptest::prelude::*;

use super::sdf::{v2000, v3000};
use super::{read, skipping};
use crate::formats::testing::{read_with, seeded};
use crate::{Database, ErrorKind, ReadOptions};

fn samples() -> [String; 6] {
    let (atoms, bonds) = (["C", "O"], [(1, 2, 2)]);
    [
        "t # 0\nv 0 é€\nv 1 8\ne 0 1 2\n".into(),
        "C=O café€\nc1ccccc1 voilà\n".into(),
        "name,smiles,Größe\n\"café, €\",C=O,1\nà,N,2\n".into(),
        v2000("café€", &atoms, &bonds, "") + "> <Größe>\n1\n\n$$$$\n" + &v2000("", &atoms, &bonds, ""),
        v3000("café€", &atoms, &bonds),
        "#café€\n2\nC\nO\n1\n0 1 2\n".into(),
    ]
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

/// Gives one byte at a time, as a slow pipe may.
struct Trickle<'a>(&'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        (&mut self.0).take(1).read(buffer)
    }
}

#[test]
fn encodings_line_ends_and_gzip_change_nothing() {
    for clean in samples() {
        let expected = read(&clean);
        assert!(expected[0].contains("€"));
        for end in ["\n", "\r\n", "\r", "\r\r\n", " \n"] {
            let text =
                clean.replace('\n', end).replace(&format!("-{end}"), &format!("-{}", end.trim_matches(' ')));
            let marked = format!("\u{FEFF}{text}");
            let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
            for bytes in [
                text.trim_end().into(),
                marked.clone().into_bytes(),
                utf16(&marked, u16::to_le_bytes),
                utf16(&marked, u16::to_be_bytes),
                utf16(&text, u16::to_le_bytes),
                utf16(&text, u16::to_be_bytes),
                encoding_rs::WINDOWS_1252.encode(&text).0.into_owned(),
            ] {
                let bytes: Vec<u8> = bytes;
                let (first, second) = bytes.split_at(5);
                for bytes in [gzip(&bytes), [gzip(first), gzip(second)].concat(), bytes.clone()] {
                    let database = Database::read(Trickle(&bytes), "in", &ReadOptions::default());
                    assert_eq!(
                        database.map(|database| super::records(&database)).as_ref(),
                        Ok(&expected),
                        "{text:?}"
                    );
                }
            }
        }
    }
}

#[test]
fn another_code_page_is_refused_and_a_stray_byte_spoils_nothing() {
    for sample in samples() {
        let text = sample.replace("é€", "阿司匹林").replace("é, €", "阿司匹林");
        let error = read_with(encoding_rs::GBK.encode(&text).0, &ReadOptions::default()).unwrap_err();
        assert!(error.to_string().ends_with("save the file as UTF-8") && error.line().is_some(), "{error}");
    }
    assert_eq!(read(b"C B\xC3\xA9 \xE9t\xE9\0\0"), ["0 Bé été: 6 | name=Bé été"]);
}

#[test]
fn other_kinds_of_file_are_named() {
    let packed = gzip(samples()[1].as_bytes());
    for (bytes, cause) in [
        (&packed[..packed.len() - 4], "damaged or cut short"),
        (&gzip(&packed), "gzip twice"),
        (b"\xFD7zXZ\0\0", "xz -dc"),
        (b"PK\x03\x04", "save it as CSV"),
        (b"\xFF\xFE\0\0C\0\0\0", "UTF-32"),
        (b"# comment\n@<TRIPOS>MOLECULE\n", "Mol2"),
        (b"$RXN\n", "reaction"),
        (b"\x7FELF\x02\x01\x01\0\0", "expected a `t` line, a molfile"),
    ] {
        let error = read_with(bytes, &ReadOptions::default()).unwrap_err().to_string();
        assert!(error.starts_with("in:") && error.contains(cause), "{error}");
    }
}

#[test]
fn an_endless_line_is_refused_after_a_bounded_read() {
    for (lines, start) in [(0, ""), (20_000, "CCO\n"), (20_000, "t\n"), (20_000, "$$$$\n")] {
        let text = start.repeat(lines);
        let error = Database::read(text.as_bytes().chain(io::repeat(b'C')), "in", &skipping()).unwrap_err();
        assert_eq!(
            error.to_string(),
            format!("in:{}: the line is longer than 16 MiB, which is the limit", lines + 1)
        );
    }
}

#[test]
fn gzip_that_unpacks_without_measure_is_refused() {
    let member = gzip(format!("t\n#{}\n", " ".repeat(1 << 20)).as_bytes());
    assert_eq!(read_with(member.repeat(20), &ReadOptions::default()).unwrap().len(), 20);
    let error = read_with(member.repeat(5000), &ReadOptions::default()).unwrap_err();
    assert!(
        error.kind() == ErrorKind::Unsupported && error.to_string().contains("200 times its size"),
        "{error}"
    );
}

proptest! {
    #![proptest_config(seeded(3000))]

    /// Skipping and stopping must agree on whether a file is sound, and on its first fault.
    #[test]
    fn a_damaged_file_loads_or_names_a_line(
        sample in prop::sample::select(samples().to_vec()),
        edits in prop::collection::vec((any::<prop::sample::Index>(), 0..4usize, prop::sample::select(&b"\n\r \",;#$09-Cc([\xA0\0"[..])), 1..5),
    ) {
        let mut bytes = sample.into_bytes();
        for (place, removed, byte) in edits {
            let start = place.index(bytes.len());
            bytes.splice(start..bytes.len().min(start + removed), [byte]);
        }
        let first_skipped = read_with(&bytes, &skipping()).map(|all| all.skipped().first().map(|first| first.error.clone()));
        let stopped = read_with(&bytes, &ReadOptions::default()).err();
        prop_assert_eq!(&first_skipped.unwrap_or_else(Some), &stopped);
        prop_assert!(stopped.is_none_or(|error| error.line().is_some() || error.kind() == ErrorKind::Unsupported));
    }
}
