//! The namespace, open namespaces and section variables in force at one place of a file.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use sha2::{Digest, Sha256};
use smallvec::SmallVec;

use super::elab::SecondInstance;
use super::fault::{Fault, Outcome, Span};
use super::modules::Change;
use super::parse::ast::{Brackets, Opened};
use super::parse::declared::{Notation, Notations};
use super::spelling::unquoted;
use crate::term::Term;
use crate::theory::View;
use crate::theory::signatures::{Constant, Name, Signatures};

/// The most namespaces in which that of an `open` is looked for.
const PREFIXES: usize = 12;

#[derive(Clone, Debug)]
struct Open {
    /// The namespace, as each enclosing or open one could complete it.
    prefixes: Vec<String>,
    only: Option<Vec<String>>,
    hiding: Vec<String>,
    /// Whether the namespace's notations and instances come into force.
    activates: bool,
}

/// One name of a `variable` command. It is kept as text, and elaborated where it is used.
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

#[derive(Clone, Debug, Default)]
pub(crate) struct Scope {
    namespace: String,
    opens: Vec<Open>,
    pub(super) variables: Vec<Variable>,
    pub(super) notations: Arc<Notations>,
    /// The notations and second instances that come into force with a namespace.
    pub(super) scoped: Arc<FxHashMap<String, Vec<Change>>>,
    /// Whether a name that is not declared never becomes a variable, as in Mathlib.
    pub is_strict: bool,
    /// For each local instance, the premise that it has. Those hold only here.
    pub local_instances: Vec<Term>,
    /// The second instances that are in force.
    pub second_instances: Vec<SecondInstance>,
    /// The commands that were not understood and may change what a statement means, as guesses.
    pub guesses: Vec<String>,
    /// Of all that the meaning of kept text depends on here. 0 at the start of a file.
    digest: u64,
    tag: String,
}

/// A hash that is the same in every release, since saved terms hold it.
pub(super) fn digest(earlier: u64, text: &str) -> u64 {
    let mut hasher = Sha256::new().chain_update(earlier.to_be_bytes());
    text.split_whitespace().for_each(|word| hasher.update([word, " "].concat()));
    hasher.finalize().first_chunk().map_or(0, |bytes| u64::from_be_bytes(*bytes))
}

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

    pub(super) fn open(&mut self, opened: &Opened) {
        let owned = |names: &[&str]| names.iter().map(|&name| name.to_owned()).collect();
        let open = self.opens.iter().filter(|open| open.only.is_none());
        let open = open.filter_map(|open| open.prefixes.first());
        let outer = [""].into_iter().chain(self.enclosing()).chain(open.map(String::as_str));
        let prefixes = outer.take(PREFIXES).map(|outer| joined(outer, opened.namespace)).collect();
        let (only, hiding): (Option<Vec<_>>, Vec<_>) =
            (opened.only.as_deref().map(owned), owned(&opened.hiding));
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

    /// Records a command on which the meaning of kept text may depend.
    pub fn depend_on(&mut self, command: &str) {
        self.digest = digest(self.digest, command);
        self.tag = format!("@{:012x}", self.digest >> 16);
    }

    pub fn digest(&self) -> u64 {
        self.digest
    }

    /// What tells text that is kept here from the same text in another scope.
    pub fn tag(&self) -> &str {
        &self.tag
    }

    /// The namespaces whose notations and instances may be in force.
    pub fn active(&self) -> impl Iterator<Item = &str> {
        let open = self.opens.iter().filter(|open| open.activates).flat_map(|open| &open.prefixes);
        self.enclosing().chain(open.map(String::as_str))
    }

    /// The namespaces around this place, and those of the `open`s as they are written.
    pub fn opened(&self) -> impl Iterator<Item = &str> {
        let open = self.opens.iter().filter(|open| open.activates);
        self.enclosing().chain(open.filter_map(|open| open.prefixes.first().map(String::as_str)))
    }

    pub fn is_open(&self, namespace: &str) -> bool {
        self.active().any(|active| active == namespace)
    }

    /// Whether a namespace is open, or a local instance in force, that is not so in `other`.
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

    /// The premises of the scoped and local instances that are in force.
    pub fn markers(&self, env: &Signatures) -> SmallVec<[Term; 2]> {
        let mut markers = SmallVec::from_slice(&self.local_instances);
        for &marker in self.active().filter_map(|namespace| env.scoped.get(namespace)) {
            markers.extend((!markers.contains(&marker)).then_some(marker));
        }
        markers
    }

    /// Whether Lean may find another declaration for `name` before `constant`, which is in an open
    /// namespace: the namespaces of the prelude's types hold far more than it declares.
    pub fn may_hide(&self, env: &Signatures, view: &View, name: &str, constant: &Constant) -> bool {
        let is_partial = |namespace| env.name(namespace, view).is_some_and(|it| it.site.is_rule());
        let is_own = |namespace| {
            env.named_in(&joined(namespace, name), view).is_some_and(|it| it.head == constant.head)
        };
        !name.contains('.')
            && self.enclosing().any(is_partial)
            && !self.enclosing().chain([""]).any(is_own)
    }

    /// How many places a name is looked for in.
    pub fn breadth(&self) -> usize {
        PREFIXES * self.opens.len() + self.namespace.len()
    }

    pub fn opens(&self) -> usize {
        self.opens.len()
    }

    /// Refuses a rule that can only be read on a guess.
    pub(super) fn refuse_guesses(&self, span: Span) -> Outcome<()> {
        let fault = |guess| Fault::new(span, format!("this can only be read on a guess: {guess}"));
        self.guesses.first().map_or(Ok(()), |guess| Err(fault(guess)))
    }

    /// The full name that a declaration written as `name` gets.
    pub fn full_name(&self, name: &str) -> String {
        name.strip_prefix("_root_.").map_or_else(|| joined(&self.namespace, name), str::to_owned)
    }

    /// All that `name` can mean here, by Lean's rules. `find` looks a full name up, and tells
    /// whether it is protected.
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

    /// The declarations that `name` could mean, read or not.
    pub fn names<'e>(&self, env: &'e Signatures, name: &str, view: &View) -> Vec<&'e Name> {
        self.resolve(name, |name| env.name(name, view).map(|it| (it, it.protected)))
    }

    /// Whether `name` is a variable or a declaration here, or starts with a variable.
    pub fn declares(&self, env: &Signatures, name: &str) -> bool {
        let first = name.split('.').next().unwrap_or(name);
        self.variable(first, self.variables.len()).is_some()
            || !self.names(env, name, env.view()).is_empty()
    }

    pub fn constants<'e>(&self, env: &'e Signatures, name: &str) -> Vec<&'e Constant> {
        self.constants_in(env, name, env.view())
    }

    /// The constants that `name` could mean: none, if it could mean one that was not read.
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

    /// The last of the first `visible` variables that is called `name`.
    pub fn variable(&self, name: &str, visible: usize) -> Option<usize> {
        self.variables[..visible]
            .iter()
            .rposition(|variable| unquoted(&variable.name) == unquoted(name))
    }
}
