//! What is computed from results, as plain data: comparisons, benchmarks, duplicates and findings.

pub(crate) mod bench;
pub(crate) mod compare;
mod counts;
pub(crate) mod dedupe;
pub(crate) mod labels;
pub(crate) mod lint;
mod uses;
