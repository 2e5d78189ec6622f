//! Applications: by a function's notation where it has one, and else by its name.
//!
//! If the arguments do not determine an implicit argument, the type of the result is ascribed, as
//! in `(∅ : Set ℕ)`. If that does not help either, the argument is named, as in `f (α := ℕ) x`.

use super::evidence::{Evidence, Layout, Plan, PlannedArgument, bits};
use super::{Position, Printer, Typing};
use crate::lean::parse::notation::{APPLICATION, ARROW, MAX, printed_as};
use crate::lean::spelling::{lean_name, unescaped};
use crate::term::{Kind, Term, constants, sym};
use crate::theory::pattern;
use crate::theory::signatures::{Constant, Role};

impl<'a> Printer<'a> {
    /// Writes a constant or a variable, with any arguments.
    pub(super) fn application(&mut self, term: Term, position: Position) {
        let items = self.terms.items(term);
        let head = self.terms.head(term);
        let Some(layout) = self.layout(head) else { return self.undeclared(term, position) };
        let is_whole = items.len().max(1) == layout.length;
        let name = layout.constant.map_or(self.terms.text(head), |constant| &constant.name);
        let name = if layout.constant.is_none() { lean_name(name).unwrap_or(name) } else { name };
        if self.is_literal_collection(term) {
            return self.ascribed(position, items[2], |this, position| {
                this.collection(term, position.typing)
            });
        }
        let plan = self.plan(term, &layout, position.typing);
        let undetermined = if self.plain { 0 } else { plan.undetermined };
        if undetermined == 0 || bits(undetermined).all(|bit| bit >= items.len()) {
            // `f ∘ g` and `![a, b]` are functions that still wait for their argument.
            let is_function = matches!(
                name,
                constants::FUNCTION_COMP | constants::MATRIX_VEC_CONS | constants::MATRIX_VEC_EMPTY
            );
            let fits = if is_function { items.len() + 1 == layout.length } else { is_whole };
            if !(fits && self.notation(name, term, &plan, position)) {
                self.by_name(name, term, &layout, &Plan { undetermined: 0, ..plan }, position);
            }
        } else if let Some(constant) = layout.constant.filter(|_| {
            is_whole
                && layout.result_settles(undetermined)
                && layout.has_known_result(self.terms, items)
        }) {
            self.with_result_type(term, constant);
        } else {
            self.by_name(name, term, &layout, &plan, position);
        }
    }

    /// Writes a whole application of `constant`, with an ascription of its type.
    pub(super) fn with_result_type(&mut self, term: Term, constant: &Constant) {
        self.push("(");
        self.application(term, Position::open(Typing::Known));
        self.push(" : ");
        let values = self.terms.items(term).get(1..).unwrap_or_default();
        self.pattern(constant.result, values, Position::open(Typing::Known));
        self.push(")");
    }

    /// Writes a signature's type `pattern`, with `values` for its variables. The printer cannot add
    /// terms to the store, so it does not instantiate the pattern.
    fn pattern(&mut self, pattern: Term, values: &[Term], position: Position) {
        match (self.terms.kind(pattern), self.terms.items(pattern)) {
            (Kind::Meta(index), _) => self.ty(values[index as usize], position),
            (_, &[sym::CAST_SORT, _, set]) if self.terms.has_meta(pattern) => {
                self.push("↥");
                self.pattern(
                    set,
                    values,
                    Position { level: MAX, ..Position::argument(Typing::Forced) },
                );
            }
            (_, &[sym::ARROW, domain, result]) if self.terms.has_meta(pattern) => {
                self.parenthesized(position, ARROW, ARROW, |this, _| {
                    this.pattern(domain, values, Position::argument(Typing::Known));
                    this.push(" → ");
                    this.pattern(result, values, Position::argument(Typing::Known));
                });
            }
            (_, &[head, ref arguments @ ..]) if self.terms.has_meta(pattern) => {
                self.parenthesized(position, APPLICATION, APPLICATION, |this, _| {
                    this.pattern(head, values, Position::argument(Typing::Known));
                    let layout = this.layout(head);
                    for (index, &argument) in (1..).zip(arguments) {
                        if layout
                            .as_ref()
                            .is_none_or(|it| it.explicit.iter().any(|it| it.index == index))
                        {
                            this.push(" ");
                            this.pattern(argument, values, Position::argument(Typing::Known));
                        }
                    }
                });
            }
            _ => self.ty(pattern, position),
        }
    }

    /// Writes the application of a variable, or of a constant without a signature.
    fn undeclared(&mut self, term: Term, position: Position) {
        let head = self.terms.head(term);
        if self.terms.kind(head) != Kind::Const {
            return self.applied(term, 1, Typing::Known, position, |this, at| this.ty(head, at));
        }
        // If other functions have signatures, this one will be opaque when it is read back.
        let typing = if self.env.is_empty() { Typing::Known } else { Typing::Alone };
        self.applied(term, 1, typing, position, |this, _| {
            this.push(&unescaped(this.terms.text(head)))
        });
    }

    /// Writes an application as `name a b`, or as `a.field`.
    fn by_name(
        &mut self,
        name: &str,
        term: Term,
        layout: &Layout<'a>,
        plan: &Plan,
        position: Position,
    ) {
        let items = self.terms.items(term);
        let head = self.terms.head(term);
        // `max` and `ℕ` are written as terms spell them, and not as `Max.max` and `Nat`.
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
            self.item(term, index, Position { level: MAX, follow: MAX, typing: Typing::Forced });
            return self.out.extend([".", field]);
        }
        self.parenthesized(position, APPLICATION, APPLICATION, |this, _| {
            this.name(name, head);
            for index in bits(plan.undetermined).filter(|&index| index < items.len()) {
                let declared = this.env.headed(head).and_then(|it| it.name_at(index - 1));
                let name = declared.unwrap_or(if index == 1 { "α" } else { "β" });
                this.out.extend([" (", name, " := "]);
                this.ty(items[index], Position::open(Typing::Known));
                this.push(")");
            }
            let extra = (layout.length..items.len()).map(|index| PlannedArgument {
                index,
                typing: Typing::Known,
                shows_domain: false,
            });
            let is_last = |index: usize| index + 1 == items.len() && items.len() == layout.length;
            let written = plan.arguments.iter().copied();
            let written = written.filter(|it| !(is_last(it.index) && this.has_default(term)));
            for PlannedArgument { index, typing, shows_domain } in
                written.chain(extra).collect::<Vec<_>>()
            {
                this.push(" ");
                let position = Position::argument(typing);
                match this.terms.as_lambda(items[index]) {
                    Some(lambda) => this.within(index, |this| {
                        // Of a `λ` with several variables, the plan speaks for the first only.
                        let is_nested = this.terms.as_lambda(lambda.body).is_some();
                        this.binder(
                            items[index],
                            lambda,
                            position,
                            shows_domain || is_nested && typing != Typing::Known,
                        );
                    }),
                    None => this.item(term, index, position),
                }
            }
        });
    }

    /// Whether the last argument of `term` is the default value of its parameter.
    fn has_default(&self, term: Term) -> bool {
        let constant = self.env.headed(self.terms.head(term));
        let values = self.terms.arguments(term);
        let last = constant.and_then(|it| it.values().last()).filter(|it| it.role == Role::Value);
        let default = last.and_then(|it| it.default).filter(|&it| it != sym::UNKNOWN);
        let is_value = |index, part| values.get(index) == Some(&part);
        default
            .zip(values.last())
            .is_some_and(|(default, &last)| pattern::fits(self.terms, default, last, &is_value))
    }

    /// The item `x` and the field, if `term` can be written as `x.field` and is usually written so.
    fn as_field(&self, term: Term, layout: &Layout<'a>) -> Option<(usize, &'a str)> {
        let constant = layout.constant?;
        let items = self.terms.items(term);
        let [only] = layout.explicit[..] else { return None };
        let (namespace, field) = constant.name.rsplit_once('.')?;
        let ty = constant.values().nth(only.index - 1)?.ty;
        // It is usual to write `Real.sqrt x`, and not `x.sqrt`.
        let is_analysis = matches!(ty, sym::REAL | sym::COMPLEX) && !matches!(field, "re" | "im");
        if items.len() != layout.length || is_analysis {
            return None;
        }
        let receiver = items[only.index];
        let shows_type = self.may_be_receiver(receiver) && self.evidence(receiver) == Evidence::Own;
        let is_understood =
            |&item: &Term| !self.terms.has_unknown(item) && !self.terms.is_opaque(item);
        let is_in_namespace = self.env.headed(self.terms.head(ty))?.name == namespace;
        (shows_type && is_in_namespace && items.iter().all(is_understood))
            .then_some((only.index, field))
    }
}
