//! What the fuzz targets share.

use gaston::{Database, InputFormat, ReadOptions};

/// Options that vary with the input's length, so that a plain file is a seed.
pub fn options(data: &[u8]) -> ReadOptions {
    let bit = |index: u32| data.len() >> index & 1 == 1;
    let mut options = ReadOptions::default();
    options.threads = 1;
    options.memory_limit = Some(256 << 20);
    options.keep_smiles = true;
    options.require_atoms = bit(4);
    options.keep_hydrogens = bit(0);
    options.keep_charges = bit(0);
    options.bonds_as_written = bit(1) && bit(2);
    options.ignore_edge_labels = bit(1) && bit(3);
    options
}

/// Loads `data` as each of `formats` and as whatever it seems to be. Stopping at a bad record and
/// skipping it must find the same first fault.
pub fn load(data: &[u8], formats: &[InputFormat]) {
    let mut options = options(data);
    for format in formats.iter().copied().map(Some).chain([None]) {
        options.format = format;
        options.skip_invalid = false;
        let stopped = Database::read(data, "in", &options).err();
        options.skip_invalid = true;
        if let Ok(database) = Database::read(data, "in", &options) {
            assert_eq!(database.skipped().first().map(|first| &first.error), stopped.as_ref());
            for graph in 0..database.len() {
                assert!(database.record_number(graph) < database.len() + database.skipped().len());
                assert!(database.name(graph).is_none_or(|name| !name.is_empty() && !name.contains('\0')));
            }
        } else {
            assert!(stopped.is_some());
        }
    }
}
