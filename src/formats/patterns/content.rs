//! Tells tables of patterns from tables of molecules, which can have columns of the same names.

use crate::formats::rows::Row;
use crate::formats::text::number;
use crate::formats::{InputFormat, ReadOptions, detect, layout};

/// The columns that only a table of patterns has.
const OWN_COLUMNS: [&str; 8] = [
    "smarts",
    "vertex_count",
    "edge_count",
    "graph_ids",
    "graph_names",
    "complement_support",
    "focus_share",
    "complement_share",
];
/// Its other columns, but for the code. `1` is a first one without a header, where R and pandas number the rows.
const COMMON_COLUMNS: [&str; 6] = ["1", "id", "support", "kind", "smiles", "p_value"];

/// The name, in lower case, of the column that a reader of molecules would take the SMILES from.
pub(super) fn smiles_column(text: &[u8], options: &ReadOptions) -> Option<String> {
    layout::find(text, options).ok().map(|(table, _)| table.columns[table.smiles].to_lowercase())
}

/// Whether the content shows graphs or SMILES. A SMARTS can pass for a SMILES, but is none.
pub(super) fn is_database(text: &[u8]) -> bool {
    !matches!(detect::format(text), Ok(None))
        || smiles_column(text, &ReadOptions::default()).is_some_and(|name| !OWN_COLUMNS.contains(&&*name))
}

/// Whether the options say how to read a database.
pub(super) fn names_layout(options: &ReadOptions) -> bool {
    options.format.is_some() || options.smiles_column.is_some()
}

/// Whether a table is one of mined patterns, so that its SMILES are fragments: it has a count in `support`, and
/// either a column that only those have or, unless the options name its layout, no column that they lack.
pub(super) fn holds_fragments(text: &[u8], options: &ReadOptions) -> bool {
    let format = options.format.map_or_else(|| detect::format(text), |format| Ok(Some(format)));
    if !matches!(format, Ok(None | Some(InputFormat::Smiles | InputFormat::Csv | InputFormat::Tsv))) {
        return false;
    }
    let Ok((table, mut rest)) = layout::find(text, options) else { return false };
    let names: Vec<_> = table.columns.iter().map(|name| name.to_lowercase()).collect();
    let mut first = Row::default();
    while first.read(&mut rest, table.separator, names.len()) && first.is_comment() {}
    let is_count = |column| number::<f64>(first.cell(column)).is_some_and(|count| count.fract() == 0.0);
    let has_own = names.iter().any(|name| OWN_COLUMNS.contains(&&**name));
    let has_no_other = names.iter().all(|name| COMMON_COLUMNS.contains(&&**name));
    names[table.smiles] == "smiles"
        && names.iter().position(|name| name == "support").is_some_and(is_count)
        && (has_own || (has_no_other && !names_layout(options)))
}
