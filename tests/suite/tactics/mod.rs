//! Tactics, proofs and their checker, and the reasons for stuck casts.

mod certificates;
mod conditions;
mod migration;
mod proofs;
mod prove;
mod typing;
mod why;
