//! Parses SMILES, as OpenSMILES defines it, with RDKit's dative bonds and long ring numbers.

use std::collections::BTreeMap;

use super::element::{self, atomic_number};
use super::molecule::{Atom, Hydrogens, Molecule, Order};
use crate::error::{Error, ErrorKind, Result};

/// The most branches that are open at once.
const MAX_NESTING: usize = 10_000;

/// A bond symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Symbol {
    /// None, or one that only gives a direction.
    Plain,
    Of(Order),
    /// `<-`: a dative bond from the later atom.
    Backward,
}

/// What was read last, which decides what may follow.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Last {
    /// The start, or a dot.
    Nothing,
    Atom,
    Open,
    Bond(Symbol),
}

/// Parses one SMILES after another, reusing its memory. Stereo marks and atom classes are checked and dropped.
#[derive(Debug, Default)]
pub(crate) struct SmilesParser {
    branches: Vec<u32>,
    /// The atom and the bond symbol of each open ring number.
    rings: BTreeMap<u32, (u32, Symbol)>,
}

impl SmilesParser {
    pub(crate) fn parse(&mut self, text: &[u8], molecule: &mut Molecule) -> Result<()> {
        molecule.clear();
        self.branches.clear();
        if !self.rings.is_empty() {
            self.rings.clear();
        }
        let mut cursor = Cursor { text, at: 0 };
        let (mut last, mut previous) = (Last::Nothing, 0);
        // A ring number may follow an atom and a bond symbol, but may not open a branch.
        let mut in_fresh_branch = false;
        while let Some(byte) = cursor.peek() {
            let symbol = if let Last::Bond(symbol) = last { symbol } else { Symbol::Plain };
            last = match (byte, last) {
                (b'A'..=b'Z' | b'a'..=b'z' | b'*' | b'[', _) => {
                    let atom = molecule.add_atom(cursor.atom()?)?;
                    if last != Last::Nothing {
                        join(molecule, previous, atom, symbol)?;
                    }
                    (previous, in_fresh_branch) = (atom, false);
                    Last::Atom
                }
                (b'0'..=b'9' | b'%', Last::Atom | Last::Bond(_)) if !in_fresh_branch => {
                    self.ring(cursor.ring_number()?, previous, symbol, molecule)?;
                    Last::Atom
                }
                (b'(', Last::Atom) => {
                    if self.branches.len() == MAX_NESTING {
                        let cause = format!("branches nest more than {MAX_NESTING} deep, which is the limit");
                        return Err(Error::new(ErrorKind::Unsupported, cause));
                    }
                    self.branches.push(previous);
                    in_fresh_branch = true;
                    cursor.skip(Last::Open)
                }
                (b')', Last::Atom) => {
                    previous = self.branches.pop().ok_or_else(|| cursor.unexpected())?;
                    cursor.skip(Last::Atom)
                }
                (b'.', Last::Atom | Last::Open) => cursor.skip(Last::Nothing),
                (_, Last::Atom | Last::Open) => Last::Bond(cursor.bond()?),
                _ => return Err(cursor.unexpected()),
            };
        }
        if !self.branches.is_empty() {
            return Err(Error::input("a branch is not closed"));
        }
        if last != Last::Atom {
            return Err(cursor.unexpected());
        }
        match self.rings.keys().next() {
            Some(number) => Err(Error::input(format!("ring {number} is not closed"))),
            None => Ok(()),
        }
    }

    fn ring(&mut self, number: u32, atom: u32, symbol: Symbol, molecule: &mut Molecule) -> Result<()> {
        let Some((first, first_symbol)) = self.rings.remove(&number) else {
            self.rings.insert(number, (atom, symbol));
            return Ok(());
        };
        // The closing symbol reads from the later atom to the earlier one.
        let symbol = match symbol {
            Symbol::Backward => Symbol::Of(Order::Dative),
            Symbol::Of(Order::Dative) => Symbol::Backward,
            other => other,
        };
        match (first_symbol, symbol) {
            (Symbol::Plain, symbol) | (symbol, Symbol::Plain) => join(molecule, first, atom, symbol),
            _ if first_symbol == symbol => join(molecule, first, atom, symbol),
            _ => Err(Error::input(format!("ring {number} opens and closes with different bonds"))),
        }
    }
}

fn join(molecule: &mut Molecule, a: u32, b: u32, symbol: Symbol) -> Result<()> {
    match symbol {
        Symbol::Of(order) => molecule.add_bond(a, b, order),
        Symbol::Backward => molecule.add_bond(b, a, Order::Dative),
        Symbol::Plain => {
            let [x, y] = [a, b].map(|atom| &molecule.atoms[atom as usize]);
            let implied = (x.aromatic && (y.aromatic || y.element == 0)) || (y.aromatic && x.element == 0);
            molecule.add_bond(a, b, if implied { Order::Implied } else { Order::Single })
        }
    }
}

struct Cursor<'a> {
    text: &'a [u8],
    at: usize,
}

impl Cursor<'_> {
    fn rest(&self) -> &[u8] {
        &self.text[self.at..]
    }

    fn peek(&self) -> Option<u8> {
        self.text.get(self.at).copied()
    }

    fn skip<T>(&mut self, value: T) -> T {
        self.at += 1;
        value
    }

    fn eat(&mut self, byte: u8) -> bool {
        self.peek() == Some(byte) && self.skip(true)
    }

    fn expect(&mut self, byte: u8) -> Result<()> {
        if self.eat(byte) { Ok(()) } else { Err(self.unexpected()) }
    }

    #[cold]
    fn unexpected(&self) -> Error {
        let rest = String::from_utf8_lossy(&self.rest()[..self.rest().len().min(4)]);
        Error::input(match rest.chars().next() {
            Some(found) => format!("unexpected `{}` at character {}", found.escape_debug(), self.at + 1),
            None if self.at == 0 => "it is empty".to_owned(),
            None => "it ends too early".to_owned(),
        })
    }

    /// Reads a number of up to `most` digits.
    fn number(&mut self, most: usize) -> Option<u32> {
        let digits = self.rest().iter().take(most).take_while(|byte| byte.is_ascii_digit());
        let (count, value) =
            digits.fold((0, 0), |(count, value), digit| (count + 1, value * 10 + u32::from(digit - b'0')));
        self.at += count;
        (count > 0).then_some(value)
    }

    fn ring_number(&mut self) -> Result<u32> {
        let digit = |cursor: &mut Self| cursor.number(1).ok_or_else(|| cursor.unexpected());
        if !self.eat(b'%') {
            digit(self)
        } else if self.eat(b'(') {
            let number = self.number(5).ok_or_else(|| self.unexpected())?;
            self.expect(b')').map(|()| number)
        } else {
            Ok(10 * digit(self)? + digit(self)?)
        }
    }

    fn bond(&mut self) -> Result<Symbol> {
        let (symbol, length) = match self.rest() {
            [b'-', b'>', ..] => (Symbol::Of(Order::Dative), 2),
            [b'<', b'-', ..] => (Symbol::Backward, 2),
            [b'-', ..] => (Symbol::Of(Order::Single), 1),
            [b'=', ..] => (Symbol::Of(Order::Double), 1),
            [b'#', ..] => (Symbol::Of(Order::Triple), 1),
            [b'$', ..] => (Symbol::Of(Order::Quadruple), 1),
            [b':', ..] => (Symbol::Of(Order::Aromatic), 1),
            // Programs that escape their text double the backslash.
            [b'\\', b'\\', ..] => (Symbol::Plain, 2),
            [b'/' | b'\\', ..] => (Symbol::Plain, 1),
            _ => return Err(self.unexpected()),
        };
        self.at += length;
        Ok(symbol)
    }

    #[inline]
    fn atom(&mut self) -> Result<Atom> {
        let (element, length) = match self.rest() {
            [b'C', b'l', ..] => (17, 2),
            [b'B', b'r', ..] => (35, 2),
            [b'B' | b'b', ..] => (5, 1),
            [b'C' | b'c', ..] => (6, 1),
            [b'N' | b'n', ..] => (7, 1),
            [b'O' | b'o', ..] => (8, 1),
            [b'F', ..] => (9, 1),
            [b'P' | b'p', ..] => (15, 1),
            [b'S' | b's', ..] => (16, 1),
            [b'I', ..] => (53, 1),
            [b'*', ..] => (0, 1),
            [b'[', ..] => return self.bracket_atom(),
            _ => return Err(self.unexpected()),
        };
        let aromatic = self.rest()[0].is_ascii_lowercase();
        self.at += length;
        Ok(Atom { aromatic, ..Atom::of(element) })
    }

    fn bracket_atom(&mut self) -> Result<Atom> {
        self.expect(b'[')?;
        let isotope = self.number(4).unwrap_or(0) as u16;
        let (element, aromatic) = self.element()?;
        if self.eat(b'@') && !self.eat(b'@') {
            let classes = [b"TH", b"AL", b"SP", b"TB", b"OH"];
            if classes.iter().any(|class| self.rest().starts_with(*class)) {
                self.at += 2;
                self.number(2);
            }
        }
        let hydrogens = if self.eat(b'H') { self.number(1).unwrap_or(1) as u8 } else { 0 };
        let mut charge = 0;
        if let Some(sign @ (b'+' | b'-')) = self.peek() {
            let signs = self.rest().iter().take(15).take_while(|&&byte| byte == sign).count();
            self.at += signs;
            let size = if signs == 1 { self.number(2).unwrap_or(1) as i8 } else { signs as i8 };
            charge = if sign == b'+' { size } else { -size };
        }
        if self.eat(b':') {
            self.number(9).ok_or_else(|| self.unexpected())?;
        }
        self.expect(b']')?;
        Ok(Atom { element, charge, isotope, hydrogens: Hydrogens::Exactly(hydrogens), aromatic })
    }

    fn element(&mut self) -> Result<(u8, bool)> {
        if self.eat(b'#') {
            let number = self.number(3).and_then(|number| u8::try_from(number).ok());
            let element = number.filter(|&number| element::symbol(number).is_some());
            return element.map(|element| (element, false)).ok_or_else(|| self.unexpected());
        }
        let symbol = match self.rest() {
            [first, second, ..] if first.is_ascii_alphabetic() && second.is_ascii_lowercase() => {
                &self.rest()[..2]
            }
            [first, ..] if first.is_ascii_alphabetic() || *first == b'*' => &self.rest()[..1],
            _ => return Err(self.unexpected()),
        };
        let (aromatic, length) = (symbol[0].is_ascii_lowercase(), symbol.len());
        let Some(element) = atomic_number(symbol).filter(|&z| !aromatic || element::has_aromatic_symbol(z))
        else {
            let symbol = symbol.escape_ascii();
            return Err(Error::input(format!("unknown element `{symbol}` at character {}", self.at + 1)));
        };
        self.at += length;
        Ok((element, aromatic))
    }
}
