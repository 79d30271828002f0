//! The periodic table, as far as the model needs it. Element 0 is the wildcard `*`.

pub(super) const HYDROGEN: u8 = 1;
pub(super) const CARBON: u8 = 6;
pub(super) const NITROGEN: u8 = 7;
pub(super) const OXYGEN: u8 = 8;
pub(super) const PHOSPHORUS: u8 = 15;
pub(super) const SULFUR: u8 = 16;

#[rustfmt::skip]
const SYMBOLS: [&str; 119] = [
    "*", "H", "He",
    "Li", "Be", "B", "C", "N", "O", "F", "Ne",
    "Na", "Mg", "Al", "Si", "P", "S", "Cl", "Ar",
    "K", "Ca", "Sc", "Ti", "V", "Cr", "Mn", "Fe", "Co", "Ni", "Cu", "Zn", "Ga", "Ge", "As", "Se", "Br", "Kr",
    "Rb", "Sr", "Y", "Zr", "Nb", "Mo", "Tc", "Ru", "Rh", "Pd", "Ag", "Cd", "In", "Sn", "Sb", "Te", "I", "Xe",
    "Cs", "Ba", "La", "Ce", "Pr", "Nd", "Pm", "Sm", "Eu", "Gd", "Tb", "Dy", "Ho", "Er", "Tm", "Yb", "Lu",
    "Hf", "Ta", "W", "Re", "Os", "Ir", "Pt", "Au", "Hg", "Tl", "Pb", "Bi", "Po", "At", "Rn",
    "Fr", "Ra", "Ac", "Th", "Pa", "U", "Np", "Pu", "Am", "Cm", "Bk", "Cf", "Es", "Fm", "Md", "No", "Lr",
    "Rf", "Db", "Sg", "Bh", "Hs", "Mt", "Ds", "Rg", "Cn", "Nh", "Fl", "Mc", "Lv", "Ts", "Og",
];

pub(super) fn symbol(element: u8) -> Option<&'static str> {
    SYMBOLS.get(usize::from(element)).copied()
}

/// The element of a symbol in any letter case.
pub(crate) fn atomic_number(symbol: &[u8]) -> Option<u8> {
    SYMBOLS.iter().position(|known| known.as_bytes().eq_ignore_ascii_case(symbol)).map(|index| index as u8)
}

/// Whether SMILES may write the element without brackets.
pub(super) fn is_organic(element: u8) -> bool {
    matches!(element, 0 | 5..=9 | 15..=17 | 35 | 53)
}

/// Whether SMILES may write the element in lower case.
pub(super) fn has_aromatic_symbol(element: u8) -> bool {
    matches!(element, 5..=8 | 14..=16 | 33 | 34 | 52)
}

pub(super) fn is_metal(element: u8) -> bool {
    !matches!(element, 0..=2 | 5..=10 | 14..=18 | 33..=36 | 52..=54 | 85 | 86)
}

/// The valence electrons of a main-group element from boron's group on, and 0 for any other.
pub(super) fn outer_electrons(element: u8) -> u8 {
    match element {
        5..=10 => element - 2,
        13..=18 => element - 10,
        31..=36 => element - 28,
        49..=54 => element - 46,
        81..=86 => element - 78,
        _ => 0,
    }
}

/// The usual valences, ascending, of an atom: those of the neutral atom with as many electrons.
/// Empty where there is no rule.
pub(super) fn valences(element: u8, charge: i8) -> &'static [u32] {
    if outer_electrons(element) == 0 {
        return &[];
    }
    let (first_row, halogen) = (element <= 10, outer_electrons(element) == 7);
    match i32::from(outer_electrons(element)) - i32::from(charge) {
        1 => &[1],
        2 => &[2],
        3 => &[3],
        4 => &[4],
        5 if first_row => &[3],
        5 => &[3, 5],
        6 if first_row => &[2],
        6 => &[2, 4, 6],
        7 if first_row || (halogen && element < 53) => &[1],
        7 => &[1, 3, 5],
        8 => &[0],
        _ => &[],
    }
}
