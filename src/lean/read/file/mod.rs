//! Runs a Lean file's commands in order.

mod declare;
mod derived;
mod theorem;

use std::collections::VecDeque;
use std::sync::Arc;

use super::commands::Commands;
use super::declarations::{Declarer, Repeat};
use super::lines::{Lines, Piece};
use super::sections::Sections;
use super::setting::{Event, Setting};
use crate::error::Error;
use crate::lean::fault::{Outcome, Span};
use crate::lean::modules::{Change, DeclarationKind, Lasting, Recorded, Summary};
use crate::lean::parse::Parser;
use crate::lean::parse::ast::{Attributes, Command, Header, Heading, Reach};
use crate::lean::parse::declared::Notations;
use crate::lean::source::Source;
use crate::lean::theorem::Theorem;
use crate::theory::{ModuleId, Site, Solver, Visibility};

/// What a file is read for.
pub(in crate::lean) enum Role {
    /// Its declarations. Of its theorems only the tagged ones are elaborated.
    Rules,
    /// Its theorems are goals, each under the declarations before it.
    Goals,
    /// As [`Role::Rules`], for a module of a project. The prelude restates parts of an `original`.
    Module { is_original: bool },
    /// As [`Role::Goals`], for a module whose declarations the theory has. With the changes that
    /// they make to the scope.
    Indexed(VecDeque<Recorded>),
}

pub(in crate::lean) struct File<'a> {
    pieces: Box<dyn Iterator<Item = Piece> + Send + 'a>,
    has_lines: bool,
    role: Role,
    pub setting: Setting,
    sections: Sections,
    solver: Solver,
    /// It holds the imports that are not followed yet, since more may come.
    header: Header,
    /// That of the current command.
    site: Site,
    /// The last declaration of an indexed module, if the theory does not see it yet.
    unseen: Option<Site>,
    /// The text of the current command, if that is a structure.
    structure: Option<Theorem>,
    /// The words that this file translates in a way of its own, in lower case.
    hinted: Vec<String>,
    pub summary: Summary,
    ready: VecDeque<Event>,
}

impl<'a> File<'a> {
    pub fn new(setting: Setting, role: Role, lines: Lines<'a>) -> Self {
        File { has_lines: lines.has_lines, ..Self::of_pieces(setting, role, Commands::new(lines)) }
    }

    pub fn of_pieces(
        mut setting: Setting,
        role: Role,
        pieces: impl Iterator<Item = Piece> + Send + 'a,
    ) -> Self {
        setting.library.theorems.begin_file();
        let site = match setting.library.theory.view().here {
            site if site.is_rule() && matches!(role, Role::Goals) => {
                Site::start_of(ModuleId::GOALS)
            }
            site => site,
        };
        let (pieces, sections) = (Box::new(pieces), Sections::new(setting.scope.clone()));
        let (solver, header, unseen, summary, ready) = Default::default();
        File {
            pieces,
            has_lines: true,
            role,
            setting,
            sections,
            solver,
            header,
            site,
            unseen,
            structure: None,
            hinted: Vec::new(),
            summary,
            ready,
        }
    }

    fn has_goals(&self) -> bool {
        matches!(self.role, Role::Goals | Role::Indexed(_))
    }

    fn is_original(&self) -> bool {
        matches!(self.role, Role::Module { is_original: true })
    }

    fn declarer(&mut self) -> Declarer<'_> {
        let repeat = match self.role {
            Role::Rules => Repeat::Replaces,
            _ if self.is_original() => Repeat::Original,
            _ => Repeat::Shadows,
        };
        let theory = Arc::make_mut(&mut self.setting.library.theory);
        theory.declare_at(self.site);
        let (solver, scope) = (&mut self.solver, &*self.setting.scope);
        Declarer { theory, solver, scope, repeat, definition: None }
    }

    /// Runs a command that adds to the theory, unless the theory has what it adds.
    fn declaring(&mut self, declare: impl FnOnce(&mut Self)) {
        let Role::Indexed(recorded) = &mut self.role else {
            crate::limits::with_stack(|| declare(self));
            if let Some(theory) = Arc::get_mut(&mut self.setting.library.theory) {
                theory.terms.seal();
            }
            return;
        };
        self.unseen = Some(self.site);
        let due = recorded.iter().take_while(|it| it.site.position <= self.site.position).count();
        for it in recorded.drain(..due).collect::<Vec<_>>() {
            match it.change {
                Change::Theorem { .. } => _ = self.add_derived(&it.change),
                _ => self.sections.apply(&it.lasting, &it.change),
            }
        }
    }

    fn change(&mut self, reach: Reach, change: Change) {
        let lasting = match reach {
            Reach::Global => Lasting::File,
            Reach::Local => Lasting::Section,
            Reach::Scoped(it) => {
                Lasting::Namespace(it.unwrap_or(self.setting.scope.namespace()).into())
            }
        };
        self.sections.apply(&lasting, &change);
        if matches!(self.role, Role::Module { .. }) {
            self.summary.changes.push(Recorded { site: self.site, lasting, change });
        }
    }

    fn count<T>(&mut self, kind: DeclarationKind, outcome: &Result<T, Error>) {
        if matches!(self.role, Role::Module { .. }) {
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
            self.setting.import(&self.header);
            self.header.imports.clear();
            self.sections.scope = self.setting.scope.clone();
        }
    }

    fn run(&mut self, piece: &Piece) {
        let source = piece.source(self.has_lines);
        let mut parser = Parser::new(&source.text, 0);
        if piece.fault.is_some() {
            let name = match parser.command() {
                Ok(Command::Declaration(Heading { name, .. })) => name,
                _ => None,
            };
            let name = name.map(|name| self.setting.scope.full_name(name));
            return self.ready.extend(piece.refusal(name));
        }
        while !parser.at_end() {
            let start = parser.position();
            let header = parser.header();
            self.header.is_module |= header.is_module;
            if matches!(self.role, Role::Goals) && self.site.position == 0 {
                self.header.imports.extend(header.imports);
            }
            if parser.position() > start {
                continue;
            }
            self.follow_imports();
            self.site.position += u32::from(!self.site.is_rule());
            self.site.visibility = Visibility::Public;
            let before = self.setting.scope.clone();
            if self.has_goals() {
                self.setting.definitions.record(&parser, &before);
            }
            let goes_on =
                self.command(&mut parser, &source, &before.notations).unwrap_or_else(|fault| {
                    let is_tagged =
                        ["norm_cast", "cast_fact"].iter().any(|tag| source.text.contains(tag));
                    if self.has_goals() || is_tagged && matches!(self.role, Role::Rules) {
                        self.reject(None, &source, source.error(&fault));
                    }
                    self.count::<()>(DeclarationKind::Definition, &Err(source.error(&fault)));
                    false
                });
            let lends = goes_on && parser.eat("in");
            self.sections.end_command(before, lends);
            self.setting.scope = self.sections.scope.clone();
            if !goes_on {
                break;
            }
        }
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
            let mut within = Sections::new(self.setting.scope.clone());
            if within.namespace(namespace, heading.span).is_ok() {
                (self.setting.scope, heading.name) = (within.scope, Some(last));
            }
        }
        let notations = self.setting.scope.notations.clone();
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

    /// Runs one command, and says whether the parser stands at its end.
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
