//! Questions about types: what a type is by definition, and which instances it has.
//!
//! Unification unfolds no definitions, so the few that statements rely on are written out here:
//! `Set α` is `α → Prop`, `↥s` is `{x // x ∈ s}`, and `Nat.succ n` is `n + 1`.

use smallvec::SmallVec;

use super::Elaborator;
use crate::term::{Kind, Term, constants, sym};

impl Elaborator<'_> {
    /// The function type that `ty` is by definition, if it is that of sets or of matrices.
    pub(super) fn as_function(&mut self, ty: Term) -> Option<Term> {
        let ty = self.instantiate_head(ty);
        let (domain, result) = match (self.terms.text(self.terms.head(ty)), self.terms.items(ty)) {
            (constants::SET, &[_, element]) => (element, sym::PROP),
            (constants::MATRIX, &[_, rows, columns, entry]) => {
                (rows, self.terms.list(&[sym::ARROW, columns, entry]))
            }
            _ => return None,
        };
        Some(self.terms.list(&[sym::ARROW, domain, result]))
    }

    /// `{x // x ∈ s}`, if `ty` is `↥s` and `head`, that of the type it is compared with, is
    /// `Subtype`.
    pub(super) fn as_subtype(&mut self, ty: Term, head: Term) -> Option<Term> {
        let [sym::CAST_SORT, collection, set] = *self.terms.items(ty) else { return None };
        self.env.named(constants::SUBTYPE).filter(|subtype| subtype.head == head)?;
        let member = self.env.named(constants::MEM)?.head;
        let element = self.member_type(collection)?;
        let variable = self.unnamed_local(element);
        let body = self.terms.list(&[member, element, collection, set, variable]);
        let predicate = self.make_binder(sym::LAMBDA, variable, element, body);
        Some(self.terms.list(&[head, element, predicate]))
    }

    /// Splits a natural number into a term and a constant that is added to it. `Nat.succ n + 2` is
    /// `(Some(n), 3)`, and the numeral `3` is `(None, 3)`.
    pub(super) fn as_offset(&mut self, term: Term) -> (Option<Term>, u64) {
        let mut term = self.instantiate_head(term);
        let mut sum = 0;
        loop {
            if let Some([rest]) = self.terms.arguments_of(constants::NAT_SUCC, term) {
                (term, sum) = (self.instantiate_head(rest), sum + 1);
                continue;
            }
            let (rest, last) = match *self.terms.owned_items(term) {
                [sym::ADD, ty, rest, last] if self.instantiate_head(ty) == sym::NAT => {
                    (Some(rest), last)
                }
                _ => (None, term),
            };
            let last = self.instantiate(last);
            let digits = self.terms.as_numeral(last).filter(|&(_, ty)| ty == sym::NAT);
            let value = digits.and_then(|(digits, _)| self.terms.text(digits).parse::<u32>().ok());
            let Some(value) = value.filter(|_| self.step()) else { return (Some(term), sum) };
            sum += u64::from(value);
            let Some(rest) = rest else { return (None, sum) };
            term = self.instantiate_head(rest);
        }
    }

    /// Whether `ty` is surely a proposition.
    pub(super) fn is_proposition(&mut self, ty: Term) -> bool {
        let mut ty = self.instantiate_head(ty);
        while let Some(function) = self.as_function_type(ty) {
            ty = self.instantiate_head(function.body);
        }
        let head = self.terms.head(ty);
        let mut sort = match (self.locals.of_atom(head), self.env.headed(head)) {
            (Some(local), _) => local.ty,
            (_, Some(constant)) => constant.result,
            _ => return false,
        };
        while let Some(function) = self.as_function_type(sort) {
            sort = function.body;
        }
        self.instantiate_head(sort) == sym::PROP
    }

    /// Whether both types are known so well that Lean surely has no cast between them but those
    /// that are declared here.
    pub(super) fn is_mismatch(&mut self, from: Term, to: Term) -> bool {
        let (from, to) = (self.instantiate(from), self.instantiate(to));
        let is_basic = |ty| sym::NUMBER_TYPES.contains(&ty) || ty == sym::PROP;
        let mut is_plain = |ty| {
            let is_variable = self.terms.kind(ty) == Kind::Local;
            let is_collection = matches!(
                self.namespace_of(ty),
                Some(constants::FINSET | constants::LIST | constants::SET)
            );
            let is_function = self.as_function_type(ty).is_some();
            is_basic(ty)
                || ty == sym::TYPE
                || is_collection
                || is_function
                || is_variable && !self.is_partly_known(ty)
        };
        let are_plain = is_plain(from) && is_plain(to);
        // A whole number can stand for a constant function.
        let is_pointwise =
            matches!(from, sym::NAT | sym::INT) && self.as_function_type(to).is_some();
        are_plain && (is_basic(from) || is_basic(to)) && !is_pointwise
    }

    pub(super) fn is_number(&mut self, ty: Term) -> bool {
        let ty = self.instantiate_head(ty);
        sym::NUMBER_TYPES.contains(&ty)
    }

    /// Whether Lean may know instances of `ty` that are not declared here. That is so if it has an
    /// unknown part, if its head has no signature, or if it is a variable with a class that is not
    /// declared.
    pub(super) fn is_partly_known(&mut self, ty: Term) -> bool {
        let ty = self.instantiate(ty);
        let head = self.terms.head(ty);
        match self.terms.kind(head) {
            _ if self.terms.has_unknown(ty) => true,
            Kind::Const if matches!(head, sym::ARROW | sym::FORALL | sym::PROP | sym::TYPE) => {
                false
            }
            Kind::Const if head == sym::CAST_SORT => self.is_partly_known(self.terms.items(ty)[1]),
            Kind::Const => self.env.headed(head).is_none(),
            Kind::Local if !self.locals.unknown_classes.is_empty() => {
                self.local_instances().into_iter().any(|class| {
                    self.locals.unknown_classes.contains(&self.terms.head(class))
                        && self.mentions(class, head)
                })
            }
            _ => false,
        }
    }

    /// What instance search may assume here: the classes of the instances in scope that hold no
    /// metavariable, and the markers of scoped and local instances.
    pub(super) fn local_instances(&mut self) -> SmallVec<[Term; 8]> {
        let mut classes: SmallVec<[Term; 8]> =
            self.locals.instances_in_scope().map(|it| it.ty).collect();
        self.steps += classes.len() + self.locals.outer.len();
        classes.iter_mut().for_each(|class| *class = self.instantiate(*class));
        classes.retain(|class| !self.terms.has_meta(*class));
        classes.extend_from_slice(&self.locals.markers);
        classes
    }

    /// Whether `class` has an instance here. `None` while it holds a metavariable.
    pub(super) fn has_instance(&mut self, class: Term) -> Option<bool> {
        let class = self.instantiate(class);
        if self.terms.has_meta(class) {
            return None;
        }
        let own = match self.terms.has_local(class) {
            true => self.local_instances(),
            // Only an instance without variables bears on it, such as `[Fact (Nat.Prime 7)]`.
            false => (self.locals.instances_in_scope().map(|it| it.ty))
                .filter(|&own| !self.terms.has_local(own) && !self.terms.has_meta(own))
                .chain(self.locals.markers.iter().copied())
                .collect(),
        };
        let context = self.solver.context(self.terms, &own);
        Some(self.solver.holds(self.terms, self.instances, context, class))
    }

    /// Whether `ty` has no declared instance of the operator's class `name`, where it may well lack
    /// one.
    pub(super) fn lacks_instance(&mut self, name: &str, ty: Term) -> bool {
        let ty = self.instantiate_head(ty);
        if matches!(ty, sym::NAT | sym::INT | sym::RAT | sym::REAL)
            || self.unassigned_marks(ty).is_some()
        {
            return false;
        }
        // Functions and sets have their operations pointwise.
        if matches!(
            self.namespace_of(ty),
            Some(constants::FUNCTION | constants::SET | constants::FINSET)
        ) {
            return false;
        }
        let Some(class) = self.env.named(name) else { return false };
        let class = self.terms.list(&[class.head, ty]);
        self.has_instance(class) == Some(false) && !self.has_unknown(ty)
    }
}
