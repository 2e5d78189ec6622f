//! Turns rows into goals: finds the field with the Lean text, and names each goal after its row.

use std::collections::VecDeque;
use std::sync::Arc;

use super::Rules;
use super::goal::{Counterpart, Entry, InRow, Input};
use super::rows::{Cell, Row, Rows, TEXT_FIELDS};
use crate::error::{Error, Result, refuse};
use crate::lean::{self, LeanGoal};

/// The rows at the start that may all lack the field, before it is taken to be the wrong one.
const ROWS_WITHOUT_FIELD: usize = 10_000;

/// The fields of a row that are read.
#[derive(Default)]
pub(super) struct Fields {
    /// The one with the goals, unless it has a usual name.
    pub text: Option<String>,
    /// Those with the goals' counterparts.
    pub others: Vec<String>,
}

pub(super) struct Corpus<'a> {
    rows: Rows<'a>,
    texts: lean::Rows,
    rules: Rules,
    fields: Fields,
    /// Whether some row had the field. Until then, those without it wait in `ready`.
    has_field: bool,
    /// The refusal of the first row without it.
    lack: Option<Error>,
    ready: VecDeque<Entry>,
}

impl<'a> Corpus<'a> {
    pub fn new(rows: Rows<'a>, texts: lean::Rows, rules: Rules, fields: Fields) -> Self {
        Self { rows, texts, rules, fields, has_field: false, lack: None, ready: VecDeque::new() }
    }

    fn cells(&self, row: &Row) -> Result<Vec<Cell>> {
        let usual: Vec<_> = TEXT_FIELDS.into_iter().filter(|field| row.count(field) > 0).collect();
        let field = match (self.fields.text.as_deref(), &usual[..]) {
            (Some(field), _) | (None, &[field]) => Some(field),
            _ => None,
        };
        if let Some(field) = field.filter(|it| row.count(it) > 1) {
            refuse!("several columns are named `{field}`");
        }
        if let Some(cells) = row.cells(field.unwrap_or_default()) {
            return Ok(cells);
        }
        let names = row.field_names().into_iter().take(40).map(|name| format!("{name:.40}"));
        let names = names.collect::<Vec<_>>().join(", ");
        match field {
            Some(field) => {
                refuse!("this row has no text in the field `{field}`; its fields are: {names}")
            }
            None => {
                let choice = match &usual[..] {
                    [] => String::new(),
                    usual => format!(", such as `{}`", usual.join("` or `")),
                };
                refuse!(
                    "name the field that holds the Lean text with `--field`{choice}; this row has: {names}"
                )
            }
        }
    }

    fn refuse(&mut self, name: Option<String>, error: Error) {
        self.ready.push_back(Entry::Goal(self.rules.unreadable(name, error)));
    }

    fn read(&mut self, row: Row) {
        let name = row.name();
        let cells = match self.cells(&row) {
            Ok(cells) => cells,
            Err(error) => {
                let error = error.at(&row.place);
                self.lack.get_or_insert_with(|| error.clone());
                return self.refuse(name, error);
            }
        };
        self.has_field = true;
        if !cells.is_empty() && cells.iter().all(|cell| cell.text.trim().is_empty()) {
            return self.ready.push_back(Entry::Blank(name, row.place));
        }
        let (header, row) = (row.scalar("header"), Arc::new(row));
        let others = self.fields.others.iter().map(|field| row.cells(field).unwrap_or_default());
        let (others, mut inputs): (Vec<_>, _) = (others.collect(), Vec::new());
        for (index, cell) in cells.into_iter().map(Arc::new).enumerate() {
            let mut read = |Cell { text, .. }: &Cell| {
                let is_blank = text.trim().is_empty();
                let events =
                    (!is_blank).then(|| self.texts.goals(header.as_deref(), text, &row.place));
                events.map(|events| self.rules.inputs(text, events))
            };
            let goals = read(&cell).unwrap_or_default();
            let others = others.iter().map(|cells| read(cells.get(index)?));
            let mut others: Vec<_> = others.map(|it| counterparts(it, goals.len())).collect();
            for input in goals {
                let others = others.iter_mut().filter_map(VecDeque::pop_front).collect();
                let in_row = Some(InRow { row: row.clone(), cell: cell.clone(), others });
                inputs.push(Input { in_row, ..input });
            }
        }
        if inputs.is_empty() {
            return self.ready.push_back(Entry::NoGoal(name, row.place.clone()));
        }
        let several = inputs.len() > 1;
        for (mut input, number) in inputs.into_iter().zip(1..) {
            // A theorem keeps its own name, unless it is the row's only one.
            let is_case = input.lean().is_some_and(LeanGoal::is_state);
            if input.name().is_none() || is_case || name.is_some() && !several {
                let name = name.clone().or_else(|| several.then(|| row.place.to_string()));
                input.rename(name.map(|it| if several { format!("{it}#{number}") } else { it }));
            }
            self.ready.push_back(Entry::Goal(input));
        }
    }
}

/// A counterpart for each of `count` goals. A tactic closes the first goal, or puts new ones after it.
fn counterparts(goals: Option<Vec<Input>>, count: usize) -> VecDeque<Counterpart> {
    let Some(mut goals) = goals else { return vec![Counterpart::Missing; count].into() };
    if goals.len() > count {
        goals.drain(1..1 + goals.len() - count.max(1));
    }
    let closed = count.saturating_sub(goals.len());
    let goals = goals.into_iter().zip(closed..);
    let goals = goals.map(|(goal, at)| Counterpart::Goal(Box::new(goal), at == 0));
    std::iter::repeat_n(Counterpart::Closed, closed).chain(goals).collect()
}

impl Iterator for Corpus<'_> {
    type Item = Entry;

    fn next(&mut self) -> Option<Entry> {
        while self.ready.is_empty() || !self.has_field && self.lack.is_some() {
            let may_go_on = self.has_field || self.ready.len() < ROWS_WITHOUT_FIELD;
            match may_go_on.then(|| self.rows.next()).flatten() {
                Some(Ok(row)) => self.read(row),
                Some(Err(error)) => self.refuse(None, error),
                None => {
                    let lack = self.lack.take().filter(|_| !self.has_field)?;
                    let name = self.ready.drain(..).next().and_then(|first| match first {
                        Entry::Goal(input) => input.name().map(str::to_owned),
                        _ => None,
                    });
                    self.rows = Box::new(std::iter::empty());
                    return Some(Entry::Unusable(name, lack));
                }
            }
        }
        self.ready.pop_front()
    }
}
