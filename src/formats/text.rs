//! Lines and words of text as people save it.

use std::borrow::Cow;

use encoding_rs::WINDOWS_1252;

use crate::error::{Error, Result};

pub(super) const BYTE_ORDER_MARK: &[u8] = b"\xEF\xBB\xBF";

pub(super) fn is_blank(byte: u8) -> bool {
    // 0x1A is the end-of-file mark of DOS editors.
    matches!(byte, b' ' | b'\t' | 0x0B | 0x0C | 0x1A)
}

pub(super) fn is_line_end(byte: u8) -> bool {
    byte == b'\n' || byte == b'\r'
}

/// The length of the first line, without its end.
#[inline]
pub(super) fn line_length(text: &[u8]) -> usize {
    memchr::memchr2(b'\n', b'\r', text).unwrap_or(text.len())
}

/// What follows the line end that `text` starts with. A file that was twice given Windows line ends has
/// CR CR LF.
#[inline]
pub(super) fn after_line_end(text: &[u8]) -> &[u8] {
    match text {
        [b'\r', b'\r', b'\n', rest @ ..] | [b'\r', b'\n', rest @ ..] | [_, rest @ ..] => rest,
        [] => text,
    }
}

/// The lines of a text, without their ends.
#[derive(Clone, Debug)]
pub(super) struct Lines<'a> {
    pub(super) rest: &'a [u8],
    /// The number of the line that was last returned, from 1.
    pub(super) number: u64,
}

impl<'a> Lines<'a> {
    pub(super) fn new(text: &'a [u8]) -> Self {
        Self { rest: text, number: 0 }
    }

    pub(super) fn peek(&self) -> Option<&'a [u8]> {
        self.clone().next()
    }

    /// The next line that is not blank, trimmed.
    pub(super) fn next_filled(&mut self) -> Option<&'a [u8]> {
        self.map(trimmed).find(|line| !line.is_empty())
    }
}

impl<'a> Iterator for Lines<'a> {
    type Item = &'a [u8];

    #[inline]
    fn next(&mut self) -> Option<&'a [u8]> {
        if self.rest.is_empty() {
            return None;
        }
        let (line, rest) = self.rest.split_at(line_length(self.rest));
        self.rest = after_line_end(rest);
        self.number += 1;
        // Files that were joined with `cat` carry a mark in the middle too.
        Some(line.strip_prefix(BYTE_ORDER_MARK).unwrap_or(line))
    }
}

/// Where the lines start, last first and without the first line. A line end that may be cut short starts none.
pub(super) fn line_starts_backwards(text: &[u8]) -> impl Iterator<Item = usize> {
    memchr::memrchr2_iter(b'\n', b'\r', text).map(|end| end + 1).filter(|&start| {
        text[start - 1] == b'\n' || !matches!(text[start..], [] | [b'\n', ..] | [b'\r'] | [b'\r', b'\n', ..])
    })
}

/// Without the blanks at either end, no-break and zero-width spaces included, and without NULs as padding.
pub(super) fn trimmed(mut text: &[u8]) -> &[u8] {
    loop {
        text = match text {
            [first, rest @ ..] if is_blank(*first) || is_line_end(*first) => rest,
            [rest @ .., last] if is_blank(*last) || is_line_end(*last) || *last == 0 => rest,
            [0xEF, 0xBB, 0xBF, rest @ ..] | [0xE2, 0x80, 0x8B, rest @ ..] | [rest @ .., 0xE2, 0x80, 0x8B] => {
                rest
            }
            [0xC2, 0xA0, rest @ ..] | [0xA0, rest @ ..] | [rest @ .., 0xC2, 0xA0] => rest,
            [.., ..0x80, 0xA0] => &text[..text.len() - 1],
            _ => return text,
        };
    }
}

pub(super) fn words(line: &[u8]) -> impl Iterator<Item = &[u8]> + Clone {
    line.split(|&byte| is_blank(byte)).filter(|word| !word.is_empty())
}

pub(super) fn number<T: std::str::FromStr>(word: &[u8]) -> Option<T> {
    str::from_utf8(trimmed(word)).ok()?.parse().ok()
}

/// Refuses text that `decoded` would garble: no Western word has four letters beyond ASCII in a row.
pub(super) fn check_encoding(text: &[u8]) -> Result<()> {
    let is_foreign = |run: &&[u8]| run.len() >= 4 && str::from_utf8(run).is_err();
    match (!text.is_ascii()).then(|| text.split(u8::is_ascii).find(is_foreign)).flatten() {
        Some(run) => Err(Error::input(format!(
            "the text {} is neither UTF-8 nor Windows-1252; save the file as UTF-8",
            quoted(run)
        ))),
        None => Ok(()),
    }
}

/// A name, a value or a label: UTF-8 where it is valid as that, and else Windows-1252.
pub(super) fn decoded(text: &[u8]) -> Cow<'_, str> {
    let text = match str::from_utf8(text) {
        Ok(text) => Cow::Borrowed(text),
        Err(_) => text
            .utf8_chunks()
            .flat_map(|part| {
                [part.valid().into(), WINDOWS_1252.decode_without_bom_handling(part.invalid()).0]
            })
            .collect::<String>()
            .into(),
    };
    if memchr::memchr2(0, b'\r', text.as_bytes()).is_none() {
        return text;
    }
    // A NUL would cut the text short in C.
    text.replace("\r\n", "\n").replace('\r', "\n").replace('\0', "\u{FFFD}").into()
}

/// Input, shortened and escaped for a message.
pub(super) fn quoted(text: &[u8]) -> String {
    const SHOWN: usize = 60;
    let mut end = text.len().min(SHOWN);
    while end > SHOWN - 3 && text.get(end).is_some_and(|byte| byte & 0xC0 == 0x80) {
        end -= 1;
    }
    let mut shown = String::from("`");
    for letter in decoded(&text[..end]).chars() {
        if matches!(letter, '\\' | '"' | '\'') {
            shown.push(letter)
        } else {
            shown.extend(letter.escape_debug())
        }
    }
    shown + if end < text.len() { "...`" } else { "`" }
}
