//! Reads a proof term as a hypothesis or a theorem with its arguments.

use std::collections::VecDeque;

use super::earlier::{Earlier, Theorem};
use super::unify::Unknowns;
use super::{Progress, Prover};
use crate::check::{unfolded, unused_name};
use crate::error::Result;
use crate::exchange;
use crate::lean::{Proof, Text, escaped, lean_name};
use crate::proof::{Fact, Inference};
use crate::rewrite::Workspace;
use crate::term::{Term, constants, sym};
use crate::theory::signatures::Parameter;

/// A fact applied to some arguments. Its terms may hold unknowns.
#[derive(Clone)]
pub(super) struct Applied {
    pub fact: Fact,
    pub arguments: Vec<Argument>,
    /// What it states after those arguments.
    pub proposition: Term,
    /// The parameters that are still to come. A hypothesis has none: its binders tell.
    pub parameters: VecDeque<Parameter>,
    /// Whether implicit arguments are written too, as after `@`.
    pub all_given: bool,
    /// The `x` of `x.f`, until the first parameter of its kind comes.
    pub receiver: Option<Box<Receiver>>,
}

#[derive(Clone)]
pub(super) struct Receiver {
    /// Its type, or what it proves.
    pub ty: Term,
    pub argument: Argument,
}

#[derive(Clone)]
pub(super) enum Argument {
    Value(Term),
    Premise(Term, Evidence),
}

/// How a premise is to be proved.
#[derive(Clone)]
pub(super) enum Evidence {
    Fact(Applied),
    /// A proof that needs its proposition first, such as `by …`.
    Text(Text),
    Instance,
    /// It becomes a goal.
    Missing,
}

impl Applied {
    fn new(fact: Fact, proposition: Term, parameters: Vec<Parameter>) -> Self {
        let (arguments, parameters) = (Vec::new(), parameters.into());
        Self { fact, arguments, proposition, parameters, all_given: false, receiver: None }
    }
}

impl Prover<'_> {
    /// The hypothesis that the user calls `name`.
    pub(super) fn hypothesis(&self, at: usize, name: &str) -> Option<Applied> {
        let name = escaped(name);
        let hyp = self.goals[at].hyps.iter().rfind(|hyp| hyp.name == name)?;
        Some(Applied::new(Fact::Hyp(name), hyp.proposition, Vec::new()))
    }

    pub(super) fn theorem(&mut self, name: &str) -> Option<Result<Applied>> {
        let Workspace { terms, solver, theory, .. } = &mut *self.workspace;
        let found = Earlier { source: Some(self.source), theory }.find(terms, solver, name)?;
        Some(found.map(|Theorem { name, statement, parameters }| {
            Applied::new(Fact::Theorem(name), statement, parameters)
        }))
    }

    /// Elaborates a value or a proposition, and gives its type too.
    pub(super) fn value(
        &mut self,
        at: usize,
        text: &Text,
        expected: Option<Term>,
    ) -> Result<(Term, Term)> {
        self.source.term(self.workspace.store(), &self.goals[at], text.clone(), expected)
    }

    /// A proof term, up to its next explicit argument.
    pub(super) fn fact(&mut self, at: usize, text: &Text, all: &mut Unknowns) -> Progress<Applied> {
        let mut applied = self.head(at, text, all)?;
        self.implicit(at, &mut applied, &mut Vec::new(), all)?;
        Ok(applied)
    }

    fn head(&mut self, at: usize, text: &Text, all: &mut Unknowns) -> Progress<Applied> {
        let source = self.source;
        self.nested(|this| match source.proof(text)? {
            Proof::Name(name, all_given) => {
                Ok(Applied { all_given, ..this.named(at, name, text, all)? })
            }
            Proof::Dotted(name) => {
                let name = this.in_namespace_of(this.goals[at].term, name);
                this.named(at, &name, text, all)
            }
            Proof::Field(receiver, field) => {
                if !this.is_proof(at, &receiver)
                    && let Ok(value) = this.value(at, &receiver, None)
                    && let Some(applied) = this.value_field(at, value, field, all)?
                {
                    return Ok(applied);
                }
                let receiver = this.head(at, &receiver, all)?;
                this.field(at, receiver, field, text, all)
            }
            Proof::Apply(head, arguments) => {
                let applied = this.head(at, &head, all)?;
                this.arguments(at, applied, arguments, all)
            }
            Proof::Ascribe(proof, proposition) => {
                let (proposition, _) = this.value(at, &proposition, Some(sym::PROP))?;
                let name = unused_name(&this.workspace.terms, &this.goals[at], "this");
                let shown = exchange::show(&this.workspace.terms, proposition);
                this.step(at, Inference::Have { name: name.clone(), proposition: shown })?;
                this.exact(at, &proof)?;
                Ok(Applied::new(Fact::Hyp(name), proposition, Vec::new()))
            }
            Proof::Sorry => Err(this.sorry(at)),
            _ => {
                let cause = "what this proves is not known here; state it, as in `(… : a < b)`";
                Err(source.refusal(text, cause).into())
            }
        })
    }

    /// A hypothesis or a theorem, with the fields after it.
    fn named(
        &mut self,
        at: usize,
        name: &str,
        text: &Text,
        all: &mut Unknowns,
    ) -> Progress<Applied> {
        let first = name.split('.').next().unwrap_or(name);
        let mut found = self.hypothesis(at, first).map(|hyp| (first.len(), hyp));
        if let (None, Some(field)) = (&found, name.split('.').nth(1)) {
            let (name, terms) = (escaped(first), &self.workspace.terms);
            let mut vars = self.goals[at].vars.iter().copied();
            if let Some(variable) = vars.rfind(|&(variable, _)| terms.text(variable) == name) {
                let applied = self.value_field(at, variable, field, all)?;
                found = applied.map(|applied| (first.len() + 1 + field.len(), applied));
            }
        }
        let mut ends = name
            .match_indices('.')
            .map(|(dot, _)| dot)
            .chain([name.len()])
            .take(16)
            .collect::<Vec<_>>();
        while let (None, Some(end)) = (&found, ends.pop()) {
            found = self.theorem(&name[..end]).transpose()?.map(|theorem| (end, theorem));
        }
        let Some((end, mut applied)) = found else {
            let cause = format!(
                "`{name:.80}` is no hypothesis, and no theorem that is declared before this one; \
                 a lemma of Mathlib can be stated as an `axiom`"
            );
            return Err(self.source.refusal(text, cause).into());
        };
        for field in name[end..].split('.').skip(1) {
            self.spend()?;
            applied = self.field(at, applied, field, text, all)?;
        }
        Ok(applied)
    }

    /// `n.field` for a value `n` with its type: the theorem of that name in the namespace of the
    /// type.
    fn value_field(
        &mut self,
        at: usize,
        (value, ty): (Term, Term),
        field: &str,
        all: &mut Unknowns,
    ) -> Progress<Option<Applied>> {
        let Workspace { terms, theory, .. } = &*self.workspace;
        let Some(namespace) = theory.signatures.headed(terms.head(ty)) else { return Ok(None) };
        // The proof that a number of these types carries is a field of a structure in Lean.
        let field = match (namespace.name.as_str(), field) {
            (constants::SUBTYPE, "2" | "prop") => "property",
            (constants::NNREAL | constants::NNRAT, "2" | "prop" | "property") => "coe_nonneg",
            (constants::PNAT, "2" | "prop" | "property") => "pos",
            (constants::FIN, "2" | "isLt" | "prop") => "is_lt",
            _ => field,
        };
        let theorem = format!("_root_.{}.{field}", namespace.name);
        self.with_receiver(at, &theorem, Receiver { ty, argument: Argument::Value(value) }, all)
    }

    /// The theorem `name`, if it has a parameter for `receiver`. That need not be its first.
    fn with_receiver(
        &mut self,
        at: usize,
        name: &str,
        receiver: Receiver,
        all: &mut Unknowns,
    ) -> Progress<Option<Applied>> {
        let Some(theorem) = self.theorem(name).transpose()? else { return Ok(None) };
        let mut applied = Applied { receiver: Some(Box::new(receiver)), ..theorem };
        let (mut trial, mut unknowns) = (applied.clone(), all.clone());
        while trial.receiver.is_some() && self.advance(at, &mut trial, &mut unknowns) {}
        if trial.receiver.is_some() {
            return Ok(None);
        }
        self.implicit(at, &mut applied, &mut Vec::new(), all)?;
        Ok(Some(applied))
    }

    /// The full name of `name` in the namespace of a proposition's relation.
    fn in_namespace_of(&self, proposition: Term, name: &str) -> String {
        let Workspace { terms, theory, .. } = &*self.workspace;
        let head = terms.head(proposition);
        let declared = theory.signatures.headed(head).map(|constant| constant.name.as_str());
        let namespace = lean_name(terms.text(head)).or(declared).unwrap_or(terms.text(head));
        format!("_root_.{namespace}.{name}")
    }

    /// `receiver.field`: the theorem of that name in the namespace of the receiver's relation.
    fn field(
        &mut self,
        at: usize,
        mut receiver: Applied,
        field: &str,
        text: &Text,
        all: &mut Unknowns,
    ) -> Progress<Applied> {
        self.implicit(at, &mut receiver, &mut Vec::new(), all)?;
        let terms = &mut self.workspace.terms;
        let stated = all.resolve(terms, receiver.proposition);
        for proposition in [stated, unfolded(terms, stated)] {
            let head = self.workspace.terms.head(proposition);
            let field = match (head, field) {
                (sym::AND, "1") => "left",
                (sym::AND, "2") => "right",
                (sym::IFF, "1") => "mp",
                (sym::IFF, "2") => "mpr",
                _ => field,
            };
            let name = self.in_namespace_of(proposition, field);
            let argument = Argument::Premise(proposition, Evidence::Fact(receiver.clone()));
            let found =
                self.with_receiver(at, &name, Receiver { ty: proposition, argument }, all)?;
            if let Some(applied) = found {
                return Ok(applied);
            }
        }
        let cause = format!("no theorem is declared for `.{field}` of {}", self.quote(stated));
        Err(self.source.refusal(text, cause).into())
    }
}
