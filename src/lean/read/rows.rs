//! The Lean text in the rows of a corpus, each read after its row's header.

use std::io::Cursor;

use super::file::{File, Role};
use super::lines::Lines;
use super::setting::Setting;
use super::text::Reader;
use crate::error::Place;
use crate::lean::elab::Dialect;

pub(crate) struct Rows {
    setting: Setting,
    /// The last header seen, with what it declares and opens. Most corpora have only one.
    header: Option<(String, Setting)>,
}

impl Rows {
    pub(super) fn new(setting: Setting) -> Self {
        Rows { setting, header: None }
    }

    /// The goals of `text`. `header` is the start of the file that it comes from.
    pub fn goals(&mut self, header: Option<&str>, text: &str, place: &Place) -> Reader<'static> {
        self.after(header, place).text(text.to_owned(), place, false)
    }

    fn after(&mut self, header: Option<&str>, place: &Place) -> Setting {
        let Some(header) = header else { return self.setting.clone() };
        let known = self.header.take().filter(|(known, _)| known == header);
        let (_, setting) = self.header.insert(known.unwrap_or_else(|| {
            let lines = Lines::new(Box::new(Cursor::new(header)), place.clone(), false);
            let mut setting = self.setting.clone();
            setting.dialect = Dialect::Theorem;
            let mut file = File::new(setting, Role::Goals, lines);
            file.by_ref().for_each(drop);
            (header.to_owned(), file.setting)
        }));
        setting.clone()
    }
}
