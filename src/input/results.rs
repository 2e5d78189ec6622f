//! Reads a file of saved results alongside the goals that they belong to.

use std::collections::VecDeque;
use std::io::{BufRead, Read};

use rustc_hash::FxHashMap;
use serde::Deserialize;

use super::decode;
use crate::error::{Error, Place, Result, refuse};
use crate::limits;

/// Lines of JSON, looked up by their `id`. Where they come in the goals' order, none is kept.
pub(crate) struct SavedResults<'a> {
    reader: Option<Box<dyn BufRead + Send + 'a>>,
    place: Place,
    /// The lines that were read past.
    ahead: FxHashMap<String, VecDeque<(Place, String)>>,
    faults: Vec<Error>,
}

#[derive(Deserialize)]
struct Named {
    id: String,
}

impl<'a> SavedResults<'a> {
    pub fn new(name: &str, reader: impl Read + Send + 'a) -> Self {
        let (reader, place) = (Some(decode::utf8(reader)), Place { file: name.into(), line: 0 });
        Self { reader, place, ahead: FxHashMap::default(), faults: Vec::new() }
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

    /// The lines that are no results, and the ids and places of the results that no goal took.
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
        while self.reader.is_some() {
            self.place.line += 1;
            match self.line() {
                Ok(line) if line.trim().is_empty() => {}
                Ok(line) => match serde_json::from_str::<Named>(&line) {
                    Ok(Named { id }) => return Some((id, line)),
                    Err(error) => self.faults.push(
                        Error::new(format!("this is no saved result: {error}")).at(&self.place),
                    ),
                },
                Err(error) => self.faults.push(error.at(&self.place)),
            }
        }
        None
    }

    /// The next line. The reader is put back unless it has ended or failed.
    fn line(&mut self) -> Result<String> {
        let Some(mut reader) = self.reader.take() else { return Ok(String::new()) };
        let failed = |error| Error::new(format!("cannot read the input: {error}"));
        let mut line = Vec::new();
        let read = (&mut reader)
            .take(limits::RESULT_BYTES as u64)
            .read_until(b'\n', &mut line)
            .map_err(failed)?;
        let is_cut = read == limits::RESULT_BYTES && !line.ends_with(b"\n");
        if is_cut {
            reader.skip_until(b'\n').map_err(failed)?;
        }
        self.reader = (read > 0).then_some(reader);
        if is_cut {
            refuse!("this line is longer than the limit of {} MiB", limits::RESULT_BYTES >> 20);
        }
        String::from_utf8(line)
            .map_err(|_| Error::new("the text is not UTF-8; save the file as UTF-8"))
    }
}
