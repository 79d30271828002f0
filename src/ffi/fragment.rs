//! A pattern in the notations of chemistry.

use std::ffi::{CString, c_char};
use std::mem::MaybeUninit;

use super::boundary::{call, gaston_error, gaston_status, get, required};
use super::database::gaston_database;
use super::pattern::gaston_pattern;

/// A pattern as a part of a molecule. It never changes, so any number of threads may read it while it lives.
pub struct gaston_fragment {
    smarts: CString,
    smiles: CString,
}

/// Makes the fragment for a pattern that was mined from `database`, which must hold molecules. Neither is needed
/// afterwards. The caller frees `*fragment` with `gaston_fragment_free`. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_fragment_from_pattern(
    database: Option<&gaston_database>,
    pattern: Option<&gaston_pattern<'_>>,
    fragment: Option<&mut MaybeUninit<Box<gaston_fragment>>>,
    error: Option<&mut gaston_error>,
) -> gaston_status {
    call(error, || {
        let (database, pattern) = (&required(database, "database")?.0, &required(pattern, "pattern")?.0);
        let texts = [database.smarts(pattern)?, database.smiles(pattern)?];
        let [smarts, smiles] = texts.map(|text| CString::new(text).expect("the notations have no NUL"));
        required(fragment, "fragment")?.write(Box::new(gaston_fragment { smarts, smiles }));
        Ok(())
    })
}

/// Frees a fragment that no other thread is using. What it lent becomes invalid.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_fragment_free(fragment: Option<Box<gaston_fragment>>) {
    drop(fragment);
}

/// Lends a SMARTS that matches exactly the molecules that were counted, for as long as the fragment lives.
/// Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_fragment_smarts(
    fragment: Option<&gaston_fragment>,
    text: Option<&mut MaybeUninit<*const c_char>>,
) -> gaston_status {
    get(fragment, text, |fragment| fragment.smarts.as_ptr())
}

/// Lends a SMILES for people to read, for as long as the fragment lives. Part of an aromatic ring stays in lower
/// case, so it need not be a whole molecule. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_fragment_smiles(
    fragment: Option<&gaston_fragment>,
    text: Option<&mut MaybeUninit<*const c_char>>,
) -> gaston_status {
    get(fragment, text, |fragment| fragment.smiles.as_ptr())
}
