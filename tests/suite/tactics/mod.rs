//! Tactics, proofs and their checker, and the reasons for stuck casts.

mod proofs;
mod prove;
mod why;
