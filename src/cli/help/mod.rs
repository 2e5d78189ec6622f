//! The reference text that `--help` shows after a command's examples, and that `-h` leaves out.

use clap::Command;

/// Appends to the long help of each subcommand its text from this folder, if it has one.
pub(super) fn with_details(cli: Command) -> Command {
    cli.mut_subcommands(|command| {
        let Some(details) = details(command.get_name()) else { return command };
        let examples = command.get_after_help().cloned().unwrap_or_default();
        command.after_long_help(format!("{examples}\n\n{}", details.trim_end()))
    })
}

fn details(command: &str) -> Option<&'static str> {
    Some(match command {
        "audit" => include_str!("audit.txt"),
        "bench" => include_str!("bench.txt"),
        "check" => include_str!("check.txt"),
        "classify" => include_str!("classify.txt"),
        "compare" => include_str!("compare.txt"),
        "dedupe" => include_str!("dedupe.txt"),
        "index" => include_str!("index.txt"),
        "lint" => include_str!("lint.txt"),
        "normalize" => concat!(include_str!("rewrite.txt"), "\n", include_str!("why.txt")),
        "prove" => include_str!("prove.txt"),
        "push" => include_str!("rewrite.txt"),
        _ => return None,
    })
}
