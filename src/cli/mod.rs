//! The command line. No other module prints, and no other module opens files, except that
//! `input::project` reads a Lake project.
//!
//! Each command has a file of its own, with its arguments and a `run` method. Most of them do the
//! same four things: load the rules (`rules`), open the goals as one stream (`input`, `stream`),
//! work on the goals in parallel (`batch`), and print each result or write it back (`output`,
//! `write_back`).

mod args;
mod audit;
mod batch;
mod bench;
mod check;
mod classify;
mod compare;
mod dedupe;
mod diff;
mod files;
mod help;
mod input;
mod limits;
mod lint;
mod normalize;
mod output;
mod output_file;
mod project;
mod prove;
mod push;
mod rewrite;
mod rules;
mod solve;
mod stream;
mod write_back;

use std::ffi::OsString;
use std::io;
use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};

use crate::error::Error;

const EXAMPLES: &str = "\
Examples:
  uncast normalize -e '(m n : ℕ) : ↑m + ↑n < (10 : ℤ)'
  uncast normalize corpus.jsonl --field formal_statement -o normal.jsonl
  uncast compare Goals.lean
  uncast bench --add-rules MyLemmas.lean Goals.lean
  uncast audit corpus.jsonl --field formal_statement

`uncast COMMAND -h` lists the options of a command. `--help` also describes its output.

Exit status:
  0  all went well
  1  some goal could not be read, was not proved, failed its check, or got a warning from audit
  2  the arguments, the rules or a whole input cannot be used";

/// Removes casts from Lean 4 goals, as norm_cast does, but outside Lean and in batch
#[derive(Parser)]
#[command(name = "uncast", version, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Normalize(normalize::Normalize),
    Push(push::Push),
    Prove(prove::Prove),
    Audit(audit::Audit),
    Dedupe(dedupe::Dedupe),
    Check(check::Check),
    Classify(classify::Classify),
    Lint(lint::Lint),
    Index(project::Index),
    Compare(compare::Compare),
    Bench(bench::Bench),
    /// Print a script that completes uncast's arguments in a shell
    #[command(
        after_help = "Example:\n  uncast completions bash > ~/.local/share/bash-completion/completions/uncast"
    )]
    Completions {
        shell: clap_complete::Shell,
    },
}

/// Why a command stopped before it had seen all its input.
enum Failure {
    /// The arguments, the rules or a whole input cannot be used. The exit status is 2.
    Unusable(String),
    /// Standard output was closed, as `uncast … | head` does.
    Closed,
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::Closed,
            _ => Self::Unusable(format!("cannot write the output: {error}")),
        }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Unusable(error.to_string())
    }
}

/// How a command ended. `Ok(true)` is exit status 0, `Ok(false)` is 1, and an error is 2.
type Ending = Result<bool, Failure>;

/// Runs the command line of this process.
pub fn main() -> ExitCode {
    ExitCode::from(exit_status(std::env::args_os()))
}

/// Runs a command line, whose first argument is the name of the program.
pub(crate) fn exit_status(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let matches = help::with_details(Cli::command()).get_matches_from(arguments);
    let command = Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit()).command;
    let if_closed = command.if_closed();
    let ending = match crate::limits::with_stack(|| run(command)) {
        Ok(all_done) => Ok(all_done),
        Err(Failure::Closed) => if_closed.map_err(String::from),
        Err(Failure::Unusable(message)) => Err(message),
    };
    match ending.map_err(output::complain) {
        Ok(all_done) => u8::from(!all_done),
        Err(()) => 2,
    }
}

impl Command {
    /// How the command ends if standard output is closed early. It ends quietly, unless a file or
    /// the exit status depends on the goals that were never reached.
    fn if_closed(&self) -> Result<bool, &'static str> {
        let unfinished = "the output was closed before the run ended";
        match self {
            Self::Audit(command) if command.writes_files() => Err(unfinished),
            // The goals that were never reached have not passed.
            Self::Audit(_) | Self::Check(_) | Self::Prove(_) => Ok(false),
            Self::Compare(command) if command.needs_every_goal() => Err(unfinished),
            Self::Normalize(command) if command.common.writes_files() => Err(unfinished),
            Self::Push(command) if command.common.writes_files() => Err(unfinished),
            Self::Dedupe(command) if command.writes_files() => Err(unfinished),
            _ => Ok(true),
        }
    }
}

fn run(command: Command) -> Ending {
    match command {
        Command::Normalize(command) => command.run(),
        Command::Push(command) => command.run(),
        Command::Prove(command) => command.run(),
        Command::Audit(command) => command.run(),
        Command::Dedupe(command) => command.run(),
        Command::Check(command) => command.run(),
        Command::Classify(command) => command.run(),
        Command::Lint(command) => command.run(),
        Command::Index(command) => command.run(),
        Command::Compare(command) => command.run(),
        Command::Bench(command) => command.run(),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "uncast", &mut script);
            io::Write::write_all(&mut io::stdout(), &script)?;
            Ok(true)
        }
    }
}
