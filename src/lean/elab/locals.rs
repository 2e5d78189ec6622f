//! The local context: the variables, hypotheses and instances that are in scope.
//!
//! A local is never removed when its scope ends, since a postponed problem may go back there. Each
//! points to the one before it, and [`Locals::innermost`] says where the current scope ends.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::SecondInstance;
use crate::lean::scope::Scope;
use crate::lean::spelling::unquoted;
use crate::term::{Term, Terms};
use crate::theory::signatures::{Brackets, Role, Signatures};

#[derive(Clone, Copy, Debug)]
pub struct Local<'a> {
    pub name: &'a str,
    /// What the name elaborates to: an atom of its own, or the value of a `let`.
    pub term: Term,
    pub ty: Term,
    pub role: Role,
    pub brackets: Brackets,
    /// Its default value, which is unknown if that was not read.
    pub default: Option<Term>,
    /// Whether its type is kept text, which may be a proposition.
    pub may_be_proof: bool,
    pub has_implicits: bool,
    /// For one without a name, that of the binder whose variable it stands for.
    pub shown_as: Option<Term>,
    /// Whether it is an instance that may be a second one, so that kept text depends on it.
    pub is_rival: bool,
    /// The local that was innermost before it.
    parent: Option<usize>,
    /// The innermost instance before it.
    instance_before: Option<usize>,
    /// From this index up to its own, each local is the parent of the next.
    run_start: usize,
}

#[derive(Default)]
pub struct Locals<'a> {
    all: Vec<Local<'a>>,
    by_atom: FxHashMap<Term, usize>,
    /// For each name, the indices at which a local has had it, in order.
    by_name: FxHashMap<&'a str, SmallVec<[usize; 2]>>,
    /// The innermost local in scope.
    pub innermost: Option<usize>,
    /// The locals from outside the declaration, each with its place among the section's
    /// variables; `None` for one that is bound automatically.
    pub outer: Vec<(Option<usize>, usize)>,
    /// The section's variables whose types are being elaborated.
    pub including: Vec<usize>,
    /// How many of the section's variables are in scope.
    pub visible: usize,
    /// The premises of the scoped and local instances in force.
    pub markers: SmallVec<[Term; 2]>,
    /// The second instances of the scope, and those among the binders so far.
    pub second_instances: Vec<SecondInstance>,
    /// Classes that no declaration describes, which may bring any instance with them.
    pub unknown_classes: FxHashSet<Term>,
}

impl<'a> std::ops::Index<usize> for Locals<'a> {
    type Output = Local<'a>;

    fn index(&self, index: usize) -> &Local<'a> {
        &self.all[index]
    }
}

impl std::ops::IndexMut<usize> for Locals<'_> {
    fn index_mut(&mut self, index: usize) -> &mut Self::Output {
        &mut self.all[index]
    }
}

impl<'a> Locals<'a> {
    /// The context at the start of a declaration in `scope`.
    pub fn at(scope: &Scope, env: &Signatures) -> Self {
        let (markers, second_instances) = (scope.markers(env), scope.second_instances.clone());
        Locals { visible: scope.variables.len(), markers, second_instances, ..Locals::default() }
    }

    /// Brings a local into scope, and gives its index.
    pub fn push(&mut self, terms: &mut Terms, name: &'a str, ty: Term, role: Role) -> usize {
        let (index, name) = (self.all.len(), unquoted(name));
        // Plain names let the instance tables serve the next declaration too.
        let mut term = terms.local(name);
        if name == "_" || self.by_atom.contains_key(&term) {
            term = terms.local(&format!("{name}\0{index}"));
        }
        self.by_atom.insert(term, index);
        let (brackets, parent) = (Brackets::Explicit, self.innermost.replace(index));
        let run_start =
            parent.filter(|it| it + 1 == index).map_or(index, |it| self.all[it].run_start);
        let namesakes = self.by_name.entry(name).or_default();
        namesakes.truncate(namesakes.partition_point(|&it| it < index));
        namesakes.push(index);
        let (default, may_be_proof, has_implicits, is_rival) = Default::default();
        self.all.push(Local {
            name,
            term,
            ty,
            role,
            brackets,
            default,
            may_be_proof,
            has_implicits,
            shown_as: None,
            is_rival,
            parent,
            run_start,
            instance_before: self.instance_at(parent),
        });
        index
    }

    /// The locals in scope, innermost first.
    pub fn in_scope(&self) -> impl Iterator<Item = &Local<'a>> {
        let bound = std::iter::successors(self.innermost, |&index| self.all[index].parent);
        bound.chain(self.outer.iter().map(|outer| outer.1)).map(|index| &self.all[index])
    }

    /// The innermost bound local called `name`.
    pub fn bound_as(&self, name: &str) -> Option<Local<'a>> {
        let name = unquoted(name);
        let namesakes = self.by_name.get(name)?;
        let next_run = |&last: &usize| self.all[self.all[last].run_start].parent;
        std::iter::successors(self.innermost, next_run).find_map(|last| {
            let earlier = namesakes[..namesakes.partition_point(|&it| it <= last)].iter().rev();
            let in_run = earlier.take_while(|&&it| it >= self.all[last].run_start);
            in_run.map(|&it| self.all[it]).find(|local| local.name == name)
        })
    }

    /// The innermost instance among the local at `index` and those before it.
    fn instance_at(&self, index: Option<usize>) -> Option<usize> {
        let local = &self.all[index?];
        if local.role == Role::Instance { index } else { local.instance_before }
    }

    /// The instances in scope, innermost first.
    pub fn instances_in_scope(&self) -> impl Iterator<Item = &Local<'a>> {
        let first = self.instance_at(self.innermost);
        let bound = std::iter::successors(first, |&index| self.all[index].instance_before);
        let all = bound.chain(self.outer.iter().map(|outer| outer.1)).map(|it| &self.all[it]);
        all.filter(|local| local.role == Role::Instance)
    }

    /// Forgets the locals from index `count` on, which are out of scope.
    pub fn truncate(&mut self, count: usize) {
        self.all.truncate(count);
        self.by_atom.retain(|_, index| *index < count);
    }

    /// The number of locals that there have been.
    pub fn count(&self) -> usize {
        self.all.len()
    }

    /// The local that `atom` stands for, if a binder has brought it in after the first `count`.
    pub fn bound_since(&self, atom: Term, count: usize) -> Option<&Local<'a>> {
        let is_bound = |index: usize| self.outer.iter().all(|outer| outer.1 != index);
        let index = self.by_atom.get(&atom).filter(|&&index| index >= count && is_bound(index))?;
        Some(&self.all[*index])
    }

    /// The local that `atom` stands for.
    pub fn of_atom(&self, atom: Term) -> Option<&Local<'a>> {
        self.by_atom.get(&atom).map(|&index| &self.all[index])
    }

    /// The declaration's locals, outermost first: automatic ones, the section's, then its own.
    pub fn telescope(&self) -> Vec<Local<'a>> {
        let mut outer = self.outer.clone();
        outer.sort_unstable();
        let own = std::iter::successors(self.innermost, |&index| self.all[index].parent);
        let mut indices: Vec<usize> = own.collect();
        indices.extend(outer.iter().rev().map(|outer| outer.1));
        indices.iter().rev().map(|&index| self.all[index]).collect()
    }
}
