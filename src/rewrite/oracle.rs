//! How an engine asks for help with a lemma's condition, without depending on the helper.

use super::Workspace;
use crate::proof::Discharge;
use crate::term::Term;

/// Proves conditions that neither evaluation nor a hypothesis, as it is written, meets. Given
/// `n < m`, for example, arithmetic proves the `n ≤ m` that `Nat.cast_sub` needs.
pub(crate) trait Oracle {
    /// A proof of exactly the closed proposition `fact`, if the oracle finds one.
    fn prove(&mut self, workspace: &mut Workspace, fact: Term) -> Option<Discharge>;
}
