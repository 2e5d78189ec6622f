//! The local context: the variables, hypotheses and instances that are in scope.
//!
//! A local is not removed when its scope ends, since a postponed problem may be resumed in that
//! scope later. Instead each local points to its parent, the one that was innermost before it, so
//! that they form a tree. After `(n : ℕ) (h : ∀ i, p i) (m : ℕ)` it is:
//!
//! ```text
//! n ── i
//! └─── h ── m
//! ```
//!
//! A scope is a path from a local up to the root. So one index, [`LocalContext::innermost`], is all
//! it takes to save a scope and to go back to it.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::{Elaborator, SecondInstance};
use crate::lean::scope::Scope;
use crate::lean::spelling::unquoted;
use crate::term::{Term, Terms};
use crate::theory::signatures::{Brackets, Role, Signatures};

/// A variable, a hypothesis or an instance: Lean's `LocalDecl`.
#[derive(Clone, Copy, Debug)]
pub struct Local<'a> {
    pub name: &'a str,
    /// What the name elaborates to: an atom of its own, or the value of a `let`.
    pub term: Term,
    pub ty: Term,
    pub role: Role,
    pub brackets: Brackets,
    /// The default value of a parameter. It is [`UNKNOWN`](crate::term::sym::UNKNOWN) if there is
    /// one that was not read.
    pub default: Option<Term>,
    /// Whether its type is opaque, and so may be a proposition.
    pub may_be_proof: bool,
    /// Whether it is a function with implicit parameters.
    pub has_implicits: bool,
    /// If it has no name of its own, the name of the binder whose variable it stands for.
    pub shown_as: Option<Term>,
    /// Whether it may be a second instance of its class. Opaque terms then depend on it.
    pub is_second_instance: bool,
    /// The local that was innermost before it.
    parent: Option<usize>,
    /// The innermost instance before it.
    instance_before: Option<usize>,
    /// From this index up to its own, each local is the parent of the next. A search by name passes
    /// such a run in one step.
    run_start: usize,
}

/// A local that the declaration uses, but does not bind itself.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct OuterLocal {
    /// Its position among the section's variables. `None` if Lean binds it automatically.
    pub section_position: Option<usize>,
    /// Its index in the [`LocalContext`].
    pub index: usize,
}

/// All locals that there have been, by their indices.
#[derive(Default)]
pub struct LocalContext<'a> {
    all: Vec<Local<'a>>,
    by_atom: FxHashMap<Term, usize>,
    /// For each name, the indices at which a local has had it, in order.
    by_name: FxHashMap<&'a str, SmallVec<[usize; 2]>>,
    /// The innermost local in scope.
    pub innermost: Option<usize>,
    /// The locals from outside the declaration. They are in every scope.
    pub outer: Vec<OuterLocal>,
    /// The positions of the section's variables whose types are being elaborated just now.
    pub including: Vec<usize>,
    /// How many of the section's variables can be named. The type of one sees only the earlier
    /// ones.
    pub visible: usize,
    /// The markers of the scoped and local instances in force: see [`Scope::markers`].
    pub markers: SmallVec<[Term; 2]>,
    /// The second instances of the scope, and those among the binders so far.
    pub second_instances: Vec<SecondInstance>,
    /// Classes that no declaration describes, which may bring any instance with them.
    pub unknown_classes: FxHashSet<Term>,
}

impl<'a> std::ops::Index<usize> for LocalContext<'a> {
    type Output = Local<'a>;

    fn index(&self, index: usize) -> &Local<'a> {
        &self.all[index]
    }
}

impl std::ops::IndexMut<usize> for LocalContext<'_> {
    fn index_mut(&mut self, index: usize) -> &mut Self::Output {
        &mut self.all[index]
    }
}

impl<'a> LocalContext<'a> {
    /// The context at the start of a declaration in `scope`.
    pub fn at(scope: &Scope, env: &Signatures) -> Self {
        let markers = scope.markers(env);
        let second_instances = scope.second_instances.clone();
        LocalContext {
            visible: scope.variables.len(),
            markers,
            second_instances,
            ..LocalContext::default()
        }
    }

    /// Brings a local into scope, and gives its index.
    pub fn push(&mut self, terms: &mut Terms, name: &'a str, ty: Term, role: Role) -> usize {
        let index = self.all.len();
        let name = unquoted(name);
        // An atom that is just the name lets the instance tables serve the next declaration too.
        // Where that is taken, the index makes it unique: no name holds a NUL.
        let mut term = terms.local(name);
        if name == "_" || self.by_atom.contains_key(&term) {
            term = terms.local(&format!("{name}\0{index}"));
        }
        self.by_atom.insert(term, index);
        let parent = self.innermost.replace(index);
        let run_start =
            parent.filter(|it| it + 1 == index).map_or(index, |it| self.all[it].run_start);
        let namesakes = self.by_name.entry(name).or_default();
        namesakes.truncate(namesakes.partition_point(|&it| it < index));
        namesakes.push(index);
        self.all.push(Local {
            name,
            term,
            ty,
            role,
            brackets: Brackets::Explicit,
            default: None,
            may_be_proof: false,
            has_implicits: false,
            shown_as: None,
            is_second_instance: false,
            parent,
            run_start,
            instance_before: self.instance_at(parent),
        });
        index
    }

    /// The locals in scope, innermost first.
    pub fn in_scope(&self) -> impl Iterator<Item = &Local<'a>> {
        let bound = std::iter::successors(self.innermost, |&index| self.all[index].parent);
        bound.chain(self.outer.iter().map(|outer| outer.index)).map(|index| &self.all[index])
    }

    /// The innermost local in scope that is called `name`, among those that the declaration binds.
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
        let all = bound.chain(self.outer.iter().map(|outer| outer.index)).map(|it| &self.all[it]);
        all.filter(|local| local.role == Role::Instance)
    }

    /// Forgets the locals from index `count` on, which are out of scope.
    pub fn truncate(&mut self, count: usize) {
        debug_assert!(self.innermost.is_none_or(|index| index < count));
        debug_assert!(self.outer.iter().all(|outer| outer.index < count));
        self.all.truncate(count);
        self.by_atom.retain(|_, index| *index < count);
    }

    /// The number of locals that there have been.
    pub fn count(&self) -> usize {
        self.all.len()
    }

    /// The local that `atom` stands for, if a binder has brought it in after the first `count`.
    pub fn bound_since(&self, atom: Term, count: usize) -> Option<&Local<'a>> {
        let is_bound = |index: usize| self.outer.iter().all(|outer| outer.index != index);
        let index = self.by_atom.get(&atom).filter(|&&index| index >= count && is_bound(index))?;
        Some(&self.all[*index])
    }

    /// The local that `atom` stands for.
    pub fn of_atom(&self, atom: Term) -> Option<&Local<'a>> {
        self.by_atom.get(&atom).map(|&index| &self.all[index])
    }

    /// The locals in scope in the order in which Lean makes them parameters: those that are bound
    /// automatically, then the section's, then the declaration's own.
    pub fn telescope(&self) -> Vec<Local<'a>> {
        let mut outer = self.outer.clone();
        outer.sort_unstable();
        let own = std::iter::successors(self.innermost, |&index| self.all[index].parent);
        let mut indices: Vec<usize> = own.collect();
        indices.extend(outer.iter().rev().map(|outer| outer.index));
        indices.iter().rev().map(|&index| self.all[index]).collect()
    }
}

impl Elaborator<'_> {
    /// Runs `run` in the scope that ends at the local `innermost`, and returns to the current
    /// scope.
    pub(super) fn in_local_context<T>(
        &mut self,
        innermost: Option<usize>,
        run: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let current = std::mem::replace(&mut self.locals.innermost, innermost);
        let result = run(self);
        self.locals.innermost = current;
        result
    }
}
