//! The work behind `compare`, `bench`, `dedupe`, `lint` and `classify`. Each computes plain data,
//! and leaves the printing to `report`.

pub(crate) mod bench;
pub(crate) mod compare;
mod counts;
pub(crate) mod dedupe;
pub(crate) mod labels;
pub(crate) mod lint;
mod uses;
