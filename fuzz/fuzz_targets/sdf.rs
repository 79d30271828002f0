#![no_main]

use gaston::InputFormat;

libfuzzer_sys::fuzz_target!(|data: &[u8]| libgaston_fuzz::load(data, &[InputFormat::Sdf]));
