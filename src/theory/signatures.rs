//! What Lean declarations say about constants and coercions: all that reading and writing Lean's
//! notation needs beyond the terms themselves. No engine reads it.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::Clause;
use super::shared::{List, Map, MultiMap};
use super::translations::Translation;
use super::view::{Site, View};
use crate::term::{Kind, Term, Terms, constants, sym};

/// How a parameter is declared: `(x : T)`, `{x : T}` or `[x : T]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Brackets {
    Explicit,
    Implicit,
    Instance,
}

/// What a parameter or a local is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Role {
    Value,
    Proof,
    Instance,
}

/// A parameter of a constant.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Parameter {
    pub name: Box<str>,
    /// The pattern variable that stands for it in the types of later parameters. A parameter has
    /// one only if it appears in terms, as values do. Most instances and proofs are erased.
    pub variable: Option<Term>,
    pub ty: Term,
    pub brackets: Brackets,
    pub role: Role,
    /// Its value where an application leaves it out. This is a pattern, or the unknown term.
    pub default: Option<Term>,
}

impl Parameter {
    /// The number of its pattern variable.
    pub fn position(&self, terms: &Terms) -> Option<usize> {
        match terms.kind(self.variable?) {
            Kind::Meta(index) => Some(index as usize),
            _ => None,
        }
    }
}

/// What kind of declaration a constant has.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Meaning {
    Function,
    Class,
    /// Tagged `@[coe]`: applied to its last value, it is a cast.
    Cast,
    /// An abbreviation for this pattern.
    Alias(Term),
    /// A structure with these fields.
    Structure(Vec<String>),
}

/// A constant with its signature.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Constant {
    pub name: String,
    /// The atom that stands for it in terms.
    pub head: Term,
    pub parameters: Vec<Parameter>,
    pub result: Term,
    pub meaning: Meaning,
    /// Whether it is `protected`, so that the last component alone never names it.
    pub protected: bool,
    /// A digest of its declaration, if that stands among the goals and not among the rules.
    pub definition: Option<u64>,
    /// Whether a module of the project declares it.
    pub is_of_project: bool,
    /// For a class, the positions of its `outParam`s, which instance search finds from the others.
    pub outputs: Vec<usize>,
    /// For a structure, the projections to the structures that it extends. For a class, the classes
    /// that it extends, as patterns.
    pub parents: Vec<Term>,
    /// A later declaration of the same constant. If there is one, Lean text is read by it.
    pub restated: Option<Restated>,
}

/// A second declaration of a constant, such as a project's own after the bundled one.
///
/// The first declaration fixes the order in which terms hold the arguments, and that order never
/// changes. The second has Lean's own order, names and instances.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Restated {
    pub parameters: Vec<Parameter>,
    pub result: Term,
    /// For each value of this declaration, the position at which terms hold it. Several may share a
    /// position, as the three types of `HAdd.hAdd` do.
    pub positions: Vec<usize>,
}

impl Restated {
    /// Whether terms hold the values in another order than this declaration has them.
    pub fn reorders(&self) -> bool {
        self.positions.iter().enumerate().any(|(own, &held)| own != held)
    }
}

impl Constant {
    /// The parameters and the result by which text is read.
    pub fn signature(&self) -> (&[Parameter], Term) {
        match &self.restated {
            Some(restated) => (&restated.parameters, restated.result),
            None => (&self.parameters, self.result),
        }
    }

    /// Lean's name for the value that terms hold at `position`.
    pub fn name_at(&self, position: usize) -> Option<&str> {
        let position = match &self.restated {
            Some(restated) => restated.positions.iter().position(|&held| held == position)?,
            None => position,
        };
        let mut values = self.signature().0.iter().filter(|it| it.variable.is_some());
        values.nth(position).map(|parameter| &*parameter.name)
    }

    /// The parameters that appear in terms.
    pub fn values(&self) -> impl Iterator<Item = &Parameter> {
        self.parameters.iter().filter(|parameter| parameter.variable.is_some())
    }
}

/// The kind of a coercion instance. Lean chains coercions, and the kind says where in a chain one
/// may stand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Link {
    /// Only at the start of a chain.
    First,
    /// Anywhere in a chain.
    Middle,
    /// Only at the end of a chain.
    Last,
    /// `CoeFun`, written `⇑`.
    ToFunction,
    /// `CoeSort`, written `↥`.
    ToType,
}

impl Link {
    /// The kind of coercion that an instance of `class` is, if it is one.
    pub fn of_class(class: &str) -> Option<Link> {
        Some(match class {
            constants::COE | constants::COE_TC | constants::COE_OUT => Link::Middle,
            constants::COE_HEAD => Link::First,
            constants::COE_TAIL | constants::COE_HTCT => Link::Last,
            constants::COE_SORT => Link::ToType,
            constants::COE_FUN => Link::ToFunction,
            _ => return None,
        })
    }

    /// Whether it is written `↑`, and not `⇑` or `↥`.
    pub fn is_cast(self) -> bool {
        !matches!(self, Link::ToFunction | Link::ToType)
    }
}

/// A coercion instance. Its terms are patterns.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Coercion {
    pub link: Link,
    /// Whether a chain can go on after it. A coercion that starts from any type at all ends a
    /// chain.
    pub leads_on: bool,
    pub variables: usize,
    pub premises: Vec<Term>,
    pub from: Term,
    pub to: Term,
    /// The last components of the names in its value. Empty if it was declared without one.
    pub names: Vec<Box<str>>,
    /// Whether its value is `fun x => ((x : A) : B)`, which Lean unfolds to two coercions.
    pub is_composite: bool,
}

impl Coercion {
    /// Whether a coercion with these `names` in its value may be the constant `function`.
    pub fn may_apply(names: &[Box<str>], function: &str) -> bool {
        names.is_empty() || names.iter().any(|name| function.rsplit('.').next() == Some(name))
    }
}

/// What a name stands for from some site on.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Name {
    pub site: Site,
    /// Whether it is `protected`, so that the last component alone never names it.
    pub protected: bool,
    /// The constant's atom, or a message that says where and why its declaration could not be read.
    pub head: Result<Term, Arc<str>>,
}

/// The signatures that go with one theory. Their terms live in that theory's store.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Signatures {
    #[serde(skip)]
    pub(super) view: View,
    names: MultiMap<Box<str>, Name>,
    by_head: Map<Term, Arc<Constant>>,
    coercions: List<(Site, Coercion)>,
    /// The coercions by the head of their source, which is a hole for those from any type.
    by_source: MultiMap<Term, u32>,
    /// The coercions by the heads of both their source and their target.
    by_ends: MultiMap<[Term; 2], u32>,
    /// For each namespace with scoped instances, a premise that those instances get. The premise
    /// holds wherever the namespace is open.
    pub scoped: Map<String, Term>,
    /// For a type, a message about the first of its instances that could not be read.
    pub unread_instances: Map<Term, String>,
    /// For a class, the instance that decides its types where nothing else does.
    pub default_instances: Map<Term, Clause>,
    /// For the head of a type, the abbreviations that unfold to it.
    abbreviations: MultiMap<Term, Term>,
    /// The functions that are casts, by the head of the type that they lead from.
    pub casts: MultiMap<Term, Term>,
    pub translations: MultiMap<Box<str>, Translation>,
}

impl Signatures {
    pub fn view(&self) -> &View {
        &self.view
    }

    /// The latest declaration of `name` that `view` sees.
    pub fn name(&self, name: &str, view: &View) -> Option<&Name> {
        self.names.get(name).find(|it| view.sees(it.site))
    }

    /// The constant that `name` stands for in the current view.
    pub fn named(&self, name: &str) -> Option<&Constant> {
        self.named_in(name, &self.view)
    }

    pub fn named_in(&self, name: &str, view: &View) -> Option<&Constant> {
        self.constant(self.name(name, view)?)
    }

    /// What `name` means in the rules, whatever was declared after them.
    pub fn named_in_rules(&self, name: &str) -> Option<&Constant> {
        self.constant(self.names.get(name).find(|it| it.site.is_rule())?)
    }

    pub fn constant(&self, name: &Name) -> Option<&Constant> {
        self.headed(*name.head.as_ref().ok()?)
    }

    /// The constant whose atom is `head`.
    pub fn headed(&self, head: Term) -> Option<&Constant> {
        self.by_head.get(&head).map(|constant| &**constant)
    }

    /// Whether `ty` is a proposition, by the declaration of its head.
    pub fn is_proposition(&self, terms: &Terms, ty: Term) -> bool {
        self.headed(terms.head(terms.conclusion(ty))).is_some_and(|it| it.result == sym::PROP)
    }

    /// The abbreviations that unfold to a type with this head.
    pub fn abbreviations_of(&self, head: Term) -> impl Iterator<Item = &Constant> {
        self.abbreviations.get(&head).filter_map(|&abbreviation| self.headed(abbreviation))
    }

    /// Whether the type of the result is one that an instance among the parameters determines.
    pub fn is_result_an_output(&self, terms: &Terms, signature: (&[Parameter], Term)) -> bool {
        let (parameters, result) = signature;
        let gives_result = |class: Term| {
            let outputs = self.headed(terms.head(class)).into_iter().flat_map(|it| &it.outputs);
            outputs.into_iter().any(|&at| terms.items(class).get(at + 1) == Some(&result))
        };
        matches!(terms.kind(result), Kind::Meta(_))
            && parameters.iter().any(|it| it.role == Role::Instance && gives_result(it.ty))
    }

    pub fn declare(&mut self, terms: &Terms, constant: Constant) {
        if let Meaning::Alias(value) = constant.meaning {
            self.abbreviations.add(terms.head(value), constant.head);
        }
        self.add_name(&constant.name, constant.protected, Ok(constant.head));
        self.redefine(constant);
    }

    /// Changes what is known of a constant, under all its names.
    pub fn redefine(&mut self, constant: Constant) {
        self.by_head.insert(constant.head, Arc::new(constant));
    }

    pub fn add_name(&mut self, name: &str, protected: bool, head: Result<Term, Arc<str>>) {
        self.names.add(name.into(), Name { site: self.view.here, protected, head });
    }

    pub fn constants(&self) -> impl Iterator<Item = &Constant> {
        self.by_head.values().map(|constant| &**constant)
    }

    pub fn is_empty(&self) -> bool {
        self.names.is_empty()
    }

    /// Makes `alias` another name of the constant `head`, unless it has a meaning already.
    pub fn alias(&mut self, head: Term, alias: &str) {
        if self.name(alias, &self.view).is_none() {
            self.add_name(alias, false, Ok(head));
        }
    }

    pub fn add_coercion(&mut self, terms: &Terms, coercion: Coercion) {
        let ends = [coercion.from, coercion.to].map(|ty| terms.rigid_head(ty).unwrap_or(sym::HOLE));
        self.by_source.add(ends[0], self.coercions.len() as u32);
        self.by_ends.add(ends, self.coercions.len() as u32);
        self.coercions.push((self.view.here, coercion));
    }

    /// The coercions that may lead from the type `from` to the type `to`, latest first. Without
    /// `to`, those that lead to any type.
    pub fn coercions(
        &self,
        terms: &Terms,
        from: Term,
        to: Option<Term>,
        view: &View,
    ) -> Vec<&Coercion> {
        let target = to.and_then(|to| terms.rigid_head(to));
        let mut all = Vec::<u32>::new();
        for source in terms.rigid_head(from).into_iter().chain([sym::HOLE]) {
            match target {
                Some(target) => all.extend(
                    [target, sym::HOLE].iter().flat_map(|&it| self.by_ends.get(&[source, it])),
                ),
                None => all.extend(self.by_source.get(&source)),
            }
        }
        all.sort_unstable();
        let all = all.into_iter().rev().map(|index| &self.coercions[index as usize]);
        all.filter(|it| view.sees(it.0)).map(|it| &it.1).collect()
    }
}
