//! What the readers of molecules share: the way from a molecule to a graph of the chunk.

use super::chunks::Chunk;
use super::text::{decoded, quoted, trimmed};
use crate::chem::{Model, SmilesParser};
use crate::error::{Error, Result};
use crate::graph::{Draft, Slot};

#[derive(Default)]
pub(super) struct Molecules {
    pub(super) model: Model,
    parser: SmilesParser,
    draft: Draft,
    are_fragments: bool,
}

/// A SMILES without the `|...|` block that ChemAxon's extension puts after it.
pub(super) fn without_extension(text: &[u8]) -> &[u8] {
    match text {
        [.., b'|'] => {
            text.windows(2).position(|pair| pair == b" |").map_or(text, |end| trimmed(&text[..end]))
        }
        _ => text,
    }
}

impl Molecules {
    /// For whole molecules, or for fragments as a table of patterns has them.
    pub(super) fn new(are_fragments: bool) -> Self {
        Self { are_fragments, ..Self::default() }
    }

    /// Adds the molecule that a reader has put into the model.
    pub(super) fn add(&mut self, chunk: &mut Chunk) -> Result<()> {
        if chunk.options.require_atoms && self.model.molecule.atoms.is_empty() {
            return Err(Error::input("the record has no atoms and so no SMILES"));
        }
        self.push(chunk)?;
        if chunk.options.keep_smiles {
            chunk.graphs.annotate(Slot::Smiles, &self.model.smiles())?;
        }
        Ok(())
    }

    pub(super) fn add_smiles(&mut self, text: &[u8], chunk: &mut Chunk) -> Result<()> {
        if text.is_empty() {
            return Err(Error::input("the SMILES is missing"));
        }
        let smiles = without_extension(text);
        let parsed = self.parser.parse(smiles, &mut self.model.molecule);
        parsed.and_then(|()| self.push(chunk)).map_err(|error| {
            Error::new(error.kind(), format!("cannot read the SMILES {}: {error}", quoted(text)))
        })?;
        if chunk.options.keep_smiles {
            chunk.graphs.annotate(Slot::Smiles, &decoded(text))?;
        }
        Ok(())
    }

    fn push(&mut self, chunk: &mut Chunk) -> Result<()> {
        let Self { model, draft, are_fragments, .. } = self;
        let chemistry = chunk.options.chemistry();
        if *are_fragments { model.interpret_fragment(chemistry) } else { model.interpret(chemistry) }?;
        draft.clear();
        chunk.make_room(draft, model.vertex_labels.len().max(model.edges.len()))?;
        let graphs = &mut chunk.graphs;
        draft.vertex_labels.extend(model.vertex_labels.iter().map(|&label| graphs.number(label)));
        if let Some(places) = model.atom_places() {
            draft.vertex_ids.extend(places);
        }
        draft.edges.extend(model.edges.iter().map(|edge| (edge.from, edge.to, graphs.number(edge.label))));
        graphs.notes().acceptors |= model.acceptors();
        graphs.push(draft, |_, error| error)
    }
}
