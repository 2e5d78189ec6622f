//! What an elaboration finds out beside its term: notes for the user, and what the term rests on.

use super::origin::TermInfo;
use crate::limits;

/// Something to tell the user.
#[derive(Clone, PartialEq, Eq)]
pub enum Note {
    /// Something that Lean does silently, and that the user may not expect.
    Remark(String),
    /// A name or a notation that is not known, and so is opaque.
    Opaque(String),
    /// A guess that the reading rests on.
    Assumed(String),
}

#[derive(Default)]
pub struct Log {
    /// The notes of the current attempt. Restoring a snapshot drops the later ones.
    pub notes: Vec<Note>,
    /// The notes that say why a term is opaque. They outlast the attempt that found that out.
    pub persistent_notes: Vec<Note>,
    /// What each piece of syntax became.
    pub infos: Vec<TermInfo>,
    /// The digests of the file's own definitions that the text depends on.
    pub definitions: Vec<u64>,
    /// Whether Lean knows more about the types here than we do, as it does around an opaque term. A
    /// metavariable that stays unassigned is then no error.
    pub lean_knows_more: bool,
    /// Whether the text has applied a constant of a project.
    pub uses_project: bool,
}

impl Log {
    /// Adds `note`, unless it is there already or there are too many of its kind.
    pub fn note(&mut self, note: Note) {
        let is_like =
            |other: &&Note| std::mem::discriminant(*other) == std::mem::discriminant(&note);
        let has_room = self.notes.iter().filter(is_like).count() < limits::NOTES;
        if has_room && !self.notes.contains(&note) {
            self.notes.push(note);
        }
    }

    pub fn persistent_note(&mut self, note: Note) {
        self.persistent_notes.extend((!self.persistent_notes.contains(&note)).then_some(note));
    }
}
