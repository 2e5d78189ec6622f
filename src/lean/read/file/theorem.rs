//! A theorem of a file: a goal, a rule if it is tagged, and a fact that later proofs can name.

use std::sync::Arc;

use super::{File, ReadFor};
use crate::error::Result;
use crate::lean::goal::GoalKind;
use crate::lean::modules::{DeclarationKind, ScopeChange};
use crate::lean::parse::Parser;
use crate::lean::parse::ast::{Attributes, Heading, Reach};
use crate::lean::read::environment::Event;
use crate::lean::read::lemmas::Tag;
use crate::lean::source::Source;
use crate::lean::theorem::Theorem;
use crate::theory::{View, Visibility};

impl File<'_> {
    /// Runs a `theorem`, `lemma`, `example` or `axiom`, whose signature `parser` stands at.
    pub(super) fn theorem(&mut self, heading: &Heading, parser: &mut Parser, source: &Source) {
        let name = heading.name.map(|name| self.environment.scope.full_name(name));
        let is_goal = self.has_goals() && heading.keyword != "axiom";
        self.see_earlier_declarations();
        let kind = GoalKind::Theorem(parser.taken());
        let mut goal = is_goal.then(|| self.environment.event(name.clone(), source.clone(), kind));
        if let Some(name) = name {
            let theorem = Arc::new(self.written(heading, parser, source));
            let attributes = &heading.attributes;
            self.add_theorem(name.clone(), attributes.protected, theorem.clone());
            if attributes.make_a_rule() || attributes.cast_fact || heading.keyword == "axiom" {
                self.declaring(|this| this.rule(heading, parser, (&name, &theorem), goal.as_mut()));
            }
            if !attributes.translations.is_empty() {
                self.declaring(|this| {
                    this.translate_theorem(attributes, &name, attributes.protected)
                });
            }
        }
        self.ready.extend(goal);
    }

    /// Makes a goal of a definition, if the user asked for those and its value is a term.
    pub(super) fn definition_as_goal(
        &mut self,
        heading: &Heading,
        mut parser: Parser,
        source: &Source,
    ) {
        let kind = GoalKind::Definition(parser.taken());
        let is_definition = matches!(heading.keyword, "def" | "abbrev") && !heading.is_instance();
        let is_asked_for = is_definition && self.has_goals() && self.environment.reads_definitions;
        if is_asked_for && crate::limits::with_stack(|| parser.definition_as_statement().is_ok()) {
            self.see_earlier_declarations();
            let name = heading.name.map(|name| self.environment.scope.full_name(name));
            self.ready.push_back(self.environment.event(name, source.clone(), kind));
        }
    }

    /// In an indexed module, moves the theory's view past the declarations so far.
    fn see_earlier_declarations(&mut self) {
        if let Some(site) = self.unseen.take() {
            Arc::make_mut(&mut self.environment.library.theory).advance_to(site);
        }
    }

    /// The text and the scope of the declaration whose signature `parser` stands at, for later elaboration.
    pub(super) fn written(&self, heading: &Heading, parser: &Parser, source: &Source) -> Theorem {
        Theorem {
            source: source.clone(),
            name: heading.span,
            signature: parser.taken(),
            scope: self.environment.scope.clone(),
            outer_scope: matches!(self.read_for, ReadFor::Rules)
                .then(|| self.sections.scope.clone()),
            view: self.view(),
            derivation: Vec::new(),
        }
    }

    /// What the current command sees.
    pub(super) fn view(&self) -> View {
        View { here: self.site, ..self.environment.library.theory.view().clone() }
    }

    /// Lets later commands and proofs name a theorem.
    pub(super) fn add_theorem(&mut self, name: String, protected: bool, theorem: Arc<Theorem>) {
        if matches!(self.read_for, ReadFor::Module { .. }) {
            self.summary.theorems.push((name.clone(), self.site));
        }
        self.environment.library.theorems.add(name, protected, theorem);
    }

    /// Adds a theorem or an axiom to the theory, as its attributes say.
    fn rule(
        &mut self,
        heading: &Heading,
        parser: &mut Parser,
        (name, theorem): (&str, &Theorem),
        goal: Option<&mut Event>,
    ) {
        let source = &theorem.source;
        if heading.attributes.cast_fact
            && let Err(error) = self.declarer().fact(name, theorem)
        {
            self.reject(Some(name.to_owned()), source, error);
        }
        if !heading.attributes.make_a_rule() {
            // An axiom that states no proposition declares a constant. One that cannot be read is
            // reported where it is used.
            if !heading.attributes.cast_fact {
                _ = self.definition(heading, parser, source);
            }
            return;
        }
        let Err(error) = self.tagged(name, theorem, &heading.attributes) else { return };
        if let Some(Event::Goal(goal, _)) = goal {
            let cause = error.cause().lines().next().unwrap_or_default();
            goal.notes.push(format!("it is left out of the rules: {cause}"));
        } else if self.has_goals() {
            self.reject(Some(name.to_owned()), source, error);
        }
    }

    /// Adds the rules that `attributes` make of `theorem`, if they make any.
    pub(super) fn tagged(
        &mut self,
        name: &str,
        theorem: &Theorem,
        attributes: &Attributes,
    ) -> Result<()> {
        if let Some(tag) = &attributes.norm_cast {
            self.lemma(name, theorem, Tag::NormCast(tag))?;
        }
        attributes.push_cast.map_or(Ok(()), |reach| self.lemma(name, theorem, Tag::PushCast(reach)))
    }

    /// Adds the rule that one `tag` makes of `theorem`.
    pub(super) fn lemma(&mut self, name: &str, theorem: &Theorem, tag: Tag) -> Result<()> {
        let reach = tag.reach();
        let site = self.site;
        let is_public =
            [site, theorem.view.here].iter().all(|it| it.visibility == Visibility::Public);
        self.site.visibility = match reach {
            Reach::Local => Visibility::Private,
            _ if is_public => Visibility::Public,
            _ => Visibility::PrivateAttribute,
        };
        let marker = self.declarer().marker(reach, &format!("{name} {}", site.position));
        let outcome = self.declarer().lemma(name, theorem, tag, marker);
        self.site = site;
        if let Some(marker) = marker.filter(|_| reach == Reach::Local) {
            self.change(reach, ScopeChange::LocalRule(marker));
        }
        self.count(DeclarationKind::TaggedLemma, &outcome);
        outcome
    }
}
