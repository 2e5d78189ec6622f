//! The command on files: formats, batches, comparisons and duplicates.

mod command;
mod compare;
mod dedupe;
mod dependents;
mod exchange;
mod foreign;
mod formats;
mod inputs;
mod manual;
mod markdown;
mod outputs;
mod parquet;
mod rewriting;
mod shards;
mod statements;
