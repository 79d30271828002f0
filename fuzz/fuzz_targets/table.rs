#![no_main]

use gaston::{Database, InputFormat};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let formats = [InputFormat::Smiles, InputFormat::Csv, InputFormat::Tsv];
    libgaston_fuzz::load(data, &[formats[data.len() % 3]]);
    let mut options = libgaston_fuzz::options(data);
    options.smiles_column = Some(["2", "name"][data.len() % 2].into());
    let _ = Database::read(data, "in", &options);
});
