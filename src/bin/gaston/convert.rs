//! `gaston convert`.

use std::path::PathBuf;

use gaston::DatabaseFormat;

use crate::input::{self, Resources};
use crate::output::{Output, Watched};
use crate::reading::Reading;
use crate::run::{Ending, Failure, Watch};
use crate::values::{self, one_of};

const FORMATS: &[(&str, DatabaseFormat)] = &[
    ("gaston", DatabaseFormat::Gaston),
    ("gspan", DatabaseFormat::Gaston),
    ("smiles", DatabaseFormat::Smiles),
    ("csv", DatabaseFormat::Csv),
];

#[derive(clap::Args)]
pub struct Convert {
    /// The database, or - for standard input
    input: PathBuf,
    /// Where to write [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// The layout to write [default: by the extension of FILE, else gaston]
    #[arg(long, value_parser = one_of(FORMATS))]
    format: Option<DatabaseFormat>,

    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    resources: Resources,
}

impl Convert {
    pub fn run(self) -> Result<Ending, Failure> {
        let format = self.format()?;
        let mut options = self.reading.options(&self.resources);
        options.keep_smiles = format != DatabaseFormat::Gaston;
        options.require_atoms = options.keep_smiles && options.skip_invalid;
        let database = input::load(&self.input, &options)?;
        let mut output = Output::open(self.output.as_deref(), &[&self.input])?;
        let mut watch = Watch::new(false);
        let written = database.write(format, Watched(&mut output, &mut watch));
        if watch.share(1.0).is_break() {
            return Ok(Ending::interrupted());
        }
        written.map_err(|error| output.failure(&error))?;
        output.commit().map(|()| Ending::Complete)
    }

    fn format(&self) -> Result<DatabaseFormat, Failure> {
        let path = self.output.as_deref();
        let named = self.format.or_else(|| values::by_extension(path, FORMATS));
        let named = named.or_else(|| values::by_extension(path, &[("smi", DatabaseFormat::Smiles)]));
        // Such a file would hold something else than its name promises.
        let foreign = ["sdf", "sd", "mol", "mol2", "tsv", "gz", "json", "jsonl"].map(|name| (name, name));
        match (named, values::by_extension(path, &foreign)) {
            (None, Some(extension)) => Err(Failure::Message(format!(
                "cannot write a .{extension} file; choose --format gaston, gspan, smiles or csv"
            ))),
            _ => Ok(named.unwrap_or_default()),
        }
    }
}
