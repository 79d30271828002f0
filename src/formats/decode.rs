//! Turns the bytes of a file into text: unpacks gzip, and decodes UTF-16.

use std::io::{self, Cursor, Read};

use encoding_rs::{UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;
use flate2::read::MultiGzDecoder;

use super::text::BYTE_ORDER_MARK;
use crate::error::{Error, ErrorKind, Result};

/// A gzip stream may unpack to this many bytes, and `MAX_RATIO` more for each packed byte.
/// Real files unpack to at most about 50 times their size, and gzip allows 1,032.
const FREE_BYTES: u64 = 64 << 20;
const MAX_RATIO: u64 = 200;

const GZIP: &[u8] = b"\x1F\x8B";
const FOREIGN: [(&[u8], &str); 9] = [
    (GZIP, "packed with gzip twice; unpack it once"),
    (b"\xFD7zXZ\0", "packed with xz; unpack it, or pipe it through `xz -dc`"),
    (b"BZh", "packed with bzip2; unpack it, or pipe it through `bzip2 -dc`"),
    (b"\x28\xB5\x2F\xFD", "packed with zstd; unpack it, or pipe it through `zstd -dc`"),
    (b"PK\x03\x04", "a zip archive or a workbook; unpack it, or save it as CSV"),
    (b"\xD0\xCF\x11\xE0", "an Excel workbook; save it as CSV"),
    (b"PAR1", "a Parquet file; save it as CSV"),
    (b"\xFF\xFE\0\0", "UTF-32 text; save it as UTF-8"),
    (b"\0\0\xFE\xFF", "UTF-32 text; save it as UTF-8"),
];

pub(super) type Source<'a> = Box<dyn Read + Send + 'a>;

/// Appends up to `count` bytes, and returns whether there were as many.
pub(super) fn read_more(source: &mut dyn Read, text: &mut Vec<u8>, count: usize) -> Result<bool> {
    text.try_reserve(count)?;
    let read = source.take(count as u64).read_to_end(text);
    Ok(read.map_err(|error| error.downcast::<Error>().unwrap_or_else(Error::from))? == count)
}

/// The text of a stream, without a byte-order mark. It is UTF-8, or a code page that extends ASCII.
pub(super) fn text(source: Source<'_>) -> Result<Source<'_>> {
    let (mut start, mut source) = peek(source)?;
    if start.starts_with(GZIP) {
        let packed = Packed { source, count: 0 };
        (start, source) = peek(Box::new(Unpacked { decoder: MultiGzDecoder::new(packed), count: 0 }))?;
    }
    if let Some((_, what)) = FOREIGN.iter().find(|(magic, _)| start.starts_with(magic)) {
        return Err(Error::new(ErrorKind::Unsupported, format!("the input is {what}")));
    }
    let encoding = match start[..] {
        [0xFF, 0xFE, ..] | [1..=255, 0, 1..=255, 0, ..] => UTF_16LE,
        [0xFE, 0xFF, ..] | [0, 1..=255, 0, 1..=255, ..] => UTF_16BE,
        _ => {
            if start.starts_with(BYTE_ORDER_MARK) {
                source.read_exact(&mut [0; 3])?;
            }
            return Ok(source);
        }
    };
    Ok(Box::new(DecodeReaderBytesBuilder::new().encoding(Some(encoding)).strip_bom(true).build(source)))
}

/// The first bytes of a stream, and the whole stream.
fn peek(mut source: Source<'_>) -> Result<(Vec<u8>, Source<'_>)> {
    let mut start = Vec::new();
    // A terminal gives its end only once.
    if !read_more(&mut source, &mut start, 8)? {
        source = Box::new(io::empty());
    }
    Ok((start.clone(), Box::new(Cursor::new(start).chain(source))))
}

struct Packed<'a> {
    source: Source<'a>,
    count: u64,
}

impl Read for Packed<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.source.read(buffer).inspect(|&read| self.count += read as u64)
    }
}

struct Unpacked<'a> {
    decoder: MultiGzDecoder<Packed<'a>>,
    count: u64,
}

impl Read for Unpacked<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let read = self.decoder.read(buffer).map_err(|error| match error.kind() {
            io::ErrorKind::InvalidInput | io::ErrorKind::InvalidData | io::ErrorKind::UnexpectedEof => {
                io::Error::other(Error::input(format!("the gzip data is damaged or cut short ({error})")))
            }
            _ => error,
        })?;
        self.count += read as u64;
        if self.count > FREE_BYTES + MAX_RATIO * self.decoder.get_ref().count {
            let cause = format!(
                "the gzip data unpacks to more than {MAX_RATIO} times its size, which is the limit; \
                 if that is right, unpack it first"
            );
            return Err(io::Error::other(Error::new(ErrorKind::Unsupported, cause)));
        }
        Ok(read)
    }
}
