//! Turns the bytes of an input into UTF-8 text, or finds that they are a Parquet file.
//!
//! Compression and byte-order marks are recognized by their first bytes, whatever the file's name.

use std::io::{self, BufRead, BufReader, Cursor, Read};

use encoding_rs_io::DecodeReaderBytesBuilder;
use flate2::bufread::MultiGzDecoder;

use crate::error::{Error, Result, refuse};
use crate::lines::unreadable;

/// A buffered stream of bytes, which is UTF-8 once it has been decoded.
pub(crate) type TextStream<'a> = Box<dyn BufRead + Send + 'a>;

/// What an input holds, once it is decompressed.
pub(super) enum Contents<'a> {
    Text(TextStream<'a>, Encoding),
    /// The bytes of a Parquet file.
    Parquet(TextStream<'a>),
}

/// How a text was stored. It is written back in the same encoding.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Encoding {
    Utf8,
    /// UTF-8 after a byte-order mark.
    MarkedUtf8,
    Utf16Le,
    Utf16Be,
}

const IN_PYTHON: &str = "and give its column to the Python module's `uncast.normalize`, or save it \
                         with `.to_parquet(\"rows.parquet\")`";

/// Formats of tables that we do not read, but Python does. Each entry has the first bytes of such a
/// file, the name of the format, and the Python function that reads it.
const TABLES: &[(&[u8], &str, &str)] = &[
    (b"ARROW1", "an Arrow file", "pandas.read_feather"),
    (b"\xff\xff\xff\xff", "an Arrow stream", "datasets.Dataset.from_file"),
    (b"\x80\x04", "a Python pickle", "pandas.read_pickle"),
    (b"\x80\x05", "a Python pickle", "pandas.read_pickle"),
    (b"SQLite format", "an SQLite database", "pandas.read_sql"),
    (b"\x89HDF", "an HDF5 file", "pandas.read_hdf"),
    (b"\xd0\xcf\x11\xe0", "an Excel workbook", "pandas.read_excel"),
    (
        b"PK\x03\x04",
        "a zip archive, which you can unpack, or an Excel workbook",
        "pandas.read_excel",
    ),
];

/// Compressions that we do not read. Each entry has the first bytes of such a file, and the command
/// that unpacks it.
const OTHER_COMPRESSIONS: &[(&[u8], &str)] =
    &[(b"\xfd7zXZ", "xz"), (b"BZh91AY", "bzip2"), (b"\x04\x22\x4d\x18", "lz4")];

/// The largest window that `zstd --long` uses, as a power of two.
const ZSTD_WINDOW_LOG: u32 = 31;

/// Decodes a stream that must be text, such as a file of rules.
pub(crate) fn text<'a>(reader: impl Read + Send + 'a) -> Result<(TextStream<'a>, Encoding)> {
    match contents(reader)? {
        Contents::Text(text, encoding) => Ok((text, encoding)),
        Contents::Parquet(_) => refuse!("this is a Parquet file, and text is needed here"),
    }
}

/// Undoes gzip or zstd, if the stream has either. Returns its first line, and the whole stream.
pub(super) fn decompressed<'a>(
    reader: impl Read + Send + 'a,
) -> io::Result<(Vec<u8>, TextStream<'a>)> {
    let (start, reader) = first_line(buffered(reader));
    Ok(match start[..] {
        [0x1f, 0x8b, ..] => first_line(buffered(MultiGzDecoder::new(reader))),
        // The second pattern is a frame of metadata, which `pzstd` puts first.
        [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => {
            let mut decoder = zstd::Decoder::with_buffer(reader)?;
            decoder.window_log_max(ZSTD_WINDOW_LOG)?;
            first_line(buffered(decoder))
        }
        _ => (start, reader),
    })
}

/// If a file that begins with `start` is in a well-known format that we do not read, returns a
/// message that says what to do.
pub(super) fn foreign_format(start: &[u8]) -> Option<String> {
    if let Some((_, name, call)) = TABLES.iter().find(|table| start.starts_with(table.0)) {
        return Some(format!("this is {name}; read it with `{call}` {IN_PYTHON}"));
    }
    if let Some((_, tool)) = OTHER_COMPRESSIONS.iter().find(|known| start.starts_with(known.0)) {
        return Some(format!("this is compressed with {tool}; unpack it with `{tool} -d`"));
    }
    if start.get(257..262) == Some(b"ustar") {
        return Some("this is a tar archive; unpack it, and name the folder".into());
    }
    let is_pointer = start.starts_with(b"version https://git-lfs");
    is_pointer.then(|| "this is only a Git LFS pointer; get the file with `git lfs pull`".into())
}

/// Decodes a stream as text or Parquet. Any other binary file is an error.
///
/// A text loses its byte-order mark. Bytes that are not valid UTF-8 are passed on, so that only the
/// goal in which they occur is refused.
pub(super) fn contents<'a>(reader: impl Read + Send + 'a) -> Result<Contents<'a>> {
    let (start, reader) = decompressed(reader).map_err(|error| Error::new(unreadable(&error)))?;
    if start.starts_with(b"PAR1") {
        return Ok(Contents::Parquet(reader));
    }
    if let Some(cause) = foreign_format(&start) {
        return Err(Error::new(cause));
    }
    let encoding = match start[..] {
        [0xef, 0xbb, 0xbf, ..] => Encoding::MarkedUtf8,
        [0xff, 0xfe, 0, 0, ..] => refuse!("this is UTF-32; save the file as UTF-8"),
        [0xff, 0xfe, ..] => Encoding::Utf16Le,
        [0xfe, 0xff, ..] => Encoding::Utf16Be,
        _ if start.contains(&0) => {
            refuse!("this is not UTF-8 text, nor UTF-16 with a byte-order mark")
        }
        _ => return Ok(Contents::Text(reader, Encoding::Utf8)),
    };
    let decoder = DecodeReaderBytesBuilder::new().utf8_passthru(true).strip_bom(true).build(reader);
    Ok(Contents::Text(buffered(decoder), encoding))
}

fn buffered<'a>(reader: impl Read + Send + 'a) -> TextStream<'a> {
    Box::new(BufReader::with_capacity(1 << 16, reader))
}

fn first_line(reader: TextStream) -> (Vec<u8>, TextStream) {
    peek(reader, 512, |start| !start.is_empty())
}

/// Looks ahead in a stream. It reads whole lines until `enough` accepts them or they reach `limit`
/// bytes, and returns them with a stream that is still at its start.
///
/// It reads no more than that, because the writer of a pipe may be waiting for its first answer.
pub(super) fn peek(
    mut reader: TextStream,
    limit: u64,
    enough: impl Fn(&[u8]) -> bool,
) -> (Vec<u8>, TextStream) {
    let mut start = Vec::new();
    let mut limited = reader.by_ref().take(limit);
    while !enough(&start) {
        match limited.read_until(b'\n', &mut start) {
            Ok(0) => break,
            Ok(_) => {}
            Err(error) => {
                reader = buffered(Failed(error));
                break;
            }
        }
    }
    (start.clone(), Box::new(Cursor::new(start).chain(reader)))
}

/// A stream that repeats an error which [`peek`] met, so that the real reader meets it too.
struct Failed(io::Error);

impl Read for Failed {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        Err(io::Error::other(self.0.to_string()))
    }
}
