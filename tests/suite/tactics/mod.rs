//! Tactics, proofs and their checker, and the reasons for stuck casts.

mod certificates;
mod conditions;
mod proofs;
mod prove;
mod why;
