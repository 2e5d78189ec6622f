//! The namespace, the open namespaces and the section variables in force at one place of a file.
//!
//! A [`Scope`] resolves names as Lean's `resolveGlobalName` does. Inside `namespace A` and after
//! `open B`, the name `f` means `A.f` if that is declared. Otherwise it means both `f` and `B.f`,
//! as far as they exist, and the elaborator chooses by their types.
//!
//! An opaque name cannot be resolved, and may mean different things in two scopes. So a scope also
//! has a digest of the commands that made it, which goes into the name of each opaque term.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use sha2::{Digest, Sha256};
use smallvec::SmallVec;

use super::elab::SecondInstance;
use super::fault::{Fault, Outcome, Span};
use super::modules::ScopeChange;
use super::parse::ast::{Brackets, Opened};
use super::parse::declared::{Notation, Notations};
use super::spelling::unquoted;
use crate::term::{Term, constants};
use crate::theory::View;
use crate::theory::signatures::{Constant, Name, Signatures};

/// The most full names that the namespace of an `open` is taken to have.
const PREFIXES: usize = 12;

/// One namespace of an `open` command.
#[derive(Clone, Debug)]
struct Open {
    /// The full names that it may have: as it is written, and then within each enclosing or open
    /// namespace.
    prefixes: Vec<String>,
    /// The names that come into scope, if not all do. For `open scoped` the list is empty.
    only: Option<Vec<String>>,
    hiding: Vec<String>,
    /// Whether the namespace's notations and instances come into force.
    activates: bool,
}

/// One name of a `variable` command. It is stored as text, and elaborated where it is used.
#[derive(Clone, Debug)]
pub(super) struct Variable {
    pub name: String,
    /// Its pair of brackets with all that is in them.
    pub text: Arc<str>,
    pub brackets: Brackets,
    /// The earlier variables that its type mentions, by position.
    pub mentions: Vec<usize>,
    /// For an instance, the name of its class, and the variables that each argument mentions.
    pub class: Option<Arc<(String, Vec<Vec<usize>>)>>,
    /// Whether it is a hypothesis, as far as its name and the form of its type tell.
    pub is_hypothesis: bool,
    /// Whether `include` puts it into every theorem.
    pub included: bool,
    /// Whether `omit` keeps this instance out of theorems.
    pub omitted: bool,
}

/// What gives names and notations their meaning at one place of a file.
#[derive(Clone, Debug, Default)]
pub(crate) struct Scope {
    namespace: String,
    opens: Vec<Open>,
    pub(super) variables: Vec<Variable>,
    pub(super) notations: Arc<Notations>,
    /// The notations and second instances that come into force with a namespace.
    pub(super) scoped: Arc<FxHashMap<String, Vec<ScopeChange>>>,
    /// Whether a name that is not declared never becomes a variable, as in Mathlib.
    pub is_strict: bool,
    /// The marker of each local instance in force: see [`Self::markers`].
    pub local_instances: Vec<Term>,
    /// The second instances that are in force.
    pub second_instances: Vec<SecondInstance>,
    /// The guesses that every statement here rests on, because a command was not understood.
    pub guesses: Vec<String>,
    /// A hash of all that the meaning of opaque text depends on here. It is 0 at the start of a
    /// file.
    digest: u64,
    /// The digest as it stands in the names of opaque terms.
    tag: String,
}

/// The hash of `text` after the hash `earlier`. It must be the same in every release, since saved
/// terms hold it.
pub(super) fn digest(earlier: u64, text: &str) -> u64 {
    let mut hasher = Sha256::new().chain_update(earlier.to_be_bytes());
    text.split_whitespace().for_each(|word| hasher.update([word, " "].concat()));
    hasher.finalize().first_chunk().map_or(0, |bytes| u64::from_be_bytes(*bytes))
}

/// The full name of `name` in `namespace`, which is empty for the root.
pub(super) fn joined(namespace: &str, name: &str) -> String {
    if namespace.is_empty() { name.to_owned() } else { [namespace, ".", name].concat() }
}

impl Scope {
    /// The current namespace and those around it, innermost first, without the root.
    fn enclosing(&self) -> impl Iterator<Item = &str> {
        let innermost = Some(self.namespace.as_str()).filter(|name| !name.is_empty());
        std::iter::successors(innermost, |name| name.rsplit_once('.').map(|(outer, _)| outer))
    }

    pub fn namespace(&self) -> &str {
        &self.namespace
    }

    /// Goes into a namespace of the current one.
    pub fn enter(&mut self, component: &str) {
        self.namespace = joined(&self.namespace, component);
        self.depend_on(&format!("namespace {component}"));
    }

    /// Runs an `open` command for one namespace.
    pub(super) fn open(&mut self, opened: &Opened) {
        let owned = |names: &[&str]| names.iter().map(|&name| name.to_owned()).collect();
        let open = self.opens.iter().filter(|open| open.only.is_none());
        let open = open.filter_map(|open| open.prefixes.first());
        let outer = [""].into_iter().chain(self.enclosing()).chain(open.map(String::as_str));
        let prefixes = outer.take(PREFIXES).map(|outer| joined(outer, opened.namespace)).collect();
        let only: Option<Vec<_>> = opened.only.as_deref().map(owned);
        let hiding: Vec<_> = owned(&opened.hiding);
        let activates = only.is_none();
        let only = only.or(opened.is_scoped.then(Vec::new));
        let listed = only.iter().flatten().chain(&hiding).map(String::as_str);
        let kind = if opened.is_scoped {
            "scoped"
        } else if only.is_some() {
            "only"
        } else {
            "open"
        };
        self.depend_on(
            &[kind, opened.namespace].into_iter().chain(listed).collect::<Vec<_>>().join(" "),
        );
        if hiding.first().is_some_and(|word| word == "renaming") {
            self.guesses.push(format!(
                "no name is read as one that `open {} renaming` gives",
                opened.namespace
            ));
        }
        self.opens.push(Open { prefixes, only, hiding, activates });
    }

    pub(super) fn add_notation(&mut self, notation: &Arc<Notation>) {
        Arc::make_mut(&mut self.notations).add(notation.clone());
        self.depend_on(&notation.text);
    }

    /// Records a command on which the meaning of opaque text may depend.
    pub fn depend_on(&mut self, command: &str) {
        self.digest = digest(self.digest, command);
        self.tag = format!("@{:012x}", self.digest >> 16);
    }

    pub fn digest(&self) -> u64 {
        self.digest
    }

    /// What tells opaque text in this scope from the same text in another scope.
    pub fn tag(&self) -> &str {
        &self.tag
    }

    /// The namespaces whose notations and instances may be in force.
    pub fn active(&self) -> impl Iterator<Item = &str> {
        let open = self.opens.iter().filter(|open| open.activates).flat_map(|open| &open.prefixes);
        self.enclosing().chain(open.map(String::as_str))
    }

    /// The namespaces around this place, and then the open ones as they are written.
    pub fn opened(&self) -> impl Iterator<Item = &str> {
        let open = self.opens.iter().filter(|open| open.activates);
        self.enclosing().chain(open.filter_map(|open| open.prefixes.first().map(String::as_str)))
    }

    /// Whether the scoped notations and instances of `namespace` may be in force.
    pub fn is_open(&self, namespace: &str) -> bool {
        self.active().any(|active| active == namespace)
    }

    /// Whether this scope has an open namespace or a local instance that `other` lacks.
    pub fn has_more_than(&self, other: &Scope) -> bool {
        let mut open =
            self.opens.iter().filter(|it| it.activates).flat_map(|it| it.prefixes.first());
        open.any(|namespace| !other.is_open(namespace))
            || self.local_instances.iter().any(|it| !other.local_instances.contains(it))
    }

    pub fn has_opens(&self) -> bool {
        !self.opens.is_empty()
    }

    /// Whether each `open` names one of `namespaces`.
    pub fn opens_only(&self, namespaces: &[&str]) -> bool {
        self.opens
            .iter()
            .all(|open| open.prefixes.first().is_some_and(|it| namespaces.contains(&&**it)))
    }

    /// Whether a name may mean something here that we cannot see: a declaration in an unfamiliar
    /// namespace, or a definition that takes more of the section's variables than its signature shows.
    pub fn may_differ_from_lean(&self) -> bool {
        !self.namespace.is_empty()
            || !self.variables.is_empty()
            || !self.opens_only(&constants::NAMESPACES_WITHOUT_LETTERS)
    }

    /// The markers of the scoped and local instances that are in force.
    ///
    /// Instance search knows nothing of scopes. So a scoped or local instance gets a made-up
    /// premise, its marker, which is assumed just where the instance is in force.
    pub fn markers(&self, env: &Signatures) -> SmallVec<[Term; 2]> {
        let mut markers = SmallVec::from_slice(&self.local_instances);
        for &marker in self.active().filter_map(|namespace| env.scoped.get(namespace)) {
            markers.extend((!markers.contains(&marker)).then_some(marker));
        }
        markers
    }

    /// Whether Lean may resolve `name` to a declaration that is not known here, and not to
    /// `constant` from an open namespace. That can be so inside a namespace such as `Nat`, which
    /// holds far more than the prelude declares.
    pub fn may_hide(&self, env: &Signatures, view: &View, name: &str, constant: &Constant) -> bool {
        let is_partial = |namespace| env.name(namespace, view).is_some_and(|it| it.site.is_rule());
        let is_own = |namespace| {
            env.named_in(&joined(namespace, name), view).is_some_and(|it| it.head == constant.head)
        };
        !name.contains('.')
            && self.enclosing().any(is_partial)
            && !self.enclosing().chain([""]).any(is_own)
    }

    /// An estimate of the steps that it takes to resolve a name.
    pub fn breadth(&self) -> usize {
        PREFIXES * self.opens.len() + self.namespace.len()
    }

    /// The number of open namespaces.
    pub fn opens(&self) -> usize {
        self.opens.len()
    }

    /// Fails if a statement here rests on a guess. A rule must not.
    pub(super) fn refuse_guesses(&self, span: Span) -> Outcome<()> {
        let fault = |guess| Fault::new(span, format!("this can only be read on a guess: {guess}"));
        self.guesses.first().map_or(Ok(()), |guess| Err(fault(guess)))
    }

    /// The full name that a declaration written as `name` gets.
    pub fn full_name(&self, name: &str) -> String {
        name.strip_prefix("_root_.").map_or_else(|| joined(&self.namespace, name), str::to_owned)
    }

    /// All that `name` can mean here, by Lean's rules. `find` looks a full name up, and also tells
    /// whether it is `protected`.
    pub fn resolve<T>(&self, name: &str, find: impl Fn(&str) -> Option<(T, bool)>) -> Vec<T> {
        let exact = |name| find(name).map(|found| found.0);
        if let Some(name) = name.strip_prefix("_root_.") {
            return exact(name).into_iter().collect();
        }
        let atomic = !name.contains('.');
        let within = |namespace: &str| {
            let (found, protected) = find(&joined(namespace, name))?;
            (!(protected && atomic)).then_some(found)
        };
        if let Some(found) = self.enclosing().find_map(within) {
            return vec![found];
        }
        let mut found: Vec<T> = exact(name).into_iter().collect();
        if atomic || found.is_empty() {
            let lists = |names: &[String]| names.iter().any(|listed| listed == name);
            let shows =
                |open: &&Open| open.only.as_deref().is_none_or(lists) && !lists(&open.hiding);
            let prefixes = self.opens.iter().filter(shows).flat_map(|open| &open.prefixes);
            found.extend(prefixes.filter_map(|prefix| within(prefix)));
        }
        found
    }

    /// The declarations that `name` could mean, whether their signatures were read or not.
    pub fn names<'e>(&self, env: &'e Signatures, name: &str, view: &View) -> Vec<&'e Name> {
        self.resolve(name, |name| env.name(name, view).map(|it| (it, it.protected)))
    }

    /// Whether `name` is a variable or a declaration here, or starts with a variable.
    pub fn declares(&self, env: &Signatures, name: &str) -> bool {
        let first = name.split('.').next().unwrap_or(name);
        self.variable(first, self.variables.len()).is_some()
            || !self.names(env, name, env.view()).is_empty()
    }

    /// As [`Self::constants_in`], among all that `env` has declared so far.
    pub fn constants<'e>(&self, env: &'e Signatures, name: &str) -> Vec<&'e Constant> {
        self.constants_in(env, name, env.view())
    }

    /// The constants that `name` could mean. There are none if it could mean a declaration that was
    /// not read.
    pub fn constants_in<'e>(
        &self,
        env: &'e Signatures,
        name: &str,
        view: &View,
    ) -> Vec<&'e Constant> {
        let found = self.names(env, name, view).into_iter().map(|name| env.constant(name));
        let mut found = found.collect::<Option<Vec<_>>>().unwrap_or_default();
        if found.len() > 1 {
            found.sort_by_key(|constant| &constant.name);
            found.dedup_by_key(|constant| constant.head);
        }
        found
    }

    /// The position of the last variable called `name`, among the first `visible` ones.
    pub fn variable(&self, name: &str, visible: usize) -> Option<usize> {
        self.variables[..visible]
            .iter()
            .rposition(|variable| unquoted(&variable.name) == unquoted(name))
    }
}
