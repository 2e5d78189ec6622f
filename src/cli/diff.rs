//! `--diff`: what `--output` would change, as a unified diff.

use std::collections::HashMap;
use std::io;
use std::path::PathBuf;
use std::sync::Arc;

use super::Failure;
use super::files::name_of;
use super::input::InputArgs;
use crate::input::{Change, Input, Rewriter, edited, is_input_error};
use crate::report::diff::unified;

/// Turns the changes to goals, given in input order, into a diff.
///
/// A Lean file is compared as a whole, so that `patch` can apply the diff. For a row, only the text
/// of its field is compared, because that is easier to read than escaped JSON.
pub(super) struct Diff<'a> {
    inputs: &'a InputArgs,
    /// The path of each input, by the name that its goals carry.
    paths: HashMap<String, PathBuf>,
    /// The name of the current file and its rewritten copy, once that file has a change.
    current: Option<(Arc<str>, Rewriter<Vec<u8>>)>,
}

impl<'a> Diff<'a> {
    /// [`InputArgs::buffer_pipes`] must have been called on the `inputs`.
    pub fn new(inputs: &'a InputArgs) -> Result<Self, Failure> {
        let paths = inputs.files()?.into_iter().map(|file| (name_of(&file.path), file.path));
        Ok(Self { inputs, paths: paths.collect(), current: None })
    }

    /// Starts to copy the input `name` into memory.
    fn copy(&self, name: &str) -> io::Result<Rewriter<Vec<u8>>> {
        let copy = |path: &PathBuf| {
            Rewriter::new(self.inputs.reader(path), self.inputs.stored(path), true, || {
                Ok(Vec::new())
            })
        };
        let copy = self.paths.get(name).map(copy).transpose()?.flatten();
        copy.ok_or_else(|| io::Error::other(format!("{name} changed while it was being read")))
    }

    /// Takes the change to the next goal, and returns the part of the diff that is now complete.
    pub fn add_change(&mut self, input: &Input, change: Change) -> io::Result<String> {
        let name = &input.place.file;
        let is_same_file = self.current.as_ref().is_some_and(|(current, _)| current == name);
        let shown = if is_same_file { String::new() } else { self.finish()? };
        match (change, input.whole_text()) {
            (Change::Keep, _) if self.current.is_none() => Ok(shown),
            (Change::Edit(edits), Some(text)) => {
                let title = format!("{} {}", input.place, input.name().unwrap_or_default());
                let [old, new] =
                    [text, &edited(text, &edits)].map(|it| format!("{}\n", it.trim_end()));
                Ok(shown + &unified(title.trim_end(), &old, &new))
            }
            (change, _) => {
                let (name, mut copy) = match self.current.take() {
                    Some(current) => current,
                    None => (name.clone(), self.copy(name)?),
                };
                copy.add_change(input, change)?;
                self.current = Some((name, copy));
                Ok(shown)
            }
        }
    }

    /// Ends the current file, and returns its diff.
    pub fn finish(&mut self) -> io::Result<String> {
        let Some((name, copy)) = self.current.take() else { return Ok(String::new()) };
        let (old, new) =
            match self.copy(&name)?.finish().and_then(|old| Ok((old.0, copy.finish()?.0))) {
                // This error was already reported when the goals of the file were read.
                Err(error) if is_input_error(&error) => return Ok(String::new()),
                texts => texts?,
            };
        Ok(unified(&name, &String::from_utf8_lossy(&old), &String::from_utf8_lossy(&new)))
    }
}
