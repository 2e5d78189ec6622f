//! Runs a Lean file's commands in order.

use std::collections::VecDeque;
use std::sync::Arc;

use super::commands::Commands;
use super::declarations::Declarer;
use super::instances::Effect;
use super::lines::{Lines, Piece};
use super::sections::Sections;
use super::{Event, Library, Setting};
use crate::error::{Error, Place};
use crate::lean::fault::{Fault, Outcome, Span};
use crate::lean::goal::{Form, Source, Theorem};
use crate::lean::parse::ast::{Attributes, Command, Heading, Opened, Reach};
use crate::lean::parse::declared::{Notation, Notations};
use crate::lean::parse::{Parser, names_in};
use crate::lean::scope::{digest, joined};
use crate::limits;
use crate::theory::Solver;

pub(super) struct File<'a> {
    commands: Commands<'a>,
    pub setting: Setting,
    sections: Sections,
    solver: Solver,
    /// Whether its theorems are goals. In a file of rules, only the tagged ones matter.
    has_goals: bool,
    ready: VecDeque<Event>,
}

impl<'a> File<'a> {
    pub fn of_goals(mut setting: Setting, lines: Lines<'a>) -> Self {
        setting.library.theorems.begin_file();
        let (solver, ready) = Default::default();
        File {
            commands: Commands::new(lines),
            sections: Sections::new(setting.scope.clone()),
            setting,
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

    fn declarer(&mut self) -> Declarer<'_> {
        let theory = Arc::make_mut(&mut self.setting.library.theory);
        Declarer {
            theory,
            solver: &mut self.solver,
            scope: &self.setting.scope,
            shadows: self.has_goals,
            definition: None,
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
        let notations = self.setting.scope.notations.clone();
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
            let goes_on = self.command(&mut parser, &source, &notations).unwrap_or_else(|fault| {
                if self.has_goals
                    || source.text.contains("norm_cast")
                    || source.text.contains("cast_fact")
                {
                    self.reject(None, &source, source.error(&fault));
                }
                false
            });
            self.sections.end_command(before, goes_on && parser.eat("in"));
            self.setting.scope = self.sections.scope.clone();
            if !goes_on {
                break;
            }
        }
    }

    /// Runs one command, and says whether the parser stands at its end.
    fn command<'s>(
        &mut self,
        parser: &mut Parser<'s>,
        source: &'s Source,
        notations: &'s Notations,
    ) -> Outcome<bool> {
        let start = Span { start: parser.position(), end: parser.position() };
        match parser.command()? {
            Command::Namespace(name) => self.sections.namespace(name, start)?,
            Command::Section(count) => self.sections.begin(count, start)?,
            Command::End(count) => self.sections.end(count),
            Command::Open(all) => self.sections.open(&all, start)?,
            Command::Export(all) => all.iter().for_each(|opened| self.export(opened)),
            Command::Variable => {
                *parser = Parser::with_notations(&source.text, parser.taken(), Some(notations));
                self.sections.variables(parser, source);
            }
            Command::Include(names) => self.sections.include(&names),
            Command::Omit(names) => self.sections.omit(&names, source, start),
            Command::Attribute(attributes, names) => {
                names
                    .into_iter()
                    .for_each(|(name, span)| self.attribute(&attributes, name, span, source));
            }
            Command::Declaration(heading) => {
                let notations = self.setting.scope.notations.clone();
                let parser =
                    &mut Parser::with_notations(&source.text, parser.taken(), Some(&notations));
                self.declaration(&heading, parser, source);
                return Ok(false);
            }
            Command::Notation(reach, notation) => {
                let function = self.function_of(&notation);
                self.sections.notation(reach, Notation { function, ..notation });
                return Ok(false);
            }
            Command::Ignored => {}
            Command::Done => return Ok(false),
        }
        Ok(true)
    }

    /// The full name of the function that a notation applies.
    fn function_of(&self, notation: &Notation) -> Option<String> {
        let (name, scope) = (notation.function.as_deref()?, &self.setting.scope);
        let is_variable = scope.variable(name, scope.variables.len()).is_some();
        match scope.constants(&self.setting.library.theory.signatures, name)[..] {
            [constant] if !is_variable => Some(constant.name.clone()),
            _ => None,
        }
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

    fn attribute(&mut self, attributes: &Attributes, name: &str, span: Span, source: &Source) {
        if attributes.coe {
            self.declarer().tag_as_cast(name);
        }
        // Classical decidability changes the meaning of nothing.
        if attributes.instance
            && attributes.reach == Reach::Local
            && !name.to_lowercase().contains("dec")
        {
            self.doubt_instance(&format!("`{name:.80}`"), source.place_of(span.start));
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

    /// Records a local instance of which nothing is known.
    fn doubt_instance(&mut self, name: &str, place: Place) {
        let guess = format!(
            "{place}: the local instance {name} is taken to change the meaning of no operation"
        );
        self.sections.change(Reach::Local, |scope| {
            scope.doubts.truncate(limits::NOTES);
            scope.doubts.push(guess.clone());
            scope.depend_on(name);
        });
    }

    fn instance(&mut self, heading: &Heading, parser: &mut Parser, source: &Source) -> Outcome<()> {
        let reach = heading.attributes.reach;
        let Effect { marker, rivalled } =
            self.declarer().instance(heading, parser).inspect_err(|_| {
                if reach == Reach::Local {
                    self.doubt_instance("here", source.place.clone());
                }
            })?;
        // Mathlib's own files declare the very instances that the prelude restates.
        let is_mathlib = source.place.file.split(['/', '\\']).any(|folder| folder == "Mathlib");
        let rivalled = rivalled.filter(|_| reach == Reach::Local || !is_mathlib);
        if marker.is_some() || rivalled.is_some() {
            self.sections.change(reach, |scope| {
                scope.local_instances.extend(marker);
                scope.rivalled.extend(rivalled);
                scope.depend_on(&source.text);
            });
        }
        Ok(())
    }

    fn definition(
        &mut self,
        heading: &Heading,
        parser: &mut Parser,
        source: &Source,
    ) -> Outcome<()> {
        let (scope, env) = (&self.setting.scope, &self.setting.library.theory.signatures);
        let definition = self.has_goals.then(|| {
            let named = names_in(&source.text).flat_map(|name| scope.constants(env, name));
            let own = digest(0, &source.text);
            named
                .filter_map(|constant| constant.definition)
                .fold(own, |all, next| all.rotate_left(5) ^ next)
        });
        Declarer { definition, ..self.declarer() }.definition(heading, parser)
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
        let is_instance = heading.is_instance();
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
            let declared = match heading.is_instance() {
                true => self.instance(heading, parser, source),
                false => self.definition(heading, parser, source),
            };
            if let Err(fault) = declared {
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
                _ = self.definition(heading, parser, source);
            }
            self.setting.library.theorems.add(name, heading.attributes.protected, theorem);
        }
        self.ready.extend(goal.map(|(goal, theory)| Event::Goal(goal, theory)));
    }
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
