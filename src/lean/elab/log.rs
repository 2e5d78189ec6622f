//! What an elaboration finds out beside its term.

use super::origin::Record;
use crate::limits;

/// Something to tell the user.
#[derive(Clone, PartialEq, Eq)]
pub enum Note {
    Remark(String),
    /// A name or a notation that is not known.
    Kept(String),
    /// A guess that the reading rests on.
    Assumed(String),
}

#[derive(Default)]
pub struct Log {
    pub notes: Vec<Note>,
    /// The notes that say why text is kept, which outlast the attempt that found that out.
    pub lasting_notes: Vec<Note>,
    /// What each piece of syntax became.
    pub records: Vec<Record>,
    /// The digests of the file's own definitions that the text depends on.
    pub definitions: Vec<u64>,
    /// Whether Lean knows more about the types here, so that it is no error if one stays open.
    pub is_partial: bool,
    /// Whether the text has applied a constant of a project.
    pub uses_project: bool,
}

impl Log {
    pub fn note(&mut self, note: Note) {
        let is_like =
            |other: &&Note| std::mem::discriminant(*other) == std::mem::discriminant(&note);
        let has_room = self.notes.iter().filter(is_like).count() < limits::NOTES;
        if has_room && !self.notes.contains(&note) {
            self.notes.push(note);
        }
    }

    pub fn lasting_note(&mut self, note: Note) {
        self.lasting_notes.extend((!self.lasting_notes.contains(&note)).then_some(note));
    }
}
