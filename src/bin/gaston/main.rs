//! The `gaston` program: arguments, progress and exit statuses. All else is in the library.

mod canon;
mod convert;
mod generate;
mod input;
mod legacy;
mod matching;
mod mine;
mod output;
mod reading;
mod report;
mod run;
mod selecting;
mod values;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::run::{Ending, Failure, note};

/// Exact frequent-subgraph mining.
#[derive(Parser)]
#[command(name = "gaston", version, arg_required_else_help = true, after_help = AFTER_HELP)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

const AFTER_HELP: &str = "\
The form of the original Gaston program works too:
  gaston [-m size] [-p] [-t] support input [output]

Exit status: 0 for a complete result, 1 for an error, 3 for a result cut short by a limit, 130 for Ctrl-C.";

#[derive(Subcommand)]
enum Command {
    /// Find the connected subgraphs that occur in enough graphs
    Mine(mine::Mine),
    /// Write a canonical code for each graph, one a line
    Canon(canon::Canon),
    /// Find given patterns in a database: supports, occurrences, or a feature matrix
    Match(matching::Match),
    /// Write a database as graphs, SMILES or CSV
    Convert(convert::Convert),
    /// Write the manual page or shell completions to standard output
    Generate(generate::Generate),
}

/// The legacy form starts with a support or with one of its three flags.
fn is_legacy() -> bool {
    let first = std::env::args_os().nth(1).unwrap_or_default();
    matches!(
        first.as_encoded_bytes(),
        [b'-', b'm' | b'p' | b't' | b'0'..=b'9', ..] | [b'0'..=b'9' | b'.' | b'+', ..] | b"--"
    )
}

fn run() -> Result<Ending, Failure> {
    if is_legacy() {
        return legacy::Legacy::try_parse()?.run();
    }
    match Arguments::try_parse()?.command {
        Command::Mine(mine) => mine.run(),
        Command::Canon(canon) => canon.run(),
        Command::Match(matching) => matching.run(),
        Command::Generate(generate) => generate.run(),
        Command::Convert(convert) => convert.run(),
    }
}

fn main() -> ExitCode {
    match run::exit_on_signals().and_then(|()| run()) {
        Ok(ending) => ending.into(),
        Err(Failure::ClosedPipe) => ExitCode::SUCCESS,
        Err(Failure::Usage(error)) => {
            // There is nowhere left to report a failure to print.
            let _ = error.print();
            ExitCode::from(u8::from(error.use_stderr()))
        }
        Err(Failure::Message(message)) => {
            note(&message);
            ExitCode::FAILURE
        }
    }
}
