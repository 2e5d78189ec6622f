//! `uncast index`, and the loading of a project for any command.

use std::fmt::Write;
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use clap::Args;
use indicatif::{ProgressBar, ProgressStyle};
use serde_json::json;

use super::args::Format;
use super::{Ending, Failure, files, output};
use crate::input::{Loaded, Rules};
use crate::lean::DeclarationKind;
use crate::lean::project::{DeclarationCounts, PreludeReport};

/// Loads the project in `folder`, with a bar while it is indexed, and names what is missing.
pub(super) fn load(folder: &Path) -> Result<(Rules, Loaded), Failure> {
    let bar = OnceLock::new();
    let new_bar = |all: usize| match ProgressStyle::with_template(
        "indexing {wide_bar} {pos}/{len} modules",
    ) {
        Ok(style) if io::stderr().is_terminal() => ProgressBar::new(all as u64).with_style(style),
        _ => ProgressBar::hidden(),
    };
    let loaded = Rules::load_project(folder, &|done, all| {
        bar.get_or_init(|| new_bar(all)).set_position(done as u64);
    });
    bar.get().inspect(|bar| bar.finish_and_clear());
    let (rules, loaded) = loaded?;
    loaded.files.iter().for_each(|file| files::protect(file));
    if !loaded.absent.is_empty() {
        let folder = folder.display();
        let names = loaded.absent.join(", ");
        output::warn(format_args!(
            "these packages of {folder} are not on disk, and are left out: {names}"
        ));
    }
    loaded.warnings.iter().for_each(output::warn);
    if let Some(error) = &loaded.uncached {
        output::warn(format_args!(
            "the index is not kept: {error}; name another folder in UNCAST_CACHE"
        ));
    }
    Ok((rules, loaded))
}

/// Index a Lake project, and count the declarations that are read and those that are not
#[derive(Args)]
#[command(after_help = "Example:\n  uncast index ~/mathlib4")]
pub(super) struct Index {
    /// The folder of the project's lakefile
    #[arg(value_name = "FOLDER")]
    project: PathBuf,
    /// KindCount the declarations of the project's packages too
    #[arg(long)]
    with_packages: bool,
    /// Compare the bundled signatures with the project's declarations of the same names
    #[arg(long)]
    prelude: bool,
    /// The form of the output
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
}

impl Index {
    pub fn run(self) -> Ending {
        let (rules, loaded) = load(&self.project)?;
        if self.prelude {
            let bundled = Rules::bundled();
            let report = PreludeReport::new(&bundled.theory.signatures, &rules.theory.signatures);
            output::print(&match self.format {
                Format::Text => prelude_text(&report),
                Format::Json => output::json_line(&json!(report)),
            })?;
            return Ok(true);
        }
        let Loaded { files, cached, absent, overview, .. } = &loaded;
        let counts = if self.with_packages { &overview.counts } else { &overview.own_counts };
        output::print(&match self.format {
            Format::Text => text(counts, files.len() - counts.modules),
            Format::Json => output::json_line(&json!({
                "modules": files.len(),
                "own_modules": overview.own_counts.modules,
                "cached": cached,
                "absent_packages": absent,
                "theorems": counts.theorems,
                "declarations": counts.kinds,
            })),
        })?;
        Ok(true)
    }
}

fn prelude_text(PreludeReport { agree, reordered, differ, absent }: &PreludeReport) -> String {
    let mut text = format!("{} agree\n", agree.len());
    for (names, what) in [
        (reordered, "have their implicit parameters in another order"),
        (differ, "differ, or are not read"),
        (absent, "are not declared in the project"),
    ] {
        _ = writeln!(text, "{} {what}: {}", names.len(), names.join(" "));
    }
    text
}

/// The counts as text. `uncounted` is the number of the packages' modules that `counts` leaves out.
fn text(counts: &DeclarationCounts, uncounted: usize) -> String {
    let modules = output::count(counts.modules, "module");
    let theorems = output::count(counts.theorems, "theorem");
    let mut text = format!("{modules} with {theorems}\n");
    for (kind, count) in &counts.kinds {
        let kind = match kind {
            DeclarationKind::Definition => "definitions",
            DeclarationKind::Instance => "instances",
            DeclarationKind::TaggedLemma => "tagged lemmas",
        };
        _ = writeln!(text, "{kind}: {} read, {} absent", count.read, count.absent());
        let mut causes: Vec<_> = count.absent.values().collect();
        causes.sort_by_key(|absent| std::cmp::Reverse(absent.count));
        for absent in causes {
            _ = writeln!(text, "{:>7} like {}", absent.count, absent.example);
        }
    }
    if uncounted > 0 {
        let modules = output::count(uncounted, "module");
        _ = writeln!(text, "not counted without --with-packages: {modules} of its packages");
    }
    text
}
