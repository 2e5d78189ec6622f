//! `audit`: its findings about arithmetic, its two certain findings, and its command.

mod arithmetic;
mod certain;
mod command;

use uncast::{Audited, Session, Status};

use crate::support::BUNDLED;

/// The audit of the first theorem or definition in `text`.
fn audited_file(text: &str) -> Audited {
    let file = format!("open Filter Topology\n{text}\n");
    let input = BUNDLED.goals("Audit.lean", file.as_bytes()).with_definitions().next().unwrap();
    let audited = uncast::audit(&mut Session::new(), &input);
    assert_eq!(audited.status, Status::Ok, "{text}: {:?}", audited.error);
    audited
}

/// The audit of a definition, or of a statement. That has no proof, unless it comes with one.
fn audited(text: &str) -> Audited {
    match (text.starts_with("def "), text.contains(":= by")) {
        (true, _) => audited_file(text),
        (_, true) => audited_file(&format!("example {text}")),
        _ => audited_file(&format!("example {text} := sorry")),
    }
}

/// Each line of `table` is a statement, `⟹`, and what `describe` makes of its audit, or `nothing`.
#[track_caller]
fn check_table(table: &str, describe: impl Fn(Audited) -> Vec<String>) {
    let differs = |line: &str| {
        let (statement, expected) = line.trim().split_once(" ⟹ ").unwrap();
        let found = describe(audited(statement));
        let found = if found.is_empty() { "nothing".to_owned() } else { found.join("; ") };
        (found != expected).then(|| format!("{statement} ⟹ {found}, not {expected}"))
    };
    let wrong: Vec<_> = table.lines().filter_map(differs).collect();
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}
