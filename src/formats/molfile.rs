//! Reads the connection table of a molfile, V2000 or V3000 (BIOVIA, "CTfile Formats").

use std::borrow::Cow;
use std::collections::HashMap;

use super::text::{Lines, number, quoted, trimmed, words};
use crate::chem::{Atom, Hydrogens, Molecule, Order, atomic_number, mass_number};
use crate::error::{Error, Result};

pub(super) fn names_version(line: &[u8]) -> bool {
    let line = trimmed(line);
    let Some((counts, version)) = line.split_last_chunk::<5>() else { return false };
    [b"V2000", b"V3000"].iter().any(|known| version.eq_ignore_ascii_case(*known))
        && counts.len() > 3
        && counts.iter().all(|byte| byte.is_ascii_digit() || byte.is_ascii_whitespace())
}

/// The number in fixed columns, where blanks stand for 0.
fn field<T: std::str::FromStr + Default>(line: &[u8], start: usize, width: usize) -> Option<T> {
    match trimmed(&line[start.min(line.len())..(start + width).min(line.len())]) {
        [] => Some(T::default()),
        text => number(text),
    }
}

/// The first numbers of a line, in columns of three, or else apart by blanks as in a file that was reformatted.
fn numbers<const N: usize>(line: &[u8]) -> Option<[u32; N]> {
    let mut found = [0; N];
    let is_aligned = line.len() >= 3 * N && (0..N).all(|index| line[3 * index + 2].is_ascii_digit());
    let fill = |found: &mut [u32; N], values: &mut dyn Iterator<Item = Option<u32>>| {
        found.iter_mut().try_for_each(|slot| values.next()?.map(|value| *slot = value))
    };
    let aligned =
        is_aligned.then(|| fill(&mut found, &mut (0..N).map(|index| field(line, 3 * index, 3)))).flatten();
    aligned.or_else(|| fill(&mut found, &mut words(line).map(number))).map(|()| found)
}

/// Reads up to `M  END`, and returns the title.
pub(super) fn read<'a>(lines: &mut Lines<'a>, molecule: &mut Molecule) -> Result<&'a [u8]> {
    molecule.clear();
    // Blank lines get lost and added, so the line that names the version is trusted over the count of three.
    let mut filled = lines.clone().enumerate().filter(|(_, line)| !trimmed(line).is_empty()).take(4);
    let header = filled.find(|(_, line)| names_version(line)).map_or(3, |(index, _)| index);
    // The second line of a header starts with blanks, for the initials that programs leave out.
    let title = match header {
        3 => lines.peek(),
        _ => lines.clone().take(header).find(|line| !trimmed(line).is_empty()).filter(|line| line[0] != b' '),
    };
    lines.take(header).for_each(drop);
    let mut reader = Reader { lines, molecule };
    let read = reader.table();
    read.map_err(|error| error.at_line(lines.number.max(1)))?;
    Ok(title.unwrap_or_default())
}

fn expected(what: &str, line: &[u8]) -> Error {
    Error::input(format!("expected {what}, found {}", quoted(trimmed(line))))
}

fn atom_of_symbol(symbol: &[u8]) -> Result<Atom> {
    let hydrogen = |isotope| Atom { isotope, ..Atom::of(1) };
    Ok(match symbol {
        b"D" => hydrogen(2),
        b"T" => hydrogen(3),
        // Attachment points, R groups, and atoms that stand for several elements.
        b"A" | b"AH" | b"Q" | b"QH" | b"X" | b"XH" | b"M" | b"MH" | b"L" | b"LP" | b"Pol" | b"Mod" => {
            Atom::of(0)
        }
        [b'R'] | [b'R', b'#' | b'0'..=b'9', ..] | [b'[', ..] => Atom::of(0),
        _ => Atom::of(
            atomic_number(symbol)
                .ok_or_else(|| Error::input(format!("unknown element {}", quoted(symbol))))?,
        ),
    })
}

fn bond_order(kind: u32) -> Result<Order> {
    let refuse = |what| Err(Error::input(format!("the bond type {kind} is {what}")));
    match kind {
        1 => Ok(Order::Single),
        2 => Ok(Order::Double),
        3 => Ok(Order::Triple),
        4 => Ok(Order::Aromatic),
        9 => Ok(Order::Dative),
        5..=8 => refuse("a query, not one kind of bond"),
        _ => refuse("not single, double, triple, aromatic or dative"),
    }
}

fn set_radical(atom: &mut Atom, code: i32) {
    if let (Hydrogens::Usual | Hydrogens::Fewer(_), 1..=3) = (atom.hydrogens, code) {
        atom.hydrogens = Hydrogens::Fewer(if code == 2 { 1 } else { 2 });
    }
}

fn set_valence(atom: &mut Atom, code: i32) {
    match code {
        1..=14 => atom.hydrogens = Hydrogens::ToValence(code as u8),
        -1 | 15 => atom.hydrogens = Hydrogens::ToValence(0),
        _ => {}
    }
}

/// Sets a property that both versions know by name.
fn set_property(atom: &mut Atom, name: &[u8], value: i32) -> Option<()> {
    match name {
        b"CHG" => atom.charge = value.try_into().ok().filter(|charge: &i8| (-15..=15).contains(charge))?,
        b"ISO" | b"MASS" => atom.isotope = value.try_into().ok().filter(|&mass: &u16| mass < 10_000)?,
        b"RAD" => set_radical(atom, value),
        _ => set_valence(atom, value),
    }
    Some(())
}

struct Reader<'a, 'b> {
    lines: &'b mut Lines<'a>,
    molecule: &'b mut Molecule,
}

impl<'a> Reader<'a, '_> {
    fn line(&mut self, what: &str) -> Result<&'a [u8]> {
        self.lines.next().ok_or_else(|| Error::input(format!("the record ends before {what}")))
    }

    /// The next line that is not blank, with its leading blanks.
    fn filled_line(&mut self, what: &str) -> Result<&'a [u8]> {
        loop {
            let line = self.line(what)?;
            if !trimmed(line).is_empty() {
                return Ok(line);
            }
        }
    }

    fn table(&mut self) -> Result<()> {
        let line = self.line("its counts line")?;
        if names_version(line) && trimmed(line).ends_with(b"3000") {
            return self.v3000();
        }
        let [atoms, bonds] = numbers(line).ok_or_else(|| expected("the counts of atoms and bonds", line))?;
        let mut differences = Vec::new();
        for _ in 0..atoms {
            let line = self.filled_line("its last atom")?;
            let (atom, difference) = v2000_atom(line)?;
            let index = self.molecule.add_atom(atom)?;
            if difference != 0 && atom.isotope == 0 {
                differences.push((index, difference));
            }
        }
        for _ in 0..bonds {
            let line = self.filled_line("its last bond")?;
            let [a, b, kind] = numbers(line).ok_or_else(|| expected("a bond", line))?;
            self.molecule.add_bond(self.v2000_index(a)?, self.v2000_index(b)?, bond_order(kind)?)?;
        }
        self.v2000_properties(differences)
    }

    fn v2000_index(&self, atom: u32) -> Result<u32> {
        let count = self.molecule.atoms.len();
        let unknown = || Error::input(format!("atom {atom} is named, but the molecule has {count} atoms"));
        atom.checked_sub(1).filter(|&index| (index as usize) < count).ok_or_else(unknown)
    }

    /// `differences` has the atoms that the atom block gives a mass difference, which `M  ISO` supersedes.
    fn v2000_properties(&mut self, mut differences: Vec<(u32, i8)>) -> Result<()> {
        let mut superseded = false;
        // Old files go on to their data fields without `M  END`.
        while !self.lines.peek().is_some_and(|line| line.starts_with(b">")) {
            let line = self.line("`M  END`")?;
            let mut words = words(line);
            match (words.next(), words.next()) {
                (Some(b"M"), Some(b"END")) => break,
                (Some(b"M"), Some(name @ (b"CHG" | b"RAD" | b"ISO"))) => {
                    if name == b"ISO" {
                        differences.clear();
                    }
                    // The first such line takes the place of all charges and radicals in the atom block.
                    if name != b"ISO" && !std::mem::replace(&mut superseded, true) {
                        for atom in &mut self.molecule.atoms {
                            atom.charge = 0;
                            if let Hydrogens::Fewer(_) = atom.hydrogens {
                                atom.hydrogens = Hydrogens::Usual;
                            }
                        }
                    }
                    let malformed = || expected("a count, then pairs of an atom and a value in range", line);
                    let mut next = || words.next().and_then(number::<i32>).ok_or_else(malformed);
                    for _ in 0..next()? {
                        let index = self.v2000_index(next()? as u32)?;
                        set_property(&mut self.molecule.atoms[index as usize], name, next()?)
                            .ok_or_else(malformed)?;
                    }
                }
                // An alias or a group has its text on the next line.
                (Some(b"A" | b"G"), _) => drop(self.line("`M  END`")?),
                (Some(b"M" | b"V" | b"S") | None, _) => {}
                // A list of the elements that an atom stands for.
                (_, Some(b"T" | b"F")) => {}
                _ => return Err(expected("a property or `M  END` (are the counts right?)", line)),
            }
        }
        for (index, difference) in differences {
            let atom = &mut self.molecule.atoms[index as usize];
            atom.isotope = mass_number(atom.element, difference).unwrap_or(0);
        }
        Ok(())
    }

    /// The next `M  V30` line, joined with its continuations. It is empty at `M  END`.
    fn v3000_line(&mut self) -> Result<Cow<'a, [u8]>> {
        let mut joined = Cow::Borrowed(&[][..]);
        loop {
            let line = self.filled_line("`M  END`")?;
            let rest = trimmed(line).strip_prefix(b"M").map(trimmed).unwrap_or_default();
            let part = match rest {
                b"END" => return Ok(joined),
                [b'V', b'3', b'0', b' ' | b'\t', part @ ..] => part,
                // Properties in the older style may stand beside the table.
                [_, ..] => continue,
                [] => return Err(expected("an `M  V30` line", line)),
            };
            let continued = part.strip_suffix(b"-");
            if joined.is_empty() && continued.is_none() {
                return Ok(part.into());
            }
            joined.to_mut().try_reserve(part.len())?;
            joined.to_mut().extend(continued.unwrap_or(part));
            if continued.is_none() {
                return Ok(joined);
            }
        }
    }

    fn v3000(&mut self) -> Result<()> {
        #[derive(PartialEq)]
        enum Block {
            Other,
            Atoms,
            Bonds,
            /// After the first table, which is the molecule. Later ones define R groups and templates.
            Done,
        }
        let (mut block, mut counts, mut indices) = (Block::Other, None, HashMap::new());
        loop {
            let line = self.v3000_line()?;
            let mut words = words(&line);
            let Some(first) = words.next() else { break };
            match (first, words.next(), &block) {
                (_, _, Block::Done) => {}
                (b"END", Some(b"CTAB"), _) => block = Block::Done,
                (b"END", ..) => block = Block::Other,
                (b"BEGIN", Some(b"ATOM"), _) => block = Block::Atoms,
                (b"BEGIN", Some(b"BOND"), _) => block = Block::Bonds,
                (b"COUNTS", atoms, _) => {
                    counts = atoms.and_then(number::<usize>).zip(words.next().and_then(number))
                }
                (id, Some(symbol), Block::Atoms) => {
                    let id: u32 = number(id).ok_or_else(|| expected("an atom", &line))?;
                    let index = self.molecule.add_atom(v3000_atom(symbol, words, &line)?)?;
                    if indices.insert(id, index).is_some() {
                        return Err(Error::input(format!("atom {id} is defined twice")));
                    }
                }
                (_, kind, Block::Bonds) => {
                    let read = |word: Option<&[u8]>| {
                        word.and_then(number::<u32>).ok_or_else(|| expected("a bond", &line))
                    };
                    let mut atom = || {
                        let id = read(words.next())?;
                        indices
                            .get(&id)
                            .copied()
                            .ok_or_else(|| Error::input(format!("atom {id} is named, but not defined")))
                    };
                    self.molecule.add_bond(atom()?, atom()?, bond_order(read(kind)?)?)?;
                }
                (_, None, Block::Atoms) => return Err(expected("an atom", &line)),
                (_, _, Block::Other) => {}
            }
        }
        let found = (self.molecule.atoms.len(), self.molecule.bonds.len());
        match counts {
            Some((atoms, bonds)) if (atoms, bonds) != found => Err(Error::input(format!(
                "the counts are {atoms} atoms and {bonds} bonds, but the table has {} and {}",
                found.0, found.1
            ))),
            None => Err(Error::input("the table has no `COUNTS` line")),
            _ => Ok(()),
        }
    }
}

/// An atom and its mass difference.
fn v2000_atom(line: &[u8]) -> Result<(Atom, i8)> {
    let is_aligned = line.len() > 31 && [5, 15, 25].iter().all(|&point| line[point] == b'.');
    let (symbol, mass, charge, valence) = if is_aligned {
        (
            Some(trimmed(&line[30..line.len().min(34)])),
            line.get(34..36),
            field(line, 36, 3),
            field(line, 48, 3),
        )
    } else {
        let mut words = words(line);
        let has_place =
            words.by_ref().take(3).all(|word| word.iter().all(|byte| b"0123456789+-.,eE".contains(byte)));
        let symbol = words.next().filter(|word| has_place && !word[0].is_ascii_digit());
        (symbol, words.next(), words.next().map_or(Some(0), number), words.nth(3).map_or(Some(0), number))
    };
    let (Some(symbol), Some(charge), Some(valence)) = (symbol, charge, valence) else {
        return Err(expected("an atom", line));
    };
    let mut atom = atom_of_symbol(symbol)?;
    set_valence(&mut atom, valence);
    match charge {
        4 => set_radical(&mut atom, 2),
        1..=7 => atom.charge = 4 - charge as i8,
        _ => {}
    }
    Ok((atom, mass.filter(|&mass| mass != b" 0").and_then(number).unwrap_or(0)))
}

fn v3000_atom<'a>(symbol: &[u8], rest: impl Iterator<Item = &'a [u8]>, line: &[u8]) -> Result<Atom> {
    let symbol =
        symbol.strip_prefix(b"\"").map_or(symbol, |inside| inside.strip_suffix(b"\"").unwrap_or(inside));
    let mut atom = atom_of_symbol(if symbol.starts_with(b"NOT") { b"*" } else { symbol })?;
    for word in rest {
        let Some((name, value)) = memchr::memchr(b'=', word).map(|at| (&word[..at], &word[at + 1..])) else {
            continue;
        };
        if matches!(name, b"CHG" | b"MASS" | b"RAD" | b"VAL") {
            let value = number::<f64>(value).map(|value| value.round() as i32);
            value
                .and_then(|value| set_property(&mut atom, name, value))
                .ok_or_else(|| expected("a value in range", line))?;
        }
    }
    Ok(atom)
}
