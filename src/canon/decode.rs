//! Checks the fields of a code and turns them back into a graph.

use super::code::CodeKind;
use crate::error::{Error, Result};
use crate::graph::Label;

type Edges<'a> = Vec<(u32, u32, &'a Label)>;

/// The vertex labels and the edges.
pub(super) fn decode(kind: CodeKind, fields: &[Label]) -> Result<(Vec<&Label>, Edges<'_>)> {
    let graph = match (kind, fields) {
        (_, []) => Err("it is empty"),
        _ if fields.len() > i32::MAX as usize => Err("it is too long"),
        (CodeKind::Path, _) => path(fields),
        (CodeKind::Tree, _) => tree(fields),
        (CodeKind::Spanning, [count, rest @ ..]) => spanning(count, rest),
        (CodeKind::Dfs, _) => dfs(fields),
    };
    graph.map_err(|cause| Error::input(format!("this is no {} code: {cause}", kind.name())))
}

type Decoded<'a> = std::result::Result<(Vec<&'a Label>, Edges<'a>), &'static str>;

const INCOMPLETE: &str = "its last tuple is incomplete";

fn index(field: &Label) -> std::result::Result<u32, &'static str> {
    match field {
        Label::Number(number @ 0..) => Ok(*number as u32),
        _ => Err("a depth or a vertex number is not a whole number from 0"),
    }
}

fn path(fields: &[Label]) -> Decoded<'_> {
    if fields.len().is_multiple_of(2) {
        return Err("it ends with an edge");
    }
    let edges = (0..).zip(fields.iter().skip(1).step_by(2)).map(|(from, label)| (from, from + 1, label));
    Ok((fields.iter().step_by(2).collect(), edges.collect()))
}

fn tree(fields: &[Label]) -> Decoded<'_> {
    let (tuples, []) = fields[1..].as_chunks() else { return Err(INCOMPLETE) };
    let (mut labels, mut edges, mut path) = (vec![&fields[0]], Vec::new(), vec![0]);
    for [depth, edge, label] in tuples {
        let (depth, vertex) = (index(depth)? as usize, labels.len() as u32);
        let parent = match depth {
            0 if path[0] != 0 => return Err("it has more than two centres"),
            0 => 0,
            _ => *path.get(depth - 1).ok_or("a depth rises by more than 1")?,
        };
        path.truncate(depth);
        path.push(vertex);
        labels.push(label);
        edges.push((parent, vertex, edge));
    }
    Ok((labels, edges))
}

fn spanning<'a>(count: &Label, fields: &'a [Label]) -> Decoded<'a> {
    let count = index(count)?;
    let length = (count as usize).checked_mul(3).and_then(|length| length.checked_sub(2));
    let (sequence, closings) =
        length.and_then(|length| fields.split_at_checked(length)).ok_or("its vertex count is wrong")?;
    let (labels, mut edges) = tree(sequence)?;
    let (closings, []) = closings.as_chunks() else { return Err(INCOMPLETE) };
    for [a, b, label] in closings {
        let (a, b) = (index(a)?, index(b)?);
        if a >= b || b >= count {
            return Err("a closing does not name two vertices of the tree, the lower first");
        }
        edges.push((a, b, label));
    }
    without_repeats(labels, edges)
}

fn dfs(fields: &[Label]) -> Decoded<'_> {
    if let [label] = fields {
        return Ok((vec![label], Vec::new()));
    }
    let (tuples, []) = fields.as_chunks() else { return Err(INCOMPLETE) };
    let (mut labels, mut edges, mut rightmost_path) = (vec![&fields[2]], Vec::new(), vec![0]);
    for [from, to, from_label, edge_label, to_label] in tuples {
        let (from, to, next) = (index(from)?, index(to)?, labels.len() as u32);
        match rightmost_path.binary_search(&from.min(to)) {
            Ok(depth) if to == next => {
                rightmost_path.truncate(depth + 1);
                rightmost_path.push(to);
                labels.push(to_label);
            }
            Ok(_) if to < from && from == next - 1 => {}
            _ => return Err("an edge is no rightmost extension of the edges before it"),
        }
        if (labels[from as usize], labels[to as usize]) != (from_label, to_label) {
            return Err("a vertex has two labels");
        }
        edges.push((from.min(to), from.max(to), edge_label));
    }
    without_repeats(labels, edges)
}

fn without_repeats<'a>(labels: Vec<&'a Label>, edges: Edges<'a>) -> Decoded<'a> {
    let mut pairs: Vec<(u32, u32)> = edges.iter().map(|edge| (edge.0, edge.1)).collect();
    pairs.sort_unstable();
    if pairs.is_sorted_by(|a, b| a < b) {
        Ok((labels, edges))
    } else {
        Err("two edges join the same vertices")
    }
}
