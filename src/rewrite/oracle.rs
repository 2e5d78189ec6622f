//! How an engine asks for a condition that neither evaluation nor a hypothesis as it stands meets.

use super::Workspace;
use crate::proof::Discharge;
use crate::term::Term;

pub(crate) trait Oracle {
    /// Why the closed proposition `fact` holds, if that is known. The answer is for that very term.
    fn prove(&mut self, workspace: &mut Workspace, fact: Term) -> Option<Discharge>;
}
