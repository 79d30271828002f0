#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let _ = gaston::Database::from_smiles([data], &libgaston_fuzz::options(data));
});
