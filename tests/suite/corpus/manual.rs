//! The manual is true: its commands run as they are written, and its links lead somewhere.
//!
//! The commands of a page run in order, in a folder with a copy of `examples/`. In a `console`
//! block, each command must print the lines under it. There `…` stands for any lines, or for the
//! rest of a line, and the closing summary may be left out. In an `sh` block, each must succeed.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::support::Folder;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// The commands that build or test uncast itself, which a test cannot run.
const BUILD_TOOLS: [&str; 3] = ["cargo ", "pip ", ".ci/"];

/// Every Markdown file for readers, with its text.
fn pages() -> Vec<(PathBuf, String)> {
    let root = Path::new(ROOT);
    let others = ["README.md", "CHANGELOG.md", "examples/README.md", "rules/README.md"];
    let docs = std::fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    docs.filter(|path| path.extension().is_some_and(|end| end == "md"))
        .chain(others.map(|name| root.join(name)))
        .map(|path| (path.clone(), std::fs::read_to_string(path).unwrap()))
        .collect()
}

struct Example<'a> {
    command: String,
    /// The lines that the page shows under the command. `None` in an `sh` block.
    output: Option<Vec<&'a str>>,
}

impl Example<'_> {
    /// Whether the command goes on in the next line.
    fn is_unfinished(&self) -> bool {
        self.command.ends_with('\\') || self.command.matches('\'').count() % 2 == 1
    }
}

fn examples(page: &str) -> Vec<Example<'_>> {
    let mut found: Vec<Example> = Vec::new();
    let mut language = "";
    for line in page.lines() {
        if let Some(rest) = line.strip_prefix("```") {
            language = rest;
            continue;
        }
        match (language, line.strip_prefix("$ "), found.last_mut()) {
            ("console" | "sh", _, Some(last)) if last.is_unfinished() => {
                last.command.extend(["\n", line]);
            }
            ("console", Some(command), _) => {
                found.push(Example { command: command.into(), output: Some(Vec::new()) });
            }
            ("console", None, Some(Example { output: Some(output), .. })) => output.push(line),
            ("console", None, _) => panic!("this output follows no command: {line}"),
            ("sh", ..) => found.push(Example { command: line.into(), output: None }),
            _ => {}
        }
    }
    found.retain(|example| !BUILD_TOOLS.iter().any(|tool| example.command.starts_with(tool)));
    found
}

/// What stands before and after the time in a summary such as `4 goals in 0.01 s: 4 ok`.
fn summary_without_time(line: &str) -> Option<(&str, &str)> {
    let (start, details) = line.split_once(" s: ")?;
    Some((start.split_once(" in ")?.0, details))
}

fn is_same_line(shown: &str, printed: &str) -> bool {
    let [shown, printed] = [shown, printed].map(|line| match summary_without_time(line) {
        Some((goals, details)) => format!("{goals}: {details}"),
        None => line.trim_end().to_owned(),
    });
    shown.strip_suffix('…').map_or(shown == printed, |start| printed.starts_with(start))
}

fn shows(shown: &[&str], printed: &[&str]) -> bool {
    match (shown, printed) {
        ([], [last]) => summary_without_time(last).is_some(),
        ([], rest) => rest.is_empty(),
        ([gap, rest @ ..], _) if gap.trim() == "…" => {
            (0..=printed.len()).any(|skipped| shows(rest, &printed[skipped..]))
        }
        ([a, shown @ ..], [b, printed @ ..]) => is_same_line(a, b) && shows(shown, printed),
        (_, []) => false,
    }
}

fn copy_of_examples() -> Folder {
    let folder = Folder::with(&[]);
    for entry in walkdir::WalkDir::new(Path::new(ROOT).join("examples")) {
        let file = entry.unwrap().into_path();
        if let Ok(bytes) = std::fs::read(&file) {
            folder.write(file.strip_prefix(ROOT).unwrap().to_str().unwrap(), bytes);
        }
    }
    folder
}

/// What the example really prints, if that is not what the page says.
fn wrong_output(example: &Example, folder: &Folder) -> Option<String> {
    let script = format!("uncast() {{ \"$UNCAST\" \"$@\"; }}; exec 2>&1; {}", example.command);
    let mut shell = Command::new("sh");
    shell.args(["-c", &script]).current_dir(folder.path("."));
    shell.env("UNCAST", env!("CARGO_BIN_EXE_uncast")).env("UNCAST_CACHE", ".cache");
    let done = shell.output().unwrap();
    let printed = String::from_utf8(done.stdout).unwrap();
    let is_right = match &example.output {
        Some(shown) => shows(shown, &printed.lines().collect::<Vec<_>>()),
        None => done.status.success(),
    };
    (!is_right).then_some(printed)
}

#[test]
fn every_command_runs_as_it_is_written() {
    let mut faults = String::new();
    let mut count = 0;
    for (path, text) in pages() {
        // The commands there take the measurements, and need corpora from outside.
        if path.ends_with("figures.md") {
            continue;
        }
        let folder = copy_of_examples();
        for example in examples(&text) {
            count += 1;
            if let Some(printed) = wrong_output(&example, &folder) {
                faults += &format!("\n{}\n$ {}\n{printed}", path.display(), example.command);
            }
        }
    }
    assert!(count >= 50, "only {count} commands were found");
    assert!(faults.is_empty(), "the manual shows something else than:{faults}");
}

/// The anchor that GitHub gives to a heading.
fn anchor(heading: &str) -> String {
    let words = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
    words.replace(|it: char| !it.is_alphanumeric() && !"-_".contains(it), "")
}

fn leads_somewhere(page: &Path, link: &str) -> bool {
    let (file, section) = link.split_once('#').unwrap_or((link, ""));
    let target = if file.is_empty() { page.to_owned() } else { page.with_file_name(file) };
    if section.is_empty() {
        return target.exists();
    }
    let text = std::fs::read_to_string(target).unwrap_or_default();
    text.lines().any(|line| line.starts_with('#') && anchor(line) == section)
}

#[test]
fn every_link_leads_somewhere() {
    let mut broken = Vec::new();
    for (path, text) in pages() {
        let links = text.split("](").skip(1).filter_map(|rest| Some(rest.split_once(')')?.0));
        let local = links.filter(|link| !link.starts_with("https://"));
        for link in local.filter(|link| !leads_somewhere(&path, link)) {
            broken.push(format!("{}: {link}", path.display()));
        }
    }
    assert!(broken.is_empty(), "{broken:#?}");
}
