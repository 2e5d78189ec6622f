//! The namespace, open namespaces and section variables in force at one place of a file.

use std::sync::Arc;

use super::fault::{Fault, Outcome, Span};
use super::parse::ast::{Brackets, Opened};
use crate::theory::signatures::{Constant, Signatures};

#[derive(Clone, Debug)]
struct Open {
    /// The namespace, as each enclosing or open one could complete it.
    prefixes: Vec<String>,
    only: Option<Vec<String>>,
    hiding: Vec<String>,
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
    /// Whether it is a hypothesis, as far as its name and the form of its type tell.
    pub is_hypothesis: bool,
    /// Whether `include` puts it into every theorem.
    pub included: bool,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Scope {
    pub namespace: String,
    opens: Vec<Open>,
    pub variables: Vec<Variable>,
    /// Why a `variable` command could not be read. It may have held a lemma's premise.
    pub unreadable: Option<String>,
    /// The words that the file has made notations of, each with the name that it stands for.
    /// The meaning of any other is not known here.
    pub notations: Vec<(String, Option<String>)>,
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

    pub fn open(&mut self, opened: &Opened) {
        let owned = |names: &[&str]| names.iter().map(|&name| name.to_owned()).collect();
        let open = self.opens.iter().filter_map(|open| open.prefixes.first());
        let outer = [""].into_iter().chain(self.enclosing()).chain(open.map(String::as_str));
        let prefixes = outer.take(8).map(|outer| joined(outer, opened.namespace)).collect();
        let (only, hiding) = (opened.only.as_deref().map(owned), owned(&opened.hiding));
        self.opens.push(Open { prefixes, only, hiding });
    }

    /// How many places a name is looked for in.
    pub fn breadth(&self) -> usize {
        8 * self.opens.len() + self.namespace.len() + self.notations.len()
    }

    /// Refuses a rule that may have lost a premise with a `variable` command.
    pub fn is_whole(&self, span: Span) -> Outcome<()> {
        let fault =
            |cause| Fault::new(span, format!("a `variable` before it cannot be read: {cause}"));
        self.unreadable.as_ref().map_or(Ok(()), |cause| Err(fault(cause)))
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

    pub fn constants<'e>(&self, env: &'e Signatures, name: &str) -> Vec<&'e Constant> {
        self.constants_in(env, name, env.epoch)
    }

    /// The constants that `name` could mean in `epoch`.
    pub fn constants_in<'e>(
        &self,
        env: &'e Signatures,
        name: &str,
        epoch: usize,
    ) -> Vec<&'e Constant> {
        // A declaration that could not be read still hides what lies further out.
        let find = |name: &str| match env.named_in(name, epoch) {
            Some(constant) => Some((Some(constant), constant.protected)),
            None => env.unreadable.contains_key(name).then_some((None, false)),
        };
        let mut found: Vec<_> = self.resolve(name, find).into_iter().flatten().collect();
        if found.len() > 1 {
            found.sort_by_key(|constant| &constant.name);
            found.dedup_by_key(|constant| constant.head);
        }
        found
    }

    /// The last of the first `visible` variables that is called `name`.
    pub fn variable(&self, name: &str, visible: usize) -> Option<usize> {
        self.variables[..visible].iter().rposition(|variable| variable.name == name)
    }
}
