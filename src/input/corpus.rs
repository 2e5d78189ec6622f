//! Turns rows into goals: finds the field with the Lean text, and names each goal after its row.

use std::collections::VecDeque;
use std::sync::Arc;

use super::Rules;
use super::goal::{Counterpart, InRow, Input, InputItem};
use super::rows::{Cell, Row, Rows, TEXT_FIELDS};
use crate::error::{Error, Result, refuse};
use crate::lean::{self, LeanGoal, markdown};

/// The rows at the start that may all lack Lean text, before the field is taken to be the wrong one.
const ROWS_ON_TRIAL: usize = 10_000;

/// Where the messages of a chat are, in the two usual layouts.
const CHAT_FIELDS: [&str; 2] = ["messages.content", "conversations.value"];

/// The fields of a row that are read.
#[derive(Default)]
pub(super) struct Fields {
    /// The field with the goals, unless it has a usual name.
    pub text: Option<String>,
    /// The fields with the goals' counterparts.
    pub others: Vec<String>,
    /// Whether a field that has no Lean in any row is one error, and not an error for each row.
    pub must_hold_lean: bool,
}

pub(super) struct Corpus<'a> {
    rows: Rows<'a>,
    texts: lean::Rows,
    rules: Rules,
    fields: Fields,
    trial: Trial,
    ready: VecDeque<InputItem>,
}

/// Whether the field is the right one. Refused rows wait in `ready` until that is known.
enum Trial {
    Undecided,
    /// No row so far has Lean text there. This is the error to give if none ever has.
    Failing(Error),
    Passed,
}

impl<'a> Corpus<'a> {
    pub fn new(rows: Rows<'a>, texts: lean::Rows, rules: Rules, fields: Fields) -> Self {
        Self { rows, texts, rules, fields, trial: Trial::Undecided, ready: VecDeque::new() }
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
        let chat = || CHAT_FIELDS.into_iter().find_map(|field| row.cells(field));
        let cells = match field {
            None if usual.is_empty() => row.cells("").or_else(chat),
            field => field.and_then(|field| row.cells(field)),
        };
        if let Some(cells) = cells {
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

    fn refuse(&mut self, row: Arc<Row>, error: Error) {
        let input = self.rules.unreadable(row.name(), error);
        let in_row = Some(InRow { row, cell: None, others: Vec::new() });
        self.ready.push_back(InputItem::Goal(Input { in_row, ..input }));
    }

    fn suspect(&mut self, error: Error) {
        if matches!(self.trial, Trial::Undecided) {
            self.trial = Trial::Failing(error);
        }
    }

    /// The goals in the `cells` of a row.
    fn goals(&mut self, row: &Arc<Row>, cells: Vec<Cell>) -> Vec<Input> {
        let (header, mut inputs) = (row.scalar("header"), Vec::new());
        let others = self.fields.others.iter().map(|field| row.cells(field).unwrap_or_default());
        let others: Vec<_> = others.collect();
        let has_fence = |cell: &Cell| markdown::blocks(&cell.text).is_some();
        let is_fenced_chat = cells.len() > 1 && cells.iter().any(has_fence);
        for (index, cell) in cells.into_iter().map(Arc::new).enumerate() {
            let mut read = |Cell { text, .. }: &Cell| {
                let is_blank = text.trim().is_empty();
                let events =
                    (!is_blank).then(|| self.texts.goals(header.as_deref(), text, &row.place));
                events.map(|events| self.rules.inputs(text, events))
            };
            let mut goals = read(&cell).unwrap_or_default();
            // A short message such as "n = 3?" may well parse as a statement.
            if is_fenced_chat && !has_fence(&cell) {
                goals.retain(|input| input.lean().is_none_or(|goal| !goal.is_bare_statement()));
            }
            let others = others.iter().map(|cells| read(cells.get(index)?));
            let mut others: Vec<_> = others.map(|it| counterparts(it, goals.len())).collect();
            for input in goals {
                let others = others.iter_mut().filter_map(VecDeque::pop_front).collect();
                let in_row = Some(InRow { row: row.clone(), cell: Some(cell.clone()), others });
                inputs.push(Input { in_row, ..input });
            }
        }
        inputs
    }

    fn read(&mut self, row: Arc<Row>) {
        if let Some(error) = row.error() {
            return self.refuse(row, error);
        }
        let cells = match self.cells(&row) {
            Ok(cells) => cells,
            Err(error) => {
                let error = error.at(&row.place);
                self.suspect(error.clone());
                return self.refuse(row, error);
            }
        };
        let is_blank = !cells.is_empty() && cells.iter().all(|cell| cell.text.trim().is_empty());
        let mut inputs = self.goals(&row, cells);
        let foreign = inputs.first().and_then(Input::why_not_lean).cloned();
        match foreign.filter(|_| inputs.iter().all(|input| input.why_not_lean().is_some())) {
            Some(error) if self.fields.must_hold_lean => {
                let field =
                    self.fields.text.as_ref().map_or(String::new(), |it| format!(" `{it}`"));
                self.suspect(error.within(format!("the field{field} holds no statements")));
                inputs.truncate(1);
            }
            Some(_) => {
                self.trial = Trial::Passed;
                inputs.truncate(1);
            }
            None => {
                // A row without text does not show that a field of prose is the right one.
                if !inputs.is_empty() || !self.fields.must_hold_lean {
                    self.trial = Trial::Passed;
                }
                // A chat has messages of prose beside those with Lean.
                inputs.retain(|input| input.why_not_lean().is_none());
            }
        }
        if inputs.is_empty() {
            return self.ready.push_back(InputItem::NoGoal { row, is_blank });
        }
        let name = row.name();
        let is_definition = |input: &Input| input.lean().is_some_and(LeanGoal::is_definition);
        let several = inputs.iter().filter(|input| !is_definition(input)).count() > 1;
        let mut number = 0;
        for mut input in inputs {
            if is_definition(&input) {
                self.ready.push_back(InputItem::Goal(input));
                continue;
            }
            number += 1;
            // A theorem keeps its own name, unless it is the row's only one.
            let is_case = input.lean().is_some_and(LeanGoal::is_state);
            if input.name().is_none() || is_case || name.is_some() && !several {
                let name = name.clone().or_else(|| several.then(|| row.place.to_string()));
                input.rename(name.map(|it| if several { format!("{it}#{number}") } else { it }));
            }
            self.ready.push_back(InputItem::Goal(input));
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
    type Item = InputItem;

    fn next(&mut self) -> Option<InputItem> {
        while self.ready.is_empty() || matches!(self.trial, Trial::Failing(_)) {
            let row = if self.ready.len() < ROWS_ON_TRIAL { self.rows.next() } else { None };
            match row {
                Some(Ok(row)) => self.read(Arc::new(row)),
                Some(Err(error)) => {
                    self.ready.push_back(InputItem::Goal(self.rules.unreadable(None, error)))
                }
                None => {
                    let Trial::Failing(error) = std::mem::replace(&mut self.trial, Trial::Passed)
                    else {
                        return None;
                    };
                    let name = self.ready.drain(..).next().and_then(|first| match first {
                        InputItem::Goal(input) => input.name().map(str::to_owned),
                        _ => None,
                    });
                    self.rows = Box::new(std::iter::empty());
                    return Some(InputItem::Unusable(name, error));
                }
            }
        }
        self.ready.pop_front()
    }
}
