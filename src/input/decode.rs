//! The one place where bytes become UTF-8.

use std::io::{BufRead, BufReader, Read};

use encoding_rs_io::DecodeReaderBytesBuilder;

/// Drops a byte-order mark, and transcodes the UTF-16 that one announces. Other bytes pass as
/// they are, so that a reader can refuse invalid UTF-8 where it occurs.
pub(crate) fn utf8<'a>(reader: impl Read + Send + 'a) -> Box<dyn BufRead + Send + 'a> {
    let decoder = DecodeReaderBytesBuilder::new().utf8_passthru(true).strip_bom(true).build(reader);
    Box::new(BufReader::with_capacity(1 << 16, decoder))
}
