//! The one error type: a cause, and the place in the input where it lies.

use std::fmt;
use std::sync::Arc;

use serde::ser::{Serialize, SerializeMap, Serializer};

/// Why a goal or a rule was refused.
///
/// It displays as `file:line: cause`, without the parts that are unknown.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    cause: String,
    place: Option<Place>,
}

/// A line of an input.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub(crate) struct Place {
    pub file: Arc<str>,
    pub line: usize,
}

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

impl Error {
    pub(crate) fn new(cause: impl Into<String>) -> Self {
        Self { cause: cause.into(), place: None }
    }

    /// Locates the error, unless it already has a more exact place.
    pub(crate) fn at(mut self, place: &Place) -> Self {
        self.place.get_or_insert_with(|| place.clone());
        self
    }

    /// Puts `context` in front of the cause.
    pub(crate) fn within(mut self, context: impl fmt::Display) -> Self {
        self.cause = format!("{context}: {}", self.cause);
        self
    }

    /// Puts `more` after the cause.
    pub(crate) fn followed_by(mut self, more: &str) -> Self {
        self.cause.push_str(more);
        self
    }

    pub(crate) fn place(&self) -> Option<&Place> {
        self.place.as_ref()
    }

    /// What is wrong, without the place.
    pub fn cause(&self) -> &str {
        &self.cause
    }

    /// The name of the input.
    pub fn file(&self) -> Option<&str> {
        self.place.as_ref().map(|place| &*place.file)
    }

    /// The line of the input, from 1.
    pub fn line(&self) -> Option<usize> {
        self.place.as_ref().map(|place| place.line)
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.file, self.line)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.place {
            Some(place) => write!(f, "{place}: {}", self.cause),
            None => f.write_str(&self.cause),
        }
    }
}

impl std::error::Error for Error {}

/// The fields `error` (the whole message), `file` and `line`.
impl Serialize for Error {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_map(None)?;
        fields.serialize_entry("error", &self.to_string())?;
        if let Some(place) = &self.place {
            fields.serialize_entry("file", &*place.file)?;
            fields.serialize_entry("line", &place.line)?;
        }
        fields.end()
    }
}

/// Lets serde save an error with its parts, so that it can be read back from the cache of a
/// project.
#[derive(serde::Serialize, serde::Deserialize)]
#[serde(remote = "Error")]
pub(crate) struct Whole {
    cause: String,
    place: Option<Place>,
}

/// Serializes an error as its message, in a record that has `file` and `line` of its own.
pub(crate) fn as_message<S: Serializer>(error: &Option<Error>, to: S) -> Result<S::Ok, S::Error> {
    error.as_ref().map(Error::to_string).serialize(to)
}

/// Returns an [`Error`] whose cause is the formatted text.
macro_rules! refuse {
    ($($cause:tt)*) => { return Err($crate::error::Error::new(format!($($cause)*))) };
}
pub(crate) use refuse;
