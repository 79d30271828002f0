//! Molecules through the library, the program and the C ABI.

mod agreement;
#[path = "../common/mod.rs"]
mod common;
mod convert;
mod fragments;
mod rdkit;
mod report;

#[test]
#[cfg(target_os = "linux")]
fn a_c_program_reads_molecules_and_is_clean_under_valgrind() {
    common::expect(&mut common::c::Program::build("tests/c/molecules.c").under_valgrind(), 0);
}
