//! What is known of a type: what it is by definition, its members and its instances.

use smallvec::SmallVec;

use super::Elaborator;
use crate::term::{Kind, Term, sym};
use crate::theory::signatures::{Meaning, Role};

impl Elaborator<'_> {
    /// The function type that `ty` is by definition, if it is that of sets or of matrices.
    pub(super) fn as_function(&mut self, ty: Term) -> Option<Term> {
        let ty = self.resolve(ty);
        let (domain, result) = match (self.terms.text(self.terms.head(ty)), self.terms.items(ty)) {
            ("Set", &[_, element]) => (element, sym::PROP),
            ("Matrix", &[_, rows, columns, entry]) => {
                (rows, self.terms.list(&[sym::ARROW, columns, entry]))
            }
            _ => return None,
        };
        Some(self.terms.list(&[sym::ARROW, domain, result]))
    }

    /// A natural number as a term plus a numeral; a numeral alone has no such term.
    pub(super) fn as_offset(&mut self, term: Term) -> (Option<Term>, u64) {
        let (mut term, mut sum) = (self.resolve(term), 0);
        loop {
            let (rest, last) = match *self.terms.owned_items(term) {
                [sym::ADD, ty, rest, last] if self.resolve(ty) == sym::NAT => (Some(rest), last),
                _ => (None, term),
            };
            let last = self.instantiate(last);
            let digits = self.terms.as_numeral(last).filter(|&(_, ty)| ty == sym::NAT);
            let value = digits.and_then(|(digits, _)| self.terms.text(digits).parse::<u32>().ok());
            let Some(value) = value.filter(|_| self.step()) else { return (Some(term), sum) };
            sum += u64::from(value);
            let Some(rest) = rest else { return (None, sum) };
            term = self.resolve(rest);
        }
    }

    /// The type of the members of a collection of type `collection`.
    pub(super) fn element_type(&mut self, collection: Term) -> Option<Term> {
        let collection = self.resolve(collection);
        let [constructor, element] = *self.terms.items(collection) else { return None };
        match self.terms.text(constructor) {
            "Set" | "Finset" | "Multiset" | "List" | "Option" => Some(element),
            "Filter" => self.env.named("Set").map(|set| self.terms.list(&[set.head, element])),
            _ => None,
        }
    }

    /// Whether `ty` is surely no proposition and no class, so that its values are never erased.
    pub(super) fn holds_data(&mut self, ty: Term) -> bool {
        let mut ty = self.resolve(ty);
        while let Some(function) = self.as_function_type(ty) {
            ty = self.resolve(function.body);
        }
        let head = self.terms.head(ty);
        let sort = match (self.by_atom.get(&head), self.env.headed(head)) {
            (Some(&index), _) => self.locals[index].ty,
            (_, Some(constant)) if constant.meaning != Meaning::Class => constant.result,
            _ => return matches!(head, sym::PROP | sym::TYPE | sym::CAST_SORT),
        };
        self.resolve(sort) == sym::TYPE
    }

    pub(super) fn is_number(&mut self, ty: Term) -> bool {
        let ty = self.resolve(ty);
        sym::NUMBER_TYPES.contains(&ty)
    }

    /// Whether Lean may know instances of `ty` that are not declared here.
    pub(super) fn is_foreign(&mut self, ty: Term) -> bool {
        let (ty, unknown) = (self.instantiate(ty), self.unknown_type());
        let head = self.terms.head(ty);
        match self.terms.kind(head) {
            Kind::Const if matches!(head, sym::ARROW | sym::FORALL | sym::PROP | sym::TYPE) => {
                false
            }
            Kind::Const if head == sym::CAST_SORT => self.is_foreign(self.terms.items(ty)[1]),
            Kind::Const => self.env.headed(head).is_none(),
            Kind::Local if head == unknown => true,
            Kind::Local if !self.strange_classes.is_empty() => {
                self.local_instances().into_iter().any(|class| {
                    self.strange_classes.contains(&self.terms.head(class))
                        && self.mentions(class, head)
                })
            }
            _ => false,
        }
    }

    /// Whether `ty` has an undeclared class that, by its name, holds the numbers.
    pub(super) fn may_be_ring(&mut self, ty: Term) -> bool {
        self.local_instances().into_iter().any(|class| {
            let (head, last) = (self.terms.head(class), self.terms.items(class).last());
            let words = ["Ring", "ring", "Field", "field", "Domain", "WithOne", "Cast"];
            last == Some(&ty)
                && self.strange_classes.contains(&head)
                && words.iter().any(|word| self.terms.text(head).contains(word))
        })
    }

    pub(super) fn local_instances(&mut self) -> SmallVec<[Term; 8]> {
        self.steps += self.locals.len();
        let instances = self.in_scope().filter(|local| local.role == Role::Instance);
        let mut classes: SmallVec<[Term; 8]> = instances.map(|local| local.ty).collect();
        classes.iter_mut().for_each(|class| *class = self.instantiate(*class));
        classes.retain(|class| !self.terms.has_meta(*class));
        classes
    }

    /// Whether `class` has an instance here; `None` while it is not fully known.
    pub(super) fn holds(&mut self, class: Term) -> Option<bool> {
        let class = self.instantiate(class);
        if self.terms.has_meta(class) {
            return None;
        }
        let own =
            if self.terms.has_local(class) { self.local_instances() } else { SmallVec::new() };
        let context = self.solver.context(self.terms, &own);
        Some(self.solver.holds(self.terms, self.instances, context, class))
    }

    /// Whether `ty` surely has no instance of the class `name`.
    pub(super) fn lacks(&mut self, name: &str, ty: Term) -> bool {
        let ty = self.resolve(ty);
        if matches!(ty, sym::NAT | sym::INT | sym::RAT | sym::REAL) || self.unknown(ty).is_some() {
            return false;
        }
        // Functions and sets have their operations pointwise.
        if matches!(self.namespace_of(ty), Some("Function" | "Set" | "Finset")) {
            return false;
        }
        let Some(class) = self.env.named(name) else { return false };
        let class = self.terms.list(&[class.head, ty]);
        self.holds(class) == Some(false) && !self.is_foreign(ty)
    }
}
