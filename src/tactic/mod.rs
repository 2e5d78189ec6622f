//! `exact_mod_cast` and its family, over either engine.

mod meet;

pub(crate) use meet::{Meeting, meet};
