//! Runs a Lean file's commands in order: scopes and variables here, declarations next door.

use std::collections::VecDeque;
use std::sync::Arc;

use super::commands::Commands;
use super::declarations::Declarer;
use super::lines::{Lines, Piece};
use super::{Event, Library, Setting};
use crate::error::Error;
use crate::lean::fault::{Fault, Outcome, Span};
use crate::lean::goal::{Form, Source, Theorem};
use crate::lean::parse::ast::{Attributes, Brackets, Command, Heading, Opened, Syntax};
use crate::lean::parse::{Parser, names_in};
use crate::lean::scope::{Scope, Variable, joined};
use crate::limits;
use crate::theory::Solver;

pub(super) struct File<'a> {
    commands: Commands<'a>,
    pub setting: Setting,
    /// The scopes that `end` goes back to.
    enclosing: Vec<Arc<Scope>>,
    /// The scope from before `open … in`, which comes back after the next command.
    borrowed: Option<Arc<Scope>>,
    solver: Solver,
    /// Whether its theorems are goals. In a file of rules, only the tagged ones matter.
    has_goals: bool,
    ready: VecDeque<Event>,
}

impl<'a> File<'a> {
    pub fn of_goals(mut setting: Setting, lines: Lines<'a>) -> Self {
        setting.library.theorems.begin_file();
        let (enclosing, borrowed, solver, ready) = Default::default();
        File {
            commands: Commands::new(lines),
            setting,
            enclosing,
            borrowed,
            solver,
            has_goals: true,
            ready,
        }
    }

    /// Runs a file of rules. The error is that of a file which is not all there.
    pub fn load(setting: Setting, lines: Lines<'a>) -> (Library, Result<(), Error>) {
        let mut file = File { has_goals: false, ..File::of_goals(setting, lines) };
        let errors = file.by_ref().filter_map(|event| match event {
            Event::Unreadable(_, _, error) => Some(Err(error)),
            Event::Goal(..) => None,
        });
        let outcome = errors.fold(Ok(()), Result::and);
        (file.setting.library, outcome)
    }

    fn scope(&mut self) -> &mut Scope {
        Arc::make_mut(&mut self.setting.scope)
    }

    fn declarer(&mut self) -> Declarer<'_> {
        let theory = Arc::make_mut(&mut self.setting.library.theory);
        Declarer {
            theory,
            solver: &mut self.solver,
            scope: &self.setting.scope,
            shadows: self.has_goals,
        }
    }

    /// Reports a rule that is left out: as a refused goal, or in the theory's list.
    fn reject(&mut self, name: Option<String>, source: &Source, error: Error) {
        if self.has_goals {
            self.ready.push_back(Event::Unreadable(name, source.place.clone(), error));
        } else {
            let name = name.unwrap_or_else(|| source.place.to_string());
            Arc::make_mut(&mut self.setting.library.theory).reject(name, error);
        }
    }

    fn run(&mut self, piece: &Piece) {
        let source = piece.source(self.commands.lines.has_lines);
        let mut parser = Parser::new(&source.text, 0);
        if piece.fault.is_some() {
            let name = match parser.command() {
                Ok(Command::Declaration(Heading { name, .. })) => name,
                _ => None,
            };
            return self
                .ready
                .extend(piece.refusal(name.map(|name| self.setting.scope.full_name(name))));
        }
        while !parser.at_end() {
            let before = self.setting.scope.clone();
            let goes_on = self.command(&mut parser, &source).unwrap_or_else(|fault| {
                if self.has_goals
                    || source.text.contains("norm_cast")
                    || source.text.contains("cast_fact")
                {
                    self.reject(None, &source, source.error(&fault));
                }
                false
            });
            if goes_on && parser.eat("in") {
                self.borrowed.get_or_insert(before);
                continue;
            }
            if let Some(scope) = self.borrowed.take() {
                self.setting.scope = scope;
            }
            if !goes_on {
                break;
            }
        }
    }

    /// Runs one command, and says whether the parser stands at its end.
    fn command(&mut self, parser: &mut Parser, source: &Source) -> Outcome<bool> {
        let start = Span { start: parser.position(), end: parser.position() };
        let command = parser.command()?;
        let grows = matches!(command, Command::Namespace(_) | Command::Section | Command::Open(_));
        if grows
            && self.enclosing.len().max(self.setting.scope.breadth() / 8) > limits::SCOPE_ENTRIES
        {
            return Err(too_many(start));
        }
        match command {
            Command::Namespace(name) => {
                self.enclosing.push(self.setting.scope.clone());
                self.scope().namespace = joined(&self.setting.scope.namespace, name);
            }
            Command::Section => self.enclosing.push(self.setting.scope.clone()),
            Command::End => {
                self.setting.scope = self.enclosing.pop().unwrap_or(self.setting.scope.clone())
            }
            Command::Open(all) if all.len() > limits::SCOPE_ENTRIES => return Err(too_many(start)),
            Command::Open(all) => all.iter().for_each(|opened| self.scope().open(opened)),
            Command::Export(all) => all.iter().for_each(|opened| self.export(opened)),
            Command::Variable => self.variables(parser, source),
            Command::Include(names) => self.include(&names, true),
            Command::Omit(names) => self.include(&names, false),
            Command::Attribute(attributes, names) => {
                names
                    .into_iter()
                    .for_each(|(name, span)| self.attribute(&attributes, name, span, source));
            }
            Command::Declaration(heading) => {
                self.declaration(&heading, parser, source);
                return Ok(false);
            }
            Command::Notation(words, target) => {
                let room = limits::SCOPE_ENTRIES.saturating_sub(self.setting.scope.notations.len());
                let entry = |word: &str| (word.to_owned(), target.map(str::to_owned));
                self.scope().notations.extend(words.into_iter().take(room).map(entry));
                return Ok(false);
            }
            Command::Ignored => {}
            Command::Done => return Ok(false),
        }
        Ok(true)
    }

    fn export(&mut self, opened: &Opened) {
        for name in opened.only.iter().flatten() {
            let Declarer { theory, scope, .. } = self.declarer();
            if let [constant] =
                scope.constants(&theory.signatures, &joined(opened.namespace, name))[..]
            {
                let full_name = constant.name.clone();
                theory.signatures.alias(&full_name, &scope.full_name(name));
            }
        }
    }

    fn include(&mut self, names: &[&str], included: bool) {
        let variables = self.scope().variables.iter_mut();
        variables
            .filter(|variable| names.contains(&&*variable.name))
            .for_each(|v| v.included = included);
    }

    /// Reads the binders of a `variable` command. What cannot be read is remembered for the
    /// declarations that come under it.
    fn variables(&mut self, parser: &mut Parser, source: &Source) {
        loop {
            let start = parser.position();
            let group = parser.bracketed().and_then(|group| {
                let count = self.setting.scope.variables.len() + group.as_ref().map_or(0, Vec::len);
                if count > limits::SCOPE_ENTRIES {
                    Err(too_many(Span { start, end: start }))
                } else {
                    Ok(group)
                }
            });
            let group = match group {
                Ok(Some(group)) => group,
                Ok(None) => return,
                Err(fault) => {
                    let place = source.place_of(fault.span().start);
                    self.scope().unreadable = Some(format!("{place}: {}", fault.cause()));
                    *parser = Parser::new("", 0);
                    return;
                }
            };
            let (text, scope) = (Arc::from(&source.text[start..parser.taken()]), self.scope());
            let earlier = scope.variables.len();
            for binder in group {
                // `variable {n}` changes only how an earlier `n` is given.
                if let Some(known) =
                    scope.variable(binder.name, earlier).filter(|_| binder.ty.is_none())
                {
                    scope.variables[known].brackets = binder.brackets;
                    continue;
                }
                let is_hypothesis = binder.name.starts_with('h')
                    || binder.ty.as_ref().is_some_and(Syntax::is_evident_proposition);
                let ty = binder.ty.filter(|_| binder.brackets == Brackets::Instance);
                let names = ty.map(|ty| ty.free_names()).unwrap_or_default();
                let mentions =
                    names.iter().filter_map(|name| scope.variable(name, earlier)).collect();
                let (name, text, brackets) =
                    (binder.name.to_owned(), Arc::clone(&text), binder.brackets);
                scope.variables.push(Variable {
                    name,
                    text,
                    brackets,
                    mentions,
                    is_hypothesis,
                    included: false,
                });
            }
        }
    }

    fn attribute(&mut self, attributes: &Attributes, name: &str, span: Span, source: &Source) {
        if attributes.coe {
            self.declarer().tag_as_cast(name);
        }
        let Some(tag) = &attributes.norm_cast else { return };
        let Some((name, theorem)) =
            self.setting.library.theorems.resolve(&self.setting.scope, name)
        else {
            let fault = Fault::new(span, format!("`{name}` is not among the theorems read so far"));
            let hint = "load its file first, or state it as an `axiom` with the attribute";
            return self.reject(Some(name.to_owned()), source, source.error(&fault.hint(hint)));
        };
        if let Err(error) = self.declarer().lemma(&name, &theorem, tag) {
            self.reject(Some(name), source, error);
        }
    }

    /// Records a definition that could not be read, whose signature starts at byte `start`. A cast
    /// is reported at once; anything else where a goal is about it.
    fn unreadable(&mut self, heading: &Heading, source: &Source, start: usize, fault: &Fault) {
        let name = heading.name.map(|name| self.setting.scope.full_name(name));
        let cause = format!("{}: {}", source.place_of(fault.span().start), fault.cause());
        let text = &source.text[start..];
        let names = || {
            let signature = text.split(" := ").next().unwrap_or(text);
            names_in(signature.split(" where").next().unwrap_or(signature))
        };
        let is_instance = heading.keyword == "instance";
        let is_cast = |class: &str| class.starts_with("Coe") || class.ends_with("Cast");
        if heading.attributes.coe || is_instance && names().any(is_cast) {
            self.reject(name, source, source.error(fault));
        } else if is_instance {
            self.declarer().unread_instance(names(), &cause);
        } else if let Some(name) = name {
            self.declarer().theory.signatures.unreadable.insert(name, cause);
        }
    }

    fn declaration(&mut self, heading: &Heading, parser: &mut Parser, source: &Source) {
        let name = heading.name.map(|name| self.setting.scope.full_name(name));
        if !matches!(heading.keyword, "theorem" | "lemma" | "example" | "axiom") {
            let start = parser.position();
            if let Err(fault) = self.declarer().definition(heading, parser) {
                self.unreadable(heading, source, start, &fault);
            }
            return;
        }
        let is_goal = self.has_goals && heading.keyword != "axiom";
        let form = Form::Theorem(parser.taken());
        let mut goal = is_goal.then(|| {
            (
                self.setting.goal(name.clone(), source.clone(), form),
                self.setting.library.theory.clone(),
            )
        });
        if let Some(name) = name {
            let scope = self.setting.scope.clone();
            let theorem = Arc::new(Theorem {
                source: source.clone(),
                name: heading.span,
                signature: parser.taken(),
                scope,
                epoch: self.setting.library.theory.signatures.epoch,
            });
            if heading.attributes.cast_fact
                && let Err(error) = self.declarer().fact(&name, &theorem)
            {
                self.reject(Some(name.clone()), source, error);
            }
            if let Some(tag) = &heading.attributes.norm_cast {
                match (self.declarer().lemma(&name, &theorem, tag), &mut goal) {
                    (Ok(()), _) => {}
                    (Err(error), None) => self.reject(Some(name.clone()), source, error),
                    (Err(error), Some((goal, _))) => {
                        let cause = error.cause().lines().next().unwrap_or_default();
                        goal.note = Some(format!("it is left out of the rules: {cause}"));
                    }
                }
            } else if heading.keyword == "axiom" && !heading.attributes.cast_fact {
                // An axiom that states no proposition declares a constant. One that cannot be
                // read is reported where it is used.
                _ = self.declarer().definition(heading, parser);
            }
            self.setting.library.theorems.add(name, heading.attributes.protected, theorem);
        }
        self.ready.extend(goal.map(|(goal, theory)| Event::Goal(goal, theory)));
    }
}

fn too_many(span: Span) -> Fault {
    let limit = limits::SCOPE_ENTRIES;
    Fault::limit(
        span,
        format!("the scope holds more sections, `open`s or variables than the limit of {limit}"),
    )
}

impl Iterator for File<'_> {
    type Item = Event;

    fn next(&mut self) -> Option<Event> {
        while self.ready.is_empty() {
            let piece = self.commands.next()?;
            self.run(&piece);
        }
        self.ready.pop_front()
    }
}
