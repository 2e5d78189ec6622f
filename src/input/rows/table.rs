//! Cuts CSV and TSV into rows. `csv_core` finds the cells, and their bytes stay as written.

use std::ops::Range;
use std::sync::Arc;

use csv_core::ReadFieldResult;

use super::TEXT_FIELDS;
use super::row::{Row, RowContents, Separator, TableHeader, unquoted};
use crate::error::{Error, Place, Result, refuse};
use crate::input::decode::{TextStream, peek};
use crate::limits::GOAL_BYTES;
use crate::lines::{Line, Lines, NOT_UTF8, too_large};

/// The lines at the start among which the header is looked for.
const HEADER_LINES: usize = 12;

/// The rows of a CSV or TSV file.
pub(super) struct CsvRows<'a> {
    file: Arc<str>,
    lines: Lines<TextStream<'a>>,
    parser: csv_core::Reader,
    delimiter: u8,
    header: Option<Arc<TableHeader>>,
}

/// One record, before it has been checked against the header.
struct RawRecord {
    /// All the lines of the record, joined. A quoted cell may span several lines.
    line: Line,
    cells: Vec<Range<usize>>,
}

/// Returns the number of lines above the header, and the delimiter. The header is the first line
/// that names the column of the Lean text. Spreadsheets may put titles above it, and in many
/// countries they put `;` between cells.
fn find_header(start: &[u8], usual: u8, field: Option<&str>) -> (usize, u8) {
    let is_text_column = |cell: &[u8]| {
        let name = String::from_utf8_lossy(cell);
        let name = name.trim().trim_matches('"');
        let is_named = |field: &str| field.eq_ignore_ascii_case(name);
        field.map_or_else(|| TEXT_FIELDS.into_iter().any(is_named), is_named)
    };
    let delimiters = [usual, b',', b';', b'\t', b'|'];
    let lines: Vec<Line> = Lines::new(start, GOAL_BYTES).take(HEADER_LINES).collect();
    let named = lines.iter().enumerate().find_map(|(index, line)| {
        let splits =
            |delimiter: &u8| line.bytes.split(|byte| byte == delimiter).any(is_text_column);
        Some((index, delimiters.into_iter().find(splits)?))
    });
    let is_first = |delimiter: &u8| lines.first().is_some_and(|it| it.bytes.contains(delimiter));
    named.unwrap_or_else(|| (0, delimiters.into_iter().find(is_first).unwrap_or(usual)))
}

impl<'a> CsvRows<'a> {
    pub fn new(file: Arc<str>, text: TextStream<'a>, delimiter: u8, field: Option<&str>) -> Self {
        let (start, text) = peek(text, 1 << 14, |_| false);
        let (above, delimiter) = find_header(&start, delimiter, field);
        let mut lines = Lines::new(text, GOAL_BYTES);
        lines.by_ref().take(above).for_each(drop);
        let parser = csv_core::ReaderBuilder::new().delimiter(delimiter).build();
        Self { file, lines, parser, delimiter, header: None }
    }

    /// Feeds `bytes` to the parser, and adds the cells that end there to `cells`. `offset` is the
    /// position of `bytes` in their record. Returns whether the record has ended.
    fn parse(&mut self, bytes: &[u8], offset: usize, cells: &mut Vec<Range<usize>>) -> bool {
        let mut done = 0;
        let mut unused = [0; 1024];
        while done < bytes.len() {
            let (result, taken, _) = self.parser.read_field(&bytes[done..], &mut unused);
            done += taken;
            if let ReadFieldResult::Field { record_end } = result {
                if offset <= GOAL_BYTES {
                    cells.push(cells.last().map_or(0, |cell| cell.end + 1)..offset + done - 1);
                }
                if record_end {
                    return true;
                }
            }
        }
        false
    }

    fn record(&mut self) -> Option<RawRecord> {
        let mut whole = self.lines.find(|line| !line.is_blank())?;
        let mut cells = Vec::new();
        self.parse(&whole.bytes, 0, &mut cells);
        while !self.parse(b"\n", whole.bytes.len(), &mut cells) {
            let Some(line) = self.lines.next() else {
                whole.fault = Some("a `\"` in this row is never closed".to_owned());
                break;
            };
            self.parse(&line.bytes, whole.bytes.len() + whole.ending.len(), &mut cells);
            if whole.bytes.len() > GOAL_BYTES {
                whole.fault.get_or_insert_with(|| too_large(GOAL_BYTES));
            } else {
                whole.bytes.extend(whole.ending.bytes().chain(line.bytes));
            }
            (whole.ending, whole.span.end) = (line.ending, line.span.end);
            whole.fault = whole.fault.or(line.fault);
        }
        Some(RawRecord { line: whole, cells })
    }

    /// Checks a record, and returns its fields. Returns `None` for the header and for a record
    /// whose cells are all empty.
    fn fields(&mut self, RawRecord { line, cells }: RawRecord) -> Result<Option<RowContents>> {
        let text = match (line.fault, String::from_utf8(line.bytes)) {
            (None, Ok(text)) => text,
            (fault, _) => refuse!("{}", fault.as_deref().unwrap_or(NOT_UTF8)),
        };
        let written = cells.iter().map(|cell| &text[cell.clone()]);
        let is_misquoted = |cell: &&str| {
            cell.strip_prefix('"').is_some_and(|rest| {
                rest.strip_suffix('"').is_none_or(|it| it.replace("\"\"", "").contains('"'))
            })
        };
        if let Some(cell) = written.clone().find(is_misquoted) {
            refuse!("a cell goes on after its closing `\"`: {cell:.40}");
        }
        let Some(last) = written.clone().rposition(|cell| !unquoted(cell).trim().is_empty()) else {
            return Ok(None);
        };
        let Some(header) = self.header.clone() else {
            let names = written.take(last + 1).map(|cell| unquoted(cell.trim()).trim().to_owned());
            self.header =
                Some(Arc::new(TableHeader { names: names.collect(), delimiter: self.delimiter }));
            return Ok(None);
        };
        // A comma of the Lean text that was not quoted would cut it short.
        if let columns = header.names.len()
            && (last >= columns || cells.len() < columns)
        {
            refuse!("the header has {columns} columns, but this row has {}", cells.len());
        }
        Ok(Some(RowContents::Table { text, header, cells }))
    }
}

impl Iterator for CsvRows<'_> {
    type Item = Result<Row, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let record = self.record()?;
            let place = Place { file: self.file.clone(), line: record.line.number };
            let span = record.line.span.clone();
            if let Some(fields) = self.fields(record).transpose() {
                let fields = fields.unwrap_or_else(RowContents::Unreadable);
                return Some(Ok(Row { place, span, separator: Separator::Lines, fields }));
            }
        }
    }
}
