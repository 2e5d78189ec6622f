//! The commands that open, close and fill the scopes of a file: `section`, `namespace`, `end`, `open`,
//! `variable`, `include` and `omit`.
//!
//! The scopes form a stack. A scope is shared with the goals that stand in it, and is copied when a
//! command changes it.

use std::sync::Arc;

use crate::lean::fault::{Fault, Outcome, Span};
use crate::lean::modules::{InForce, ScopeChange};
use crate::lean::parse::Parser;
use crate::lean::parse::ast::{Binder, Brackets, Kind, Opened, Syntax};
use crate::lean::scope::{Scope, Variable};
use crate::lean::source::Source;
use crate::limits;

/// The scope at one place of a file, and those that it lies in.
#[derive(Clone, Debug, Default)]
pub struct Sections {
    pub scope: Arc<Scope>,
    /// The scopes that `end` goes back to.
    enclosing: Vec<Arc<Scope>>,
    /// The scope from before a command that ends in `in`. It comes back after the next command.
    before_in: Option<Arc<Scope>>,
    /// Within a `public section`, the number of scopes around the outermost one.
    public_from: Option<usize>,
}

fn within_limit(count: usize, span: Span) -> Outcome<()> {
    let limit = limits::SCOPE_ENTRIES;
    let cause =
        || format!("the scope holds more sections, `open`s or variables than the limit of {limit}");
    if count > limit { Err(Fault::limit(span, cause())) } else { Ok(()) }
}

impl Sections {
    pub fn new(scope: Arc<Scope>) -> Self {
        Sections { scope, ..Sections::default() }
    }

    pub fn current(&mut self) -> &mut Scope {
        Arc::make_mut(&mut self.scope)
    }

    /// Makes a change in each scope that it lasts for.
    pub fn apply(&mut self, in_force: &InForce, change: &ScopeChange) {
        if let InForce::Namespace(namespace) = in_force {
            let mut scoped = self.scope.scoped.clone();
            Arc::make_mut(&mut scoped).entry(namespace.clone()).or_default().push(change.clone());
            self.scopes(true).for_each(|scope| scope.scoped = scoped.clone());
            if !self.scope.is_open(namespace) {
                return;
            }
        }
        self.scopes(*in_force == InForce::File).for_each(|scope| change.apply(scope));
    }

    fn scopes(&mut self, with_enclosing: bool) -> impl Iterator<Item = &mut Scope> {
        let outer = self.enclosing.iter_mut().filter(move |_| with_enclosing);
        outer.chain(&mut self.before_in).chain([&mut self.scope]).map(Arc::make_mut)
    }

    /// Ends a command, which started in the scope `before`. If it `has_in` after it, as in
    /// `open Nat in`, its changes last for the next command alone.
    pub fn end_command(&mut self, before: Arc<Scope>, has_in: bool) {
        if has_in {
            self.before_in.get_or_insert(before);
        } else if let Some(scope) = self.before_in.take() {
            self.scope = scope;
        }
    }

    /// Opens `count` scopes.
    pub fn begin(&mut self, count: usize, span: Span) -> Outcome<()> {
        within_limit(self.enclosing.len() + count, span)?;
        self.enclosing.extend(std::iter::repeat_n(&self.scope, count).cloned());
        Ok(())
    }

    /// Makes the section that begins next a `public section`.
    pub fn make_public(&mut self) {
        self.public_from.get_or_insert(self.enclosing.len());
    }

    pub fn is_public(&self) -> bool {
        self.public_from.is_some()
    }

    /// Closes `count` scopes.
    pub fn end(&mut self, count: usize) {
        let left = self.enclosing.len().saturating_sub(count);
        self.public_from.take_if(|around| left <= *around);
        self.scope = self.enclosing.drain(left..).next().unwrap_or(self.scope.clone());
    }

    /// `namespace A.B` is `namespace A`, then `namespace B`.
    pub fn namespace(&mut self, name: &str, span: Span) -> Outcome<()> {
        for component in name.split('.') {
            self.begin(1, span)?;
            self.activating(|scope| scope.enter(component));
        }
        Ok(())
    }

    pub fn open(&mut self, all: &[Opened], span: Span) -> Outcome<()> {
        within_limit(self.scope.opens() + all.len(), span)?;
        self.activating(|scope| all.iter().for_each(|opened| scope.open(opened)));
        Ok(())
    }

    /// Makes `change`, and adds what is scoped in the namespaces that it brings into force.
    fn activating(&mut self, change: impl FnOnce(&mut Scope)) {
        let before = self.scope.clone();
        change(self.current());
        let new = self.scope.active().filter_map(|namespace| {
            before.scoped.get(namespace).filter(|_| !before.is_open(namespace))
        });
        let changes: Vec<_> = new.flatten().collect();
        changes.into_iter().for_each(|change| change.apply(self.current()));
    }

    pub fn include(&mut self, names: &[&str]) {
        let is_named = |variable: &&mut Variable| names.contains(&&*variable.name);
        for variable in self.current().variables.iter_mut().filter(is_named) {
            variable.included = true;
            variable.omitted = false;
        }
    }

    /// Omits variables by their names, and instances by their text.
    pub fn omit(&mut self, omitted: &[&str], source: &Source, span: Span) {
        let class = |text: &str| {
            let is_named = |(name, _): &(&str, &str)| !name.trim().contains([' ', '(']);
            let class = text.split_once(':').filter(is_named).map_or(text, |named| named.1);
            class.replace(|c: char| c.is_whitespace() || "[]()".contains(c), "")
        };
        for text in omitted {
            let scope = self.current();
            let mut is_found = false;
            for variable in &mut scope.variables {
                let is_instance = variable.brackets == Brackets::Instance;
                if variable.name == *text || is_instance && class(&variable.text) == class(text) {
                    variable.included = false;
                    variable.omitted = true;
                    is_found = true;
                }
            }
            if !is_found {
                let place = source.place_of(span.start);
                scope.guesses.push(format!("{place}: `omit {text:.80}` names no variable as it is written, and is taken to omit none"));
            }
        }
    }

    /// Reads the binders of a `variable` command. Gives false if one cannot be read. The
    /// declarations after it may then lack a variable, which the scope records as a guess.
    pub fn variables(&mut self, parser: &mut Parser, source: &Source) -> bool {
        loop {
            let start = parser.position();
            let group = parser.bracketed().and_then(|group| {
                let count = self.scope.variables.len() + group.as_ref().map_or(0, Vec::len);
                within_limit(count, Span { start, end: start }).map(|()| group)
            });
            match group {
                Ok(Some(group)) => {
                    self.add_variables(group, source.text[start..parser.taken()].into())
                }
                Ok(None) => return true,
                Err(fault) => {
                    let place = source.place_of(fault.span().start);
                    let cause = fault.cause();
                    let guesses = &mut self.current().guesses;
                    guesses.truncate(limits::NOTES);
                    guesses.push(format!(
                        "{place}: a `variable` cannot be read, and is left out: {cause}"
                    ));
                    return false;
                }
            }
        }
    }

    /// Adds the binders of one pair of brackets, which is `text`.
    fn add_variables(&mut self, group: Vec<Binder>, text: Arc<str>) {
        let scope = self.current();
        let earlier = scope.variables.len();
        for Binder { name, ty, brackets, .. } in group {
            // `variable {n}` changes only how an earlier `n` is given.
            if let Some(known) = scope.variable(name, earlier).filter(|_| ty.is_none()) {
                scope.variables[known].brackets = brackets;
                continue;
            }
            let is_hypothesis =
                name.starts_with('h') || ty.as_ref().is_some_and(Syntax::is_evident_proposition);
            let ty = ty.filter(|_| brackets == Brackets::Instance);
            let positions = |it: &Syntax| {
                it.free_names().iter().filter_map(|name| scope.variable(name, earlier)).collect()
            };
            let class = ty.as_ref().and_then(|ty| {
                let Kind::Apply(head, arguments) = &ty.kind else { return None };
                let Kind::Name(class) = head.kind else { return None };
                Some(Arc::new((
                    class.to_owned(),
                    arguments.iter().map(|it| positions(&it.value)).collect(),
                )))
            });
            let mut names = ty.map(|ty| ty.free_names()).unwrap_or_default();
            let unwritten: Vec<&str> =
                names.iter().flat_map(|name| scope.notations.mentions(name)).collect();
            names.extend(unwritten);
            let mentions = names.iter().filter_map(|name| scope.variable(name, earlier)).collect();
            scope.variables.push(Variable {
                name: name.to_owned(),
                text: Arc::clone(&text),
                brackets,
                mentions,
                class,
                is_hypothesis,
                included: false,
                omitted: false,
            });
        }
    }
}
