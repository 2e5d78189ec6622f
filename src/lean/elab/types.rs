//! What is known of a type: what it is by definition, its members and its instances.

use smallvec::SmallVec;

use super::Elaborator;
use crate::term::{Kind, Term, constants, sym};

impl Elaborator<'_> {
    /// The function type that `ty` is by definition, if it is that of sets or of matrices.
    pub(super) fn as_function(&mut self, ty: Term) -> Option<Term> {
        let ty = self.resolve(ty);
        let (domain, result) = match (self.terms.text(self.terms.head(ty)), self.terms.items(ty)) {
            (constants::SET, &[_, element]) => (element, sym::PROP),
            (constants::MATRIX, &[_, rows, columns, entry]) => {
                (rows, self.terms.list(&[sym::ARROW, columns, entry]))
            }
            _ => return None,
        };
        Some(self.terms.list(&[sym::ARROW, domain, result]))
    }

    /// `{x // x ∈ s}`, if `ty` is `↥s` and is to be compared with a type whose head is `Subtype`.
    pub(super) fn as_subtype(&mut self, ty: Term, head: Term) -> Option<Term> {
        let [sym::CAST_SORT, collection, set] = *self.terms.items(ty) else { return None };
        self.env.named(constants::SUBTYPE).filter(|subtype| subtype.head == head)?;
        let (member, element) =
            (self.env.named(constants::MEM)?.head, self.member_type(collection)?);
        let variable = self.unnamed_local(element);
        let body = self.terms.list(&[member, element, collection, set, variable]);
        let predicate = self.bind(sym::LAMBDA, variable, element, body);
        Some(self.terms.list(&[head, element, predicate]))
    }

    /// A natural number as a term plus a numeral; a numeral alone has no such term.
    pub(super) fn as_offset(&mut self, term: Term) -> (Option<Term>, u64) {
        let (mut term, mut sum) = (self.resolve(term), 0);
        loop {
            if let Some([rest]) = self.terms.arguments_of(constants::NAT_SUCC, term) {
                (term, sum) = (self.resolve(rest), sum + 1);
                continue;
            }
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

    /// Whether `ty` is surely a proposition.
    pub(super) fn is_proposition(&mut self, ty: Term) -> bool {
        let mut ty = self.resolve(ty);
        while let Some(function) = self.as_function_type(ty) {
            ty = self.resolve(function.body);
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
        self.resolve(sort) == sym::PROP
    }

    /// Whether Lean surely has no cast `from` one type `to` the other but those declared here.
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
                || is_variable && !self.is_foreign(ty)
        };
        let are_plain = is_plain(from) && is_plain(to);
        // A whole number can stand for a constant function.
        let is_pointwise =
            matches!(from, sym::NAT | sym::INT) && self.as_function_type(to).is_some();
        are_plain && (is_basic(from) || is_basic(to)) && !is_pointwise
    }

    pub(super) fn is_number(&mut self, ty: Term) -> bool {
        let ty = self.resolve(ty);
        sym::NUMBER_TYPES.contains(&ty)
    }

    /// Whether Lean may know instances of `ty` that are not declared here.
    pub(super) fn is_foreign(&mut self, ty: Term) -> bool {
        let ty = self.instantiate(ty);
        let head = self.terms.head(ty);
        match self.terms.kind(head) {
            _ if self.terms.has_unknown(ty) => true,
            Kind::Const if matches!(head, sym::ARROW | sym::FORALL | sym::PROP | sym::TYPE) => {
                false
            }
            Kind::Const if head == sym::CAST_SORT => self.is_foreign(self.terms.items(ty)[1]),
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

    pub(super) fn local_instances(&mut self) -> SmallVec<[Term; 8]> {
        let mut classes: SmallVec<[Term; 8]> =
            self.locals.instances_in_scope().map(|it| it.ty).collect();
        self.steps += classes.len() + self.locals.outer.len();
        classes.iter_mut().for_each(|class| *class = self.instantiate(*class));
        classes.retain(|class| !self.terms.has_meta(*class));
        classes.extend_from_slice(&self.locals.markers);
        classes
    }

    /// Whether `class` has an instance here; `None` while it is not fully known.
    pub(super) fn holds(&mut self, class: Term) -> Option<bool> {
        let class = self.instantiate(class);
        if self.terms.has_meta(class) {
            return None;
        }
        let own = match self.terms.has_local(class) {
            true => self.local_instances(),
            false => SmallVec::from_slice(&self.locals.markers),
        };
        let context = self.solver.context(self.terms, &own);
        Some(self.solver.holds(self.terms, self.instances, context, class))
    }

    /// Whether no instance of the class `name` is declared for `ty`.
    pub(super) fn lacks(&mut self, name: &str, ty: Term) -> bool {
        let ty = self.resolve(ty);
        if matches!(ty, sym::NAT | sym::INT | sym::RAT | sym::REAL) || self.marks(ty).is_some() {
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
        self.holds(class) == Some(false) && !self.is_vague(ty)
    }
}
