//! States the lemma that would move a stuck cast through the operator above it.
//!
//! In `(↑m : ℝ) - ↑n < x`, the cast of `m` is stuck under `-`. That operation is built twice over
//! new variables: once in ℝ over casts, and once in ℕ. Equating the two gives `↑(a - b) = ↑a - ↑b`.
//!
//! A function such as `Real.sqrt` has no version in the smaller type. The lemma then uses a made-up
//! function, as in `√↑a = sqrt' a`. A cast under another cast gets the squash lemma `↑↑a = ↑a`.

use std::fmt::Write;

use super::typing;
use crate::error::Place;
use crate::rewrite::Workspace;
use crate::stuck::Stuck;
use crate::term::{Binder, Term, Terms, constants, sym};
use crate::theory::{Goal, Statement};

/// No lemma with more atoms than this is proposed.
const MAX_ATOMS: usize = 400;

/// Why no lemma can be stated.
type Obstacle = &'static str;

/// A proposed lemma. It is an equation over new variables, and perhaps over some variables of the
/// goal.
pub(super) struct Proposal {
    /// The goal's variables that it mentions, such as an abstract ring, then its own.
    vars: Vec<(Term, Term)>,
    instances: Vec<Term>,
    /// How many of `vars` are the goal's.
    from_goal: usize,
    pub sides: [Term; 2],
    /// The type of both sides, where it is known.
    ty: Option<Term>,
    /// The made-up function on the right side, if there is one.
    pub missing_function: Option<Term>,
}

impl Proposal {
    pub fn new(
        workspace: &mut Workspace,
        goal: &Goal,
        root: Term,
        stuck: &Stuck,
    ) -> Result<Self, Obstacle> {
        let above = stuck.above.ok_or("no operator is above the cast")?;
        if workspace.terms.as_cast(stuck.cast).is_none() {
            return Err("the cast makes a function or a type");
        }
        let mut this = Self {
            vars: Vec::new(),
            instances: Vec::new(),
            from_goal: 0,
            sides: [sym::HOLE; 2],
            ty: None,
            missing_function: None,
        };
        if let Some(outer) = workspace.terms.as_cast(above.term) {
            this.squash(workspace, [stuck.from, stuck.to, outer.to])?;
        } else if workspace.terms.items(above.term).len() > MAX_ATOMS {
            return Err("it would be too long");
        } else {
            this.ty = typing::at(workspace, goal, root, &stuck.path[..above.depth]);
            this.move_through(
                workspace,
                goal,
                (above.term, stuck.path[above.depth] as usize),
                stuck,
            )?;
        }
        let terms = &workspace.terms;
        let parts = || this.sides.into_iter().chain(this.vars.iter().map(|&(_, ty)| ty));
        if parts().any(|part| terms.loose(part) > 0) {
            return Err("it would speak of a bound variable");
        } else if parts().map(|part| terms.size(part)).sum::<usize>() > MAX_ATOMS {
            return Err("it would be too long");
        }
        this.add_goal_variables(terms, goal);
        Ok(this)
    }

    /// Proposes `↑↑a = ↑a`.
    fn squash(
        &mut self,
        workspace: &mut Workspace,
        [from, via, to]: [Term; 3],
    ) -> Result<(), Obstacle> {
        let are_closed = [from, to].iter().all(|&ty| workspace.terms.loose(ty) == 0);
        if from != to && are_closed && !workspace.has_cast(from, to) {
            return Err("there is no direct cast");
        }
        let terms = &mut workspace.terms;
        let a = self.variable(terms, from, &[from, via, to]);
        let inner = terms.cast(from, via, a);
        let direct = if from == to { a } else { terms.cast(from, to, a) };
        (self.sides, self.ty) = ([terms.cast(via, to, inner), direct], Some(to));
        Ok(())
    }

    /// Proposes the lemma for a cast that is child `index` of `parent`. One side is that operator
    /// over casts of variables, and the other side is the same operator in the smaller type.
    fn move_through(
        &mut self,
        workspace: &mut Workspace,
        goal: &Goal,
        (parent, index): (Term, usize),
        &Stuck { from, to, .. }: &Stuck,
    ) -> Result<(), Obstacle> {
        let mut in_large = workspace.terms.owned_items(parent);
        let head = in_large[0];
        let mut in_small = in_large.clone();
        let (fixed, operands): (Vec<usize>, Vec<usize>) =
            (0..in_large.len()).partition(|&position| workspace.terms.is_fixed(head, position));
        let taken: Vec<Term> = fixed.iter().map(|&i| in_large[i]).chain([from, to]).collect();
        // In `a ^ n` and `s • a`, each operand has a type argument of its own.
        let is_mixed = matches!(head, sym::POW | sym::SMUL) && in_large.len() == 5;
        for &position in
            fixed.iter().filter(|&&i| in_large[i] == to && (!is_mixed || i + 2 == index))
        {
            in_small[position] = from;
        }
        // Whether the operator takes its type as an argument, and so exists in the smaller type
        // too.
        let is_generic = in_small != in_large;
        if lacks_operation(workspace, &in_small) {
            return Err("the smaller type has no such operation");
        }
        for &position in &operands {
            let operand = in_large[position];
            let ty = typing::expected(workspace, goal, parent, position)
                .or_else(|| typing::of(workspace, goal, operand));
            let terms = &mut workspace.terms;
            [in_large[position], in_small[position]] = match terms.as_lambda(operand) {
                // The cast stands under a binder, as in a sum, so the variable is a function.
                Some(Binder { name, ty, .. }) if position == index => {
                    let arrow = terms.list(&[sym::ARROW, ty, from]);
                    let function = self.variable(terms, arrow, &taken);
                    let bound = terms.var(0);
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
        let in_large = workspace.terms.list(&in_large);
        if !is_generic {
            let function =
                *self.missing_function.insert(made_up_function(&mut workspace.terms, head));
            let arguments: Vec<Term> =
                operands.iter().map(|&position| in_small[position]).collect();
            self.sides = [in_large, workspace.terms.apply(function, &arguments)];
            return Ok(());
        }
        let in_small = workspace.terms.list(&in_small);
        let small_type = typing::of(workspace, goal, in_small);
        self.sides = match self.ty {
            Some(ty) if ty == to && small_type.is_none_or(|ty| ty == from) => {
                [workspace.terms.cast(from, to, in_small), in_large]
            }
            ty if small_type.is_none() || small_type == ty => [in_large, in_small],
            _ => return Err("the operation's result would be of another type"),
        };
        Ok(())
    }

    /// Declares a new variable, whose name occurs in none of `taken`.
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

    /// Adds the variables of the goal that the lemma mentions, such as an abstract ring, and the
    /// instances about those variables.
    fn add_goal_variables(&mut self, terms: &Terms, goal: &Goal) {
        let is_own = |var| self.vars.iter().any(|&(own, _)| own == var);
        let mut parts: Vec<Term> = self.vars.iter().map(|&(_, ty)| ty).chain(self.sides).collect();
        let mut from_goal = Vec::new();
        let mut left_out = Vec::new();
        for &(var, ty) in goal.vars.iter().rev() {
            if !is_own(var) && parts.iter().any(|&part| mentions(terms, part, var)) {
                from_goal.push((var, ty));
                parts.push(ty);
            } else {
                left_out.push(var);
            }
        }
        let is_relevant = |&class: &Term| {
            terms.has_local(class) && !left_out.iter().any(|&var| mentions(terms, class, var))
        };
        self.instances = goal.instances.iter().copied().filter(is_relevant).collect();
        self.from_goal = from_goal.len();
        self.vars.splice(..0, from_goal.into_iter().rev());
    }

    /// The lemma as it would follow a theorem's name, such as `(a b : ℕ) : ↑(a - b) = ↑a - ↑b`.
    pub fn text(&self, workspace: &mut Workspace) -> String {
        let [lhs, rhs] = self.sides;
        let equation = match self.ty {
            Some(sym::PROP) => Some(workspace.terms.list(&[sym::IFF, lhs, rhs])),
            ty => ty.map(|ty| workspace.terms.list(&[sym::EQ, ty, lhs, rhs])),
        };
        let show = |term| workspace.display(term);
        let (from_goal, own) = self.vars.split_at(self.from_goal);
        let mut text = String::new();
        for (vars, instances) in [(from_goal, &self.instances[..]), (own, &[])] {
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

    /// The lemma in the form that the sampler tests, with a pattern variable for each variable.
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

/// Replaces each of `vars` by a pattern variable.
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

/// Whether `items` apply an operation that does not exist for their types, such as negation in ℕ.
/// The evaluator would not notice that, and could let a lemma hold that Lean rejects.
fn lacks_operation(workspace: &mut Workspace, items: &[Term]) -> bool {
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
            scalar != ty && !workspace.has_cast(scalar, ty)
        }
        [head, ty, ..] if !NUMBER_TYPES.contains(&ty) => lacks_instance_for(workspace, head, ty),
        _ => false,
    }
}

/// Whether `ty` has no instance of the class behind the operator `head`, such as `Mul` for `*`.
fn lacks_instance_for(workspace: &mut Workspace, head: Term, ty: Term) -> bool {
    let class = match head {
        sym::ADD => constants::ADD,
        sym::SUB => constants::SUB,
        sym::MUL => constants::MUL,
        sym::DIV => constants::DIV,
        sym::NEG => constants::NEG,
        sym::LE | sym::GE => constants::LE,
        sym::LT | sym::GT => constants::LT,
        _ => return false,
    };
    // Rules in the exchange format need not declare these classes, so nothing is known there.
    let is_declared = workspace.theory.signatures.headed(ty).is_some();
    let Some(class) = workspace.terms.find_constant(class).filter(|_| is_declared) else {
        return false;
    };
    let instance = workspace.terms.list(&[class, ty]);
    !workspace.holds(instance)
}

/// A name for the function that would do in the smaller type what `head` does: `sqrt'`.
fn made_up_function(terms: &mut Terms, head: Term) -> Term {
    let name = terms.text(head).rsplit('.').next();
    let name = name.filter(|name| name.starts_with(char::is_alphabetic)).unwrap_or("f");
    terms.local(&format!("{name}'"))
}
