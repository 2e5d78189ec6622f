//! The one place where bytes become UTF-8: gzip, byte-order marks, and files that are no text.

use std::io::{self, BufRead, BufReader, Cursor, Read};

use encoding_rs_io::DecodeReaderBytesBuilder;
use flate2::bufread::MultiGzDecoder;

use crate::error::{Result, refuse};

pub(crate) type Text<'a> = Box<dyn BufRead + Send + 'a>;

/// How a text is stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Encoding {
    Utf8,
    /// UTF-8 after a byte-order mark.
    MarkedUtf8,
    Utf16Le,
    Utf16Be,
}

const IN_PYTHON: &str = "and give its column to the Python module's `uncast.normalize`, or save it \
                         with `.to_json(\"rows.jsonl\", orient=\"records\", lines=True)`";

/// Tables that Python reads: how each starts, its name, and the call that reads it.
const TABLES: &[(&[u8], &str, &str)] = &[
    (b"PAR1", "a Parquet file", "pandas.read_parquet"),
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

/// Other compressions than gzip: how each starts, and the command that undoes it.
const COMPRESSIONS: &[(&[u8], &str)] =
    &[(b"\x28\xb5\x2f\xfd", "zstd"), (b"\xfd7zXZ", "xz"), (b"BZh91AY", "bzip2")];

/// The text of a stream, without a byte-order mark. Bytes that are not UTF-8 pass as they are, so
/// that a reader can refuse them where they occur. A binary file is an error that names its format.
pub(crate) fn text<'a>(reader: impl Read + Send + 'a) -> Result<(Text<'a>, Encoding)> {
    let (mut start, mut reader) = first_line(buffered(reader));
    if start.starts_with(b"\x1f\x8b") {
        (start, reader) = first_line(buffered(MultiGzDecoder::new(reader)));
    }
    if let Some((_, name, call)) = TABLES.iter().find(|table| start.starts_with(table.0)) {
        refuse!("this is {name}; read it with `{call}` {IN_PYTHON}");
    }
    if let Some((_, tool)) = COMPRESSIONS.iter().find(|known| start.starts_with(known.0)) {
        refuse!("this is compressed with {tool}; unpack it with `{tool} -d`, or use gzip");
    }
    let encoding = match start[..] {
        [0xef, 0xbb, 0xbf, ..] => Encoding::MarkedUtf8,
        [0xff, 0xfe, 0, 0, ..] => refuse!("this is UTF-32; save the file as UTF-8"),
        [0xff, 0xfe, ..] => Encoding::Utf16Le,
        [0xfe, 0xff, ..] => Encoding::Utf16Be,
        _ if start.contains(&0) => {
            refuse!("this is not UTF-8 text, nor UTF-16 with a byte-order mark")
        }
        _ => return Ok((reader, Encoding::Utf8)),
    };
    let decoder = DecodeReaderBytesBuilder::new().utf8_passthru(true).strip_bom(true).build(reader);
    Ok((buffered(decoder), encoding))
}

fn buffered<'a>(reader: impl Read + Send + 'a) -> Text<'a> {
    Box::new(BufReader::with_capacity(1 << 16, reader))
}

fn first_line(reader: Text) -> (Vec<u8>, Text) {
    peek(reader, 512, |start| !start.is_empty())
}

/// The first lines of a stream, until they are `enough` or reach `limit` bytes, and the stream,
/// still at its start. No more is read, so that a pipe's writer can wait for its first answer.
pub(super) fn peek(
    mut reader: Text,
    limit: u64,
    enough: impl Fn(&[u8]) -> bool,
) -> (Vec<u8>, Text) {
    let (mut start, mut limited) = (Vec::new(), reader.by_ref().take(limit));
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

/// Repeats an error that was met in looking ahead.
struct Failed(io::Error);

impl Read for Failed {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        Err(io::Error::other(self.0.to_string()))
    }
}
