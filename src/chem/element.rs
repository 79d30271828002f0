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

/// The atomic weights, rounded, in the rows of `SYMBOLS`.
#[rustfmt::skip]
const WEIGHTS: [u16; 119] = [
    0, 1, 4,
    7, 9, 11, 12, 14, 16, 19, 20,
    23, 24, 27, 28, 31, 32, 35, 40,
    39, 40, 45, 48, 51, 52, 55, 56, 59, 59, 64, 65, 70, 73, 75, 79, 80, 84,
    85, 88, 89, 91, 93, 96, 98, 101, 103, 106, 108, 112, 115, 119, 122, 128, 127, 131,
    133, 137, 139, 140, 141, 144, 145, 150, 152, 157, 159, 163, 165, 167, 169, 173, 175,
    178, 181, 184, 186, 190, 192, 195, 197, 201, 204, 207, 209, 209, 210, 222,
    223, 226, 227, 232, 231, 238, 237, 244, 243, 247, 247, 251, 252, 257, 258, 259, 262,
    267, 268, 269, 270, 269, 278, 281, 281, 285, 284, 289, 288, 293, 292, 294,
];

/// The mass number that lies `difference` from an element's atomic weight.
pub(crate) fn mass_number(element: u8, difference: i8) -> Option<u16> {
    WEIGHTS.get(usize::from(element)).filter(|&&weight| weight > 0)?.checked_add_signed(difference.into())
}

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
