//! A molecule as a file states it.

use crate::error::{Error, ErrorKind, Result};

/// The most atoms of one molecule, as written.
const MAX_ATOMS: usize = 100_000;
const MAX_BONDS: usize = 2 * MAX_ATOMS;

/// How many hydrogens an atom has, besides those that are atoms of the molecule.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Hydrogens {
    /// As many as lead to the next usual valence.
    #[default]
    Usual,
    /// So many fewer than usual: a radical.
    Fewer(u8),
    /// As many as lead to this valence.
    ToValence(u8),
    Exactly(u8),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Atom {
    pub(crate) element: u8,
    pub(crate) charge: i8,
    /// The mass number, or 0.
    pub(crate) isotope: u16,
    pub(crate) hydrogens: Hydrogens,
    pub(crate) aromatic: bool,
}

impl Atom {
    pub(crate) fn of(element: u8) -> Self {
        Self { element, ..Self::default() }
    }

    /// The hydrogens of an atom whose count is settled.
    pub(super) fn hydrogen_count(&self) -> u32 {
        if let Hydrogens::Exactly(count) = self.hydrogens { count.into() } else { 0 }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Order {
    Single,
    Double,
    Triple,
    Aromatic,
    Quadruple,
    /// The first atom gives both electrons.
    Dative,
    /// Not written, between aromatic atoms of a SMILES: aromatic in a ring, and else single.
    Implied,
}

impl Order {
    /// The order with an edge label.
    pub(crate) fn of_label(label: i32) -> Option<Self> {
        [Self::Single, Self::Double, Self::Triple, Self::Aromatic, Self::Quadruple]
            .into_iter()
            .find(|order| order.label() == label)
    }

    pub(super) fn label(self) -> i32 {
        match self {
            Self::Single | Self::Dative => 1,
            Self::Double => 2,
            Self::Triple => 3,
            Self::Aromatic | Self::Implied => 4,
            Self::Quadruple => 5,
        }
    }

    /// The bonds beyond the first.
    pub(super) fn unsaturation(self) -> u32 {
        match self {
            Self::Double => 1,
            Self::Triple => 2,
            Self::Quadruple => 3,
            _ => 0,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Bond {
    pub(crate) ends: [u32; 2],
    pub(crate) order: Order,
}

impl Bond {
    pub(super) fn atoms(&self) -> [usize; 2] {
        self.ends.map(|end| end as usize)
    }

    /// What the bond adds to the valence of one of its atoms, an aromatic bond counted as single.
    pub(super) fn valence_at(&self, atom: usize) -> u32 {
        u32::from(self.order != Order::Dative || self.atoms()[0] != atom) + self.order.unsaturation()
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Molecule {
    pub(crate) atoms: Vec<Atom>,
    pub(crate) bonds: Vec<Bond>,
}

impl Molecule {
    pub(crate) fn clear(&mut self) {
        self.atoms.clear();
        self.bonds.clear();
    }

    pub(crate) fn add_atom(&mut self, atom: Atom) -> Result<u32> {
        if self.atoms.len() == MAX_ATOMS {
            return Err(too_many(MAX_ATOMS, "atoms"));
        }
        self.atoms.try_reserve(1)?;
        self.atoms.push(atom);
        Ok(self.atoms.len() as u32 - 1)
    }

    /// Keeps one of the bonds that have the same atoms and order.
    pub(crate) fn drop_repeated_bonds(&mut self) {
        self.bonds.iter_mut().for_each(|bond| bond.ends.sort_unstable());
        self.bonds.sort_by_key(|bond| bond.ends);
        self.bonds.dedup();
    }

    /// Joins two atoms of the molecule.
    pub(crate) fn add_bond(&mut self, a: u32, b: u32, order: Order) -> Result<()> {
        if a == b {
            return Err(Error::input(format!("a bond joins atom {} to itself", a + 1)));
        }
        if self.bonds.len() == MAX_BONDS {
            return Err(too_many(MAX_BONDS, "bonds"));
        }
        self.bonds.try_reserve(1)?;
        self.bonds.push(Bond { ends: [a, b], order });
        Ok(())
    }
}

fn too_many(limit: usize, what: &str) -> Error {
    Error::new(
        ErrorKind::Unsupported,
        format!("the molecule has more than {limit} {what}, which is the limit"),
    )
}

/// Bounds the time and the memory that the rings of one molecule can take.
pub(super) struct Effort(usize);

impl Effort {
    /// A step takes some nanoseconds, and stands for at most a byte.
    const STEPS: usize = 30_000_000;

    pub(super) fn new() -> Self {
        Self(Self::STEPS)
    }

    #[inline]
    pub(super) fn spend(&mut self, steps: usize) -> Result<()> {
        self.0 = self.0.checked_sub(steps).ok_or_else(|| {
            let cause =
                "the ring system is too tangled to find its aromatic bonds; read the bonds as written";
            Error::new(ErrorKind::Unsupported, cause)
        })?;
        Ok(())
    }
}

/// Empties a reused buffer and fills it with `count` copies of `value`.
pub(super) fn refill<T: Clone>(buffer: &mut Vec<T>, count: usize, value: T) {
    buffer.clear();
    buffer.resize(count, value);
}
