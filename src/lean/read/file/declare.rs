//! The commands of a file that declare something other than a theorem.

use std::sync::Arc;

use super::{File, Role};
use crate::error::Place;
use crate::lean::fault::{Fault, Outcome, Span};
use crate::lean::modules::{Change, DeclarationKind};
use crate::lean::parse::ast::{Attributes, Heading, Opened, Reach};
use crate::lean::parse::declared::{Fixity, Form, Notation};
use crate::lean::parse::notation::infix;
use crate::lean::parse::{Parser, known_notation, names_in, words};
use crate::lean::read::declarations::Declarer;
use crate::lean::read::instances::Effect;
use crate::lean::scope::{digest, joined};
use crate::lean::source::Source;

impl File<'_> {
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

    pub(super) fn definition(
        &mut self,
        heading: &Heading,
        parser: &mut Parser,
        source: &Source,
    ) -> Outcome<()> {
        let (scope, env) = (&self.setting.scope, &self.setting.library.theory.signatures);
        let definition = self.has_goals().then(|| {
            let named = names_in(&source.text).flat_map(|name| scope.constants(env, name));
            let used = named.filter_map(|constant| constant.definition);
            used.fold(digest(0, &source.text), |all, next| all.rotate_left(5) ^ next)
        });
        Declarer { definition, ..self.declarer() }.definition(heading, parser)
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
            self.change(
                reach,
                Change::Instance { marker, rivalled, text: source.text.to_string() },
            );
        }
        Ok(())
    }

    /// Records a local instance of which nothing is known.
    fn doubt_instance(&mut self, name: &str, place: Place) {
        let guess = format!(
            "{place}: the local instance {name} is taken to change the meaning of no operation"
        );
        self.change(Reach::Local, Change::Doubt { name: name.to_owned(), guess });
    }

    /// Records a `macro_rules` command, if it gives one of the grammar's operators a new expansion.
    pub(super) fn macro_rules(&mut self, source: &Source) {
        let tokens: Vec<&str> = words(&source.text, None).map(|word| word.text).collect();
        let is_operator = |it: &&[&str]| matches!(it, ["|", "`", "(", "$", _, symbol, "$"] if infix(symbol).is_some());
        if let Some(rule) = tokens.windows(7).find(is_operator).filter(|_| !self.is_original()) {
            let guess =
                format!("{}: the macro for `{}` is taken to change nothing", source.place, rule[5]);
            let reach = if tokens[0] == "local" { Reach::Local } else { Reach::Global };
            self.change(reach, Change::Doubt { name: source.text.to_string(), guess });
        }
    }

    /// Records a declaration that could not be read, whose signature starts at byte `start`. A cast
    /// is reported at once; anything else where a goal is about it. A project counts them instead.
    fn unreadable(&mut self, heading: &Heading, source: &Source, start: usize, fault: &Fault) {
        let name = heading.name.map(|name| self.setting.scope.full_name(name));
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
        match self.role {
            Role::Module { .. } => {}
            _ if heading.attributes.coe || is_instance && names().any(is_cast) => {
                self.reject(name, source, source.error(fault));
            }
            _ if is_instance => self.declarer().unread_instance(names(), &cause),
            _ => {}
        }
    }

    pub(super) fn notation(&mut self, reach: Reach, mut notation: Notation) {
        let function = notation.function.as_deref().and_then(|name| self.full_name_of(name));
        let rooted = |name: &str| Some(format!("_root_.{}", self.full_name_of(name)?));
        let resolved =
            |form: Form| Some(Form { expansion: form.expansion.resolved(&rooted)?, ..form });
        notation.forms = notation.forms.into_iter().filter_map(resolved).collect();
        if self.is_original() && reach != Reach::Local {
            // The grammar restates these notations, but for some that give a token a second meaning.
            let is_second = |known| {
                reach != Reach::Global && function.is_some() && function.as_deref() != known
            };
            if known_notation(&notation.token).is_some_and(|known| !is_second(known)) {
                return;
            }
            // Elsewhere the parser keeps such a notation without knowing its tokens.
            self.site.is_private =
                notation.fixity == Fixity::Other && function.is_none() && notation.forms.is_empty();
        }
        self.change(reach, Change::Notation(Arc::new(Notation { function, ..notation })));
    }

    /// The full name of the one constant that `name` means here.
    fn full_name_of(&self, name: &str) -> Option<String> {
        let scope = &self.setting.scope;
        let is_variable = scope.variable(name, scope.variables.len()).is_some();
        match scope.constants(&self.setting.library.theory.signatures, name)[..] {
            [constant] if !is_variable => Some(constant.name.clone()),
            _ => None,
        }
    }

    pub(super) fn export(&mut self, opened: &Opened) {
        for name in opened.only.iter().flatten() {
            let Declarer { theory, scope, .. } = self.declarer();
            if let [constant] =
                scope.constants(&theory.signatures, &joined(opened.namespace, name))[..]
            {
                theory.signatures.alias(constant.head, &scope.full_name(name));
            } else {
                let name = scope.full_name(name);
                self.declarer().hide(&name, "it is exported from what has no signature");
            }
        }
    }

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
        // Classical decidability changes the meaning of nothing.
        let is_local = attributes.instance && attributes.reach == Reach::Local;
        if is_local && !name.to_lowercase().contains("dec") {
            self.doubt_instance(&format!("`{name:.80}`"), source.place_of(span.start));
        }
        self.translate_named(attributes, name);
        let Some(tag) = &attributes.norm_cast else { return };
        let Some((name, theorem)) =
            self.setting.library.theorems.resolve(&self.setting.scope, name)
        else {
            let fault = Fault::new(span, format!("`{name}` is not among the theorems read so far"));
            let hint = "load its file first, or state it as an `axiom` with the attribute";
            let error = source.error(&fault.hint(hint));
            self.count(DeclarationKind::TaggedLemma, &Err::<(), _>(error.clone()));
            return self.reject(Some(name.to_owned()), source, error);
        };
        if let Err(error) = self.lemma(&name, &theorem, tag)
            && self.has_goals()
        {
            self.reject(Some(name), source, error);
        }
    }
}
