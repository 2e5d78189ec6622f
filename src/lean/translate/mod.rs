//! Mathlib's `to_additive` and `to_dual`, which derive one statement from another.
//!
//! `to_additive` turns `[Monoid M] (a : M) (n : ℕ) : a ^ (n * 1) = a ^ n` into
//! `[AddMonoid M] (a : M) (n : ℕ) : (n * 1) • a = n • a`. An operation is translated where its type is
//! *generic*, that is, made of variables. It stays at a fixed type such as `ℕ`. `to_dual` reverses the
//! order in the same way. [`names`] gives the new theorem's name.
//!
//! A wrong translation would be a false theorem, so none is made if
//!
//! - the source has an opaque part, or a `•` that would become `+ᵥ`;
//! - the attribute has `dont_translate` or `relevant_arg`, or a `reorder` other than one swap;
//! - a constant has no known translation although its name suggests one, or has one with another signature;
//! - a constant is applied to both fixed and generic types, and no class tells which of them decides;
//! - a `to_dual_name_hint` of the file may change the name.

pub(super) mod names;

use super::elab::Telescope;
use super::scope::joined;
use crate::limits::deeper;
use crate::term::sym::*;
use crate::term::{Items, Kind, Term, Terms, constants};
use crate::theory::signatures::{Constant, Parameter, Signatures};
use crate::theory::translations::{Counterpart, Translator};
use crate::theory::{View, pattern};

/// The most subterms that one translation visits.
const STEPS: usize = 100_000;
/// Types of Lean's core that have no translation, though their names suggest one.
const UNTRANSLATED: [&str; 3] = [constants::PROD, constants::UNIT, constants::PUNIT];
/// What the prelude declares under another name or with other parameters than Mathlib does.
const RESTATED: [(Translator, &str, &str, Swap); 3] = [
    (Translator::Additive, constants::POW, constants::SMUL, Some([0, 1])),
    (Translator::Dual, "sSup", "sInf", None),
    (Translator::Dual, "sInf", "sSup", None),
];

/// The positions of two values that change places.
type Swap = Option<[usize; 2]>;

/// A translation, or the reason why there is none.
type Translated<T> = Result<T, String>;

/// One translation in progress.
pub(super) struct Translating<'a> {
    terms: &'a mut Terms,
    env: &'a Signatures,
    view: &'a View,
    by: Translator,
    steps: usize,
}

impl<'a> Translating<'a> {
    pub fn new(terms: &'a mut Terms, env: &'a Signatures, view: &'a View, by: Translator) -> Self {
        Self { terms, env, view, by, steps: 0 }
    }

    pub fn telescope(&mut self, telescope: Telescope) -> Translated<Telescope> {
        let parameters = self.parameters(&telescope.parameters)?;
        Ok(Telescope { parameters, result: self.term(telescope.result)?, ..telescope })
    }

    pub fn parameters(&mut self, all: &[Parameter]) -> Translated<Vec<Parameter>> {
        let translated = |it: &Parameter| {
            let default = it.default.map(|value| self.term(value).unwrap_or(UNKNOWN));
            Ok(Parameter { ty: self.term(it.ty)?, default, ..it.clone() })
        };
        all.iter().map(translated).collect()
    }

    /// What the attributes in view say about `name`, latest first.
    fn counterparts(&self, name: &str) -> impl Iterator<Item = &'a Counterpart> {
        let all = self.env.translations.get(name);
        let Self { view, by, .. } = *self;
        all.filter(move |it| it.by == by && view.sees(it.site)).map(|it| &it.meaning)
    }

    fn counterpart(&self, name: &str) -> Option<&'a Counterpart> {
        self.counterparts(name).find(|it| !matches!(it, Counterpart::FixedType))
    }

    /// `namespace`, with the translation of its longest prefix that has one.
    pub fn namespace(&self, namespace: &str) -> Option<String> {
        let dots = namespace.rmatch_indices('.').map(|(dot, _)| dot);
        for end in [namespace.len()].into_iter().chain(dots) {
            match self.counterpart(&namespace[..end]) {
                Some(Counterpart::Constant { name, .. } | Counterpart::Name(name)) => {
                    return Some([name, &namespace[end..]].concat());
                }
                Some(_) => return None,
                None => {}
            }
        }
        Some(namespace.to_owned())
    }

    /// Whether the operations on `ty` are translated.
    fn is_generic(&self, ty: Term) -> bool {
        let terms = &*self.terms;
        let head = terms.head(ty);
        let all = |items: &[Term]| items.iter().all(|&it| deeper(|| self.is_generic(it)));
        let name = self.env.headed(head).map_or(terms.text(head), |it| &it.name);
        match *terms.items(ty) {
            _ if terms.kind(head) != Kind::Const || ty == TYPE => true,
            [] => matches!(
                name,
                constants::EMPTY | constants::PEMPTY | constants::UNIT | constants::PUNIT
            ),
            [ARROW | FORALL | LAMBDA | NUMERAL, .., last] => all(&[last]),
            // The subtype of a set's elements shows the type of those, and not that of the set.
            [CAST_SORT, sets, _] => all(terms.items(sets).get(1..).unwrap_or(&[sets])),
            [_, base, _] if name == constants::SUBTYPE => all(&[base]),
            _ if self.counterparts(name).any(|it| matches!(it, Counterpart::FixedType)) => false,
            _ => all(&terms.items(ty)[1..]),
        }
    }

    pub fn term(&mut self, term: Term) -> Translated<Term> {
        self.steps += 1;
        let head = self.terms.head(term);
        let items = self.terms.owned_items(term);
        if head == PROOF {
            return Ok(term);
        }
        if self.terms.is_opaque(term) || term == UNKNOWN || self.steps > STEPS {
            return Err("a part of it is not known".to_owned());
        }
        let mut new = items.clone();
        let first = if matches!(head, FORALL | LAMBDA | NUMERAL) { 2 } else { 1 };
        for item in new.iter_mut().skip(first) {
            *item = deeper(|| self.term(*item))?;
        }
        let is_generic = |at: usize| self.is_generic(items[at]);
        let new: Items = match (self.by, &new[..]) {
            (Translator::Additive, &[NUMERAL, digits, ty]) => {
                let is_unit = self.terms.text(digits) == "1" && is_generic(2);
                return Ok(if is_unit {
                    self.terms.numeral("0", ty)
                } else {
                    self.terms.list(&new)
                });
            }
            (Translator::Additive, &[POW, ty, exponents, a, n]) if is_generic(1) => {
                [SMUL, exponents, ty, n, a][..].into()
            }
            (Translator::Additive, [SMUL, ..]) if is_generic(1) => {
                return Err("`+ᵥ` is not known".to_owned());
            }
            (Translator::Additive, [MUL | DIV | INV | PRODUCT, rest @ ..]) if is_generic(1) => {
                let pairs = [(MUL, ADD), (DIV, SUB), (INV, NEG), (PRODUCT, SUM)];
                let other = pairs.iter().filter(|pair| pair.0 == head).map(|pair| pair.1);
                other.chain(rest.iter().copied()).collect()
            }
            (Translator::Dual, &[LE | LT | GE | GT, ty, a, b]) if is_generic(1) => {
                [head, ty, b, a][..].into()
            }
            (Translator::Dual, &[MAX | MIN, ty, a, b]) if is_generic(1) => {
                [if head == MAX { MIN } else { MAX }, ty, a, b][..].into()
            }
            // An operator that lacks an operand could not have its operands swapped.
            (_, &[head @ (LE | LT | GE | GT | MAX | MIN | POW), ..])
                if crate::term::arity(head) != Some(new.len() - 1) =>
            {
                return Err("an operation lacks an operand".to_owned());
            }
            _ if crate::term::arity(head).is_some() => new,
            _ => match self.env.headed(head) {
                Some(constant) => self.application(constant, &items, new)?,
                None => new,
            },
        };
        Ok(if items.is_empty() { term } else { self.terms.list(&new) })
    }

    /// Translates the head of an application of `constant`. `old` has its items, and `new` the same
    /// with the arguments translated.
    fn application(
        &mut self,
        constant: &Constant,
        old: &[Term],
        mut new: Items,
    ) -> Translated<Items> {
        let name = &constant.name;
        let target = self.target(name);
        if matches!(target, Ok(None)) {
            return Ok(new);
        }
        let is_type = |it: &Parameter| self.terms.any(it.ty, &mut |part| part == TYPE);
        let types: Vec<_> =
            constant.values().zip(old.iter().skip(1)).filter(|it| is_type(it.0)).collect();
        let generic = types.iter().filter(|it| self.is_generic(*it.1)).count();
        if generic == 0 && (!types.is_empty() || self.counterpart(name).is_none()) {
            return Ok(new);
        }
        let Some((target, swap)) = target? else { return Ok(new) };
        if target.head == constant.head && swap.is_none() {
            return Ok(new);
        }
        if generic == 0 || generic < types.len() {
            // Among fixed and generic types, those decide that have a translated class, as `M` has
            // in `[Monoid M]`.
            let classes = constant.parameters.iter().filter(|it| it.variable.is_none());
            let is_translated = |class: Term| {
                let known = self.env.headed(self.terms.head(class));
                known.and_then(|it| self.counterpart(&it.name)).is_some()
            };
            let classes: Vec<Term> =
                classes.map(|it| it.ty).filter(|&it| is_translated(it)).collect();
            let has_class = |ty: &Parameter| {
                classes.iter().any(|&class| self.terms.items(class).get(1) == ty.variable.as_ref())
            };
            let mut deciding =
                types.iter().filter(|it| has_class(it.0)).map(|it| self.is_generic(*it.1));
            match deciding.next().filter(|&first| deciding.all(|it| it == first)) {
                Some(true) => {}
                Some(false) => return Ok(new),
                None => return Err(format!("it is not known whether `{name}` is translated here")),
            }
        }
        if !self.corresponds(constant, target, swap)?
            || swap.is_some_and(|it| it.iter().any(|at| at + 1 >= new.len()))
        {
            return Err(format!("`{}` does not take the arguments of `{name}`", target.name));
        }
        new[0] = target.head;
        if let Some([a, b]) = swap {
            new.swap(a + 1, b + 1);
        }
        Ok(new)
    }

    /// The translation of the constant `name`, if it has one.
    fn target(&self, name: &str) -> Translated<Option<(&'a Constant, Swap)>> {
        let unknown = || format!("the translation of `{name}` is not known");
        let named = |name: &str| self.env.named_in(name, self.view);
        let found = |name: &str, swap| Ok(Some((named(name).ok_or_else(unknown)?, swap)));
        if let Some(it) = RESTATED.iter().find(|it| (it.0, it.1) == (self.by, name)) {
            return found(it.2, it.3);
        }
        match self.counterpart(name) {
            Some(Counterpart::Constant { name, swap }) => return found(name, *swap),
            Some(_) => return Err(unknown()),
            None => {}
        }
        let (namespace, last) = name.rsplit_once('.').unwrap_or(("", name));
        let other = self.namespace(namespace).ok_or_else(unknown)?;
        let guess = names::guess(self.by, last);
        if other != namespace {
            // It is a field of a translated structure, or both versions were written out.
            return found(&joined(&other, &guess), None);
        }
        let is_field = self.counterpart(namespace).is_some();
        let is_additive = self.by == Translator::Additive && names::words(last).contains(&"Add");
        if (guess == last || is_additive) && !is_field || UNTRANSLATED.contains(&name) {
            Ok(None)
        } else {
            Err(unknown())
        }
    }

    /// Whether `target` has the translated signature of `source`. Mathlib finds out by itself where
    /// it does not, and moves the arguments.
    fn corresponds(
        &mut self,
        source: &Constant,
        target: &Constant,
        swap: Swap,
    ) -> Translated<bool> {
        // The prelude does not say which of its classes are propositions.
        let types = |it: &Constant| {
            it.values()
                .map(|it| it.ty)
                .chain([if it.result == PROP { TYPE } else { it.result }])
                .collect::<Vec<_>>()
        };
        let moved = |at: usize| match swap {
            Some([a, b] | [b, a]) if at == a => b,
            _ => at,
        };
        let (old, new) = (types(source), types(target));
        let mut is_same = old.len() == new.len();
        for (at, &ty) in old.iter().enumerate() {
            let ty = deeper(|| self.term(ty))?;
            let terms = &*self.terms;
            let is_moved = |index, part| terms.kind(part) == Kind::Meta(moved(index) as u32);
            is_same &=
                new.get(moved(at)).is_some_and(|&other| pattern::fits(terms, ty, other, &is_moved));
        }
        Ok(is_same)
    }
}
