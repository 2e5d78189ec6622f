//! Declarations that come from others: aliases, translations, and the proofs in a structure.
//!
//! ```lean
//! alias ⟨le_of_coe_le, _⟩ := coe_le       -- one direction of an `↔`
//! @[to_additive] theorem coe_mul : …      -- also declares `coe_add`
//! class IsSmall (n : ℕ) : Prop where
//!   lt : n < 10                           -- the theorem `IsSmall.lt`
//! ```
//!
//! A derived theorem is its source's text with a [`Derivation`], which is applied when the statement
//! is elaborated. Translations are made only with a project, since each one needs the `to_additive`
//! attributes of all the constants that it mentions.

use std::sync::Arc;

use super::{File, ReadFor};
use crate::lean::modules::{InForce, RecordedChange, ScopeChange};
use crate::lean::parse::Parser;
use crate::lean::parse::ast::{Attributes, Heading, Kind, Reach, Target, Translate};
use crate::lean::read::environment::Environment;
use crate::lean::read::lemmas::Tag;
use crate::lean::scope::joined;
use crate::lean::theorem::{Derivation, Theorem};
use crate::lean::translate::{Translating, names};
use crate::theory::signatures::{Constant, Meaning};
use crate::theory::translations::{Counterpart, Translation, Translator};

impl File<'_> {
    /// Adds the theorem that `change` describes, if its source is known.
    pub(super) fn add_derived(&mut self, change: &ScopeChange) -> Option<Arc<Theorem>> {
        let ScopeChange::Theorem { name, protected, source, derivation } = change else {
            return None;
        };
        let mut theorem = match source {
            Some(source) => Theorem::clone(&self.environment.library.theorems.find(source)?.0),
            None => self.structure.clone()?,
        };
        theorem.derivation.extend(derivation.clone().map(|it| (it, self.view())));
        let theorem = Arc::new(theorem);
        self.add_theorem(name.clone(), *protected, theorem.clone());
        Some(theorem)
    }

    /// As [`Self::add_derived`], and records it for when the module is read again.
    fn derive(&mut self, change: ScopeChange) -> Option<Arc<Theorem>> {
        let theorem = self.add_derived(&change)?;
        if matches!(self.read_for, ReadFor::Module { .. }) {
            self.summary.changes.push(RecordedChange {
                site: self.site,
                in_force: InForce::Section,
                change,
            });
        }
        Some(theorem)
    }

    /// Runs `alias`. One of the `names` is another name for `old`, and two are its two directions.
    pub(super) fn alias(&mut self, attributes: &Attributes, names: &[&str], old: &str) {
        let scope = self.environment.scope.clone();
        let protected = attributes.protected;
        if let ([name], [constant]) =
            (names, &scope.constants(&self.environment.library.theory.signatures, old)[..])
        {
            let name = scope.full_name(name);
            let head = constant.head;
            let signatures = &mut self.declarer().theory.signatures;
            if signatures.named(&name).is_none() {
                signatures.add_name(&name, protected, Ok(head));
            }
            return;
        }
        let Some((source, _)) = self.environment.library.theorems.resolve(&scope, old) else {
            return;
        };
        let directions = [Derivation::Forward, Derivation::Backward];
        for (name, direction) in names.iter().zip(directions).filter(|it| *it.0 != "_") {
            let name = scope.full_name(name);
            let source = Some(source.clone());
            let derivation = (names.len() > 1).then_some(direction);
            let derived = self.derive(ScopeChange::Theorem {
                name: name.clone(),
                protected,
                source,
                derivation,
            });
            if let Some(theorem) = derived {
                _ = self.tagged(&name, &theorem, attributes);
            }
            self.translate_theorem(attributes, &name, protected);
        }
    }

    /// Adds what comes from the definition, instance or structure whose signature `parser` is at.
    pub(super) fn derive_from_declaration(&mut self, heading: &Heading, parser: &Parser) {
        let name = heading.name.map(|name| self.environment.scope.full_name(name));
        for translate in self.translations(&heading.attributes) {
            match &name {
                _ if heading.is_instance() => {
                    _ = self.translate_instance(heading, parser.clone(), translate)
                }
                Some(name) => self.translate_constant(translate, name),
                None => {}
            }
        }
        let Some(name) = name.filter(|_| self.structure.is_some()) else { return };
        let mut parser = parser.clone();
        let is_proposition =
            |kind: &Kind| matches!(kind, Kind::Global("Prop") | Kind::Name("Prop"));
        if !parser.signature().is_ok_and(|it| it.ty.is_some_and(|ty| is_proposition(&ty.kind))) {
            return;
        }
        for (at, field) in parser.structure_fields().1.iter().rev().enumerate() {
            let derivation = Some(Derivation::Field(name.clone(), at));
            self.derive(ScopeChange::Theorem {
                name: joined(&name, field.name),
                protected: true,
                source: None,
                derivation,
            });
        }
    }

    /// The `to_additive` and `to_dual` among `attributes`, or none if there is no project.
    fn translations<'s, 'a>(&self, attributes: &'s Attributes<'a>) -> &'s [Translate<'a>] {
        if self.environment.library.theorems.project().is_some() {
            &attributes.translations
        } else {
            &[]
        }
    }

    /// Runs the translations of an `attribute` command on what `name` means.
    pub(super) fn translate_named(&mut self, attributes: &Attributes, name: &str) {
        for translate in self.translations(attributes) {
            let Environment { scope, library, .. } = &self.environment;
            let env = &library.theory.signatures;
            let view = self.view();
            let declared =
                |name: &str| env.name(name, &view).map(|it| (name.to_owned(), it.protected));
            if let Target::Namespace(target) = translate.target {
                self.record(translate.by, name, Counterpart::Name(target.into()));
            } else if let Some(name) = scope.resolve(name, declared).pop() {
                self.translate_constant(translate, &name);
            } else if translate.target == Target::New
                && let Some((name, _)) = library.theorems.resolve(scope, name)
            {
                let protected = library.theorems.find(&name).is_some_and(|it| it.1);
                let only =
                    Attributes { translations: vec![translate.clone()], ..Attributes::default() };
                self.translate_theorem(&only, &name, protected);
            }
        }
    }

    /// Adds the translations of the theorem called `source`, and the rules that they are tagged as.
    pub(super) fn translate_theorem(
        &mut self,
        attributes: &Attributes,
        source: &str,
        protected: bool,
    ) {
        for translate in self.translations(attributes) {
            let is_known = translate.target == Target::New
                && !translate.is_in_doubt
                && translate.swap.is_none();
            let Some(name) = self.name_of(translate, source).filter(|_| is_known) else { continue };
            let source = Some(source.to_owned());
            let derivation = Some(Derivation::Translated(translate.by));
            let derived = self.derive(ScopeChange::Theorem {
                name: name.clone(),
                protected,
                source,
                derivation,
            });
            if let Some((theorem, tag)) = derived.zip(translate.norm_cast.as_ref()) {
                _ = self.lemma(&name, &theorem, Tag::NormCast(tag));
            }
        }
    }

    fn translating<T>(&mut self, by: Translator, work: impl FnOnce(&mut Translating) -> T) -> T {
        let view = self.view();
        let theory = self.declarer().theory;
        work(&mut Translating::new(&mut theory.terms, &theory.signatures, &view, by))
    }

    /// The full name of the translation of `source`, if that is certain.
    fn name_of(&mut self, translate: &Translate, source: &str) -> Option<String> {
        if translate.target == Target::Itself {
            return Some(source.to_owned());
        }
        let (namespace, last) = source.rsplit_once('.').unwrap_or(("", source));
        let namespace = self.translating(translate.by, |it| it.namespace(namespace))?;
        let name = match translate.name {
            Some(name) if let Some(name) = name.strip_prefix("_root_.") => name.to_owned(),
            // A name with several components replaces as many.
            Some(name) => {
                let outer = name
                    .matches('.')
                    .fold(&*namespace, |it, _| it.rsplit_once('.').unwrap_or_default().0);
                joined(outer, name)
            }
            None => {
                let words = names::words(last);
                let lower = last.to_ascii_lowercase();
                let is_hinted = |hint: &String| {
                    words.iter().any(|word| word.eq_ignore_ascii_case(hint))
                        || hint.len() > 3 && lower.contains(hint)
                };
                if self.hinted.iter().any(is_hinted) {
                    return None;
                }
                joined(&namespace, &names::guess(translate.by, last))
            }
        };
        Some(name).filter(|name| name != source && translate.target != Target::Nameless)
    }

    /// Records what `name` is translated to.
    fn record(&mut self, by: Translator, name: &str, meaning: Counterpart) {
        let translation = Translation { site: self.site, by, meaning };
        self.declarer().theory.signatures.translations.add(name.into(), translation);
    }

    /// Records the translation of the constant `source`, and declares it if it is new.
    fn translate_constant(&mut self, translate: &Translate, source: &str) {
        let by = translate.by;
        if translate.target == Target::FixedType {
            return self.record(by, source, Counterpart::FixedType);
        }
        let Some(target) = self.name_of(translate, source) else {
            return self.record(by, source, Counterpart::Unknown);
        };
        let constant = self.declarer().theory.signatures.named(source).cloned();
        let position = |name| constant.as_ref()?.values().position(|it| &*it.name == name);
        let swap = translate.swap.and_then(|[a, b]| Some([position(a)?, position(b)?]));
        let is_known = !translate.is_in_doubt && swap.is_some() == translate.swap.is_some();
        let counterpart = |name: &str| match is_known {
            true => Counterpart::Constant { name: name.into(), swap },
            false => Counterpart::Name(name.into()),
        };
        self.record(by, source, counterpart(&target));
        if by == Translator::Dual && target != source {
            self.record(by, &target, counterpart(source));
        }
        let view = self.view();
        let signatures = &self.environment.library.theory.signatures;
        if translate.target != Target::New || signatures.name(&target, &view).is_some() {
            return;
        }
        let protected = signatures.name(source, &view).is_some_and(|it| it.protected);
        let constant = constant.filter(|_| is_known && swap.is_none());
        let constant =
            constant.ok_or_else(|| format!("`{source}` is not read, or not its attribute"));
        match constant.and_then(|constant| self.translating(by, |it| translated(it, constant))) {
            Ok(Constant { parameters, result, meaning, .. }) => {
                self.declarer().constant(&target, protected, parameters, result, meaning);
            }
            Err(cause) => self.declarer().unreadable(&target, protected, &cause),
        }
    }

    /// Adds the translation of the instance whose signature `parser` stands at, if that is certain.
    fn translate_instance(
        &mut self,
        heading: &Heading,
        mut parser: Parser,
        translate: &Translate,
    ) -> Option<()> {
        let is_new =
            matches!(translate.target, Target::New | Target::Nameless) && !translate.is_in_doubt;
        (is_new && heading.attributes.reach == Reach::Global).then_some(())?;
        self.environment.scope.refuse_guesses(heading.span).ok()?;
        let signature = parser.signature().ok()?;
        let source =
            self.declarer().telescope(heading, &signature, (&[], None), parser.rest()).ok()?;
        let telescope = self.translating(translate.by, |it| it.telescope(source)).ok()?;
        self.declarer().add_instance(&telescope, None, "");
        Some(())
    }
}

/// `constant` with its signature translated.
fn translated(translating: &mut Translating, constant: Constant) -> Result<Constant, String> {
    let meaning = match constant.meaning {
        Meaning::Alias(value) => Meaning::Alias(translating.term(value)?),
        Meaning::Structure(_) | Meaning::Class => return Err("it is a structure".to_owned()),
        ref meaning => meaning.clone(),
    };
    let parameters = translating.parameters(&constant.parameters)?;
    Ok(Constant { parameters, result: translating.term(constant.result)?, meaning, ..constant })
}
