//! The commands of a file that declare something other than a theorem.

use std::sync::Arc;

use super::{File, ReadFor};
use crate::error::Place;
use crate::lean::fault::{Fault, Outcome, Span};
use crate::lean::modules::{DeclarationKind, ScopeChange};
use crate::lean::parse::ast::{Attributes, Heading, Opened, Reach};
use crate::lean::parse::declared::{Expansion, Notation};
use crate::lean::parse::notation::{infix, prelude, spelled_as};
use crate::lean::parse::{Parser, is_grammar, names_in, words};
use crate::lean::read::declarations::Declarer;
use crate::lean::read::instances::ScopeEffect;
use crate::lean::scope::{digest, joined};
use crate::lean::source::Source;
use crate::theory::Visibility;

impl File<'_> {
    /// Runs a definition or an instance, whose signature `parser` stands at.
    pub(super) fn declaration(&mut self, heading: &Heading, parser: &mut Parser, source: &Source) {
        let start = parser.position();
        let (kind, declared) = match heading.is_instance() {
            true => (DeclarationKind::Instance, self.instance(heading, parser, source)),
            false => (DeclarationKind::Definition, self.definition(heading, parser, source)),
        };
        self.count(kind, &declared.as_ref().map_err(|fault| source.error(fault)));
        if let Err(fault) = declared {
            self.unreadable(heading, source, start, &fault);
        }
    }

    /// Declares a constant. Among goals it also gets a digest of its text and of the definitions that
    /// it names, so that goals about two different definitions of one name are told apart.
    pub(super) fn definition(
        &mut self,
        heading: &Heading,
        parser: &mut Parser,
        source: &Source,
    ) -> Outcome<()> {
        let scope = &self.environment.scope;
        let env = &self.environment.library.theory.signatures;
        let definition = self.has_goals().then(|| {
            let named = names_in(&source.text).flat_map(|name| scope.constants(env, name));
            let used = named.filter_map(|constant| constant.definition);
            used.fold(digest(0, &source.text), |all, next| all.rotate_left(5) ^ next)
        });
        Declarer { definition, ..self.declarer() }.definition(heading, parser)
    }

    fn instance(&mut self, heading: &Heading, parser: &mut Parser, source: &Source) -> Outcome<()> {
        let reach = heading.attributes.reach;
        let name = heading.name.map(|name| format!("`{name}`"));
        let name = name.unwrap_or_else(|| format!("the instance at {}", source.place));
        let effect = self.declarer().instance(heading, parser, &name).inspect_err(|_| {
            if reach == Reach::Local {
                self.guess_about_instance("here", source.place.clone());
            }
        })?;
        self.take_effect(effect, reach, source);
        Ok(())
    }

    /// Changes the scope as an instance does.
    fn take_effect(
        &mut self,
        ScopeEffect { marker, second_instance }: ScopeEffect,
        reach: Reach,
        source: &Source,
    ) {
        // Mathlib's own files declare the very instances that the prelude restates.
        let is_mathlib = source.place.file.split(['/', '\\']).any(|folder| folder == "Mathlib");
        let second_instance = second_instance.filter(|_| reach == Reach::Local || !is_mathlib);
        if marker.is_some() || second_instance.is_some() {
            self.change(
                reach,
                ScopeChange::Instance { marker, second_instance, text: source.text.to_string() },
            );
        }
    }

    /// Runs `attribute [instance] name`.
    fn existing_instance(
        &mut self,
        attributes: &Attributes,
        name: &str,
        span: Span,
        source: &Source,
    ) {
        if let Some(effect) = self.declarer().existing_instance(name, attributes) {
            return self.take_effect(effect, attributes.reach, source);
        }
        // All proofs of a proposition are equal, so a theorem changes the meaning of nothing.
        let is_theorem =
            self.environment.library.theorems.resolve(&self.environment.scope, name).is_some();
        let scope = &self.environment.scope;
        let env = &self.environment.library.theory.signatures;
        let is_foreign = self.has_goals() && scope.names(env, name, env.view()).is_empty();
        if !is_theorem && (attributes.reach == Reach::Local || is_foreign) {
            self.guess_about_instance(&format!("`{name:.80}`"), source.place_of(span.start));
        }
    }

    /// Records a local instance of which nothing is known.
    fn guess_about_instance(&mut self, name: &str, place: Place) {
        let guess = format!(
            "{place}: the local instance {name} is taken to change the meaning of no operation"
        );
        self.change(Reach::Local, ScopeChange::Guess { name: name.to_owned(), guess });
    }

    /// Records a `macro_rules` command, if it gives one of the grammar's operators a new expansion.
    pub(super) fn macro_rules(&mut self, source: &Source) {
        let tokens: Vec<&str> = words(&source.text, None).map(|word| word.text).collect();
        let is_operator = |it: &&[&str]| matches!(it, ["|", "`", "(", "$", _, symbol, "$"] if infix(symbol).is_some());
        if let Some(rule) = tokens.windows(7).find(is_operator).filter(|_| !self.is_original()) {
            let guess =
                format!("{}: the macro for `{}` is taken to change nothing", source.place, rule[5]);
            let reach = if tokens[0] == "local" { Reach::Local } else { Reach::Global };
            self.change(reach, ScopeChange::Guess { name: source.text.to_string(), guess });
        }
    }

    /// Records a declaration that could not be read, whose signature starts at byte `start`.
    ///
    /// A coercion is reported at once. Any other declaration is reported in the notes of the goals
    /// that use it. A module that is being indexed only counts them.
    fn unreadable(&mut self, heading: &Heading, source: &Source, start: usize, fault: &Fault) {
        let name = heading.name.map(|name| self.environment.scope.full_name(name));
        let cause = format!("{}: {}", source.place_of(fault.span().start), fault.cause());
        let text = &source.text[start..];
        let names = || {
            let signature = text.split(" := ").next().unwrap_or(text);
            names_in(signature.split(" where").next().unwrap_or(signature))
        };
        let is_instance = heading.is_instance();
        if let Some(name) = name.as_ref().filter(|_| !is_instance) {
            self.declarer().unreadable(name, heading.attributes.protected, &cause);
        }
        let is_cast = |class: &str| class.starts_with("Coe") || class.ends_with("Cast");
        match self.read_for {
            ReadFor::Module { .. } => {}
            _ if heading.attributes.coe || is_instance && names().any(is_cast) => {
                self.reject(name, source, source.error(fault));
            }
            _ if is_instance => self.declarer().unread_instance(names(), &cause),
            _ => {}
        }
    }

    /// Declares a notation, with the names in its expansion resolved as they are here.
    pub(super) fn notation(&mut self, reach: Reach, mut notation: Notation) {
        notation.expansion =
            notation.expansion.and_then(|it| it.resolved(&|name| self.meaning(name)));
        if let Reach::Scoped(namespace) = reach {
            notation.scope =
                Some(namespace.unwrap_or(self.environment.scope.namespace()).to_owned());
        }
        let mut notation = Arc::new(notation);
        if self.is_original() && reach != Reach::Local {
            // Where the grammar or the prelude restates a notation of Mathlib, that version is used.
            let is_restated = |known: &&Arc<Notation>| {
                let is_alike = notation.items.is_empty() || known.is_shaped_like(&notation);
                is_alike && known.expansion.is_some() && known.scope == notation.scope
            };
            let restated = prelude().starting(&notation.token).iter().find(is_restated);
            let is_everywhere = restated.is_some_and(|it| {
                it.scope.is_none() || spelled_as(&it.token).is_some() || notation.items.is_empty()
            });
            if is_everywhere || is_grammar(&notation.token) {
                return;
            }
            notation = restated.cloned().unwrap_or(notation);
            // Of a `macro` only the first token is known. Other modules are better off without it,
            // since they read what they do not know as an opaque term.
            if notation.items.is_empty() {
                self.site.visibility = Visibility::Private;
            }
        }
        self.change(reach, ScopeChange::Notation(notation));
    }

    /// What `name` means in the expansion of a notation that is declared here, if that is certain.
    fn meaning(&self, name: &str) -> Option<Expansion> {
        let scope = &self.environment.scope;
        let mut components = name.split('.');
        let first = components.next()?;
        if scope.variable(first, scope.variables.len()).is_some() {
            let field = |value, field: &str| Expansion::Field(Box::new(value), field.to_owned());
            return Some(components.fold(Expansion::Variable(first.to_owned()), field));
        }
        match scope.constants(&self.environment.library.theory.signatures, name)[..] {
            [constant] => Some(Expansion::Rooted(format!("_root_.{}", constant.name))),
            [] if name == "Prop" => Some(Expansion::Rooted(name.to_owned())),
            [] => spelled_as(name)?.expansion.clone(),
            _ => None,
        }
    }

    /// Runs `export`, which gives names of another namespace to the current one.
    pub(super) fn export(&mut self, opened: &Opened) {
        for name in opened.only.iter().flatten() {
            let Declarer { theory, scope, .. } = self.declarer();
            if let [constant] =
                scope.constants(&theory.signatures, &joined(opened.namespace, name))[..]
            {
                theory.signatures.alias(constant.head, &scope.full_name(name));
            } else {
                let name = scope.full_name(name);
                self.declarer().hide(&name, false, "it is exported from what has no signature");
            }
        }
    }

    /// Runs an `attribute` command on one of its names.
    pub(super) fn attribute(
        &mut self,
        attributes: &Attributes,
        name: &str,
        span: Span,
        source: &Source,
    ) {
        if attributes.coe {
            self.declarer().tag_as_cast(name);
        }
        if attributes.instance {
            self.existing_instance(attributes, name, span, source);
        }
        self.translate_named(attributes, name);
        if !attributes.make_a_rule() {
            return;
        }
        let Some((name, theorem)) =
            self.environment.library.theorems.resolve(&self.environment.scope, name)
        else {
            let fault = Fault::new(span, format!("`{name}` is not among the theorems read so far"));
            let hint = "load its file first, or state it as an `axiom` with the attribute";
            let error = source.error(&fault.hint(hint));
            self.count(DeclarationKind::TaggedLemma, &Err::<(), _>(error.clone()));
            return self.reject(Some(name.to_owned()), source, error);
        };
        if let Err(error) = self.tagged(&name, &theorem, attributes)
            && self.has_goals()
        {
            self.reject(Some(name), source, error);
        }
    }
}
