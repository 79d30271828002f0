//! The arguments that choose among the frequent patterns, and those that make two classes.

use std::path::PathBuf;

use gaston::{Class, Database, Options, ReadOptions, Selection, Sort, Support};

use crate::input;
use crate::run::{Failure, note};
use crate::values::one_of;

#[derive(clap::Args)]
#[command(next_help_heading = "Selection", group = clap::ArgGroup::new("classes").args(["class_column", "against"]))]
pub struct Selecting {
    /// Report only patterns without a supergraph of the same support
    #[arg(long, conflicts_with = "maximal")]
    closed: bool,
    /// Report only patterns without a frequent supergraph
    #[arg(long)]
    maximal: bool,
    /// Let ring bonds match only ring bonds, and report no part of a ring
    #[arg(long)]
    whole_rings: bool,
    /// Report only fragments that contain this one
    #[arg(long, value_name = "SMILES")]
    containing: Option<String>,
    /// Write the best patterns first [default with --top: p-value, or with one class support]
    #[arg(long, value_name = "KEY", requires_ifs = [("difference", "classes"), ("p-value", "classes")])]
    #[arg(value_parser = one_of(&[("support", Sort::Support), ("size", Sort::Size), ("difference", Sort::Difference), ("p-value", Sort::PValue)]))]
    sort: Option<Sort>,
    /// Write only the K best patterns
    #[arg(long, value_name = "K")]
    top: Option<usize>,

    /// The column or SD field that holds each molecule's class; --support then counts in the focus
    #[arg(long, help_heading = "Two classes", value_name = "NAME", requires = "focus")]
    class_column: Option<String>,
    /// The values of that column that make the focus; the others make the complement
    #[arg(
        long,
        help_heading = "Two classes",
        value_name = "A,B",
        value_delimiter = ',',
        allow_hyphen_values = true,
        requires = "class_column",
        conflicts_with = "against"
    )]
    focus: Vec<String>,
    /// A second database as the complement, with INPUT as the focus
    #[arg(long, help_heading = "Two classes", value_name = "FILE")]
    pub against: Option<PathBuf>,
    /// Report only patterns in at most so many graphs of the complement
    #[arg(long, help_heading = "Two classes", value_name = "N|P%", requires = "classes", value_parser = count_or_share)]
    max_complement: Option<Support>,
    /// Report only patterns whose focus share is at least so far above their complement share
    #[arg(long, help_heading = "Two classes", value_name = "P%", requires = "classes", value_parser = percentage)]
    min_difference: Option<f64>,
}

/// `0.1` would be truncated to no graph at all, where a share was most likely meant.
fn count_or_share(text: &str) -> Result<Support, String> {
    match text.parse::<Support>().map_err(|error| error.to_string())? {
        Support::Count(0) if text.trim().parse() != Ok(0.0) => {
            Err("write a share as a percentage, such as 0.1%".into())
        }
        support => Ok(support),
    }
}

fn percentage(text: &str) -> Result<f64, &'static str> {
    match text.parse() {
        Ok(Support::Percent(percent)) => Ok(percent),
        _ => Err("expected a percentage, such as 10%"),
    }
}

impl Selecting {
    pub fn set(&self, options: &mut Options) {
        options.selection = match (self.closed, self.maximal) {
            (true, _) => Selection::Closed,
            (_, true) => Selection::Maximal,
            _ => Selection::All,
        };
        (options.whole_rings, options.sort, options.top) = (self.whole_rings, self.sort, self.top);
        (options.max_complement, options.min_difference) = (self.max_complement, self.min_difference);
        options.containing.clone_from(&self.containing);
    }

    /// What the focus and the complement are, in words. `input` names the first file.
    pub fn class_names(&self, input: &str) -> Option<[String; 2]> {
        if let Some(path) = &self.against {
            return Some([format!("in {input}"), format!("in {}", input::short_name(path))]);
        }
        let column = self.class_column.as_ref()?;
        Some([format!("whose {column} is {}", self.focus.join(" or ")), "with another value".into()])
    }

    /// The database to mine, with the second file if there is one, and the class of each of its graphs.
    pub fn divide(
        &self,
        database: Database,
        reading: &ReadOptions,
    ) -> Result<(Database, Option<Vec<Class>>), Failure> {
        if let Some(path) = &self.against {
            let joined = database.join(&input::load(path, reading)?)?;
            let mut classes = vec![Class::Focus; database.len()];
            classes.resize(joined.len(), Class::Complement);
            return Ok((joined, Some(classes)));
        }
        let Some(column) = &self.class_column else { return Ok((database, None)) };
        let classes = database.classes(column, &self.focus)?;
        let unknown = classes.iter().filter(|&&class| class == Class::Neither).count();
        if unknown > 0 {
            note(&format!(
                "left out {unknown} of {} records, which have no value in `{column}`",
                database.len()
            ));
        }
        Ok((database, Some(classes)))
    }
}
