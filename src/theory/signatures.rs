//! What Lean declarations say about constants and coercions: all that reading and writing Lean's
//! notation needs beyond the terms themselves. No engine reads it.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::term::Term;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Brackets {
    Explicit,
    Implicit,
    Instance,
}

/// What a parameter or a local is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Value,
    Proof,
    Instance,
}

#[derive(Clone, Debug)]
pub(crate) struct Parameter {
    pub name: Box<str>,
    /// The pattern variable that stands for it in later types. It has one if terms hold it: a
    /// value, or anything else that is written as an argument of a function.
    pub variable: Option<Term>,
    pub ty: Term,
    pub brackets: Brackets,
    pub role: Role,
    pub optional: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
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
#[derive(Clone, Debug)]
pub(crate) struct Constant {
    pub name: String,
    /// The atom that stands for it in terms.
    pub head: Term,
    pub parameters: Vec<Parameter>,
    pub result: Term,
    pub meaning: Meaning,
    /// Whether its last component alone never names it.
    pub protected: bool,
    /// A digest of its declaration, if that stands among the goals and not among the rules.
    pub definition: Option<u64>,
}

impl Constant {
    /// The parameters that appear in terms.
    pub fn values(&self) -> impl Iterator<Item = &Parameter> {
        self.parameters.iter().filter(|parameter| parameter.variable.is_some())
    }
}

/// Where a coercion may stand in a chain, or what else it coerces to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Link {
    First,
    Middle,
    Last,
    ToFunction,
    ToType,
}

/// A coercion instance. Its terms are patterns.
#[derive(Clone, Debug)]
pub(crate) struct Coercion {
    pub link: Link,
    /// Whether a chain can go on after it. One from any type at all ends a chain.
    pub leads_on: bool,
    pub variables: usize,
    pub premises: Vec<Term>,
    pub from: Term,
    pub to: Term,
}

/// The signatures that go with one theory. Their terms live in that theory's store.
#[derive(Clone, Debug, Default)]
pub(crate) struct Signatures {
    /// Each constant, with the epoch in which it got this name.
    by_name: FxHashMap<Box<str>, (usize, Arc<Constant>)>,
    /// What a name meant before it was declared again, oldest first.
    hidden: FxHashMap<Box<str>, Vec<(usize, Term)>>,
    /// How many definitions a file of goals has made. All the rules' constants are of epoch 0.
    pub epoch: usize,
    by_head: FxHashMap<Term, Arc<Constant>>,
    pub coercions: Vec<Coercion>,
    /// For a namespace with scoped instances, the premise of those: it holds where that is open.
    pub scoped: FxHashMap<String, Term>,
    /// The constants whose declarations could not be read, each with the place and the cause.
    pub unreadable: FxHashMap<String, String>,
    /// For a type, the place and the cause of the first instance about it that could not be read.
    pub unread_instances: FxHashMap<Term, String>,
}

impl Signatures {
    pub fn named(&self, name: &str) -> Option<&Constant> {
        self.by_name.get(name).map(|(_, constant)| &**constant)
    }

    /// What `name` meant in `epoch`.
    pub fn named_in(&self, name: &str, epoch: usize) -> Option<&Constant> {
        let (since, constant) = self.by_name.get(name)?;
        if *since <= epoch {
            return Some(constant);
        }
        self.headed(self.hidden.get(name)?.iter().rfind(|(since, _)| *since <= epoch)?.1)
    }

    pub fn headed(&self, head: Term) -> Option<&Constant> {
        self.by_head.get(&head).map(|constant| &**constant)
    }

    pub fn declare(&mut self, constant: Constant) {
        let constant = Arc::new(constant);
        self.by_head.insert(constant.head, constant.clone());
        let (name, mut epoch) = (constant.name.as_str(), self.epoch);
        match self.by_name.get(name) {
            Some((since, known)) if known.head == constant.head => epoch = *since,
            Some((since, known)) => {
                self.hidden.entry(name.into()).or_default().push((*since, known.head));
            }
            None => {}
        }
        self.by_name.insert(name.into(), (epoch, constant));
    }

    pub fn is_empty(&self) -> bool {
        self.by_name.is_empty()
    }

    /// Makes `alias` another name of the constant `name`, if there is one.
    pub fn alias(&mut self, name: &str, alias: &str) {
        if let Some((_, constant)) = self.by_name.get(name).cloned() {
            self.by_name.entry(alias.into()).or_insert((self.epoch, constant));
        }
    }
}
