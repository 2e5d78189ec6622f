//! The functions that have a notation: connectives, brackets, binders, literals.

use super::evidence::Plan;
use super::{CLOSED, GREEDY, Place, Printer, Typing};
use crate::exchange::binder_name;
use crate::lean::parse::notation::{
    self, APPLICATION, BRACKETS, CONGRUENCES, CONSTANTS, INFIXES, INTEGRAND, MAX, MEASURE, NEGATED,
    POSTFIXES, RELATION, SUMMAND,
};
use crate::term::{BODY, Binder, Kind, Term};

impl Printer<'_> {
    /// Writes a whole application in the notation of the function `name`, if it has one.
    pub(super) fn notation(&mut self, name: &str, term: Term, plan: &Plan, place: Place) -> bool {
        let items = self.terms.items(term);
        let operand = |position: usize| (plan.arguments[position].0, plan.arguments[position].1);
        let ends_in_lambda = items.last().is_some_and(|&last| self.terms.as_lambda(last).is_some());
        match (name, plan.arguments.len()) {
            ("Not", 1) => self.form(place, APPLICATION, NEGATED, |this, follow| {
                this.push("¬");
                this.item(term, 1, Place { level: NEGATED, follow, typing: Typing::Known });
            }),
            ("Real.sqrt", 1) => self.prefix("√", term, 1, place, Typing::Known),
            ("ite", 3) => self.form(place, APPLICATION, GREEDY, |this, _| {
                this.interleave(term, plan, &["if ", " then ", " else ", ""]);
            }),
            ("dite", 3) if items[3..].iter().all(|&it| self.terms.as_lambda(it).is_some()) => {
                self.dependent_conditional(term, plan, place);
            }
            ("getElem" | "getElem!", 2) => {
                self.item(
                    term,
                    operand(0).0,
                    Place { level: MAX, follow: MAX, typing: Typing::Forced },
                );
                self.push("[");
                self.item(term, operand(1).0, Place::open(operand(1).1));
                self.push(if name == "getElem" { "]" } else { "]!" });
            }
            ("Fin.mk" | "Subtype.mk", 2) if place.typing == Typing::Known => {
                self.interleave(term, plan, &["⟨", ", ", "⟩"]);
            }
            ("List.nil", 0) => self.push("[]"),
            ("List.cons", 2) if self.is_literal_list(term) => {
                self.push("[");
                self.elements(term, plan.arguments[0].1);
                self.push("]");
            }
            ("intervalIntegral", 4) if self.terms.as_lambda(items[2]).is_some() => {
                self.integral(term, operand(0).1, place)
            }
            ("Prod.mk", 2) => self.interleave(term, plan, &["(", ", ", ")"]),
            ("Membership.mem", 2) => {
                return notation::infix("∈")
                    .map(|member| self.infix(member, term, [operand(1), operand(0)], place))
                    .is_some();
            }
            ("OfScientific.ofScientific", 3) => return self.decimal(items),
            ("Exists" | "ExistsUnique" | "setOf" | "Subtype" | "tsum" | "tprod", 1)
            | ("iSup" | "iInf" | "Set.iUnion" | "Set.iInter", 1)
            | ("Finset.sum" | "Finset.prod" | "Sep.sep", 2)
                if ends_in_lambda =>
            {
                self.binding(name, term, plan, place);
            }
            ("Max.max" | "Min.min" | "Nat.factorial" | "List.append", _) => return false,
            (_, 0) => {
                return notation::symbol_of(CONSTANTS, name)
                    .map(|symbol| self.push(symbol))
                    .is_some();
            }
            (_, 1) => return self.unary(name, term, operand(0)),
            (_, 2) => {
                let infix = INFIXES.iter().find(|infix| infix.function == name);
                return infix
                    .map(|infix| self.infix(infix, term, [operand(0), operand(1)], place))
                    .is_some();
            }
            (_, 3) if let Some(bracket) = notation::symbol_of(CONGRUENCES, name) => {
                self.form(place, RELATION, CLOSED, |this, _| {
                    for (position, after) in [(1, " ≡ "), (2, " ")] {
                        let (index, typing) = operand(position);
                        this.item(
                            term,
                            index,
                            Place { level: RELATION + 1, follow: RELATION, typing },
                        );
                        this.push(after);
                    }
                    this.out.extend([bracket, " "]);
                    this.item(term, operand(0).0, Place::open(operand(0).1));
                    this.push("]");
                });
            }
            _ => return false,
        }
        true
    }

    /// The arguments, with the `words` around and between them.
    fn interleave(&mut self, term: Term, plan: &Plan, words: &[&str]) {
        for (&(index, typing, _), word) in plan.arguments.iter().zip(words) {
            self.push(word);
            self.item(term, index, Place::open(typing));
        }
        self.push(words[plan.arguments.len()]);
    }

    fn unary(&mut self, name: &str, term: Term, (index, typing): (usize, Typing)) -> bool {
        if let Some(symbol) = notation::symbol_of(POSTFIXES, name) {
            self.item(term, index, Place { level: MAX, follow: MAX, typing });
            self.push(symbol);
            return true;
        }
        let Some(&(open, close, _)) = BRACKETS.iter().find(|pair| pair.2 == name) else {
            return false;
        };
        self.push(open);
        let start = self.out.len();
        self.item(term, index, Place::open(typing));
        // Lean reads two bars together as one token.
        if open == "|" && (self.out[start..].starts_with('|') || self.out.ends_with('|')) {
            self.out.insert(start, '(');
            self.push(")");
            if let Some(mark) = self.mark.as_mut().filter(|mark| mark.start >= start) {
                *mark = mark.start + 1..mark.end + 1;
            }
        }
        self.push(close);
        true
    }

    /// A notation whose last argument is a `λ`.
    fn binding(&mut self, name: &str, term: Term, plan: &Plan, place: Place) {
        let items = self.terms.items(term);
        let (index, typing, _) = plan.arguments[plan.arguments.len() - 1];
        let Some(lambda) = self.terms.as_lambda(items[index]) else { return };
        let (open, middle, close, reach) = match name {
            "Exists" => ("∃ ", ", ", "", GREEDY),
            "ExistsUnique" => ("∃! ", ", ", "", GREEDY),
            "iSup" => ("⨆ ", ", ", "", INTEGRAND),
            "iInf" => ("⨅ ", ", ", "", INTEGRAND),
            "Set.iUnion" => ("⋃ ", ", ", "", INTEGRAND),
            "Set.iInter" => ("⋂ ", ", ", "", INTEGRAND),
            "tprod" => ("∏' ", ", ", "", SUMMAND),
            "setOf" | "Sep.sep" => ("{", " | ", "}", CLOSED),
            "Subtype" => ("{", " // ", "}", CLOSED),
            "tsum" => ("∑' ", ", ", "", SUMMAND),
            "Finset.sum" => ("∑ ", ", ", "", SUMMAND),
            _ => ("∏ ", ", ", "", SUMMAND),
        };
        let is_all = |range: Term| {
            reach == SUMMAND && self.terms.text(self.terms.head(range)) == "Finset.univ"
        };
        let bound = self.bound_of(term, lambda.body).filter(|_| reach == INTEGRAND);
        let range =
            Some(plan.arguments[0]).filter(|range| range.0 != index && !is_all(items[range.0]));
        self.form(place, if reach == CLOSED { MAX } else { APPLICATION }, reach, |this, follow| {
            this.push(open);
            let is_typed = range.is_none()
                && bound.is_none()
                && (!this.plain || index == 4 || reach == INTEGRAND);
            this.variable(lambda, is_typed);
            if let Some(bound) = bound {
                return this.bounded_rest(bound, Place { level: reach, follow, typing });
            }
            if let (Some((range, typing, _)), Some(name)) = (range, this.names.last().cloned()) {
                this.names.pop();
                this.push(" ∈ ");
                this.item(term, range, Place::open(typing));
                this.names.push(name);
            }
            this.push(middle);
            let place = if matches!(reach, SUMMAND | INTEGRAND) {
                Place { level: reach, follow, typing }
            } else {
                Place::open(typing)
            };
            this.within(index, |this| this.item(items[index], BODY, place));
            this.names.pop();
            this.push(close);
        });
    }

    /// The `λ` over a proof of `x ∈ s`, if `body` is the operator of `term` again, over that.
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
            && self.terms.text(relation) == "Membership.mem"
            && self.terms.kind(member) == Kind::Var(0)
            && is_plain)
            .then_some(inner)
    }

    /// The ` ∈ s, a` of `⨆ x ∈ s, a`.
    fn bounded_rest(&mut self, bound: Binder, place: Place) {
        self.push(" ∈ ");
        self.ty(self.terms.items(bound.ty)[3], Place::open(Typing::Forced));
        self.push(", ");
        self.names.push("_".to_owned());
        self.ty(bound.body, place);
        self.names.truncate(self.names.len() - 2);
    }

    /// `if h : c then a else b`.
    fn dependent_conditional(&mut self, term: Term, plan: &Plan, place: Place) {
        let items = self.terms.items(term);
        let names = items[3..].iter().filter_map(|&branch| self.terms.as_lambda(branch));
        let name =
            names.map(|it| binder_name(self.terms, it, &self.names)).max().unwrap_or_default();
        self.form(place, APPLICATION, GREEDY, |this, _| {
            this.out.extend(["if ", &name, " : "]);
            this.item(term, 2, Place::open(Typing::Known));
            this.names.push(name.clone());
            for (word, &(index, typing, _)) in [" then ", " else "].iter().zip(&plan.arguments[1..])
            {
                this.push(word);
                this.within(index, |this| this.item(items[index], BODY, Place::open(typing)));
            }
            this.names.pop();
        });
    }

    fn integral(&mut self, term: Term, typing: Typing, place: Place) {
        let function = self.terms.items(term)[2];
        let Some(lambda) = self.terms.as_lambda(function) else { return };
        let measure = self.terms.head(self.terms.items(term)[5]);
        let is_usual = self.terms.text(measure) == "MeasureTheory.volume";
        self.form(place, APPLICATION, INTEGRAND, |this, follow| {
            this.push("∫ ");
            this.variable(lambda, false);
            let name = this.names.pop();
            for (word, index) in [(" in ", 3), ("..", 4)] {
                this.push(word);
                this.item(term, index, Place::open(Typing::Known));
            }
            this.push(", ");
            this.names.extend(name);
            this.within(2, |this| {
                let follow = if is_usual { follow } else { MEASURE };
                this.item(function, BODY, Place { level: INTEGRAND, follow, typing })
            });
            this.names.pop();
            if !is_usual {
                this.push(" ∂");
                this.item(term, 5, Place { level: MEASURE, follow, typing: Typing::Known });
            }
        });
    }

    fn is_literal_list(&self, mut term: Term) -> bool {
        while let ("List.cons", &[_, _, _, rest]) =
            (self.terms.text(self.terms.head(term)), self.terms.items(term))
        {
            term = rest;
        }
        self.terms.text(self.terms.head(term)) == "List.nil"
    }

    /// The elements of a list, of which the first has the `typing` that settles the type of all.
    fn elements(&mut self, term: Term, typing: Typing) {
        self.item(term, 2, Place::open(typing));
        let rest = self.terms.items(term)[3];
        if self.terms.items(rest).len() == 4 {
            self.push(", ");
            let typing = if matches!(typing, Typing::Later | Typing::Alone) {
                typing
            } else {
                Typing::Known
            };
            self.within(3, |this| this.elements(rest, typing));
        }
    }

    fn decimal(&mut self, items: &[Term]) -> bool {
        let digits = |term| self.terms.as_numeral(term).map(|(digits, _)| self.terms.text(digits));
        let (Some(mantissa), Some(exponent)) = (digits(items[2]), digits(items[4])) else {
            return false;
        };
        match (self.terms.text(items[3]), exponent.parse::<usize>()) {
            ("Bool.true", Ok(places @ 1..=20)) => {
                let padded = format!("{mantissa:0>width$}", width = places + 1);
                let (whole, fraction) = padded.split_at(padded.len() - places);
                self.out.extend([whole, ".", fraction]);
            }
            ("Bool.true", Ok(1..)) => self.out.extend([mantissa, "e-", exponent]),
            ("Bool.false", _) => self.out.extend([mantissa, "e", exponent]),
            _ => return false,
        }
        true
    }

    /// Whether `term` is `{a, …}`.
    pub(super) fn is_literal_collection(&self, mut term: Term) -> bool {
        loop {
            match (self.terms.text(self.terms.head(term)), self.terms.items(term)) {
                ("Insert.insert", &[_, _, _, _, rest]) => term = rest,
                (name, items) => return name == "Singleton.singleton" && items.len() == 4,
            }
        }
    }

    pub(super) fn collection(&mut self, term: Term, typing: Typing) {
        self.push("{");
        let is_vague = self.terms.has_unknown(self.terms.items(term)[1]);
        self.members(
            term,
            match typing {
                _ if is_vague => Typing::Alone,
                Typing::Known => typing,
                _ => Typing::Later,
            },
        );
        self.push("}");
    }

    fn members(&mut self, term: Term, typing: Typing) {
        self.item(term, 3, Place::open(typing));
        if let Some(&rest) = self.terms.items(term).get(4) {
            self.push(", ");
            self.within(4, |this| this.members(rest, typing));
        }
    }
}
