//! Local variables: bound ones, those of the section, and those that Lean binds automatically.

use super::{Dialect, Elaborator, Note, Typed};
use crate::lean::fault::{Outcome, Span};
use crate::lean::parse::ast::{Binder, Brackets, Kind, Syntax};
use crate::lean::spelling::escaped;
use crate::term::{Term, sym};
use crate::theory::signatures::{Meaning, Role};

#[derive(Clone, Copy, Debug)]
pub struct Local<'a> {
    pub name: &'a str,
    /// What the name elaborates to: an atom of its own, or the value of a `let`.
    pub term: Term,
    pub ty: Term,
    pub role: Role,
    pub brackets: Brackets,
    pub optional: bool,
    /// Whether its type is kept text, which may be a proposition.
    pub may_be_proof: bool,
    pub has_implicits: bool,
    /// For an instance, the type on which it is a second one.
    pub rival_on: Option<Term>,
    /// The local that was innermost before it.
    parent: Option<usize>,
    /// The innermost instance before it.
    instance_before: Option<usize>,
    /// From this index up to its own, each local is the parent of the next.
    run_start: usize,
}

/// Namespaces of Mathlib in which no name is one of the letters that are usual for a variable.
#[rustfmt::skip]
const WITHOUT_LETTERS: [&str; 20] = [
    "BigOperators", "Classical", "Complex", "ENNReal", "Filter", "Finset", "Fintype", "Function", "Int", "List",
    "Matrix", "MeasureTheory", "Metric", "NNReal", "Nat", "Polynomial", "Rat", "Real", "Set", "Topology",
];

fn is_instance(binder: &Binder) -> bool {
    binder.brackets == Brackets::Instance || binder.name.starts_with("inst✝")
}

impl<'a> Elaborator<'a> {
    /// Brings a local into scope, and gives its index.
    pub(super) fn push_local(&mut self, name: &'a str, ty: Term, role: Role) -> usize {
        let index = self.locals.len();
        // Plain names let the instance tables serve the next declaration too.
        let mut term = self.terms.local(name);
        if name == "_" || self.by_atom.contains_key(&term) {
            term = self.terms.local(&format!("{name}\0{index}"));
        }
        self.by_atom.insert(term, index);
        let (brackets, parent) = (Brackets::Explicit, self.innermost.replace(index));
        let run_start =
            parent.filter(|it| it + 1 == index).map_or(index, |it| self.locals[it].run_start);
        let namesakes = self.by_name.entry(name).or_default();
        namesakes.truncate(namesakes.partition_point(|&it| it < index));
        namesakes.push(index);
        let (optional, may_be_proof, has_implicits, rival_on) = Default::default();
        self.locals.push(Local {
            name,
            term,
            ty,
            role,
            brackets,
            optional,
            may_be_proof,
            has_implicits,
            rival_on,
            parent,
            run_start,
            instance_before: self.instance_at(parent),
        });
        index
    }

    pub(super) fn binder_name(&mut self, variable: Term) -> Term {
        match self.by_atom.get(&variable).map(|&index| self.locals[index].name) {
            Some(name) if name != "_" && !name.starts_with('·') => {
                self.terms.constant(&escaped(name))
            }
            _ => self.terms.constant("x"),
        }
    }

    /// Elaborates a binder's type, and brings its variable into scope.
    pub(super) fn push_binder(&mut self, binder: &Binder<'a>) -> Outcome<usize> {
        let ty = self.binder_type(binder)?;
        Ok(self.push_typed(binder, ty))
    }

    /// A binder's type, with the sort of that type.
    pub(super) fn binder_type(&mut self, binder: &Binder<'a>) -> Outcome<Typed> {
        match &binder.ty {
            // It has the type of its default value, which is not read.
            None if binder.optional => Ok(Typed { term: sym::UNKNOWN, ty: sym::TYPE }),
            None => Ok(Typed { term: self.fresh(0), ty: sym::TYPE }),
            Some(ty) if is_instance(binder) => self.class(ty),
            Some(ty) => self.elaborate_type(ty),
        }
    }

    /// The type of an instance binder. Even a rule may name a class that is not declared: the
    /// premise then holds only where a goal assumes it.
    pub(super) fn class(&mut self, ty: &Syntax<'a>) -> Outcome<Typed> {
        let (head, arguments) = match &ty.kind {
            Kind::Apply(head, arguments) => (head, &arguments[..]),
            _ => (ty, &[][..]),
        };
        let text = self.keepable(ty).map(|written| written.id());
        match head.kind {
            _ if text.is_some_and(|text| self.kept.contains(&text)) => self.elaborate_type(ty),
            Kind::Name(name) if self.is_undeclared(name) => {
                self.is_partial = true;
                self.definitions.push(self.scope.digest());
                let (head, outside) = (self.terms.constant(&escaped(name)), self.around);
                self.around = text;
                let term = self.apply_kept(head, arguments);
                self.around = outside;
                Ok(Typed { term: term?, ty: sym::UNKNOWN })
            }
            Kind::Forall(ref binder, ref body) => {
                crate::limits::deeper(|| self.forall(ty, binder, |this| this.class(body)))
            }
            _ => self.elaborate_type(ty),
        }
    }

    pub(super) fn push_typed(&mut self, binder: &Binder<'a>, ty: Typed) -> usize {
        let role = self.role(binder, ty);
        let rival_on = if role == Role::Instance {
            self.rival_on(ty.term).or_else(|| self.rival_of_kept())
        } else {
            None
        };
        let index = self.push_local(binder.name, ty.term, role);
        self.had_rival |= rival_on.is_some();
        let local = &mut self.locals[index];
        (local.brackets, local.optional, local.rival_on) =
            (binder.brackets, binder.optional, rival_on);
        local.may_be_proof = role == Role::Value && ty.ty == sym::UNKNOWN;
        local.has_implicits = binder.ty.as_ref().is_some_and(Syntax::has_implicit_binders);
        index
    }

    pub(super) fn role(&mut self, binder: &Binder<'a>, ty: Typed) -> Role {
        let term = self.resolve(ty.term);
        let class = self.env.headed(self.terms.head(term));
        let is_class = class.is_some_and(|class| class.meaning == Meaning::Class);
        if is_class || is_instance(binder) {
            if class.is_none() && self.terms.as_binder(term).is_none() {
                self.strange_classes.insert(self.terms.head(term));
            }
            return Role::Instance;
        }
        if self.resolve(ty.ty) == sym::PROP { Role::Proof } else { Role::Value }
    }

    /// The locals in scope, innermost first.
    pub(super) fn in_scope(&self) -> impl Iterator<Item = &Local<'a>> {
        let bound = std::iter::successors(self.innermost, |&index| self.locals[index].parent);
        bound.chain(self.outer.iter().map(|outer| outer.1)).map(|index| &self.locals[index])
    }

    /// The innermost bound local called `name`.
    fn bound_as(&self, name: &str) -> Option<Local<'a>> {
        let namesakes = self.by_name.get(name)?;
        let next_run = |&last: &usize| self.locals[self.locals[last].run_start].parent;
        std::iter::successors(self.innermost, next_run).find_map(|last| {
            let earlier = namesakes[..namesakes.partition_point(|&it| it <= last)].iter().rev();
            let in_run = earlier.take_while(|&&it| it >= self.locals[last].run_start);
            in_run.map(|&it| self.locals[it]).find(|local| local.name == name)
        })
    }

    /// The innermost instance among the local at `index` and those before it.
    fn instance_at(&self, index: Option<usize>) -> Option<usize> {
        let local = &self.locals[index?];
        if local.role == Role::Instance { index } else { local.instance_before }
    }

    /// The instances in scope, innermost first.
    pub(super) fn instances_in_scope(&self) -> impl Iterator<Item = &Local<'a>> {
        let first = self.instance_at(self.innermost);
        let bound = std::iter::successors(first, |&index| self.locals[index].instance_before);
        let all = bound.chain(self.outer.iter().map(|outer| outer.1)).map(|it| &self.locals[it]);
        all.filter(|local| local.role == Role::Instance)
    }

    pub(super) fn is_local(&self, name: &str) -> bool {
        self.bound_as(name).is_some()
            || self.outer.iter().any(|outer| self.locals[outer.1].name == name)
            || self.scope.variable(name, self.visible).is_some()
    }

    /// The local called `name`. A section variable joins the declaration when it is first used.
    pub(super) fn find_local(&mut self, name: &str, span: Span) -> Outcome<Option<Local<'a>>> {
        self.steps += 1;
        match self.bound_as(name) {
            None => self.find_outer(name, span),
            bound => Ok(bound),
        }
    }

    /// The variable called `name` that is not the declaration's own.
    pub(super) fn find_outer(&mut self, name: &str, span: Span) -> Outcome<Option<Local<'a>>> {
        let index = match self.scope.variable(name, self.visible) {
            Some(position) => Some(self.include(position, span)?),
            None => {
                let automatic = self.outer.iter().filter(|outer| outer.0.is_none());
                automatic.map(|outer| outer.1).find(|&index| self.locals[index].name == name)
            }
        };
        self.steps += self.outer.len() + self.visible;
        Ok(index.map(|index| self.locals[index]))
    }

    /// Makes an unbound name such as `n` or `α₁` an implicit variable, as Lean does.
    pub(super) fn bind_automatically(&mut self, name: &'a str) -> Option<Local<'a>> {
        let is_suffix = |c: char| c.is_numeric() || matches!(c, '\'' | '_');
        // Letters such as `𝕆` are some library's notation more often than a variable.
        let is_letter = name
            .starts_with(|c: char| c.is_ascii_alphabetic() || ('Α'..='ω').contains(&c) || c == '𝕜');
        if self.is_printed()
            || self.scope.is_strict
            || !is_letter
            || !name.chars().skip(1).all(is_suffix)
        {
            return None;
        }
        // What is open may declare `X` or `φ`, and a statement alone does not say what is open.
        let is_usual = name.starts_with(|c| matches!(c, 'a'..='z' | 'α'..='δ'));
        let is_alone = self.dialect == Dialect::Statement;
        if self.dialect != Dialect::Rule && (is_alone || self.scope.has_opens()) {
            if !is_usual {
                return None;
            }
            if !is_alone && (name.chars().count() > 1 || !self.scope.opens_only(&WITHOUT_LETTERS)) {
                let guess =
                    format!("`{name}` is read as a variable, and not as something that is open");
                self.note(Note::Assumed(guess));
            }
        }
        let (ty, around) = (self.fresh(0), self.innermost.take());
        let index = self.push_local(name, ty, Role::Value);
        self.locals[index].brackets = Brackets::Implicit;
        self.innermost = around;
        self.outer.push((None, index));
        Some(self.locals[index])
    }

    /// The declaration's locals, outermost first: automatic ones, the section's, then its own.
    pub(super) fn telescope_locals(&self) -> Vec<Local<'a>> {
        let mut outer = self.outer.clone();
        outer.sort_unstable();
        let own = std::iter::successors(self.innermost, |&index| self.locals[index].parent);
        let mut indices: Vec<usize> = own.collect();
        indices.extend(outer.iter().rev().map(|outer| outer.1));
        indices.iter().rev().map(|&index| self.locals[index]).collect()
    }
}
