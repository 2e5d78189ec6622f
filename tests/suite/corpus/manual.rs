//! The commands of the manual run as they are written, in a copy of `examples/`.
//!
//! In a `console` block, each command must print the lines under it, where `…` stands for any lines
//! and the closing summary may be left out. Those of an `sh` block or a table must succeed.

use std::path::Path;
use std::process::Command;

use crate::support::Folder;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// Each command of a page that needs no other tool than `echo` and `sed`, with the output that is shown for it.
fn commands(page: &str) -> Vec<(String, Option<Vec<&str>>)> {
    let (mut found, mut language) = (Vec::<(String, Option<Vec<&str>>)>::new(), "");
    for line in page.lines() {
        if let Some(rest) = line.strip_prefix("```") {
            language = rest;
            continue;
        }
        match (language, line.strip_prefix("$ "), found.last_mut()) {
            ("console" | "sh", _, Some((command, _))) if command.matches('\'').count() % 2 == 1 => {
                command.extend(["\n", line]);
            }
            ("console", Some(command), _) => found.push((command.into(), Some(Vec::new()))),
            ("console", None, Some((_, Some(shown)))) => shown.push(line),
            ("sh", ..) => found.push((line.into(), None)),
            ("", ..) if line.starts_with('|') => {
                let cells = line.split('`').skip(1).step_by(2);
                found.extend(
                    cells.filter(|it| it.contains(" examples/")).map(|it| (it.into(), None)),
                );
            }
            _ => {}
        }
    }
    found.retain(|(command, _)| {
        ["uncast ", "echo ", "sed "].iter().any(|it| command.starts_with(it))
    });
    found
}

/// A summary without its time, or any other line.
fn timeless(line: &str) -> (&str, &str) {
    let parts =
        line.split_once(" s: ").and_then(|(start, rest)| Some((start.split_once(" in ")?.0, rest)));
    parts.unwrap_or((line.trim_end(), ""))
}

fn shows(shown: &[&str], printed: &[&str]) -> bool {
    match (shown, printed) {
        ([], [last]) => !timeless(last).1.is_empty(),
        ([], rest) => rest.is_empty(),
        ([gap, rest @ ..], _) if gap.trim() == "…" => {
            (0..=printed.len()).any(|skipped| shows(rest, &printed[skipped..]))
        }
        ([a, shown @ ..], [b, printed @ ..]) => timeless(a) == timeless(b) && shows(shown, printed),
        (_, []) => false,
    }
}

fn run(page: &str) {
    let folder = Folder::with(&[]);
    for entry in walkdir::WalkDir::new(Path::new(ROOT).join("examples")) {
        let file = entry.unwrap().into_path();
        if let Ok(bytes) = std::fs::read(&file) {
            folder.write(file.strip_prefix(ROOT).unwrap().to_str().unwrap(), bytes);
        }
    }
    let text = std::fs::read_to_string(Path::new(ROOT).join(page)).unwrap();
    let (commands, mut faults) = (commands(&text), String::new());
    assert!(!commands.is_empty(), "{page} has no command");
    for (command, shown) in commands {
        let script = format!("uncast() {{ \"$UNCAST\" \"$@\"; }}; exec 2>&1; {command}");
        let mut shell = Command::new("sh");
        shell.args(["-c", &script]).env("UNCAST", env!("CARGO_BIN_EXE_uncast"));
        shell.env("UNCAST_CACHE", ".cache");
        let done = shell.current_dir(folder.path(".")).output().unwrap();
        let printed = String::from_utf8(done.stdout).unwrap();
        let is_right = match shown {
            Some(shown) => shows(&shown, &printed.lines().collect::<Vec<_>>()),
            None => done.status.success(),
        };
        if !is_right {
            faults += &format!("\n$ {command}\n{printed}");
        }
    }
    assert!(faults.is_empty(), "{page} shows something else than:{faults}");
}

macro_rules! pages {
    ($($name:ident)*) => {
        $(#[test]
        fn $name() {
            run(concat!("docs/", stringify!($name), ".md"));
        })*
    };
}

pages!(projects walkthrough corpora normalize compare dedupe bench lint audit conditions);

#[test]
fn readme() {
    run("README.md");
}
