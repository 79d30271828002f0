//! Parsers of argument values, and counts in words.

use std::path::Path;
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};

/// A parser of one name out of several, each standing for a value.
pub fn one_of<T: Copy + Send + Sync + 'static>(
    choices: &'static [(&'static str, T)],
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(choices.iter().map(|choice| choice.0)).try_map(|name| {
        choices.iter().find(|choice| choice.0 == name).map(|choice| choice.1).ok_or("unknown name")
    })
}

/// The choice that is named as the extension of a file.
pub fn by_extension<T: Copy>(path: Option<&Path>, choices: &[(&str, T)]) -> Option<T> {
    let extension = path?.extension()?;
    choices.iter().find(|choice| extension.eq_ignore_ascii_case(choice.0)).map(|choice| choice.1)
}

/// Reads a size such as `256M`, `1.5G` or `2GiB`. Units are powers of 1024.
pub fn bytes(text: &str) -> Result<usize, String> {
    let lower = text.trim().to_ascii_lowercase();
    let (number, unit) = lower.split_at(lower.find(char::is_alphabetic).unwrap_or(lower.len()));
    let unit = unit.strip_suffix("ib").or(unit.strip_suffix('b')).unwrap_or(unit);
    let power = ["", "k", "m", "g", "t"].iter().position(|&name| name == unit);
    let bytes = number
        .trim()
        .parse::<f64>()
        .ok()
        .zip(power)
        .map(|(number, power)| number * 1024f64.powi(power as i32));
    bytes
        .filter(|&bytes| bytes >= 1.0)
        .map(|bytes| bytes as usize)
        .ok_or_else(|| "expected a size such as 512M or 2G".into())
}

pub fn seconds(text: &str) -> Result<Duration, String> {
    let seconds = text.parse().ok().filter(|&seconds| seconds > 0.0);
    seconds
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or_else(|| "expected a number of seconds above 0".into())
}

/// An empty value, as of a variable that is set to nothing, asks for every core as 0 does.
pub fn threads(text: &str) -> Result<usize, String> {
    if text.is_empty() { Ok(0) } else { text.parse().map_err(|_| "expected a number of threads".into()) }
}

/// `1 path`, `2 paths`, `3 vertices`.
pub fn counted(count: u64, noun: &str) -> String {
    match noun {
        _ if count == 1 => format!("1 {noun}"),
        "vertex" => format!("{count} vertices"),
        _ => format!("{count} {noun}s"),
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn sizes_take_binary_units() {
        for (text, bytes) in
            [("4096", 4096), ("256M", 256 << 20), ("1.5g", 3 << 29), ("2 GiB", 2 << 30), ("8kB", 8192)]
        {
            assert_eq!(super::bytes(text), Ok(bytes));
        }
        for text in ["", "0", "-1G", "M", "2X", "nan", "inf"] {
            assert!(super::bytes(text).is_err(), "{text}");
        }
    }
}
