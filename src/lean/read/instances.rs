//! What an `instance` adds to a theory: a clause, a coercion, or a second meaning for a notation.

use super::declarations::{Declarer, Repeat, variables};
use super::lemmas::{confuses_sorts, premises};
use crate::lean::elab::{Telescope, operations_of};
use crate::lean::fault::Outcome;
use crate::lean::parse::Parser;
use crate::lean::parse::ast::{Heading, Reach};
use crate::lean::scope::digest;
use crate::term::{Term, sym};
use crate::theory::Context;
use crate::theory::signatures::{Coercion, Link, Meaning, Role};

/// The classes of notations that have several types, or a value.
const NOTATIONS: [&str; 14] = [
    "HAdd",
    "HSub",
    "HMul",
    "HDiv",
    "HMod",
    "HPow",
    "HSMul",
    "Pow",
    "SMul",
    "OfNat",
    "OfScientific",
    "Norm",
    "Coe",
    "CoeTail",
];

/// What an instance means for the scope of its command.
#[derive(Default)]
pub struct Effect {
    /// The premise that a local instance has.
    pub marker: Option<Term>,
    /// A type, or its head, that had an instance of the same operation before.
    pub rivalled: Option<Term>,
}

impl Declarer<'_> {
    /// Remembers an instance that could not be read, for the goals about the types in `names`.
    pub fn unread_instance<'n>(&mut self, names: impl Iterator<Item = &'n str>, cause: &str) {
        let signatures = &mut self.theory.signatures;
        let constants = names.flat_map(|name| self.scope.constants(signatures, name));
        let types = constants.filter(|it| it.result == sym::TYPE && it.meaning != Meaning::Class);
        let (numbers, mut types): (Vec<Term>, Vec<Term>) =
            types.map(|ty| ty.head).partition(|ty| sym::NUMBER_TYPES.contains(ty));
        if types.is_empty() && self.repeat == Repeat::Shadows {
            types = numbers;
        }
        for ty in types {
            if signatures.unread_instances.get(&ty).is_none() {
                signatures.unread_instances.insert(ty, cause.to_owned());
            }
        }
    }

    pub fn instance(&mut self, heading: &Heading, parser: &mut Parser) -> Outcome<Effect> {
        let text = parser.rest();
        let signature = parser.signature()?;
        self.scope.is_whole(heading.span)?;
        let telescope = self.telescope(heading, &signature, (&[], None), parser.rest())?;
        let rivalled = self.rivalled(telescope.result, heading.attributes.reach);
        let marker = match heading.attributes.reach {
            Reach::Global => None,
            Reach::Local => {
                Some(self.theory.terms.constant(&format!("local·{:x}", digest(0, text))))
            }
            Reach::Scoped(namespace) => {
                let namespace = namespace.unwrap_or(self.scope.namespace());
                let marker = self.theory.terms.constant(&format!("open·{namespace}"));
                self.theory.signatures.scoped.insert(namespace.to_owned(), marker);
                Some(marker)
            }
        };
        self.add_instance(&telescope, marker);
        Ok(Effect { marker: marker.filter(|_| heading.attributes.reach == Reach::Local), rivalled })
    }

    /// The type to whose operations an instance of `class` may give another meaning.
    fn rivalled(&mut self, class: Term, reach: Reach) -> Option<Term> {
        let items = self.theory.terms.owned_items(class);
        let [head, ty, ref rest @ ..] = items[..] else { return None };
        if reach != Reach::Local && self.repeat != Repeat::Shadows {
            return None;
        }
        let terms = &self.theory.terms;
        let is_number = |ty: &Term| sym::NUMBER_TYPES.contains(ty);
        if NOTATIONS.contains(&terms.text(head)) {
            let is_value = |item: &Term| terms.text(head) == "OfNat" || is_number(item);
            let rivalled =
                if terms.text(head).starts_with("Coe") { rest.first() } else { Some(&ty) };
            return rivalled.copied().filter(|_| is_number(&ty) && rest.iter().all(is_value));
        }
        let operations = operations_of(self.store(), head);
        // It is usual to declare a type's operations, and then the structure that they make.
        if reach != Reach::Local && !is_number(&ty) && !operations.contains(&head) {
            return None;
        }
        let is_generic = reach == Reach::Local && !operations.is_empty();
        let has_variables = self.theory.terms.has_meta(ty);
        let store = self.store();
        let is_known = |&operation: &Term| {
            let class = store.terms.list(&[operation, ty]);
            store.solver.holds(store.terms, store.instances, Context::default(), class)
        };
        let is_rival = if has_variables { is_generic } else { operations.iter().any(is_known) };
        is_rival.then(|| if has_variables { self.theory.terms.head(ty) } else { ty })
    }

    pub(super) fn add_instance(
        &mut self,
        Telescope { parameters, result, .. }: &Telescope,
        marker: Option<Term>,
    ) {
        // Instance search never supplies a hypothesis, and no query is about an unknown type.
        let is_unknown = self.theory.terms.has_unknown(*result);
        if is_unknown
            || confuses_sorts(&self.theory.terms, &self.theory.signatures, parameters, *result)
            || parameters.iter().any(|parameter| parameter.role == Role::Proof)
        {
            return;
        }
        let (variables, mut premises) =
            (variables(parameters).len(), premises(&self.theory.terms, parameters));
        premises.extend(marker);
        // These are classes that other instances ask for, beside being coercions.
        if ["SetLike", "FunLike", "EquivLike"]
            .contains(&self.theory.terms.text(self.theory.terms.head(*result)))
        {
            self.clause(variables, premises.clone(), *result);
        }
        let terms = &mut self.theory.terms;
        let (class, items) =
            (terms.text(terms.head(*result)).to_owned(), terms.owned_items(*result));
        let (link, from, to) = match (class.as_str(), &items[..]) {
            ("Coe" | "CoeTC" | "CoeOut", &[_, from, to]) => (Link::Middle, from, to),
            ("CoeHead", &[_, from, to]) => (Link::First, from, to),
            ("CoeTail" | "CoeHTCT", &[_, from, to]) => (Link::Last, from, to),
            ("SetLike", _) => return,
            ("CoeSort", &[_, from, _]) => (Link::ToType, from, sym::TYPE),
            ("FunLike" | "EquivLike", &[_, from, a, b]) => {
                (Link::ToFunction, from, terms.list(&[sym::ARROW, a, b]))
            }
            ("CoeFun", &[_, from, family]) => {
                let Some(ty) = terms.as_lambda(family).and_then(|f| terms.lower(f.body, 1)) else {
                    return;
                };
                (Link::ToFunction, from, ty)
            }
            ("HAdd" | "HSub" | "HMul" | "HDiv" | "HMod", &[_, a, b, c]) if a == b && b == c => {
                let homogeneous = [terms.constant(&class[1..]), a];
                let gives = terms.list(&homogeneous);
                return self.clause(variables, premises, gives);
            }
            _ => return self.clause(variables, premises, *result),
        };
        if !matches!(link, Link::ToFunction | Link::ToType) {
            let gives = terms.list(&[sym::HAS_CAST, from, to]);
            self.clause(variables, premises.clone(), gives);
        }
        let terms = &self.theory.terms;
        let leads_on = link != Link::Last && !terms.has_meta(terms.head(from));
        self.theory
            .signatures
            .add_coercion(terms, Coercion { link, leads_on, variables, premises, from, to });
    }
}
