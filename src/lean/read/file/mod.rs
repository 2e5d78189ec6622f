//! Runs a Lean file's commands in order.
//!
//! ```lean
//! namespace Shop                          -- changes the scope
//! def Price := ℕ                          -- adds a constant to the theory
//! @[norm_cast] theorem coe_add : … := …   -- is a goal, and then adds a rule
//! ```
//!
//! A [`File`] is an iterator of goals. It runs commands only until it has the next goal, so each goal
//! holds the theory and the scope as they are at its place.
//!
//! A module of a project is read twice. The first time its declarations go into the project's theory,
//! and its changes to the scope are recorded. The second time, when its goals or its theorems are asked
//! for, nothing is elaborated: the theory's view moves on, and the recorded changes are replayed.

mod declare;
mod derived;
mod theorem;

use std::collections::VecDeque;
use std::sync::Arc;

use super::commands::Commands;
use super::declarations::{Declarer, Redeclaration};
use super::environment::{Environment, Event};
use super::lines::{CommandText, Lines};
use super::sections::Sections;
use crate::error::Error;
use crate::lean::fault::{Outcome, Span};
use crate::lean::modules::{DeclarationKind, InForce, ModuleSummary, RecordedChange, ScopeChange};
use crate::lean::parse::Parser;
use crate::lean::parse::ast::{Attributes, Command, Header, Heading, Reach};
use crate::lean::parse::declared::Notations;
use crate::lean::source::Source;
use crate::lean::theorem::Theorem;
use crate::theory::{ModuleId, Site, Solver, Visibility};

/// What a file is read for.
pub(in crate::lean) enum ReadFor {
    /// It is a file of rules. Of its theorems, only the tagged ones are elaborated.
    Rules,
    /// Its theorems are goals, each under the declarations before it.
    Goals,
    /// As [`ReadFor::Rules`], for a module of a project. It `is_original` if it belongs to a library
    /// that the prelude restates parts of, such as Mathlib.
    Module { is_original: bool },
    /// As [`ReadFor::Goals`], for a module whose declarations are in the theory already. It holds the
    /// recorded changes to the scope that are still to be replayed.
    Indexed(VecDeque<RecordedChange>),
}

pub(in crate::lean) struct File<'a> {
    pieces: Box<dyn Iterator<Item = CommandText> + Send + 'a>,
    /// False for text that has no line numbers of its own, such as a field of a row.
    has_lines: bool,
    read_for: ReadFor,
    pub environment: Environment,
    sections: Sections,
    solver: Solver,
    /// It holds the imports that are not followed yet, since more may come.
    header: Header,
    /// The site of the current command.
    site: Site,
    /// The last declaration of an indexed module, if the theory does not see it yet.
    unseen: Option<Site>,
    /// The text of the current command, if that is a structure.
    structure: Option<Theorem>,
    /// The words of this file's `to_dual_name_hint`s and the like, in lower case.
    hinted: Vec<String>,
    /// What the project's index gets, if this is a module that is being indexed.
    pub summary: ModuleSummary,
    /// The events that have been made and not yet taken.
    ready: VecDeque<Event>,
}

impl<'a> File<'a> {
    pub fn new(environment: Environment, read_for: ReadFor, lines: Lines<'a>) -> Self {
        File {
            has_lines: lines.has_lines,
            ..Self::of_pieces(environment, read_for, Commands::new(lines))
        }
    }

    pub fn of_pieces(
        mut environment: Environment,
        read_for: ReadFor,
        pieces: impl Iterator<Item = CommandText> + Send + 'a,
    ) -> Self {
        environment.library.theorems.begin_file();
        let site = match environment.library.theory.view().here {
            site if site.is_rule() && matches!(read_for, ReadFor::Goals) => {
                Site::start_of(ModuleId::GOALS)
            }
            site => site,
        };
        File {
            pieces: Box::new(pieces),
            has_lines: true,
            read_for,
            sections: Sections::new(environment.scope.clone()),
            environment,
            solver: Solver::default(),
            header: Header::default(),
            site,
            unseen: None,
            structure: None,
            hinted: Vec::new(),
            summary: ModuleSummary::default(),
            ready: VecDeque::new(),
        }
    }

    fn has_goals(&self) -> bool {
        matches!(self.read_for, ReadFor::Goals | ReadFor::Indexed(_))
    }

    fn is_original(&self) -> bool {
        matches!(self.read_for, ReadFor::Module { is_original: true })
    }

    fn declarer(&mut self) -> Declarer<'_> {
        let redeclaration = match self.read_for {
            ReadFor::Rules => Redeclaration::Replaces,
            _ if self.is_original() => Redeclaration::Original,
            _ => Redeclaration::Shadows,
        };
        let theory = Arc::make_mut(&mut self.environment.library.theory);
        theory.declare_at(self.site);
        let scope = &self.environment.scope;
        Declarer { theory, solver: &mut self.solver, scope, redeclaration, definition: None }
    }

    /// Runs `declare`, which adds to the theory. In an indexed module the theory has those additions,
    /// so only the changes to the scope that were recorded for this command are replayed.
    fn declaring(&mut self, declare: impl FnOnce(&mut Self)) {
        let ReadFor::Indexed(recorded) = &mut self.read_for else {
            crate::limits::with_stack(|| declare(self));
            if let Some(theory) = Arc::get_mut(&mut self.environment.library.theory) {
                theory.terms.seal();
            }
            return;
        };
        self.unseen = Some(self.site);
        let due = recorded.iter().take_while(|it| it.site.position <= self.site.position).count();
        for it in recorded.drain(..due).collect::<Vec<_>>() {
            match it.change {
                ScopeChange::Theorem { .. } => _ = self.add_derived(&it.change),
                _ => self.sections.apply(&it.in_force, &it.change),
            }
        }
    }

    /// Makes a change to the scope, and records it if a module is being indexed.
    fn change(&mut self, reach: Reach, change: ScopeChange) {
        let in_force = match reach {
            Reach::Global => InForce::File,
            Reach::Local => InForce::Section,
            Reach::Scoped(it) => {
                InForce::Namespace(it.unwrap_or(self.environment.scope.namespace()).into())
            }
        };
        self.sections.apply(&in_force, &change);
        if matches!(self.read_for, ReadFor::Module { .. }) {
            self.summary.changes.push(RecordedChange { site: self.site, in_force, change });
        }
    }

    /// Notes for `uncast index` whether a declaration of a module was read.
    fn count<T>(&mut self, kind: DeclarationKind, outcome: &Result<T, Error>) {
        if matches!(self.read_for, ReadFor::Module { .. }) {
            self.summary.outcomes.push((kind, outcome.as_ref().map(drop).map_err(Error::clone)));
        }
    }

    /// Reports a rule that is left out: as a refused goal, or in the theory's list.
    fn reject(&mut self, name: Option<String>, source: &Source, error: Error) {
        if self.has_goals() {
            self.ready.push_back(Event::Unreadable(name, source.place.clone(), error));
        } else {
            let name = name.unwrap_or_else(|| source.place.to_string());
            self.declarer().theory.reject(name, error);
        }
    }

    fn follow_imports(&mut self) {
        if !self.header.imports.is_empty() {
            self.environment.import(&self.header);
            self.header.imports.clear();
            self.sections.scope = self.environment.scope.clone();
        }
    }

    /// Runs the commands of a piece. It has several where a line does, as in `open Nat in def …`.
    fn run(&mut self, piece: &CommandText) {
        let source = piece.source(self.has_lines);
        let mut parser = Parser::new(&source.text, 0);
        if piece.fault.is_some() {
            let name = match parser.command() {
                Ok(Command::Declaration(Heading { name, .. })) => name,
                _ => None,
            };
            let name = name.map(|name| self.environment.scope.full_name(name));
            return self.ready.extend(piece.refusal(name));
        }
        while !parser.at_end() {
            let start = parser.position();
            let header = parser.header();
            self.header.is_module |= header.is_module;
            if matches!(self.read_for, ReadFor::Goals) && self.site.position == 0 {
                self.header.imports.extend(header.imports);
            }
            if parser.position() > start {
                continue;
            }
            self.follow_imports();
            self.site.position += u32::from(!self.site.is_rule());
            self.site.visibility = Visibility::Public;
            let before = self.environment.scope.clone();
            if self.has_goals() {
                self.environment.definitions.record(&parser, &before);
            }
            let goes_on =
                self.command(&mut parser, &source, &before.notations).unwrap_or_else(|fault| {
                    self.unparsed(&source, source.error(&fault));
                    false
                });
            let has_in = goes_on && parser.eat("in");
            self.sections.end_command(before, has_in);
            self.environment.scope = self.sections.scope.clone();
            if !goes_on {
                break;
            }
        }
    }

    /// Reports a command that does not parse. A file of rules reports it only if it may be a rule.
    fn unparsed(&mut self, source: &Source, error: Error) {
        let is_tagged = ["norm_cast", "cast_fact"].iter().any(|tag| source.text.contains(tag));
        if self.has_goals() || is_tagged && matches!(self.read_for, ReadFor::Rules) {
            self.reject(None, source, error.clone());
        }
        self.count::<()>(DeclarationKind::Definition, &Err(error));
    }

    /// Who sees the name that is declared with these `attributes`. In a file that says `module`,
    /// a name is private unless it or its section is `public`.
    fn visibility(&self, attributes: &Attributes) -> Visibility {
        let is_exported = !self.header.is_module || attributes.public || self.sections.is_public();
        if is_exported && !attributes.private { Visibility::Public } else { Visibility::Private }
    }

    /// Runs a declaration whose signature starts at byte `start`. As in Lean, `theorem A.b` is
    /// `theorem b` within `namespace A`.
    fn any_declaration(&mut self, mut heading: Heading, start: usize, source: &Source) {
        self.site.visibility = match self.visibility(&heading.attributes) {
            Visibility::Private if heading.is_instance() => Visibility::PrivateAttribute,
            visibility => visibility,
        };
        let relative = heading.name.filter(|it| !it.starts_with("_root_.") && !it.contains('«'));
        if let Some((namespace, last)) = relative.and_then(|name| name.rsplit_once('.')) {
            let mut within = Sections::new(self.environment.scope.clone());
            if within.namespace(namespace, heading.span).is_ok() {
                self.environment.scope = within.scope;
                heading.name = Some(last);
            }
        }
        let notations = self.environment.scope.notations.clone();
        let parser = || Parser::with_notations(&source.text, start, Some(&notations));
        if matches!(heading.keyword, "theorem" | "lemma" | "example" | "axiom") {
            return self.theorem(&heading, &mut parser(), source);
        }
        self.definition_as_goal(&heading, parser(), source);
        let is_structure = matches!(heading.keyword, "structure" | "class");
        self.structure = is_structure.then(|| self.written(&heading, &parser(), source));
        self.declaring(|this| {
            this.declaration(&heading, &mut parser(), source);
            this.derive_from_declaration(&heading, &parser());
        })
    }

    /// Runs one command. Gives true if the parser then stands at its end, so that another may follow.
    fn command<'s>(
        &mut self,
        parser: &mut Parser<'s>,
        source: &'s Source,
        notations: &Notations,
    ) -> Outcome<bool> {
        let start = Span { start: parser.position(), end: parser.position() };
        let after =
            |parser: &Parser| Parser::with_notations(&source.text, parser.taken(), Some(notations));
        match parser.command()? {
            Command::Namespace(name) => self.sections.namespace(name, start)?,
            Command::Section { count, is_public } => {
                if is_public {
                    self.sections.make_public();
                }
                self.sections.begin(count, start)?
            }
            Command::AutoImplicit(is_on) => self.sections.current().is_strict = !is_on,
            Command::End(count) => self.sections.end(count),
            Command::Open(all) => self.sections.open(&all, start)?,
            Command::Export(all) => {
                self.declaring(|this| all.iter().for_each(|it| this.export(it)))
            }
            Command::Variable => {
                let mut binders = after(parser);
                if !self.sections.variables(&mut binders, source) {
                    return Ok(false);
                }
                *parser = Parser::new(&source.text, binders.taken());
            }
            Command::Include(names) => self.sections.include(&names),
            Command::Omit(names) => self.sections.omit(&names, source, start),
            Command::Attribute(attributes, names) if attributes.bear_on_casts() => {
                self.declaring(|this| {
                    names
                        .iter()
                        .for_each(|&(name, span)| this.attribute(&attributes, name, span, source));
                })
            }
            Command::Declaration(heading) => {
                self.any_declaration(heading, parser.taken(), source);
                return Ok(false);
            }
            Command::Notation(reach, keyword) => {
                self.declaring(|this| {
                    after(parser)
                        .notation(keyword)
                        .into_iter()
                        .for_each(|it| this.notation(reach, it))
                });
                return Ok(false);
            }
            Command::Alias(attributes, names, source) => {
                self.site.visibility = self.visibility(&attributes);
                self.declaring(|this| this.alias(&attributes, &names, source));
                return Ok(false);
            }
            Command::NameHint(words) => {
                self.hinted.extend(words.iter().map(|word| word.to_ascii_lowercase()))
            }
            Command::Attribute(..) | Command::Ignored => {}
            Command::Done => {
                if source.text.contains("macro_rules") {
                    self.declaring(|this| this.macro_rules(source));
                }
                return Ok(false);
            }
        }
        Ok(true)
    }
}

impl Iterator for File<'_> {
    type Item = Event;

    fn next(&mut self) -> Option<Event> {
        while self.ready.is_empty() {
            let Some(piece) = self.pieces.next() else {
                self.follow_imports();
                return None;
            };
            self.run(&piece);
        }
        self.ready.pop_front()
    }
}
