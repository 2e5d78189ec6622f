//! The command on files: formats, batches, comparisons and duplicates.

mod command;
mod compare;
mod dedupe;
mod exchange;
mod formats;
mod inputs;
mod manual;
mod outputs;
mod rewriting;
mod statements;
