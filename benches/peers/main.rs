//! Times whole processes against their peers, in one run. `docs/performance.md` has the method.
//!
//! Arguments name the tables to make; with none, all are made.

mod closed;
mod codes;
#[path = "../../tests/common/mod.rs"]
mod common;
mod loading;
mod measure;
mod mining;
mod overhead;
mod r;

use std::process::ExitCode;

use common::reference::{self, Reference};

type Table = (&'static str, fn(&Reference));

const TABLES: &[Table] = &[
    ("speed", mining::speed),
    ("methods", mining::methods),
    ("gred", mining::gred),
    ("scale", mining::scale),
    ("closed", closed::closed),
    ("overhead", overhead::overhead),
    ("moss", closed::moss),
    ("filters", closed::filters),
    ("hard", closed::hard),
    ("codes", codes::codes),
    ("loading", loading::loading),
    ("r", r::r),
];

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    if let Some(status) = measure::serve(&arguments) {
        return status;
    }
    let wanted: Vec<&str> =
        arguments.iter().map(String::as_str).filter(|argument| !argument.starts_with('-')).collect();
    let names: Vec<&str> = TABLES.iter().map(|table| table.0).collect();
    if let Some(unknown) = wanted.iter().find(|name| !names.contains(name)) {
        eprintln!("there is no table `{unknown}`; there are {}", names.join(", "));
        return ExitCode::FAILURE;
    }
    if let Some(reference) = Reference::find() {
        for (name, make) in TABLES.iter().filter(|table| wanted.is_empty() || wanted.contains(&table.0)) {
            println!("\n## {name}\n");
            make(&reference);
        }
    }
    ExitCode::SUCCESS
}
