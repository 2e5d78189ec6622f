//! Applications: by a function's notation where it has one, else by its name.

use super::evidence::{Evidence, Layout, Plan, bits};
use super::{CLOSED, GREEDY, Place, Printer, Typing};
use crate::syntax::lean::parse::notation::{
    self, APPLICATION, BRACKETS, CONGRUENCES, CONSTANTS, INFIXES, MAX, NEGATED, POSTFIXES,
    RELATION, SUMMAND,
};
use crate::syntax::lean::spelling::lean_name;
use crate::term::{BODY, Kind, Term, sym};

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
        let is_open = |bit: usize| items.get(bit).is_some_and(|&ty| self.terms.text(ty) != "_");
        if !bits(undetermined).any(is_open) {
            if !(is_whole && self.notation(name, term, &plan, place)) {
                self.by_name(name, term, &layout, &Plan { undetermined: 0, ..plan }, place);
            }
        } else if let Some(constant) =
            layout.constant.filter(|_| is_whole && layout.result_settles(undetermined))
        {
            self.push("(");
            self.application(term, Place::open(Typing::Known));
            self.push(" : ");
            self.pattern(constant.result, &items[1..], Place::open(Typing::Known));
            self.push(")");
        } else {
            self.by_name(name, term, &layout, &plan, place);
        }
    }

    /// A signature's result type, at the arguments `values`.
    fn pattern(&mut self, pattern: Term, values: &[Term], place: Place) {
        match (self.terms.kind(pattern), self.terms.items(pattern)) {
            (Kind::Meta(index), _) => self.ty(values[index as usize], place),
            (_, &[head, ref arguments @ ..]) if self.terms.has_meta(pattern) => {
                self.form(place, APPLICATION, APPLICATION, |this, _| {
                    this.push(if head == sym::ARROW { "" } else { this.terms.text(head) });
                    for (position, &argument) in arguments.iter().enumerate() {
                        this.push(match (head, position) {
                            (sym::ARROW, 0) => "",
                            (sym::ARROW, _) => " → ",
                            _ => " ",
                        });
                        this.pattern(argument, values, Place::argument(Typing::Known));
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
        let name = self.terms.text(head);
        // Where there are signatures at all, reading back cannot count on this function's.
        let typing = if self.env.is_empty() { Typing::Known } else { Typing::Forced };
        let count = self.terms.items(term).len();
        if name == "⟨⟩" {
            self.push("⟨");
            for index in 1..count {
                self.push(if index > 1 { ", " } else { "" });
                self.item(term, index, Place::open(typing));
            }
            return self.push("⟩");
        }
        let is_field = name.starts_with('.') && count > 1;
        self.applied(term, 1 + usize::from(is_field), typing, place, |this, _| {
            if is_field {
                this.item(term, 1, Place { level: MAX, follow: MAX, typing });
            }
            // A metavariable's name is escaped only to keep it from being a pattern's.
            this.push(if name.starts_with("«?") { name.trim_matches(['«', '»']) } else { name });
        });
    }

    fn by_name(&mut self, name: &str, term: Term, layout: &Layout<'a>, plan: &Plan, place: Place) {
        let (items, head) = (self.terms.items(term), self.terms.head(term));
        let is_spelled =
            matches!(head, sym::MAX | sym::MIN) || items.is_empty() && layout.length == 1;
        let name = if is_spelled && !self.terms.text(head).ends_with('✝') {
            self.terms.text(head)
        } else {
            name
        };
        if plan.arguments.is_empty() && plan.undetermined == 0 && items.len() <= layout.length {
            return self.push(name);
        }
        if let Some((index, field)) = self.as_field(term, layout).filter(|_| plan.undetermined == 0)
        {
            self.item(term, index, Place { level: MAX, follow: MAX, typing: Typing::Forced });
            return self.out.extend([".", field]);
        }
        self.form(place, APPLICATION, APPLICATION, |this, _| {
            this.push(name);
            for index in bits(plan.undetermined).filter(|&index| index < items.len()) {
                let declared =
                    layout.constant.and_then(|constant| constant.values().nth(index - 1));
                let name = declared.map_or(if index == 1 { "α" } else { "β" }, |p| &p.name);
                this.out.extend([" (", name, " := "]);
                this.ty(items[index], Place::open(Typing::Known));
                this.push(")");
            }
            let extra = (layout.length..items.len()).map(|index| (index, Typing::Known, false));
            for (index, typing, typed) in plan.arguments.iter().copied().chain(extra) {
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

    /// The receiver and the field, where `term` reads well as `x.field`.
    fn as_field(&self, term: Term, layout: &Layout<'a>) -> Option<(usize, &'a str)> {
        let (constant, items) = (layout.constant?, self.terms.items(term));
        let [only] = layout.explicit[..] else { return None };
        let (namespace, field) = constant.name.rsplit_once('.')?;
        let ty = constant.values().nth(only.index - 1)?.ty;
        let is_analysis = matches!(ty, sym::REAL | sym::COMPLEX) && !matches!(field, "re" | "im");
        (items.len() == layout.length
            && self.evidence(items[only.index]) == Evidence::Own
            && self.env.headed(self.terms.head(ty))?.name == namespace
            && !is_analysis)
            .then_some((only.index, field))
    }

    /// Writes a whole application in the notation of the function `name`, if it has one.
    fn notation(&mut self, name: &str, term: Term, plan: &Plan, place: Place) -> bool {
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
            ("Prod.mk", 2) => self.interleave(term, plan, &["(", ", ", ")"]),
            ("Membership.mem", 2) => {
                return notation::infix("∈")
                    .map(|member| self.infix(member, term, [operand(1), operand(0)], place))
                    .is_some();
            }
            ("OfScientific.ofScientific", 3) => return self.decimal(items),
            ("Exists" | "ExistsUnique" | "setOf" | "Subtype" | "tsum", 1)
            | ("Finset.sum" | "Finset.prod", 2)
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
            "setOf" => ("{", " | ", "}", CLOSED),
            "Subtype" => ("{", " // ", "}", CLOSED),
            "tsum" => ("∑' ", ", ", "", SUMMAND),
            "Finset.sum" => ("∑ ", ", ", "", SUMMAND),
            _ => ("∏ ", ", ", "", SUMMAND),
        };
        let is_all = |range: Term| self.terms.text(self.terms.head(range)) == "Finset.univ";
        let range =
            Some(plan.arguments[0]).filter(|range| range.0 != index && !is_all(items[range.0]));
        self.form(place, if reach == CLOSED { MAX } else { APPLICATION }, reach, |this, follow| {
            this.push(open);
            this.variable(lambda, range.is_none() && (!this.plain || index == 4));
            if let (Some((range, typing, _)), Some(name)) = (range, this.names.last().cloned()) {
                this.names.pop();
                this.push(" ∈ ");
                this.item(term, range, Place::open(typing));
                this.names.push(name);
            }
            this.push(middle);
            let place = if reach == SUMMAND {
                Place { level: reach, follow, typing }
            } else {
                Place::open(typing)
            };
            this.within(index, |this| this.item(items[index], BODY, place));
            this.names.pop();
            this.push(close);
        });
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

    fn collection(&mut self, term: Term, typing: Typing) {
        self.push("{");
        self.members(term, if typing == Typing::Known { typing } else { Typing::Later });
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
