//! The code of each graph of a database, as a line of text.

use std::ops::ControlFlow;

use crate::canon::{Code, CodeKind, Graph};
use crate::error::{Error, Result};
use crate::graph::Database;
use crate::system::batches::{self, Batches};
use crate::system::threads::{self, StopFlag};

/// The options of [`Database::code_lines`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct CodeOptions {
    /// Which code. The default is the DFS code.
    pub kind: CodeKind,
    /// Gives a graph the codes of its components, sorted as text and separated by spaces.
    pub components: bool,
    /// Gives the numbers of a code, separated by commas, in place of its text.
    pub numbers: bool,
    /// Adds a tab and the input's vertex ids in the order of the code, separated by spaces.
    pub order: bool,
    /// The threads that work; 0, the default, takes every core available.
    pub threads: usize,
}

impl Database {
    /// Computes the code of each graph, and hands `each` the line or the reason why there is none, in input
    /// order. Both callbacks run on this thread, and `progress` gets the share that is done at least ten times a
    /// second. Breaks if either of them did.
    ///
    /// # Errors
    /// If the thread count is out of range, or the system refuses every thread.
    pub fn code_lines(
        &self,
        options: &CodeOptions,
        mut each: impl FnMut(Result<String>) -> ControlFlow<()>,
        mut progress: impl FnMut(f64) -> ControlFlow<()>,
    ) -> Result<ControlFlow<()>> {
        let make = |(): &mut (), range: std::ops::Range<usize>, stop: &StopFlag| {
            range
                .map(|index| stop.check().map(|()| self.code_line(index, options)))
                .collect::<Result<Vec<_>>>()
        };
        let batches = Batches { count: self.len(), largest: 64, threads: threads::resolve(options.threads)? };
        batches::run(
            batches,
            || Ok(()),
            make,
            |lines| Ok(lines.into_iter().try_for_each(&mut each)),
            &mut progress,
        )
    }

    fn code_line(&self, index: usize, options: &CodeOptions) -> Result<String> {
        let graph = Graph::from_database(self, index)?;
        let mut parts = Vec::new();
        if options.components && graph.component_count() > 1 {
            for (part, vertices) in graph.split() {
                let code = part.code(options.kind)?;
                let order = code.vertex_order().iter().map(|&vertex| vertices[vertex as usize]).collect();
                parts.push((text(&code, options)?, order));
            }
            parts.sort_unstable();
        } else {
            let code = graph.code(options.kind)?;
            parts.push((text(&code, options)?, code.vertex_order().to_vec()));
        }
        let (texts, orders): (Vec<String>, Vec<Vec<u32>>) = parts.into_iter().unzip();
        let mut line = texts.join(" ");
        if options.order {
            let source = self.graph(index);
            line += "\t";
            line += &joined(orders.iter().flatten().map(|&vertex| source.vertex_id(vertex)), ' ');
        }
        Ok(line)
    }
}

fn text(code: &Code, options: &CodeOptions) -> Result<String> {
    if !options.numbers {
        return Ok(code.to_string());
    }
    Ok(joined(code.numbers().ok_or_else(no_numbers)?, ','))
}

pub(crate) fn no_numbers() -> Error {
    Error::argument("a label is a word, so the code exists only as text")
}

fn joined<T: itoa::Integer>(numbers: impl IntoIterator<Item = T>, separator: char) -> String {
    let mut text = String::new();
    for number in numbers {
        text.extend((!text.is_empty()).then_some(separator));
        text += itoa::Buffer::new().format(number);
    }
    text
}
