#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let _ = gaston::Database::read_patterns(data, "in", &libgaston_fuzz::options(data));
});
