//! `gaston generate`: the manual page and shell completions, made from the definitions of the arguments.

use std::io::{self, Write};

use clap::CommandFactory;
use clap_complete::Shell;
use clap_mangen::Man;

use crate::Arguments;
use crate::legacy::Legacy;
use crate::run::{Ending, Failure};
use crate::values::one_of;

#[derive(clap::Args)]
pub struct Generate {
    /// The manual page, or the completions for a shell
    #[arg(value_parser = one_of(&[("man", None), ("bash", Some(Shell::Bash)), ("zsh", Some(Shell::Zsh)), ("fish", Some(Shell::Fish))]))]
    what: Product,
}

/// The shell whose completions are wanted, or none for the manual page.
type Product = Option<Shell>;

const CLOSING_SECTIONS: &str = r#".SH ENVIRONMENT
.TP
.B GASTON_THREADS
The number of threads, unless \fB\-\-threads\fR gives it. The default is every core available.
.SH "EXIT STATUS"
0 for a complete result, 1 for an error, 3 for a result cut short by a limit, 130 for Ctrl\-C.
.SH EXAMPLES
.nf
gaston mine molecules.sdf \-\-support 5% \-o fragments.csv
gaston \-t 34 graphs.txt patterns.txt
.fi
"#;

impl Generate {
    pub fn run(self) -> Result<Ending, Failure> {
        let mut text = Vec::new();
        match self.what {
            Some(shell) => clap_complete::generate(shell, &mut Arguments::command(), "gaston", &mut text),
            None => write_manual(&mut text).expect("writing to memory"),
        }
        io::stdout().write_all(&text).map_err(|error| Failure::writing("standard output", &error))?;
        Ok(Ending::Complete)
    }
}

/// One page, with a section for each subcommand and one for the legacy form.
fn write_manual(out: &mut Vec<u8>) -> io::Result<()> {
    let mut program = Arguments::command().disable_help_subcommand(true);
    program.build();
    let page = Man::new(program.clone());
    page.render_title(out)?;
    page.render_name_section(out)?;
    let subcommands = program.get_subcommands().map(|command| (command.get_name(), command.clone()));
    let mut forms: Vec<_> = subcommands.chain([("legacy form", Legacy::command())]).collect();
    writeln!(out, ".SH SYNOPSIS\n.nf")?;
    for (_, command) in &mut forms {
        let usage = command.render_usage().to_string();
        writeln!(out, "{}", usage.trim_start_matches("Usage: ").replace('-', r"\-"))?;
    }
    writeln!(out, ".fi")?;
    for (name, command) in forms {
        let (page, mut part) = (Man::new(command), Vec::new());
        page.render_description_section(&mut part)?;
        page.render_options_section(&mut part)?;
        let part = String::from_utf8_lossy(&part).replace("\n.SH ", "\n.SS ");
        write!(out, "{}", part.replace(".SS DESCRIPTION", &format!(".SH \"{}\"", name.to_uppercase())))?;
    }
    out.write_all(CLOSING_SECTIONS.as_bytes())
}
