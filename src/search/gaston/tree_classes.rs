//! Spanning trees up to isomorphism, and the comparison of closings on equal trees.

use std::cmp::Ordering;

use hashbrown::HashMap;

use crate::error::Result;
use crate::system::threads::StopFlag;

const NONE: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub(super) a: u32,
    pub(super) b: u32,
    pub(super) label: u32,
}

#[derive(Clone, Copy, Default)]
struct Vertex {
    label: u32,
    degree: u32,
    /// Toward the centre: the neighbour and the edge's label, or `NONE` for a centre. The two ends of a central
    /// edge lead to each other. Until the vertex is peeled, the exclusive or of those of all its edges.
    inward: u32,
    edge: u32,
    /// Of its subtree, edge included.
    hash: u64,
}

#[derive(Clone, Copy, Default)]
struct Classified {
    /// Equal for isomorphic subtrees.
    subtree: u32,
    /// Equal for vertices that an isomorphism of the whole trees maps to each other.
    orbit: u32,
    /// Its outward neighbours, as a linked list.
    first_child: u32,
    next_sibling: u32,
    /// Whether a closing ends here, and whether one ends in its subtree.
    closed: bool,
    marked: bool,
}

/// Numbers sequences exactly, one element at a time.
#[derive(Default)]
pub(super) struct Classes {
    ids: HashMap<u64, u32>,
    children: Vec<u32>,
}

impl Classes {
    /// The numbers of the empty sequences that subtrees and orbits start from.
    const SUBTREE: u32 = 0;
    const ORBIT: u32 = 1;

    /// Numbers are worth keeping from one pattern to the next, up to a point.
    pub(super) fn clear(&mut self) {
        if self.ids.len() > 1 << 12 {
            self.ids.clear();
        }
    }

    #[inline]
    fn append(&mut self, sequence: u32, element: u32) -> u32 {
        let fresh = self.ids.len() as u32 + 2;
        *self.ids.entry(u64::from(sequence) << 32 | u64::from(element)).or_insert(fresh)
    }
}

/// A spanning tree, rooted at its centre, and the closings that it leaves.
#[derive(Default)]
pub(super) struct Tree {
    vertices: Vec<Vertex>,
    /// The vertices from the leaves inward; the last `centres` are the centre or the central edge.
    order: Vec<u32>,
    centres: usize,
    closings: Vec<Edge>,
    classified: Vec<Classified>,
}

#[inline]
fn mix(value: u64) -> u64 {
    let product = u128::from(value ^ 0x243f_6a88_85a3_08d3) * 0x9e37_79b9_7f4a_7c15;
    (product >> 64) as u64 ^ product as u64
}

impl Tree {
    pub(super) fn load(&mut self, labels: &[u32], edges: &[Edge], in_tree: &[bool]) {
        let Self { vertices, order, closings, .. } = self;
        vertices.clear();
        vertices.extend(labels.iter().map(|&label| Vertex { label, ..Vertex::default() }));
        closings.clear();
        for (edge, &in_tree) in edges.iter().zip(in_tree) {
            if !in_tree {
                closings.push(*edge);
                continue;
            }
            for (end, other) in [(edge.a, edge.b), (edge.b, edge.a)] {
                let vertex = &mut vertices[end as usize];
                (vertex.degree, vertex.inward, vertex.edge) =
                    (vertex.degree + 1, vertex.inward ^ other, vertex.edge ^ edge.label);
            }
        }
        // Peel leaves in the order in which they become leaves. The last is a centre.
        let count = labels.len();
        order.clear();
        order.resize(count + 1, 0);
        let mut queued = 0;
        for (vertex, at) in vertices.iter_mut().zip(0..) {
            order[queued] = at;
            queued += usize::from(vertex.degree == 1);
        }
        // `hash` holds the round in which a vertex becomes a leaf.
        for at in 0..count - 2 {
            let leaf = vertices[order[at] as usize];
            let parent = &mut vertices[leaf.inward as usize];
            (parent.degree, parent.inward, parent.edge) =
                (parent.degree - 1, parent.inward ^ order[at], parent.edge ^ leaf.edge);
            parent.hash = leaf.hash + 1;
            order[queued] = leaf.inward;
            queued += usize::from(parent.degree == 1);
        }
        order.truncate(count);
        let last = order[count - 1] as usize;
        self.centres = 1 + usize::from(vertices[order[count - 2] as usize].hash == vertices[last].hash);
        if self.centres == 1 {
            (vertices[last].inward, vertices[last].edge) = (NONE, NONE);
        }
    }

    fn branches_and_centres(&self) -> (&[u32], &[u32]) {
        self.order.split_at(self.order.len() - self.centres)
    }

    /// A hash that is the same for isomorphic trees.
    pub(super) fn hash(&mut self, salt: u64) -> u64 {
        let salt = mix(salt);
        for vertex in &mut self.vertices {
            vertex.hash = mix((u64::from(vertex.label) << 32 | u64::from(vertex.edge)) ^ salt);
        }
        let (branches, centres) = self.order.split_at(self.order.len() - self.centres);
        for &at in branches {
            let Vertex { inward, hash, .. } = self.vertices[at as usize];
            let parent = &mut self.vertices[inward as usize];
            parent.hash = parent.hash.wrapping_add(mix(hash));
        }
        let hash =
            centres.iter().fold(0u64, |sum, &at| sum.wrapping_add(mix(self.vertices[at as usize].hash)));
        // Unit tests keep two bits, so that different trees collide all the time.
        if cfg!(test) { hash % 4 } else { hash }
    }

    /// False if the hashes prove that every automorphism fixes the ends of all closings.
    pub(super) fn may_move_a_closing(&mut self) -> bool {
        // `degree` is free by now, and marks the ends of closings and all inward of them.
        self.vertices.iter_mut().for_each(|vertex| vertex.degree = 0);
        let mut seen = 0u64;
        for mut at in self.closings.iter().flat_map(|closing| [closing.a, closing.b]) {
            while let Some(vertex) = self.vertices.get_mut(at as usize).filter(|vertex| vertex.degree == 0) {
                (vertex.degree, at) = (1, vertex.inward);
                seen |= 1 << (vertex.hash % 64);
            }
        }
        let is_marked_twin =
            |a: &Vertex, b: &Vertex| a.hash == b.hash && a.inward == b.inward && b.degree == 1;
        let equal_centres = matches!(*self.branches_and_centres().1, [a, b] if self.vertices[a as usize].hash == self.vertices[b as usize].hash);
        equal_centres
            || self
                .vertices
                .iter()
                .filter(|vertex| seen >> (vertex.hash % 64) & 1 == 1)
                .any(|a| self.vertices.iter().filter(|b| is_marked_twin(a, b)).count() > a.degree as usize)
    }

    pub(super) fn classify(&mut self, classes: &mut Classes) {
        let Self { vertices, order, classified, .. } = self;
        classified.clear();
        classified.resize(
            vertices.len(),
            Classified { first_child: NONE, next_sibling: NONE, ..Classified::default() },
        );
        for end in self.closings.iter().flat_map(|closing| [closing.a, closing.b]) {
            (classified[end as usize].closed, classified[end as usize].marked) = (true, true);
        }
        let branches = order.len() - self.centres;
        for (place, &at) in order.iter().enumerate() {
            let vertex = &vertices[at as usize];
            let mut children = std::mem::take(&mut classes.children);
            children.clear();
            children.extend(outward(classified, at).map(|child| classified[child as usize].subtree));
            children.sort_unstable();
            let sequence = [vertex.label, vertex.edge].into_iter().chain(children.iter().copied());
            classified[at as usize].subtree =
                sequence.fold(Classes::SUBTREE, |sequence, element| classes.append(sequence, element));
            classes.children = children;
            if place < branches {
                let marked = classified[at as usize].marked;
                let parent = &mut classified[vertex.inward as usize];
                parent.marked |= marked;
                classified[at as usize].next_sibling = std::mem::replace(&mut parent.first_child, at);
            }
        }
        for (place, &at) in order.iter().enumerate().rev() {
            let above = if place < branches {
                classified[vertices[at as usize].inward as usize].orbit
            } else {
                Classes::ORBIT
            };
            classified[at as usize].orbit = classes.append(above, classified[at as usize].subtree);
        }
    }

    /// Equal for isomorphic trees that were classified together, and only for them.
    pub(super) fn class(&self) -> (u32, u32) {
        let centres = self.branches_and_centres().1;
        let [a, b] = [centres[0], centres[centres.len() - 1]].map(|at| self.classified[at as usize].subtree);
        (a.min(b), a.max(b))
    }
}

fn outward(classified: &[Classified], vertex: u32) -> impl Iterator<Item = u32> {
    let link = |vertex: u32| (vertex != NONE).then_some(vertex);
    std::iter::successors(link(classified[vertex as usize].first_child), move |&child| {
        link(classified[child as usize].next_sibling)
    })
}

/// Searches the isomorphisms between two trees for one that gives lower closings.
///
/// Closings compare as sorted lists of (later vertex, earlier vertex, label), the order in which the search
/// adds them. So the pattern's vertices are given images in order, and the closings that end at each
/// settle the comparison or leave it open. An image in the right orbit always extends to an isomorphism.
#[derive(Default)]
pub(super) struct Comparer {
    /// For each vertex of the pattern, the earlier one that it grew from.
    parents: Vec<u32>,
    images: Vec<u32>,
    /// For each vertex of the other tree, the pattern's vertex that has it as its image.
    sources: Vec<u32>,
    /// The first images that gave the same closings.
    reference: Vec<u32>,
    found: Vec<(u32, u32)>,
}

enum Verdict {
    Lower,
    /// No lower closings so far; go on with the next image of this vertex.
    Resume(usize),
    NotLower,
}

impl Comparer {
    /// With no `other`, searches the automorphisms of `own`; that must come first unless none moves a closing.
    pub(super) fn has_lower_closings(
        &mut self,
        own: &Tree,
        other: Option<&Tree>,
        stop: &StopFlag,
    ) -> Result<bool> {
        self.parents.clear();
        self.parents.resize(own.vertices.len(), NONE);
        for (vertex, at) in own.vertices.iter().zip(0..).filter(|(vertex, _)| vertex.inward != NONE) {
            self.parents[vertex.inward.max(at) as usize] = vertex.inward.min(at);
        }
        self.sources.clear();
        self.sources.resize(own.vertices.len(), NONE);
        self.images.clear();
        self.reference.clear();
        Ok(matches!(self.assign(own, other, &own.closings, stop)?, Verdict::Lower))
    }

    /// Tries each image for the next vertex; `open` are the closings that end at it or later.
    fn assign(
        &mut self,
        own: &Tree,
        other: Option<&Tree>,
        open: &[Edge],
        stop: &StopFlag,
    ) -> Result<Verdict> {
        let vertex = self.images.len();
        if open.is_empty() {
            // The same closings again reveal an automorphism of the graph. It maps what is left of this
            // branch onto one that has been searched.
            if other.is_some() {
                return Ok(Verdict::NotLower);
            }
            if self.reference.is_empty() {
                self.reference.clone_from(&self.images);
            }
            let parted = self.images.iter().zip(&self.reference).position(|(a, b)| a != b);
            return Ok(Verdict::Resume(parted.unwrap_or(vertex)));
        }
        let tree = other.unwrap_or(own);
        let (here, later) =
            open.split_at(open.iter().take_while(|closing| closing.b as usize == vertex).count());
        let (anywhere, near) = match self.images.get(self.parents[vertex] as usize) {
            None => (0..tree.vertices.len() as u32, None),
            Some(&parent) => {
                (0..0, Some(outward(&tree.classified, parent).chain([tree.vertices[parent as usize].inward])))
            }
        };
        let mut tried_plain = false;
        for image in anywhere.chain(near.into_iter().flatten()) {
            let Some(class) = tree.classified.get(image as usize) else { continue };
            if class.orbit != own.classified[vertex].orbit || self.sources[image as usize] != NONE {
                continue;
            }
            // Equal sibling subtrees without closings are interchangeable.
            if vertex > 0 && !class.marked && std::mem::replace(&mut tried_plain, true) {
                continue;
            }
            match self.compare(here, tree, image) {
                Ordering::Less => return Ok(Verdict::Lower),
                Ordering::Greater => continue,
                Ordering::Equal => {}
            }
            self.images.push(image);
            self.sources[image as usize] = vertex as u32;
            let verdict = self.assign(own, other, later, stop)?;
            self.images.pop();
            self.sources[image as usize] = NONE;
            if !matches!(verdict, Verdict::Resume(at) if at >= vertex) {
                return Ok(verdict);
            }
        }
        stop.check()?;
        Ok(Verdict::Resume(vertex))
    }

    /// Compares the closings from `image` back to earlier images with the pattern's own. One more is lower.
    #[inline]
    fn compare(&mut self, own: &[Edge], tree: &Tree, image: u32) -> Ordering {
        if !tree.classified[image as usize].closed {
            return own.len().cmp(&0);
        }
        self.found.clear();
        for closing in tree.closings.iter().filter(|closing| closing.a == image || closing.b == image) {
            let source = self.sources[(closing.a ^ closing.b ^ image) as usize];
            self.found.extend((source != NONE).then_some((source, closing.label)));
        }
        self.found.sort_unstable();
        let end = [(NONE, NONE)];
        self.found
            .iter()
            .copied()
            .chain(end)
            .cmp(own.iter().map(|closing| (closing.a, closing.label)).chain(end))
    }
}
