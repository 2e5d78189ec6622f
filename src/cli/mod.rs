//! The command line. This is the only module that prints or opens files.

mod args;
mod batch;
mod bench;
mod check;
mod classify;
mod compare;
mod dedupe;
mod lint;
mod normalize;
mod output;
mod prove;

use std::io;
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use crate::error::Error;
use crate::limits;

const EXAMPLES: &str = "\
Examples:
  uncast normalize -e '(m n : ℕ) : ↑m + ↑n < (10 : ℤ)'
  uncast normalize --proof Goals.lean
  uncast normalize --format json --proof states.jsonl --field state_before > results.jsonl
  uncast check --proofs results.jsonl states.jsonl --field state_before
  uncast classify --rules MyLemmas.lean

Exit status: 0 if all is done; 1 if some goal was refused, stayed open or failed its check;
2 if the call or the rules are unusable.";

/// Removes casts from Lean goals by equality saturation.
#[derive(Parser)]
#[command(name = "uncast", version, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Normalize(normalize::Normalize),
    Push(normalize::Push),
    Prove(prove::Prove),
    Dedupe(dedupe::Dedupe),
    Check(check::Check),
    Classify(classify::Classify),
    Lint(lint::Lint),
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
    Output(io::Error),
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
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
    let command = Cli::parse().command;
    let message = match limits::with_stack(|| run(command)) {
        Ok(all_done) => return ExitCode::from(u8::from(!all_done)),
        // Whoever reads the output has seen enough.
        Err(Failure::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => {
            return ExitCode::SUCCESS;
        }
        Err(Failure::Output(error)) => format!("cannot write the output: {error}"),
        Err(Failure::Unusable(message)) => message,
    };
    output::complain(message);
    ExitCode::from(2)
}

fn run(command: Command) -> Ending {
    match command {
        Command::Normalize(command) => command.run(),
        Command::Push(command) => command.run(),
        Command::Prove(command) => command.run(),
        Command::Dedupe(command) => command.run(),
        Command::Check(command) => command.run(),
        Command::Classify(command) => command.run(),
        Command::Lint(command) => command.run(),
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
