//! The frame of the self-contained pages.
//!
//! A page is fixed markup, data as JSON, and a script that puts the data into text nodes. So no
//! text of a user's is ever parsed as HTML, and the page's policy forbids it the network.

use serde::Serialize;

const STYLE: &str = include_str!("page.css");
const SCRIPT: &str = include_str!("page.js");

/// All that comes before a page's data.
pub(crate) fn head(title: &'static str) -> String {
    format!(
        r#"<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
  content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<title>{title}</title>
<style>
{STYLE}</style>
<main><p class="muted">Loading… This page needs JavaScript.</p></main>
<script type="application/x-ndjson" id="data">
"#
    )
}

/// One record of a page's data.
pub(crate) fn record(record: &impl Serialize) -> String {
    // In JSON, `<` occurs only within strings. Without it, nothing can end the element.
    serde_json::to_string(record).unwrap_or_default().replace('<', "\\u003c") + "\n"
}

/// All that comes after a page's data. `script` finds the records in `records`.
pub(crate) fn tail(script: &'static str) -> String {
    format!("</script>\n<script>\n{SCRIPT}\n{script}</script>\n</html>\n")
}
