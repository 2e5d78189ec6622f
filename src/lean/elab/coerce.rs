//! Coercions: which chain of casts leads from one type to another, to a function or to a type.

use rustc_hash::FxHashSet;

use super::pending::Problem;
use super::{Dialect, Elaborator, Note, Typed};
use crate::lean::fault::{Fault, Outcome, Span};
use crate::term::{Items, Kind, Term, constants, sym};
use crate::theory::signatures::{Coercion, Link, Meaning};

/// The most casts in one chain.
const LONGEST_CHAIN: usize = 5;

impl<'a> Elaborator<'a> {
    /// `value` at type `to`, with the casts that Lean inserts by itself.
    pub(super) fn ensure(&mut self, value: Typed, to: Term, span: Span) -> Outcome<Term> {
        let is_vague = self.is_vague(value.ty) || self.is_vague(to);
        self.overloads.misfits += usize::from(is_vague || self.is_opaque(value.ty));
        // `Type` stands for every sort.
        let is_proposition = self.resolve(value.ty) == sym::PROP && self.resolve(to) == sym::TYPE;
        if is_proposition || self.unify(value.ty, to) {
            return Ok(value.term);
        }
        if is_vague {
            return Ok(self.as_it_is(value, to));
        }
        // A class that is declared without its sort may be a proposition.
        let head = self.env.headed(self.terms.head(value.term));
        if self.resolve(to) == sym::PROP
            && head.is_some_and(|it| it.meaning == Meaning::Class && it.result == value.ty)
        {
            return Ok(value.term);
        }
        if self.resolve(to) == sym::PROP && self.namespace_of(value.ty) == Some(constants::BOOL) {
            let truth = self.terms.constant(constants::BOOL_TRUE);
            return Ok(self.terms.list(&[sym::EQ, value.ty, value.term, truth]));
        }
        self.overloads.misfits += usize::from(self.is_printed());
        let between_numbers = self.is_number(value.ty) && self.is_number(to);
        if self.is_printed() && !between_numbers && self.resolve(to) != sym::TYPE {
            return Ok(self.as_it_is(value, to));
        }
        if let Some(term) = self.declared_cast(value, to, span)? {
            if self.is_printed() && between_numbers {
                self.unshown_cast(value.ty, to);
            }
            return Ok(term);
        }
        // No type is a variable by definition, so only a cast can take a number there.
        let (from, to) = (self.instantiate(value.ty), self.instantiate(to));
        if self.is_number(from) && self.terms.kind(to) == Kind::Local {
            return Ok(self.terms.cast(from, to, value.term));
        }
        self.overloads.misfits += 1;
        if !self.is_foreign(from) && !self.is_foreign(to) {
            let (from, to) = (self.show(from), self.show(to));
            self.log.note(Note::Kept(format!("the step from {from} to {to}")));
        }
        Ok(self.as_it_is(value, to))
    }

    /// `value`, where it is not known what Lean does to give it the type `to`.
    fn as_it_is(&mut self, value: Typed, to: Term) -> Term {
        self.log.is_partial = true;
        self.obscure(value.ty);
        self.obscure(to);
        if self.is_vague(to) { value.term } else { self.ascribed(to, value.term) }
    }

    /// Only a state that was written by hand leaves out a cast between numbers.
    fn unshown_cast(&mut self, from: Term, to: Term) {
        let (from, to) = (self.show(from), self.show(to));
        let guess = format!(
            "a cast from {from} to {to} is not shown, and is put where Lean would put it in source text"
        );
        self.log.note(Note::Assumed(guess));
    }

    /// `↑value` at type `to`.
    pub(super) fn written_cast(&mut self, value: Typed, to: Term, span: Span) -> Outcome<Term> {
        // Lean drops an arrow whose operand can take the type. Here that needs the operand's type.
        if self.unknown(value.ty).is_some() && (self.is_printed() || self.is_opaque(value.ty)) {
            return Ok(self.postpone(Problem::Source(value), to, value.ty, span));
        }
        let (from, to) = (self.instantiate(value.ty), self.instantiate(to));
        if to == sym::TYPE && !matches!(from, sym::TYPE | sym::PROP) {
            return Ok(self.cast_to_type(value, span)?.term);
        }
        if self.is_vague(from) || self.is_vague(to) {
            self.obscure(from);
            self.obscure(to);
        } else if self.is_printed() && [from, to].iter().any(|&ty| self.marks(ty).is_some()) {
            let class = self.terms.list(&[sym::HAS_CAST, from, to]);
            self.prefer(class, span);
        } else if self.is_printed() && !(self.is_number(from) && self.is_number(to)) {
            // Lean prints an arrow for each cast of a chain.
            if let Some(function) = self.as_shown_function(value, to) {
                return Ok(function);
            }
            self.chain(from, to);
        } else if !self.is_printed() && self.unify(from, to) {
            return Ok(value.term);
        } else if from != to
            && let Some(term) = self.declared_cast(value, to, span)?
        {
            let is_chain = self.terms.as_cast(term).is_some_and(|cast| cast.operand != value.term);
            if self.is_printed() && is_chain {
                self.unshown_cast(from, to);
            }
            return Ok(term);
        } else {
            self.obscure(from);
            self.obscure(to);
        }
        let (from, to) = (self.instantiate(from), self.instantiate(to));
        Ok(self.cast_term(from, to, value.term))
    }

    /// `⇑value`, if that has the type `to`.
    fn as_shown_function(&mut self, value: Typed, to: Term) -> Option<Term> {
        self.as_function_type(to)?;
        let function = self.cast_to_function(value).filter(|it| it.term != value.term)?;
        self.unify(function.ty, to).then_some(function.term)
    }

    /// `value` with the declared casts that lead to the type `to`. `None` if there are none, and
    /// Lean may know some.
    fn declared_cast(&mut self, value: Typed, to: Term, span: Span) -> Outcome<Option<Term>> {
        let (from, to) = (self.instantiate(value.ty), self.instantiate(to));
        if to == sym::TYPE {
            return Ok(Some(self.cast_to_type(value, span)?.term));
        }
        if let Some(chain) = self.chain(from, to) {
            let link = |(term, from), to| (self.terms.cast(from, to, term), to);
            return Ok(Some(chain.into_iter().fold((value.term, from), link).0));
        }
        if let Some(function) = self.as_shown_function(value, to) {
            return Ok(Some(function));
        }
        self.within_limits(span)?;
        let is_error = match self.dialect {
            Dialect::Rule => !(self.is_number(from) && self.is_foreign(to)),
            _ => self.is_mismatch(from, to),
        };
        if !is_error {
            return Ok(None);
        }
        let (source, target) = (self.show(from), self.show(to));
        let cause = format!("this has type {source}, and there is no cast from that to {target}");
        let hint = format!("if Lean has one, declare it: `instance : Coe ({source}) ({target})`");
        Err(Fault::new(span, cause).hint(hint))
    }

    /// The types to which one declared coercion takes `from`, beside those that any number goes to.
    pub(super) fn direct_targets(&mut self, from: Term) -> Items {
        let mut targets = Items::new();
        for coercion in self.coercions(from, None).into_iter().filter(|coercion| coercion.leads_on)
        {
            if matches!(coercion.link, Link::First | Link::Middle) {
                let snapshot = self.snapshot();
                let target = self.target(coercion, from, None);
                targets.extend(target.filter(|&ty| !self.terms.has_meta(ty)));
                self.restore(snapshot);
            }
        }
        targets
    }

    pub(super) fn can_cast(&mut self, from: Term, to: Term) -> bool {
        let (snapshot, from, to) = (self.snapshot(), self.instantiate(from), self.instantiate(to));
        let found = self.chain(from, to).is_some()
            || self.as_function_type(to).is_some() && self.function_type_of(from).is_some();
        self.restore(snapshot);
        found
    }

    /// The types along a shortest chain of coercions, without the first.
    fn chain(&mut self, from: Term, to: Term) -> Option<Items> {
        let mut paths = vec![Items::from_slice(&[from])];
        for length in 0..LONGEST_CHAIN {
            let usable = |coercion: &&Coercion| match coercion.link {
                Link::First => length == 0,
                link => matches!(link, Link::Middle | Link::Last),
            };
            for path in &paths {
                let mut direct = self.coercions(path[length], Some(to)).into_iter().filter(usable);
                if direct.any(|coercion| self.target(coercion, path[length], Some(to)).is_some()) {
                    return Some(path[1..].iter().copied().chain([to]).collect());
                }
            }
            let (mut longer, mut reached) = (Vec::new(), FxHashSet::default());
            for path in &paths {
                let onward = self.coercions(path[length], None).into_iter().filter(usable);
                for coercion in onward.filter(|coercion| coercion.leads_on) {
                    if let Some(next) = self.target(coercion, path[length], None)
                        && self.unknown(next).is_none()
                        && reached.insert(next)
                    {
                        longer.push(path.iter().copied().chain([next]).collect());
                    }
                }
            }
            paths = longer;
        }
        None
    }

    fn coercions(&mut self, from: Term, to: Option<Term>) -> Vec<&'a Coercion> {
        let (from, to) = (self.resolve(from), to.map(|to| self.resolve(to)));
        self.env.coercions(self.terms, from, to, self.view)
    }

    /// Where `coercion` takes the type `from`, if it applies and that can be `to`.
    fn target(&mut self, coercion: &Coercion, from: Term, to: Option<Term>) -> Option<Term> {
        let clash = |pattern: Term, ty: Term| {
            let (a, b) = (self.terms.head(pattern), self.terms.head(ty));
            a != b && self.terms.kind(a) == Kind::Const && !self.terms.has_meta(b)
        };
        let clashes = clash(coercion.from, from) || to.is_some_and(|to| clash(coercion.to, to));
        if !self.step() || clashes {
            return None;
        }
        let snapshot = self.snapshot();
        let values: Items = (0..coercion.variables).map(|_| self.fresh(0)).collect();
        let source = self.specialize(coercion.from, &values);
        let target = self.specialize(coercion.to, &values);
        // The premises with outputs come first, since they determine the types of the others.
        let mut premises = Items::from_slice(&coercion.premises);
        premises.sort_by_key(|&premise| self.outputs_of(premise).is_empty());
        let applies = self.unify(source, from)
            && to.is_none_or(|to| self.unify(target, to))
            && premises.iter().all(|&premise| {
                let premise = self.specialize(premise, &values);
                // `n * X` casts `n`, whatever the coefficients turn out to be.
                let is_ring =
                    to.is_some_and(|to| self.namespace_of(to) == Some(constants::POLYNOMIAL));
                // Only its instance can tell what an `outParam` is.
                let class = self.env.headed(self.terms.head(premise));
                let is_likely = class.is_none_or(|class| class.outputs.is_empty())
                    && (coercion.leads_on || is_ring || self.terms.has_meta(from));
                self.find_outputs(premise).unwrap_or(is_likely)
            });
        if !applies {
            self.restore(snapshot);
        }
        applies.then(|| self.instantiate(target))
    }

    /// The function type or sort that a declared coercion of this kind gives `from`.
    fn follow(&mut self, link: Link, from: Term) -> Option<Term> {
        let mut coercions = self.coercions(from, None).into_iter().filter(|c| c.link == link);
        coercions.find_map(|coercion| self.target(coercion, from, None))
    }

    /// `value` as a function, if it is one or a declared coercion makes it one.
    pub(super) fn cast_to_function(&mut self, value: Typed) -> Option<Typed> {
        if self.as_function_type(value.ty).is_some() {
            return Some(value);
        }
        if self.marks(value.ty).is_some() || self.is_vague(value.ty) {
            return None;
        }
        let from = self.instantiate(value.ty);
        let ty = self.function_type_of(from)?;
        let mut composite = self.coercions(from, None).into_iter().filter(|it| it.is_composite);
        if composite.any(|it| it.link == Link::ToFunction && self.target(it, from, None).is_some())
        {
            // Lean unfolds it, so a single `⇑` would not be the term that Lean has.
            let element = self.as_element(value)?;
            (self.function_type_of(element.ty) == Some(ty)).then_some(())?;
            return self.cast_to_function(element);
        }
        Some(Typed { term: self.terms.list(&[sym::CAST_FN, from, value.term]), ty })
    }

    /// `↑value`, if `value` is of a type `↥s`.
    fn as_element(&mut self, value: Typed) -> Option<Typed> {
        let from = self.instantiate(value.ty);
        let [sym::CAST_SORT, collection, _] = *self.terms.items(from) else { return None };
        let ty = self.member_type(collection)?;
        Some(Typed { term: self.cast_term(from, ty, value.term), ty })
    }

    /// The type of the function that a value of type `from` is coerced to.
    pub(super) fn function_type_of(&mut self, from: Term) -> Option<Term> {
        self.follow(Link::ToFunction, from)
    }

    /// Refuses to use a value of type `ty` as a function, unless Lean may know how.
    pub(super) fn may_be_function(&mut self, ty: Term, span: Span) -> Outcome<()> {
        if self.may_hide_coercion(ty) {
            return Ok(());
        }
        let cause = format!("this has type {}, and cannot be applied", self.show(ty));
        Err(Fault::new(span, cause).hint("an operator may be missing after it"))
    }

    pub(super) fn cast_to_type(&mut self, value: Typed, span: Span) -> Outcome<Typed> {
        let from = self.instantiate(value.ty);
        if self.namespace_of(from) == Some(constants::BOOL) {
            return Ok(Typed { term: self.ensure(value, sym::PROP, span)?, ty: sym::PROP });
        }
        if self.follow(Link::ToType, from).is_none()
            && let Some(element) = self.as_element(value)
            && self.follow(Link::ToType, element.ty).is_some()
        {
            return self.cast_to_type(element, span);
        }
        let is_function = self.as_function_type(from).is_some() && !self.is_vague(from);
        if is_function || self.follow(Link::ToType, from).is_none() && !self.may_hide_coercion(from)
        {
            let cause = format!("this has type {}: it is no type or proposition", self.show(from));
            return Err(Fault::new(span, cause).hint("a relation such as `=` may be missing"));
        }
        Ok(Typed { term: self.terms.list(&[sym::CAST_SORT, from, value.term]), ty: sym::TYPE })
    }

    /// Whether Lean may coerce a value of type `ty` to a function or a type, as it does the
    /// bundled maps and subobjects, although no instance here says so.
    fn may_hide_coercion(&mut self, ty: Term) -> bool {
        let is_plain = self.is_number(ty)
            || matches!(self.resolve(ty), sym::PROP | sym::TYPE)
            || matches!(
                self.namespace_of(ty),
                Some(
                    constants::SET
                        | constants::FINSET
                        | constants::MULTISET
                        | constants::LIST
                        | constants::OPTION
                )
            );
        self.dialect != Dialect::Rule && !is_plain
    }
}
