//! States the lemma that would move a stuck cast through the operator above it.

use std::fmt::Write;

use super::typing;
use crate::error::Place;
use crate::rewrite::Workspace;
use crate::stuck::Stuck;
use crate::term::{Binder, Term, Terms, sym};
use crate::theory::{Goal, Statement};

/// Atoms of a statement, past which none is proposed.
const ATOMS: usize = 400;

/// Why no lemma can be stated.
type Obstacle = &'static str;

/// An equation over variables of its own and some of the goal's.
pub(super) struct Proposal {
    /// The goal's variables that it mentions, such as an abstract ring, then its own.
    vars: Vec<(Term, Term)>,
    instances: Vec<Term>,
    /// How many of `vars` are the goal's.
    borrowed: usize,
    pub sides: [Term; 2],
    /// The type of both sides, where it is known.
    ty: Option<Term>,
    /// A function that the right side needs, and that nobody has defined.
    pub wanted: Option<Term>,
}

impl Proposal {
    pub fn new(
        space: &mut Workspace,
        goal: &Goal,
        root: Term,
        stuck: &Stuck,
    ) -> Result<Self, Obstacle> {
        let above = stuck.above.ok_or("no operator is above the cast")?;
        if space.terms.as_cast(stuck.cast).is_none() {
            return Err("the cast makes a function or a type");
        }
        let (vars, instances, sides) = (Vec::new(), Vec::new(), [sym::HOLE; 2]);
        let mut this = Self { vars, instances, borrowed: 0, sides, ty: None, wanted: None };
        if let Some(outer) = space.terms.as_cast(above.term) {
            this.squash(space, [stuck.from, stuck.to, outer.to])?;
        } else if space.terms.items(above.term).len() > ATOMS {
            return Err("it would be too long");
        } else {
            this.ty = typing::at(space, goal, root, &stuck.path[..above.depth]);
            this.lower(space, goal, (above.term, stuck.path[above.depth] as usize), stuck)?;
        }
        let terms = &space.terms;
        let parts = || this.sides.into_iter().chain(this.vars.iter().map(|&(_, ty)| ty));
        if parts().any(|part| terms.loose(part) > 0) {
            return Err("it would speak of a bound variable");
        } else if parts().map(|part| terms.size(part)).sum::<usize>() > ATOMS {
            return Err("it would be too long");
        }
        this.borrow(terms, goal);
        Ok(this)
    }

    /// `↑↑a = ↑a`.
    fn squash(
        &mut self,
        space: &mut Workspace,
        [from, via, to]: [Term; 3],
    ) -> Result<(), Obstacle> {
        if from != to
            && [from, to].iter().all(|&ty| space.terms.loose(ty) == 0)
            && !space.has_cast(from, to)
        {
            return Err("there is no direct cast");
        }
        let terms = &mut space.terms;
        let a = self.variable(terms, from, &[from, via, to]);
        let inner = terms.cast(from, via, a);
        let direct = if from == to { a } else { terms.cast(from, to, a) };
        (self.sides, self.ty) = ([terms.cast(via, to, inner), direct], Some(to));
        Ok(())
    }

    /// Equates `parent`, over casts of variables, with the same operation in the smaller type.
    fn lower(
        &mut self,
        space: &mut Workspace,
        goal: &Goal,
        (parent, index): (Term, usize),
        &Stuck { from, to, .. }: &Stuck,
    ) -> Result<(), Obstacle> {
        let mut high = space.terms.owned_items(parent);
        let (head, mut low) = (high[0], high.clone());
        let (fixed, operands): (Vec<usize>, Vec<usize>) =
            (0..high.len()).partition(|&position| space.terms.is_fixed(head, position));
        let taken: Vec<Term> = fixed.iter().map(|&i| high[i]).chain([from, to]).collect();
        // In `a ^ n` and `s • a`, each operand has a type argument of its own.
        let is_mixed = matches!(head, sym::POW | sym::SMUL) && high.len() == 5;
        for &position in fixed.iter().filter(|&&i| high[i] == to && (!is_mixed || i + 2 == index)) {
            low[position] = from;
        }
        let is_generic = low != high;
        if is_missing(space, &low) {
            return Err("the smaller type has no such operation");
        }
        for &position in &operands {
            let operand = high[position];
            let ty = typing::wanted(space, goal, parent, position)
                .or_else(|| typing::of(space, goal, operand));
            let terms = &mut space.terms;
            [high[position], low[position]] = match terms.as_lambda(operand) {
                Some(Binder { name, ty, .. }) if position == index => {
                    let arrow = terms.list(&[sym::ARROW, ty, from]);
                    let (function, bound) = (self.variable(terms, arrow, &taken), terms.var(0));
                    let value = terms.apply(function, &[bound]);
                    [terms.cast(from, to, value), value].map(|body| terms.lambda(name, ty, body))
                }
                _ if position == index || ty == Some(to) && is_generic && !is_mixed => {
                    let variable = self.variable(terms, from, &taken);
                    [terms.cast(from, to, variable), variable]
                }
                _ => [self.variable(terms, ty.unwrap_or(sym::HOLE), &taken); 2],
            };
        }
        let high = space.terms.list(&high);
        if !is_generic {
            let function = *self.wanted.insert(counterpart(&mut space.terms, head));
            let arguments: Vec<Term> = operands.iter().map(|&position| low[position]).collect();
            self.sides = [high, space.terms.apply(function, &arguments)];
            return Ok(());
        }
        let low = space.terms.list(&low);
        let low_type = typing::of(space, goal, low);
        self.sides = match self.ty {
            Some(ty) if ty == to && low_type.is_none_or(|ty| ty == from) => {
                [space.terms.cast(from, to, low), high]
            }
            ty if low_type.is_none() || low_type == ty => [high, low],
            _ => return Err("the operation's result would be of another type"),
        };
        Ok(())
    }

    /// A variable whose name occurs in none of `taken`.
    fn variable(&mut self, terms: &mut Terms, ty: Term, taken: &[Term]) -> Term {
        let letters = ('a'..='z').map(String::from);
        let mut names = letters.chain((1..).map(|number| format!("x{number}")));
        let variable = loop {
            let variable = terms.local(&names.next().unwrap_or_default());
            let mut others = taken.iter().chain(self.vars.iter().map(|(var, _)| var)).chain([&ty]);
            if !others.any(|&other| mentions(terms, other, variable)) {
                break variable;
            }
        };
        self.vars.push((variable, ty));
        variable
    }

    /// Takes in the goal's variables that it mentions, and the instances that speak only of those.
    fn borrow(&mut self, terms: &Terms, goal: &Goal) {
        let is_own = |var| self.vars.iter().any(|&(own, _)| own == var);
        let mut parts: Vec<Term> = self.vars.iter().map(|&(_, ty)| ty).chain(self.sides).collect();
        let (mut borrowed, mut left_out) = (Vec::new(), Vec::new());
        for &(var, ty) in goal.vars.iter().rev() {
            if !is_own(var) && parts.iter().any(|&part| mentions(terms, part, var)) {
                borrowed.push((var, ty));
                parts.push(ty);
            } else {
                left_out.push(var);
            }
        }
        let is_relevant = |&class: &Term| {
            terms.has_local(class) && !left_out.iter().any(|&var| mentions(terms, class, var))
        };
        self.instances = goal.instances.iter().copied().filter(is_relevant).collect();
        self.borrowed = borrowed.len();
        self.vars.splice(..0, borrowed.into_iter().rev());
    }

    /// As it would follow a theorem's name: `(a b : ℕ) : ↑(a - b) = ↑a - ↑b`.
    pub fn text(&self, space: &mut Workspace) -> String {
        let [lhs, rhs] = self.sides;
        let equation = match self.ty {
            Some(sym::PROP) => Some(space.terms.list(&[sym::IFF, lhs, rhs])),
            ty => ty.map(|ty| space.terms.list(&[sym::EQ, ty, lhs, rhs])),
        };
        let show = |term| space.display(term);
        let (borrowed, own) = self.vars.split_at(self.borrowed);
        let mut text = String::new();
        for (vars, instances) in [(borrowed, &self.instances[..]), (own, &[])] {
            for group in vars.chunk_by(|a, b| a.1 == b.1) {
                let names: Vec<String> = group.iter().map(|&(var, _)| show(var)).collect();
                let _ = write!(text, "({} : {}) ", names.join(" "), show(group[0].1));
            }
            instances.iter().for_each(|&class| _ = write!(text, "[{}] ", show(class)));
        }
        match equation {
            Some(equation) => format!("{text}: {}", show(equation)),
            None => format!("{text}: {} = {}", show(lhs), show(rhs)),
        }
    }

    /// As a lemma, with a pattern variable for each variable.
    pub fn statement(&self, terms: &mut Terms) -> Statement {
        let mut general = |term| generalize(terms, term, &self.vars);
        Statement {
            name: String::new(),
            place: Place { file: "".into(), line: 0 },
            vars: self.vars.iter().map(|&(var, ty)| (general(var), general(ty))).collect(),
            instances: self.instances.iter().map(|&class| general(class)).collect(),
            conditions: Vec::new(),
            lhs: general(self.sides[0]),
            rhs: general(self.sides[1]),
            label_override: None,
            priority: Statement::DEFAULT_PRIORITY,
        }
    }
}

fn generalize(terms: &mut Terms, term: Term, vars: &[(Term, Term)]) -> Term {
    match vars.iter().position(|&(var, _)| var == term) {
        Some(index) => {
            let name = terms.text(term).to_owned();
            terms.meta(index, &name)
        }
        None => terms.map_items(term, |terms, item, _| generalize(terms, item, vars)),
    }
}

fn mentions(terms: &Terms, term: Term, variable: Term) -> bool {
    terms.has_local(term) && terms.any(term, &mut |part| part == variable)
}

/// Whether these are the items of an operation that its number types lack. Evaluation is more
/// lenient: it gives `2 ^ (1 : ℤ)` a value in `ℕ`, and would let a statement hold that Lean rejects.
fn is_missing(space: &mut Workspace, items: &[Term]) -> bool {
    use sym::*;
    let are_numbers = |types: [Term; 2]| types.iter().all(|ty| NUMBER_TYPES.contains(ty));
    match *items {
        [NEG | ABS, NAT | NNRAT | NNREAL | ENNREAL, ..] | [INV, NAT | INT, ..] => true,
        [POW, base, exponent, ..] if are_numbers([base, exponent]) => match exponent {
            NAT => false,
            INT => matches!(base, NAT | INT),
            REAL => !matches!(base, NNREAL | REAL | ENNREAL),
            _ => [base, exponent] != [COMPLEX; 2],
        },
        [SMUL, scalar, ty, ..] if are_numbers([scalar, ty]) => {
            scalar != ty && !space.has_cast(scalar, ty)
        }
        _ => false,
    }
}

/// A name for the function that would do in the smaller type what `head` does: `sqrt'`.
fn counterpart(terms: &mut Terms, head: Term) -> Term {
    let name = terms.text(head).rsplit('.').next();
    let name = name.filter(|name| name.starts_with(char::is_alphabetic)).unwrap_or("f");
    terms.local(&format!("{name}'"))
}
