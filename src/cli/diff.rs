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

/// Takes the goals in input order. A file is compared as a whole, so that `patch` can apply its
/// changes. Of a row, the text in its field is compared, which is easier to read than its JSON.
pub(super) struct Diff<'a> {
    inputs: &'a InputArgs,
    paths: HashMap<String, PathBuf>,
    /// The file at hand, from its first change on.
    current: Option<(Arc<str>, Rewriter<Vec<u8>>)>,
}

impl<'a> Diff<'a> {
    /// The `inputs` must hold their pipes.
    pub fn new(inputs: &'a InputArgs) -> Result<Self, Failure> {
        let paths = inputs.files()?.into_iter().map(|file| (name_of(&file.path), file.path));
        Ok(Self { inputs, paths: paths.collect(), current: None })
    }

    fn copy(&self, name: &str) -> io::Result<Rewriter<Vec<u8>>> {
        let copy = |path: &PathBuf| {
            Rewriter::new(self.inputs.reader(path), self.inputs.stored(path), true, || {
                Ok(Vec::new())
            })
        };
        let copy = self.paths.get(name).map(copy).transpose()?.flatten();
        copy.ok_or_else(|| io::Error::other(format!("{name} changed while it was being read")))
    }

    /// What is ready to be shown.
    pub fn note(&mut self, input: &Input, change: Change) -> io::Result<String> {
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
                copy.note(input, change)?;
                self.current = Some((name, copy));
                Ok(shown)
            }
        }
    }

    /// The changes of the file at hand.
    pub fn finish(&mut self) -> io::Result<String> {
        let Some((name, copy)) = self.current.take() else { return Ok(String::new()) };
        let (old, new) =
            match self.copy(&name)?.finish().and_then(|old| Ok((old.0, copy.finish()?.0))) {
                // The reader of its goals has reported that.
                Err(error) if is_input_error(&error) => return Ok(String::new()),
                texts => texts?,
            };
        Ok(unified(&name, &String::from_utf8_lossy(&old), &String::from_utf8_lossy(&new)))
    }
}
