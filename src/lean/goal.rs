//! A goal as Lean text.
//!
//! One thread reads the input, and only cuts it into goals. A [`LeanGoal`] holds the text of one,
//! with shared references to all that gives the text its meaning, so it is cheap to send to a
//! worker. The worker parses and elaborates it into its own store of terms.

use std::sync::Arc;

use super::elab::{ContextEntry, Dialect, Elaborated, Elaborator, Store, Telescope};
use super::fault::{Fault, Outcome, Span};
use super::foreign;
use super::parse::ast::Signature;
use super::parse::{Parser, names_in, words};
use super::print::Style;
use super::read::Definitions;
use super::scope::Scope;
use super::source::Source;
use super::state::parse_state;
use super::theorems::Theorems;
use crate::error::Result;
use crate::term::Term;
use crate::theory::Goal;
use crate::theory::signatures::Role;

/// What kind of text a goal is.
#[derive(Clone, Copy, Debug)]
pub(super) enum GoalKind {
    /// A theorem whose signature starts at this byte.
    Theorem(usize),
    /// A definition whose signature starts at this byte. Its value stands in the place of a target.
    Definition(usize),
    /// Binders and a type without `theorem`, such as `(n : ℕ) : 0 ≤ n`, or a proposition alone.
    Statement,
    /// A proof state that Lean printed.
    State,
}

/// One goal of a Lean input, not yet parsed.
#[derive(Clone, Debug)]
pub(crate) struct LeanGoal {
    pub name: Option<String>,
    pub source: Source,
    pub(super) form: GoalKind,
    pub(super) dialect: Dialect,
    pub(super) scope: Arc<Scope>,
    /// The theorems and rules before it.
    pub theorems: Theorems,
    /// What its own file has declared before it.
    pub definitions: Definitions,
    /// The text of the type that `--assume-type` names.
    pub(super) assumed: Option<Arc<str>>,
    /// Notes from the reader of its file, such as why a tagged theorem is not a rule.
    pub(super) notes: Vec<String>,
}

/// What an elaboration is to find out beside the goal's terms.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Detail {
    /// Nothing more.
    Terms,
    /// A reading for each combination of the types that it hides, those of numerals too.
    AllReadings,
    /// Where its subterms are written.
    Origins,
}

impl LeanGoal {
    /// Elaborates the goal into `store`, under the name `id`.
    pub fn elaborate(&self, store: Store, id: &str) -> Result<Elaborated> {
        self.elaborate_with(store, id, Detail::Terms)
    }

    /// As [`Self::elaborate`], with more `detail`.
    pub fn elaborate_with(&self, store: Store, id: &str, detail: Detail) -> Result<Elaborated> {
        let Store { terms, solver, instances, env } = store;
        let read = self.read(Store { terms, solver, instances, env }, id, detail);
        let mut read = read.map_err(|fault| self.source.error(&fault))?;
        read.notes.extend(self.notes.iter().cloned());
        // An instance that could not be read gets a note if the goal has a type that it is about.
        let Goal { vars, term, .. } = &read.goal;
        let parts = vars.iter().map(|&(_, ty)| ty).chain([*term]);
        let mut unread = None;
        for part in parts.filter(|_| !env.unread_instances.is_empty()) {
            terms.any(part, &mut |atom| {
                unread = unread.or(env.unread_instances.get(&terms.head(atom)));
                unread.is_some()
            });
        }
        read.notes.extend(unread.map(|cause| format!("an `instance` is left out: {cause}")));
        let variables = vars.iter().map(|&(variable, _)| variable).collect();
        read.style =
            Style::new(self.scope.clone(), self.source.text.clone(), variables, self.is_state());
        Ok(read)
    }

    /// Whether Lean printed it.
    pub fn is_state(&self) -> bool {
        matches!(self.form, GoalKind::State)
    }

    /// Whether it is a statement alone, without `theorem`.
    pub fn is_bare_statement(&self) -> bool {
        matches!(self.form, GoalKind::Statement)
    }

    /// A parser for the bytes `range` of its source.
    pub(super) fn parser_of(&self, range: std::ops::Range<usize>) -> Parser<'_> {
        Parser::with_notations(
            &self.source.text[..range.end],
            range.start,
            Some(&self.scope.notations),
        )
    }

    /// Its binders and its type, unless it is a printed state.
    fn signature(&self) -> Option<Outcome<Signature<'_>>> {
        let end = self.source.text.len();
        match self.form {
            GoalKind::Theorem(at) => Some(self.parser_of(at..end).signature()),
            GoalKind::Definition(at) => Some(self.parser_of(at..end).definition_as_statement()),
            GoalKind::Statement => Some(self.parser_of(0..end).statement()),
            GoalKind::State => None,
        }
    }

    /// Parses and elaborates the goal.
    fn read(&self, store: Store, id: &str, detail: Detail) -> Outcome<Elaborated> {
        foreign::refuse_lean_3(&self.source.text, |name| self.scope.declares(store.env, name))?;
        let assumed = self.assumed.as_deref().map(|ty| Parser::new(ty, 0).whole_term()).transpose();
        let assumed = assumed.map_err(|fault| {
            Fault::new(Span::default(), format!("in `--assume-type`: {}", fault.cause()))
        })?;
        let (entries, target) = match self.signature().transpose()? {
            None => parse_state(&self.source.text, &self.scope.notations)?,
            Some(Signature { binders, ty, end, .. }) => {
                let missing =
                    || Fault::new(Span { start: end, end }, "expected `:` and a statement");
                (binders.into_iter().map(ContextEntry::Binder).collect(), ty.ok_or_else(missing)?)
            }
        };
        let mut elaborator = Elaborator::new(store, &self.scope, self.dialect);
        elaborator.options.exhaustive = detail == Detail::AllReadings;
        elaborator.options.wants_origins = detail == Detail::Origins;
        elaborator.goal(id, &entries, &target, assumed.as_ref(), &|fault| self.source.error(fault))
    }

    /// Whether it is a declaration of a Lean file.
    pub fn is_declaration(&self) -> bool {
        self.source.has_lines && matches!(self.form, GoalKind::Theorem(_) | GoalKind::Definition(_))
    }

    /// The text of a theorem before its signature: attributes, keyword and name.
    fn heading(&self) -> &str {
        if let GoalKind::Theorem(end) = self.form { &self.source.text[..end] } else { "" }
    }

    /// The name that is written after `theorem` or `lemma`. The row of a corpus may give the goal
    /// another name.
    pub fn declared_name(&self) -> Option<&str> {
        let keyword = ["theorem", "lemma"].iter().filter_map(|it| {
            let is_word = |&(at, _): &(usize, &str)| {
                self.heading()[at + it.len()..].starts_with(char::is_whitespace)
            };
            Some(self.heading().match_indices(it).find(is_word)?.0 + it.len())
        });
        names_in(&self.heading()[keyword.min()?..]).next()
    }

    /// Its binders and its type as they are written, without its name and its proof.
    pub fn anonymous_statement(&self) -> String {
        let text = &self.source.text;
        let statement = &text[self.heading().len()..self.proof_start().unwrap_or(text.len())];
        statement.split_whitespace().collect::<Vec<_>>().join(" ")
    }

    /// The namespaces whose scoped notations and instances are in force, as they are written.
    pub fn open_namespaces(&self) -> impl Iterator<Item = &str> {
        self.scope.opened()
    }

    /// Whether it is a theorem with an attribute such as `@[simp]`.
    pub fn has_attributes(&self) -> bool {
        self.heading().contains("@[")
    }

    /// Where in [`Self::source`] the proof starts, at its `:=`, if there is one.
    pub fn proof_start(&self) -> Option<usize> {
        let end = self.signature()?.ok()?.end;
        Some(end).filter(|&end| !self.source.text[end..].trim().is_empty())
    }

    /// Whether it is a definition, whose value stands in the place of a target.
    pub fn is_definition(&self) -> bool {
        matches!(self.form, GoalKind::Definition(_))
    }

    /// Whether it has a proof that is written out, without a `sorry`.
    pub fn has_proof(&self) -> bool {
        let Some(start) = self.proof_start().filter(|_| !self.is_definition()) else {
            return false;
        };
        let words = words(&self.source.text[start..], None).map(|word| word.text);
        let mut steps = words.skip_while(|word| matches!(*word, ":=" | "by")).peekable();
        steps.peek().is_some() && steps.all(|word| !matches!(word, "sorry" | "admit"))
    }

    /// The full name and the statement of the earlier theorem, axiom or rule that `name` means
    /// here.
    pub fn theorem(&self, store: Store, name: &str) -> Option<Result<(String, Telescope)>> {
        let (name, theorem) = self.theorems.resolve(&self.scope, name)?;
        Some(theorem.telescope(store, Dialect::Theorem).and_then(|telescope| {
            // Each scope may have brought its own instance, such as its own norm on matrices.
            let differs = theorem.scope.has_more_than(&self.scope)
                && self.scope.has_more_than(&theorem.scope);
            if telescope.has_unknown_instance && differs {
                let cause = format!(
                    "`{name}` may be about another instance: other namespaces are open there"
                );
                return Err(theorem.source.error(&Fault::new(theorem.name, cause)));
            }
            Ok((name, telescope))
        }))
    }

    /// Elaborates the bytes `range` of [`Self::source`] among the variables, instances and
    /// hypotheses of `goal`, and gives the term with its type.
    pub fn term(
        &self,
        store: Store,
        goal: &Goal,
        range: std::ops::Range<usize>,
        expected: Option<Term>,
    ) -> Result<(Term, Term)> {
        let vars =
            goal.vars.iter().map(|&(var, ty)| (store.terms.text(var).to_owned(), ty, Role::Value));
        let instances = goal.instances.iter().map(|&class| ("_".to_owned(), class, Role::Instance));
        let hyps = goal.hyps.iter().map(|hyp| (hyp.name.clone(), hyp.proposition, Role::Proof));
        let locals: Vec<_> = vars.chain(instances).chain(hyps).collect();
        let read = || {
            let syntax = self.parser_of(range.clone()).whole_term()?;
            let mut elaborator = Elaborator::new(store, &self.scope, self.dialect);
            elaborator.options.unique_prefix = format!("{}.", range.start);
            elaborator.term_in(&locals, &syntax, expected)
        };
        read().map(|typed| (typed.term, typed.ty)).map_err(|fault| self.source.error(&fault))
    }
}
