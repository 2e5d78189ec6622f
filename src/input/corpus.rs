//! Turns rows into goals: finds the field that holds the Lean text, and names each goal after its
//! row.
//!
//! A user who names the wrong field should get one error, and not one for each of a million rows.
//! But a single bad row at the start must not condemn a good file. So refused rows are held back
//! until some row shows Lean text in the field. If none does, the whole input is reported as
//! unusable.

use std::collections::VecDeque;
use std::sync::Arc;

use super::Rules;
use super::goal::{Counterpart, InRow, Input, InputItem};
use super::rows::{Cell, Row, Rows, TEXT_FIELDS};
use crate::error::{Error, Result, refuse};
use crate::lean::{self, LeanGoal, markdown};

/// If this many rows at the start all lack Lean text, the field is taken to be the wrong one.
const MAX_ROWS_WITHOUT_LEAN: usize = 10_000;

/// Where the messages of a chat are, in the two usual layouts.
const CHAT_FIELDS: [&str; 2] = ["messages.content", "conversations.value"];

/// The fields of a row that are read.
#[derive(Default)]
pub(super) struct FieldSelection {
    /// The field that holds the goals. `None` means that it is to be found by its usual names.
    pub text: Option<String>,
    /// The further fields that are read, such as `state_after`. See [`Counterpart`].
    pub others: Vec<String>,
    /// Whether a field that holds only prose makes the whole input unusable. Otherwise each such
    /// row is refused on its own.
    pub must_hold_lean: bool,
}

/// The goals of a stream of rows.
pub(super) struct Corpus<'a> {
    rows: Rows<'a>,
    texts: lean::Rows,
    rules: Rules,
    fields: FieldSelection,
    field_check: FieldCheck,
    /// The items that have been read, but not handed out yet.
    ready: VecDeque<InputItem>,
}

/// Whether the chosen field is the right one. Refused rows wait in `ready` until that is known.
enum FieldCheck {
    Undecided,
    /// No row so far has Lean text in the field. The error is reported if no later row has any
    /// either.
    Failing(Error),
    Passed,
}

impl<'a> Corpus<'a> {
    pub fn new(rows: Rows<'a>, texts: lean::Rows, rules: Rules, fields: FieldSelection) -> Self {
        Self {
            rows,
            texts,
            rules,
            fields,
            field_check: FieldCheck::Undecided,
            ready: VecDeque::new(),
        }
    }

    /// The texts in the chosen field of `row`. There are several if the field leads through a list.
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

    /// Queues a goal whose result is `error`, in place of the goals of `row`.
    fn refuse(&mut self, row: Arc<Row>, error: Error) {
        let input = self.rules.unreadable(row.name(), error);
        let in_row = Some(InRow { row, cell: None, others: Vec::new() });
        self.ready.push_back(InputItem::Goal(Input { in_row, ..input }));
    }

    /// Records a sign that the field is the wrong one, unless an earlier row has shown it to be
    /// right.
    fn doubt_field(&mut self, error: Error) {
        if matches!(self.field_check, FieldCheck::Undecided) {
            self.field_check = FieldCheck::Failing(error);
        }
    }

    /// The goals in the `cells` of a row.
    fn goals(&mut self, row: &Arc<Row>, cells: Vec<Cell>) -> Vec<Input> {
        let header = row.scalar("header");
        let mut inputs = Vec::new();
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

    /// Queues the goals of one row.
    fn read(&mut self, row: Arc<Row>) {
        if let Some(error) = row.error() {
            return self.refuse(row, error);
        }
        let cells = match self.cells(&row) {
            Ok(cells) => cells,
            Err(error) => {
                let error = error.at(&row.place);
                self.doubt_field(error.clone());
                return self.refuse(row, error);
            }
        };
        let is_blank = !cells.is_empty() && cells.iter().all(|cell| cell.text.trim().is_empty());
        let mut inputs = self.goals(&row, cells);
        self.check_for_lean(&mut inputs);
        if inputs.is_empty() {
            return self.ready.push_back(InputItem::NoGoal { row, is_blank });
        }
        name_after_row(&row, &mut inputs);
        self.ready.extend(inputs.into_iter().map(InputItem::Goal));
    }

    /// Updates the check of the field with the goals of one row, and drops the texts that are not
    /// Lean. If the row has no Lean at all, one such text stays, so that the row gets an error.
    fn check_for_lean(&mut self, inputs: &mut Vec<Input>) {
        let has_lean = inputs.iter().any(|input| input.why_not_lean().is_none());
        let refusal = inputs.first().and_then(Input::why_not_lean).filter(|_| !has_lean).cloned();
        match refusal {
            Some(_) => inputs.truncate(1),
            // A chat has messages of prose beside those with Lean.
            None => inputs.retain(|input| input.why_not_lean().is_none()),
        }
        if has_lean || !self.fields.must_hold_lean {
            self.field_check = FieldCheck::Passed;
        } else if let Some(error) = refusal {
            let field = self.fields.text.as_ref().map_or(String::new(), |it| format!(" `{it}`"));
            self.doubt_field(error.within(format!("the field{field} holds no statements")));
        }
    }
}

/// Gives the goals of a row its name, followed by `#1`, `#2` and so on if there are several.
/// Definitions keep their own names, and so do theorems that share their row with other goals.
fn name_after_row(row: &Row, inputs: &mut [Input]) {
    let is_definition = |input: &Input| input.lean().is_some_and(LeanGoal::is_definition);
    let has_several = inputs.iter().filter(|input| !is_definition(input)).count() > 1;
    let row_name = row.name();
    for (number, input) in (1..).zip(inputs.iter_mut().filter(|input| !is_definition(input))) {
        // The name of a proof state is only its `case` tag.
        let has_own_name = input.name().is_some() && !input.lean().is_some_and(LeanGoal::is_state);
        if has_several && !has_own_name {
            let name = row_name.clone().unwrap_or_else(|| row.place.to_string());
            input.rename(Some(format!("{name}#{number}")));
        } else if !has_several && (row_name.is_some() || !has_own_name) {
            input.rename(row_name.clone());
        }
    }
}

/// Pairs the `goals` of a field such as `state_after` with the `count` goals before the tactic.
///
/// A tactic works on the first goal. If there are fewer goals afterwards, the first ones were
/// closed. If there are more, the new ones stand directly after the first, and they are dropped.
fn counterparts(goals: Option<Vec<Input>>, count: usize) -> VecDeque<Counterpart> {
    let Some(mut goals) = goals else { return vec![Counterpart::Missing; count].into() };
    if goals.len() > count {
        goals.drain(1..1 + goals.len() - count.max(1));
    }
    let closed = count.saturating_sub(goals.len());
    let goals = goals.into_iter().zip(closed..);
    let goals =
        goals.map(|(goal, at)| Counterpart::Goal { goal: Box::new(goal), is_first: at == 0 });
    std::iter::repeat_n(Counterpart::Closed, closed).chain(goals).collect()
}

impl Iterator for Corpus<'_> {
    type Item = InputItem;

    fn next(&mut self) -> Option<InputItem> {
        while self.ready.is_empty() || matches!(self.field_check, FieldCheck::Failing(_)) {
            let row =
                if self.ready.len() < MAX_ROWS_WITHOUT_LEAN { self.rows.next() } else { None };
            match row {
                Some(Ok(row)) => self.read(Arc::new(row)),
                Some(Err(error)) => {
                    self.ready.push_back(InputItem::Goal(self.rules.unreadable(None, error)))
                }
                None => {
                    let FieldCheck::Failing(error) =
                        std::mem::replace(&mut self.field_check, FieldCheck::Passed)
                    else {
                        return None;
                    };
                    // The field is the wrong one. The rows that were held back are dropped.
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
