//! Applications: by a function's notation where it has one, else by its name.

use super::evidence::{Evidence, Layout, Plan, bits};
use super::{Place, Printer, Typing};
use crate::lean::parse::notation::{APPLICATION, ARROW, MAX, printed_as};
use crate::lean::spelling::{lean_name, unescaped};
use crate::term::{Kind, Term, constants, sym};
use crate::theory::pattern;
use crate::theory::signatures::{Constant, Role};

impl<'a> Printer<'a> {
    pub(super) fn application(&mut self, term: Term, place: Place) {
        let (items, head) = (self.terms.items(term), self.terms.head(term));
        let Some(layout) = self.layout(head) else { return self.undeclared(term, place) };
        let is_whole = items.len().max(1) == layout.length;
        let name = layout.constant.map_or(self.terms.text(head), |constant| &constant.name);
        let name = if layout.constant.is_none() { lean_name(name).unwrap_or(name) } else { name };
        if self.is_literal_collection(term) {
            return self
                .ascribed(place, items[2], |this, place| this.collection(term, place.typing));
        }
        let plan = self.plan(term, &layout, place.typing);
        let undetermined = if self.plain { 0 } else { plan.undetermined };
        if undetermined == 0 || bits(undetermined).all(|bit| bit >= items.len()) {
            // `f ∘ g` and `![a, b]` are functions that still wait for their argument.
            let is_function = matches!(
                name,
                constants::FUNCTION_COMP | constants::MATRIX_VEC_CONS | constants::MATRIX_VEC_EMPTY
            );
            let fits = if is_function { items.len() + 1 == layout.length } else { is_whole };
            if !(fits && self.notation(name, term, &plan, place)) {
                self.by_name(name, term, &layout, &Plan { undetermined: 0, ..plan }, place);
            }
        } else if let Some(constant) = layout.constant.filter(|_| {
            is_whole
                && layout.result_settles(undetermined)
                && layout.has_known_result(self.terms, items)
        }) {
            self.with_result_type(term, constant);
        } else {
            self.by_name(name, term, &layout, &plan, place);
        }
    }

    /// Writes a whole application of `constant`, with an ascription of its type.
    pub(super) fn with_result_type(&mut self, term: Term, constant: &Constant) {
        self.push("(");
        self.application(term, Place::open(Typing::Known));
        self.push(" : ");
        let values = self.terms.items(term).get(1..).unwrap_or_default();
        self.pattern(constant.result, values, Place::open(Typing::Known));
        self.push(")");
    }

    /// A signature's result type, at the arguments `values`.
    fn pattern(&mut self, pattern: Term, values: &[Term], place: Place) {
        match (self.terms.kind(pattern), self.terms.items(pattern)) {
            (Kind::Meta(index), _) => self.ty(values[index as usize], place),
            (_, &[sym::CAST_SORT, _, set]) if self.terms.has_meta(pattern) => {
                self.push("↥");
                self.pattern(set, values, Place { level: MAX, ..Place::argument(Typing::Forced) });
            }
            (_, &[sym::ARROW, domain, result]) if self.terms.has_meta(pattern) => {
                self.form(place, ARROW, ARROW, |this, _| {
                    this.pattern(domain, values, Place::argument(Typing::Known));
                    this.push(" → ");
                    this.pattern(result, values, Place::argument(Typing::Known));
                });
            }
            (_, &[head, ref arguments @ ..]) if self.terms.has_meta(pattern) => {
                self.form(place, APPLICATION, APPLICATION, |this, _| {
                    this.pattern(head, values, Place::argument(Typing::Known));
                    let layout = this.layout(head);
                    for (index, &argument) in (1..).zip(arguments) {
                        if layout
                            .as_ref()
                            .is_none_or(|it| it.explicit.iter().any(|it| it.index == index))
                        {
                            this.push(" ");
                            this.pattern(argument, values, Place::argument(Typing::Known));
                        }
                    }
                });
            }
            _ => self.ty(pattern, place),
        }
    }

    /// A variable's application, or that of a constant without a signature.
    fn undeclared(&mut self, term: Term, place: Place) {
        let head = self.terms.head(term);
        if self.terms.kind(head) != Kind::Const {
            return self.applied(term, 1, Typing::Known, place, |this, at| this.ty(head, at));
        }
        // Where there are signatures at all, reading back cannot count on this function's.
        let typing = if self.env.is_empty() { Typing::Known } else { Typing::Alone };
        self.applied(term, 1, typing, place, |this, _| {
            this.push(&unescaped(this.terms.text(head)))
        });
    }

    fn by_name(&mut self, name: &str, term: Term, layout: &Layout<'a>, plan: &Plan, place: Place) {
        let (items, head) = (self.terms.items(term), self.terms.head(term));
        let is_spelled = matches!(head, sym::MAX | sym::MIN)
            || items.is_empty() && layout.length == 1 && printed_as(name).is_none();
        let name = if is_spelled && !self.terms.text(head).ends_with('✝') {
            self.terms.text(head)
        } else {
            name
        };
        if plan.arguments.is_empty() && plan.undetermined == 0 && items.len() <= layout.length {
            return self.name(name, head);
        }
        if let Some((index, field)) = self.as_field(term, layout).filter(|_| plan.undetermined == 0)
        {
            self.item(term, index, Place { level: MAX, follow: MAX, typing: Typing::Forced });
            return self.out.extend([".", field]);
        }
        self.form(place, APPLICATION, APPLICATION, |this, _| {
            this.name(name, head);
            for index in bits(plan.undetermined).filter(|&index| index < items.len()) {
                let declared = this.env.headed(head).and_then(|it| it.name_at(index - 1));
                let name = declared.unwrap_or(if index == 1 { "α" } else { "β" });
                this.out.extend([" (", name, " := "]);
                this.ty(items[index], Place::open(Typing::Known));
                this.push(")");
            }
            let extra = (layout.length..items.len()).map(|index| (index, Typing::Known, false));
            let is_last = |index: usize| index + 1 == items.len() && items.len() == layout.length;
            let written = plan.arguments.iter().copied();
            let written = written.filter(|it| !(is_last(it.0) && this.has_default(term)));
            for (index, typing, typed) in written.chain(extra).collect::<Vec<_>>() {
                this.push(" ");
                let place = Place::argument(typing);
                match this.terms.as_lambda(items[index]) {
                    Some(lambda) => this.within(index, |this| {
                        // Of a `λ` with several variables, the plan speaks for the first only.
                        let is_nested = this.terms.as_lambda(lambda.body).is_some();
                        this.binder(
                            items[index],
                            lambda,
                            place,
                            typed || is_nested && typing != Typing::Known,
                        );
                    }),
                    None => this.item(term, index, place),
                }
            }
        });
    }

    /// Whether the last argument of `term` is the default value of its parameter.
    fn has_default(&self, term: Term) -> bool {
        let (constant, values) =
            (self.env.headed(self.terms.head(term)), self.terms.arguments(term));
        let last = constant.and_then(|it| it.values().last()).filter(|it| it.role == Role::Value);
        let default = last.and_then(|it| it.default).filter(|&it| it != sym::UNKNOWN);
        let is_value = |index, part| values.get(index) == Some(&part);
        default
            .zip(values.last())
            .is_some_and(|(default, &last)| pattern::fits(self.terms, default, last, &is_value))
    }

    /// The receiver and the field, where `term` reads well as `x.field`.
    fn as_field(&self, term: Term, layout: &Layout<'a>) -> Option<(usize, &'a str)> {
        let (constant, items) = (layout.constant?, self.terms.items(term));
        let [only] = layout.explicit[..] else { return None };
        let (namespace, field) = constant.name.rsplit_once('.')?;
        let ty = constant.values().nth(only.index - 1)?.ty;
        let is_analysis = matches!(ty, sym::REAL | sym::COMPLEX) && !matches!(field, "re" | "im");
        (items.len() == layout.length
            && self.may_be_receiver(items[only.index])
            && self.evidence(items[only.index]) == Evidence::Own
            && !items
                .iter()
                .any(|&item| self.terms.has_unknown(item) || self.terms.is_opaque(item))
            && self.env.headed(self.terms.head(ty))?.name == namespace
            && !is_analysis)
            .then_some((only.index, field))
    }
}
