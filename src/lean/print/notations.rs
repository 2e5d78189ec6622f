//! The functions that have a notation: connectives, brackets, binders and literals.
//!
//! These are the counterparts of Lean's unexpanders. A notation of `rules/prelude/notations.lean`
//! is printed from its declaration. Those that the parser has built in, such as `if` and `[a, b]`,
//! each have a case here.

use super::evidence::{Plan, PlannedArgument};
use super::{CLOSED, GREEDY, Position, Printer, Typing};
use crate::exchange::binder_name;
use crate::lean::parse::declared::{Item, Notation};
use crate::lean::parse::notation::{self, APPLICATION, ARGUMENT, INTEGRAND, MAX, MEASURE, SUMMAND};
use crate::term::{BODY, Binder, Kind, Term, constants};

/// The text around the variable and the body of a binder.
struct Binding {
    open: &'static str,
    middle: &'static str,
    close: &'static str,
    /// The least precedence of the operators that the body takes in.
    reach: u32,
}

impl Printer<'_> {
    /// Writes a whole application in the notation of the function `name`, if it has one. Says
    /// whether it did.
    pub(super) fn notation(
        &mut self,
        name: &str,
        term: Term,
        plan: &Plan,
        position: Position,
    ) -> bool {
        let items = self.terms.items(term);
        let operand = |nth: usize| plan.arguments[nth];
        let ends_in_lambda = items.last().is_some_and(|&last| self.terms.as_lambda(last).is_some());
        match (name, plan.arguments.len()) {
            (constants::ITE, 3) => self.parenthesized(position, APPLICATION, GREEDY, |this, _| {
                this.interleave(term, plan, &["if ", " then ", " else ", ""]);
            }),
            (constants::DITE, 3)
                if items[3..].iter().all(|&it| self.terms.as_lambda(it).is_some()) =>
            {
                self.dependent_conditional(term, plan, position);
            }
            ("getElem" | "getElem!", 2) => {
                self.item(
                    term,
                    operand(0).index,
                    Position { level: MAX, follow: MAX, typing: Typing::Forced },
                );
                self.push("[");
                self.item(term, operand(1).index, Position::open(operand(1).typing));
                self.push(if name == "getElem" { "]" } else { "]!" });
            }
            (constants::FIN_MK | constants::SUBTYPE_MK, 2) if position.typing == Typing::Known => {
                self.interleave(term, plan, &["⟨", ", ", "⟩"]);
            }
            (constants::QUOTIENT_MK, 2) if !self.terms.has_unknown(term) => {
                match self.env.headed(items[0]) {
                    Some(constant) if position.typing != Typing::Known && !self.plain => {
                        self.with_result_type(term, constant)
                    }
                    _ => {
                        self.push("⟦");
                        self.item(term, operand(1).index, Position::open(operand(1).typing));
                        self.push("⟧");
                    }
                }
            }
            (constants::LIST_NIL, 0) => self.push("[]"),
            (constants::MATRIX_VEC_EMPTY, 0) => self.push("![]"),
            (constants::LIST_CONS | constants::MATRIX_VEC_CONS, 2)
                if self.is_literal_list(term) =>
            {
                self.push(if name == constants::LIST_CONS { "[" } else { "![" });
                self.elements(term, plan.arguments[0].typing);
                self.push("]");
            }
            ("intervalIntegral", 4) if self.terms.as_lambda(items[2]).is_some() => {
                self.integral(term, operand(0).typing, position)
            }
            (constants::PROD_MK, 2) => self.interleave(term, plan, &["(", ", ", ")"]),
            (constants::OF_SCIENTIFIC, 3) => return self.decimal(items),
            _ if let Some(binding) = self.binding_of(name, plan).filter(|_| ends_in_lambda) => {
                self.binding(binding, term, plan, position);
            }
            _ => {
                let notation = notation::printed_as(name).filter(|it| self.is_in_force(it));
                return notation.is_some_and(|notation| {
                    self.declared_notation(notation, term, plan, position)
                });
            }
        }
        true
    }

    /// Writes the arguments, with the `words` around and between them.
    fn interleave(&mut self, term: Term, plan: &Plan, words: &[&str]) {
        debug_assert_eq!(words.len(), plan.arguments.len() + 1);
        for (&PlannedArgument { index, typing, .. }, word) in plan.arguments.iter().zip(words) {
            self.push(word);
            self.item(term, index, Position::open(typing));
        }
        self.push(words[plan.arguments.len()]);
    }

    /// Writes `term` with a `notation` of the prelude, if that has an operand for each argument.
    /// Says whether it did.
    fn declared_notation(
        &mut self,
        notation: &Notation,
        term: Term,
        plan: &Plan,
        position: Position,
    ) -> bool {
        let call = notation.expansion.as_ref().and_then(|expansion| expansion.as_call());
        let Some((_, order)) = call.filter(|call| call.1.len() == plan.arguments.len()) else {
            return false;
        };
        // A prefix whose operand has a low precedence, such as `¬`, cannot stand as an argument.
        let (level, reach) = match notation.items[..] {
            [Item::Token(_), .., Item::Operand(last)] if last < ARGUMENT => (APPLICATION, last),
            [.., Item::Operand(last)] => (notation.level, last),
            _ => (notation.level, CLOSED),
        };
        self.parenthesized(position, level, reach, |this, outer| {
            let mut arguments = (0..order.len()).filter_map(|operand| {
                order.iter().position(|&it| it == operand).map(|at| plan.arguments[at])
            });
            for (nth, item) in notation.items.iter().enumerate() {
                let start = this.out.len();
                let &Item::Operand(level) = item else {
                    this.push(if let Item::Token(text) = item { text } else { "" });
                    continue;
                };
                let Some(PlannedArgument { index, typing, .. }) = arguments.next() else {
                    continue;
                };
                let follow = match nth + 1 == notation.items.len() {
                    true => outer,
                    false => level.min(notation.level),
                };
                this.item(term, index, Position { level, follow, typing });
                if notation.token == "|" {
                    this.separate_bars(start);
                }
            }
        });
        true
    }

    /// Puts the text from byte `start` on in parentheses, if it starts or ends with a bar. Lean
    /// reads two bars together as one token.
    fn separate_bars(&mut self, start: usize) {
        if self.out[start..].starts_with('|') || self.out.ends_with('|') {
            self.out.insert(start, '(');
            self.push(")");
            if let Some(mark) = self.mark.as_mut().filter(|mark| mark.start >= start) {
                *mark = mark.start + 1..mark.end + 1;
            }
        }
    }

    /// How the function `name` is written as a binder, if it can be.
    fn binding_of(&self, name: &str, plan: &Plan) -> Option<Binding> {
        let with_comma = |open, reach| Binding { open, middle: ", ", close: "", reach };
        let in_braces = |middle| Binding { open: "{", middle, close: "}", reach: CLOSED };
        Some(match (name, plan.arguments.len()) {
            (constants::EXISTS, 1) => with_comma("∃ ", GREEDY),
            (constants::EXISTS_UNIQUE, 1) => with_comma("∃! ", GREEDY),
            (constants::SET_OF, 1) | (constants::SEP, 2) => in_braces(" | "),
            (constants::SUBTYPE, 1) => in_braces(" // "),
            (constants::FINSET_SUM, 2) => with_comma("∑ ", SUMMAND),
            (constants::FINSET_PROD, 2) => with_comma("∏ ", SUMMAND),
            (_, 1) => match &notation::printed_as(name)?.items[..] {
                [Item::Token(open), Item::Binders, _, Item::Operand(level)] => {
                    with_comma(open, GREEDY.max(*level))
                }
                _ => return None,
            },
            _ => return None,
        })
    }

    /// Writes a function whose last argument is a `λ` as a binder, as in `∑ i ∈ s, f i`.
    fn binding(&mut self, binding: Binding, term: Term, plan: &Plan, position: Position) {
        let Binding { open, middle, close, reach } = binding;
        let items = self.terms.items(term);
        let PlannedArgument { index, typing, .. } = plan.arguments[plan.arguments.len() - 1];
        let Some(lambda) = self.terms.as_lambda(items[index]) else { return };
        let is_all = |range: Term| {
            reach == SUMMAND && self.terms.text(self.terms.head(range)) == constants::FINSET_UNIV
        };
        let bound = self.bound_of(term, lambda.body).filter(|_| reach == INTEGRAND);
        // The range of a sum or of `{x ∈ s | p}`. `Finset.univ` is left out.
        let range = Some(plan.arguments[0])
            .filter(|range| range.index != index && !is_all(items[range.index]));
        self.parenthesized(
            position,
            if reach == CLOSED { MAX } else { APPLICATION },
            reach,
            |this, follow| {
                this.push(open);
                // Even plain text shows the type in `∑ i : ι, …`, whose `λ` is item 4, and in
                // `⨆ i : ι, …`.
                let is_typed = range.is_none()
                    && bound.is_none()
                    && (!this.plain || index == 4 || reach == INTEGRAND);
                this.variable(lambda, is_typed);
                if let Some(bound) = bound {
                    return this.bounded_rest(bound, Position { level: reach, follow, typing });
                }
                if let (Some(PlannedArgument { index: range, typing, .. }), Some(name)) =
                    (range, this.names.last().cloned())
                {
                    this.names.pop();
                    this.push(" ∈ ");
                    this.item(term, range, Position::open(typing));
                    this.names.push(name);
                }
                this.push(middle);
                let position = if matches!(reach, SUMMAND | INTEGRAND) {
                    Position { level: reach, follow, typing }
                } else {
                    Position::open(typing)
                };
                this.within(index, |this| this.item(items[index], BODY, position));
                this.names.pop();
                this.push(close);
            },
        );
    }

    /// `⨆ x ∈ s, a` is `⨆ x, ⨆ (_ : x ∈ s), a`. If `term`, whose `λ` has this `body`, is of that
    /// form, this is the inner `λ`.
    fn bound_of(&self, term: Term, body: Term) -> Option<Binder> {
        let inner = self.terms.as_lambda(*self.terms.items(body).last()?)?;
        let [relation, _, _, set, member] = *self.terms.items(inner.ty) else { return None };
        let is_free =
            |term| !self.terms.any(term, &mut |part| self.terms.kind(part) == Kind::Var(0));
        let is_plain = is_free(set)
            && is_free(inner.body)
            && !self.terms.has_binder(set)
            && !self.terms.has_binder(inner.body);
        (self.terms.head(body) == self.terms.head(term)
            && self.terms.text(relation) == constants::MEM
            && self.terms.kind(member) == Kind::Var(0)
            && is_plain)
            .then_some(inner)
    }

    /// Writes the ` ∈ s, a` of `⨆ x ∈ s, a`, and takes `x` out of scope.
    fn bounded_rest(&mut self, bound: Binder, position: Position) {
        self.push(" ∈ ");
        self.ty(self.terms.items(bound.ty)[3], Position::open(Typing::Forced));
        self.push(", ");
        self.names.push("_".to_owned());
        self.ty(bound.body, position);
        self.names.truncate(self.names.len() - 2);
    }

    /// Writes `if h : c then a else b`.
    fn dependent_conditional(&mut self, term: Term, plan: &Plan, position: Position) {
        let items = self.terms.items(term);
        let names = items[3..].iter().filter_map(|&branch| self.terms.as_lambda(branch));
        let name =
            names.map(|it| binder_name(self.terms, it, &self.names)).max().unwrap_or_default();
        self.parenthesized(position, APPLICATION, GREEDY, |this, _| {
            this.out.extend(["if ", &name, " : "]);
            this.item(term, 2, Position::open(Typing::Known));
            this.names.push(name.clone());
            for (word, &PlannedArgument { index, typing, .. }) in
                [" then ", " else "].iter().zip(&plan.arguments[1..])
            {
                this.push(word);
                this.within(index, |this| this.item(items[index], BODY, Position::open(typing)));
            }
            this.names.pop();
        });
    }

    /// Writes `∫ x in a..b, f x`, with `∂μ` unless the measure is the usual one.
    fn integral(&mut self, term: Term, typing: Typing, position: Position) {
        let function = self.terms.items(term)[2];
        let Some(lambda) = self.terms.as_lambda(function) else { return };
        let measure = self.terms.head(self.terms.items(term)[5]);
        let is_usual = self.terms.text(measure) == constants::VOLUME;
        self.parenthesized(position, APPLICATION, INTEGRAND, |this, follow| {
            this.push("∫ ");
            this.variable(lambda, false);
            let name = this.names.pop();
            for (word, index) in [(" in ", 3), ("..", 4)] {
                this.push(word);
                this.item(term, index, Position::open(Typing::Known));
            }
            this.push(", ");
            this.names.extend(name);
            this.within(2, |this| {
                let follow = if is_usual { follow } else { MEASURE };
                this.item(function, BODY, Position { level: INTEGRAND, follow, typing })
            });
            this.names.pop();
            if !is_usual {
                this.push(" ∂");
                this.item(term, 5, Position { level: MEASURE, follow, typing: Typing::Known });
            }
        });
    }

    /// Whether `term` is `[a, …]` or `![a, …]`.
    fn is_literal_list(&self, mut term: Term) -> bool {
        loop {
            match (self.terms.text(self.terms.head(term)), self.terms.items(term)) {
                (constants::LIST_CONS, &[_, _, _, rest])
                | (constants::MATRIX_VEC_CONS, &[_, _, _, _, rest]) => term = rest,
                (name, items) => {
                    return matches!(name, constants::LIST_NIL | constants::MATRIX_VEC_EMPTY)
                        && items.len() == 2;
                }
            }
        }
    }

    /// Writes the elements of a list. The first has `typing`, and may determine the type of the
    /// others.
    fn elements(&mut self, term: Term, typing: Typing) {
        let last = self.terms.items(term).len() - 1;
        self.item(term, last - 1, Position::open(typing));
        let rest = self.terms.items(term)[last];
        if self.terms.items(rest).len() > 2 {
            self.push(", ");
            let is_open = matches!(typing, Typing::Later | Typing::Alone);
            self.within(last, |this| {
                this.elements(rest, if is_open { typing } else { Typing::Known })
            });
        }
    }

    /// Writes the items of `OfScientific.ofScientific` as `1.25` or `1e3`, if they are literals.
    /// Says whether it did.
    fn decimal(&mut self, items: &[Term]) -> bool {
        let digits = |term| self.terms.as_numeral(term).map(|(digits, _)| self.terms.text(digits));
        let (Some(mantissa), Some(exponent)) = (digits(items[2]), digits(items[4])) else {
            return false;
        };
        match (self.terms.text(items[3]), exponent.parse::<usize>()) {
            (constants::BOOL_TRUE, Ok(places @ 1..=20)) => {
                let padded = format!("{mantissa:0>width$}", width = places + 1);
                let (whole, fraction) = padded.split_at(padded.len() - places);
                self.out.extend([whole, ".", fraction]);
            }
            (constants::BOOL_TRUE, Ok(1..)) => self.out.extend([mantissa, "e-", exponent]),
            (constants::BOOL_FALSE, _) => self.out.extend([mantissa, "e", exponent]),
            _ => return false,
        }
        true
    }

    /// Whether `term` is `{a, …}`.
    pub(super) fn is_literal_collection(&self, mut term: Term) -> bool {
        loop {
            match (self.terms.text(self.terms.head(term)), self.terms.items(term)) {
                (constants::INSERT, &[_, _, _, _, rest]) => term = rest,
                (name, items) => return name == constants::SINGLETON && items.len() == 4,
            }
        }
    }

    /// Writes `{a, …}`.
    pub(super) fn collection(&mut self, term: Term, typing: Typing) {
        self.push("{");
        let is_unknown = self.terms.has_unknown(self.terms.items(term)[1]);
        self.members(
            term,
            match typing {
                _ if is_unknown => Typing::Alone,
                Typing::Known => typing,
                _ => Typing::Later,
            },
        );
        self.push("}");
    }

    /// Writes the members of `{a, …}`, between commas.
    fn members(&mut self, term: Term, typing: Typing) {
        self.item(term, 3, Position::open(typing));
        if let Some(&rest) = self.terms.items(term).get(4) {
            self.push(", ");
            self.within(4, |this| this.members(rest, typing));
        }
    }
}
