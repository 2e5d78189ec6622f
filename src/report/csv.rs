//! Writes rows of CSV. A cell that a spreadsheet would run as a formula is escaped.

use std::borrow::Cow;

/// One row, with its line end.
pub(crate) fn row<T: AsRef<str>>(cells: impl IntoIterator<Item = T>) -> String {
    let mut writer = csv::WriterBuilder::new().buffer_capacity(256).from_writer(Vec::new());
    // Writing one record to memory cannot fail.
    for cell in cells {
        let _ = writer.write_field(inert(cell.as_ref()).as_bytes());
    }
    let _ = writer.write_record(None::<&[u8]>);
    String::from_utf8(writer.into_inner().unwrap_or_default()).unwrap_or_default()
}

/// Puts an apostrophe before what a spreadsheet would take for a formula, such as `-↑n`.
fn inert(cell: &str) -> Cow<'_, str> {
    let is_formula = cell.starts_with(['\t', '\r', '\n'])
        || cell.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
    if is_formula && cell.parse::<i64>().is_err() { format!("'{cell}").into() } else { cell.into() }
}

#[cfg(test)]
mod tests {
    #[test]
    fn formulas_become_text_and_numbers_stay() {
        let cells = ["=1+1", " @x", "-↑n", "-3", "a,\"b\"", "\tx", "n - 1"];
        assert_eq!(super::row(cells), "'=1+1,' @x,'-↑n,-3,\"a,\"\"b\"\"\",'\tx,n - 1\n");
    }
}
