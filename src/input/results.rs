//! Reads a file of saved results alongside the goals that they belong to.

use std::collections::VecDeque;
use std::io::Read;

use rustc_hash::FxHashMap;
use serde::Deserialize;

use super::decode::{self, TextStream};
use crate::error::{Error, Place, Result};
use crate::limits;
use crate::lines::Lines;

/// Lines of JSON that are looked up by their `id`. If they come in the order of the goals, they are
/// streamed. Otherwise the lines that are read too early are stored until their goal comes.
pub(crate) struct SavedResults<'a> {
    lines: Lines<TextStream<'a>>,
    place: Place,
    /// The lines that were read while looking for another id.
    ahead: FxHashMap<String, VecDeque<(Place, String)>>,
    /// An error for each line that is not a result.
    faults: Vec<Error>,
}

#[derive(Deserialize)]
struct Named {
    id: String,
}

impl<'a> SavedResults<'a> {
    pub fn new(name: &str, reader: impl Read + Send + 'a) -> Result<Self> {
        let place = Place { file: name.into(), line: 1 };
        let (text, _) = decode::text(reader).map_err(|error| error.at(&place))?;
        let lines = Lines::new(text, limits::RESULT_BYTES);
        Ok(Self { lines, place, ahead: FxHashMap::default(), faults: Vec::new() })
    }

    /// The first result for this goal that has not been taken yet.
    pub fn take(&mut self, id: &str) -> Option<String> {
        if let Some(lines) = self.ahead.get_mut(id) {
            let line = lines.pop_front().map(|(_, line)| line);
            if lines.is_empty() {
                self.ahead.remove(id);
            }
            return line;
        }
        loop {
            let (found, line) = self.next_result()?;
            if found == id {
                return Some(line);
            }
            self.ahead.entry(found).or_default().push_back((self.place.clone(), line));
        }
    }

    /// Reads to the end. Returns the errors of the lines that are not results, and the id and place
    /// of each result that no goal took.
    pub fn finish(mut self) -> (Vec<Error>, Vec<(String, Place)>) {
        let mut unused = Vec::new();
        while let Some((id, _)) = self.next_result() {
            unused.push((id, self.place.clone()));
        }
        for (id, lines) in self.ahead {
            unused.extend(lines.into_iter().map(|(place, _)| (id.clone(), place)));
        }
        unused.sort_by_key(|(_, place)| place.line);
        (self.faults, unused)
    }

    fn next_result(&mut self) -> Option<(String, String)> {
        while let Some(line) = self.lines.find(|line| !line.is_blank()) {
            self.place.line = line.number;
            let named = line.into_text().and_then(|line| match serde_json::from_str(&line) {
                Ok(Named { id }) => Ok((id, line)),
                Err(error) => Err(format!("this line is not a saved result: {error}")),
            });
            match named {
                Ok(named) => return Some(named),
                Err(cause) => self.faults.push(Error::new(cause).at(&self.place)),
            }
        }
        None
    }
}
