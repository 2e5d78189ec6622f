//! The command line. This is the only module that prints, or opens files other than a project's.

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
mod page;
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

/// Why a command stopped before its end.
enum Failure {
    /// The call or the rules are unusable.
    Unusable(String),
    /// The reader of standard output has seen enough.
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

/// How a command ended: `Ok(false)` if some goal was refused, stayed open or failed its check.
type Ending = Result<bool, Failure>;

/// Runs the command that the process's arguments name.
pub fn main() -> ExitCode {
    ExitCode::from(exit_status(std::env::args_os()))
}

/// Runs the command that `arguments` name, the first of which is the program.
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
    /// How it ends if its output is closed early. That is quiet, unless it still owes something.
    fn if_closed(&self) -> Result<bool, &'static str> {
        let owes = "the output was closed before the run ended";
        match self {
            Self::Audit(command) if command.writes_files() => Err(owes),
            // The goals that were never reached have not passed.
            Self::Audit(_) | Self::Check(_) | Self::Prove(_) => Ok(false),
            Self::Compare(command) if command.owes_more_than_output() => Err(owes),
            Self::Normalize(command) if command.common.writes_files() => Err(owes),
            Self::Push(command) if command.common.writes_files() => Err(owes),
            Self::Dedupe(command) if command.writes_files() => Err(owes),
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
