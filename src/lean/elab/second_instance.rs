//! Operations that have two instances.
//!
//! After `instance : Sub ℕ := ⟨(· + ·)⟩`, or under `[Semiring R] [Pow R ℕ]`, a notation has two
//! meanings. Terms hold no instances, so they cannot say which of the two Lean took. Each
//! proposition that may depend on the second instance is therefore made opaque.

use serde::{Deserialize, Serialize};

use super::meta::Snapshot;
use super::{Elaborator, Note};
use crate::lean::fault::{Fault, Outcome, Span};
use crate::term::{Items, Kind, Term, Terms, constants, sym};
use crate::theory::pattern;
use crate::theory::signatures::{Constant, Link, Meaning, Role, Signatures};

/// A second instance of a class.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct SecondInstance {
    /// The head of its class, if that is one operation such as `Sub`. A class that extends others,
    /// such as `Ring`, may change every operation.
    operation: Option<Term>,
    /// The types that it is an instance for, or their heads where they have variables.
    types: Vec<Term>,
    /// What a note calls it.
    name: String,
}

impl SecondInstance {
    /// The second instance of `class` that a note calls `name`.
    pub(in crate::lean) fn new(
        terms: &mut Terms,
        env: &Signatures,
        class: Term,
        name: String,
    ) -> Self {
        let is_operation =
            terms.head(class) == sym::HAS_CAST || operations_of(terms, env, class)[..] == [class];
        let about = |&ty: &Term| if terms.has_meta(ty) { terms.rigid_head(ty) } else { Some(ty) };
        let is_type = |ty: &&Term| terms.as_numeral(**ty).is_none();
        let types = terms.items(class).iter().skip(1).filter(is_type).filter_map(about).collect();
        SecondInstance { operation: is_operation.then(|| terms.head(class)), types, name }
    }
}

/// Whether `class` can have instances that differ.
fn has_data(terms: &Terms, env: &Signatures, class: Term) -> bool {
    env.headed(terms.head(class)).is_some_and(|it| {
        it.meaning == Meaning::Class
            && it.result != sym::PROP
            && !constants::is_decidability(&it.name)
    })
}

/// The operations that an instance of `class` gives: the classes with data that it is or extends,
/// and that extend no such class themselves. For `Monoid M` they are `Mul M` and `One M`.
pub(in crate::lean) fn operations_of(terms: &mut Terms, env: &Signatures, class: Term) -> Items {
    let mut operations = Items::new();
    let mut seen = Vec::new();
    let mut left = vec![class];
    while let Some(class) = left.pop() {
        if !has_data(terms, env, class) || seen.contains(&class) || seen.len() > ANCESTORS {
            continue;
        }
        seen.push(class);
        let values: pattern::Binding =
            terms.items(class).iter().skip(1).copied().map(Some).collect();
        let declared =
            env.headed(terms.head(class)).filter(|it| it.values().count() == values.len());
        let parents = declared.into_iter().flat_map(|it| &it.parents);
        let parents = parents.filter(|&&parent| has_data(terms, env, parent)).copied();
        let parents: Items = parents.collect();
        operations.extend(parents.is_empty().then_some(class));
        left.extend(parents.into_iter().filter_map(|it| pattern::instantiate(terms, it, &values)));
    }
    operations
}

/// The most classes above one that are looked through.
const ANCESTORS: usize = 256;

impl Elaborator<'_> {
    /// Records a binder of `class` that comes into scope, if it is a second instance. Says whether
    /// it is.
    pub(super) fn notice_second_instance(&mut self, class: Term) -> bool {
        let class = self.instantiate(class);
        let Some(second) = self.second_meaning(class) else { return false };
        let name = format!("`[{}]`", self.show(class));
        let instance = SecondInstance::new(self.terms, self.env, second, name);
        if !self.locals.second_instances.contains(&instance) {
            self.locals.second_instances.push(instance);
        }
        true
    }

    /// The class whose operations get a second meaning, once an instance of `class` is in scope.
    fn second_meaning(&mut self, class: Term) -> Option<Term> {
        if self.terms.has_meta(class) || !has_data(self.terms, self.env, class) {
            return None;
        }
        // Nothing says that the coercion of a binder agrees with a cast that there is already.
        if let [head, from, to] = *self.terms.items(class)
            && Link::of_class(self.terms.text(head)).is_some_and(Link::is_cast)
        {
            let cast = self.terms.list(&[sym::HAS_CAST, from, to]);
            return (self.is_number(from) || self.has_instance(cast) == Some(true)).then_some(cast);
        }
        let others = self.locals.instances_in_scope().map(|local| local.ty);
        let mut others: Items = others.filter(|&it| has_data(self.terms, self.env, it)).collect();
        // A type variable has no instance until a binder gives it one.
        for ty in self.terms.items(class).iter().skip(1) {
            let is_about = |other: &Term| self.mentions(*other, *ty);
            if self.terms.kind(*ty) == Kind::Local && !others.iter().any(is_about) {
                return None;
            }
        }
        if self.is_unique(class) {
            return None;
        }
        let operations = operations_of(self.terms, self.env, class);
        if operations.into_iter().any(|operation| self.has_instance(operation) == Some(true)) {
            return Some(class);
        }
        // `Monoid M` does not extend `Pow M ℕ`, but an instance derives the one from the other. So
        // after `[Pow M ℕ]`, the binder `[Monoid M]` brings a second power.
        let is_alike = |other: &Term| {
            self.terms.items(*other).last() == self.terms.items(class).last()
                || self.terms.items(*other).get(1) == self.terms.items(class).get(1)
        };
        others.retain(|other| is_alike(other) && !self.terms.has_meta(*other));
        let context = self.solver.context(self.terms, &[class]);
        others.into_iter().find(|&other| {
            operations_of(self.terms, self.env, other)[..] == [other]
                && self.solver.holds(self.terms, self.instances, context, other)
                && !self.is_unique(other)
        })
    }

    /// Whether an instance says that `class` has no two different instances, as for `Fintype α`.
    fn is_unique(&mut self, class: Term) -> bool {
        let Some(subsingleton) = self.env.named(constants::SUBSINGLETON) else { return false };
        let head = self.terms.head(class);
        let about = |gives: Term| self.terms.items(gives).get(1).map(|&it| self.terms.head(it));
        self.instances.giving(subsingleton.head).any(|clause| about(clause.gives) == Some(head))
    }

    /// Whether a hypothesis in scope has an opaque part. Such a part may use an instance that a
    /// later binder replaces.
    pub(super) fn has_opaque_hypothesis(&self) -> bool {
        let mut hypotheses = self.locals.in_scope().filter(|local| local.role == Role::Proof);
        hypotheses.any(|local| self.terms.has_opaque(local.ty))
    }

    /// Fails if a term that was elaborated since `start` depends on a second instance. The fault
    /// asks for the first such proposition to be opaque, or if there is none, for the outermost
    /// such term.
    pub(super) fn check_second_instances(&mut self, start: Snapshot) -> Outcome<()> {
        if self.locals.second_instances.is_empty() {
            return Ok(());
        }
        let mut found = None;
        // The info of a term comes after those of its subterms.
        for index in start.infos..self.log.infos.len() {
            let info = &self.log.infos[index];
            let Some(text) = info.text else { continue };
            let span = Span { start: info.origin.bytes.start, end: info.origin.bytes.end };
            let term = self.instantiate(info.term);
            self.steps += self.terms.size(term) * self.locals.second_instances.len();
            self.within_limits(span)?;
            let is_used = |second: &&SecondInstance| {
                self.terms.any(term, &mut |part| self.uses(part, second))
            };
            if let Some(second) = self.locals.second_instances.iter().find(is_used) {
                found = Some((text, span, second.name.clone()));
                if self.terms.evident_type(term) == Some(sym::PROP) {
                    break;
                }
            }
        }
        let Some((text, span, name)) = found else { return Ok(()) };
        let cause = format!("{name} is a second instance of an operation that is used here");
        self.log.persistent_note(Note::Remark(cause.clone()));
        Err(self.ask_for_opaque(Some(text), Fault::new(span, cause)))
    }

    /// Whether the operation at the root of `term` may come from the `second` instance.
    fn uses(&self, term: Term, second: &SecondInstance) -> bool {
        let head = self.terms.head(term);
        let items = self.terms.items(term);
        let arguments = items.iter().enumerate().skip(1);
        let types: Items =
            arguments.filter(|it| self.terms.is_fixed(head, it.0)).map(|it| *it.1).collect();
        let is_mentioned = |&ty: &Term| types.iter().any(|&it| self.mentions(it, ty));
        if types.is_empty() || !second.types.iter().all(is_mentioned) || self.terms.is_opaque(term)
        {
            return false;
        }
        let classes: Items = match (head, self.env.headed(head)) {
            (sym::CAST, _) => Items::from_slice(&[sym::HAS_CAST]),
            (sym::NUMERAL, _) => self
                .env
                .named(constants::OF_NAT)
                .iter()
                .flat_map(|it| self.classes_of(it))
                .collect(),
            (_, Some(it)) if it.result != sym::TYPE && it.meaning != Meaning::Class => {
                let classes = self.classes_of(it);
                // The prelude leaves out the instances of many functions.
                if classes.is_empty() && !it.is_of_project && crate::term::arity(head).is_none() {
                    return second.operation.is_none_or(|it| !self.is_notation_class(it));
                }
                classes
            }
            _ => return false,
        };
        match second.operation {
            Some(operation) => classes.iter().any(|&class| self.may_come_from(class, operation, 2)),
            None => !classes.is_empty(),
        }
    }

    /// The heads of the classes with data that `constant` takes instances of.
    fn classes_of(&self, constant: &Constant) -> Items {
        let instances = constant.signature().0.iter().filter(|it| it.role == Role::Instance);
        let classes = instances.map(|it| self.terms.conclusion(it.ty));
        classes
            .filter(|&it| has_data(self.terms, self.env, it))
            .map(|it| self.terms.head(it))
            .collect()
    }

    /// Whether `head` is the class of an operator: it has a default instance, as `HAdd` does, or it
    /// is the homogeneous form of such a class, as `Add` is. No other function asks for such a
    /// class alone.
    fn is_notation_class(&self, head: Term) -> bool {
        let name = self.terms.text(head);
        let heterogeneous = self.terms.find_constant(&format!("H{name}"));
        heterogeneous
            .into_iter()
            .chain([head])
            .any(|it| self.env.default_instances.get(&it).is_some())
    }

    /// Whether an instance of the class `needed` can be built from one of `operation`, by at most
    /// `depth` instances that hold for every type.
    fn may_come_from(&self, needed: Term, operation: Term, depth: usize) -> bool {
        let is_general = |gives: Term| {
            self.terms.items(gives).iter().any(|&it| matches!(self.terms.kind(it), Kind::Meta(_)))
        };
        let clauses = self.instances.giving(needed).filter(|it| depth > 0 && is_general(it.gives));
        let mut premises = clauses.flat_map(|it| &it.premises).map(|&it| self.terms.head(it));
        needed == operation || premises.any(|it| self.may_come_from(it, operation, depth - 1))
    }
}
