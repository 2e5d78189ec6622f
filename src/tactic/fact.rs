//! Reads a proof term as a *fact*, which is a hypothesis or an earlier theorem, with its arguments.
//!
//! Dot notation works as in Lean. For `h : a < b`, the term `h.le` names the theorem `LT.lt.le`,
//! after the relation of `h`. That theorem gets `h`, the *receiver*, for its first parameter of
//! that kind.

use std::collections::VecDeque;

use super::earlier::{Earlier, EarlierTheorem};
use super::unify::Unknowns;
use super::{Prover, TacticResult};
use crate::check::{unfolded, unused_name};
use crate::error::Result;
use crate::exchange;
use crate::lean::{Proof, Text, escaped, lean_name};
use crate::proof::{Fact, Inference};
use crate::rewrite::Workspace;
use crate::term::{Term, constants, sym};
use crate::theory::signatures::Parameter;

/// The most components of a dotted name that are tried as the name of a theorem.
const NAME_COMPONENTS: usize = 16;

/// A fact applied to some arguments. Its terms may hold unknowns.
#[derive(Clone)]
pub(super) struct Applied {
    pub fact: Fact,
    pub arguments: Vec<FactArgument>,
    /// What it states after those arguments.
    pub proposition: Term,
    /// A theorem's parameters that are still to come. A hypothesis has none, only its binders.
    pub parameters: VecDeque<Parameter>,
    /// Whether implicit arguments are written too, as after `@`.
    pub all_given: bool,
    /// The `x` of `x.f`, until it has been passed.
    pub receiver: Option<Box<Receiver>>,
}

/// The term before a dot.
#[derive(Clone)]
pub(super) struct Receiver {
    /// Its type, or what it proves.
    pub ty: Term,
    pub argument: FactArgument,
}

/// What is passed for one parameter.
#[derive(Clone)]
pub(super) enum FactArgument {
    Value(Term),
    /// A proposition or a class, with how it is to be proved.
    Premise(Term, PremiseProof),
}

/// How a premise is to be proved.
#[derive(Clone)]
pub(super) enum PremiseProof {
    /// By another fact.
    Fact(Applied),
    /// By a proof term that needs its proposition first, such as `by …`.
    Text(Text),
    /// By instance search.
    Instance,
    /// No proof was given, so it becomes a goal.
    Missing,
}

impl Applied {
    fn new(fact: Fact, proposition: Term, parameters: Vec<Parameter>) -> Self {
        Self {
            fact,
            arguments: Vec::new(),
            proposition,
            parameters: parameters.into(),
            all_given: false,
            receiver: None,
        }
    }
}

impl Prover<'_> {
    /// The hypothesis that the user calls `name`.
    pub(super) fn hypothesis(&self, at: usize, name: &str) -> Option<Applied> {
        let name = escaped(name);
        let hyp = self.goals[at].hyps.iter().rfind(|hyp| hyp.name == name)?;
        Some(Applied::new(Fact::Hyp(name), hyp.proposition, Vec::new()))
    }

    /// The earlier theorem that the user calls `name`.
    pub(super) fn theorem(&mut self, name: &str) -> Option<Result<Applied>> {
        let Workspace { terms, solver, theory, .. } = &mut *self.workspace;
        let found = Earlier { source: Some(self.source), theory }.find(terms, solver, name)?;
        Some(found.map(|EarlierTheorem { name, statement, parameters }| {
            Applied::new(Fact::Theorem(name), statement, parameters)
        }))
    }

    /// Elaborates a value or a proposition. Returns it with its type.
    pub(super) fn value(
        &mut self,
        at: usize,
        text: &Text,
        expected: Option<Term>,
    ) -> Result<(Term, Term)> {
        self.source.term(self.workspace.store(), &self.goals[at], text.clone(), expected)
    }

    /// Reads a proof term, and passes the implicit parameters that follow its written arguments.
    pub(super) fn fact(
        &mut self,
        at: usize,
        text: &Text,
        unknowns: &mut Unknowns,
    ) -> TacticResult<Applied> {
        let mut applied = self.written_fact(at, text, unknowns)?;
        self.pass_implicits(at, &mut applied, &mut Vec::new(), unknowns)?;
        Ok(applied)
    }

    /// Reads a proof term with its written arguments.
    fn written_fact(
        &mut self,
        at: usize,
        text: &Text,
        unknowns: &mut Unknowns,
    ) -> TacticResult<Applied> {
        let source = self.source;
        self.nested(|this| match source.proof(text)? {
            Proof::Name(name, all_given) => {
                Ok(Applied { all_given, ..this.dotted_name(at, name, text, unknowns)? })
            }
            Proof::Dotted(name) => {
                let name = this.in_namespace_of(this.goals[at].term, name);
                this.dotted_name(at, &name, text, unknowns)
            }
            Proof::Field(receiver, field) => {
                if !this.is_proof(at, &receiver)
                    && let Ok(value) = this.value(at, &receiver, None)
                    && let Some(applied) = this.value_field(at, value, field, unknowns)?
                {
                    return Ok(applied);
                }
                let receiver = this.written_fact(at, &receiver, unknowns)?;
                this.field(at, receiver, field, text, unknowns)
            }
            Proof::Apply(head, arguments) => {
                let applied = this.written_fact(at, &head, unknowns)?;
                this.pass_arguments(at, applied, arguments, unknowns)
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

    /// Reads a dotted name. Its first components are a hypothesis, a variable with a field, or the
    /// longest name of a theorem. The other components are fields.
    fn dotted_name(
        &mut self,
        at: usize,
        name: &str,
        text: &Text,
        unknowns: &mut Unknowns,
    ) -> TacticResult<Applied> {
        let first = name.split('.').next().unwrap_or(name);
        let mut found = self.hypothesis(at, first).map(|hyp| (first.len(), hyp));
        if let (None, Some(field)) = (&found, name.split('.').nth(1)) {
            let name = escaped(first);
            let terms = &self.workspace.terms;
            let mut vars = self.goals[at].vars.iter().copied();
            if let Some(variable) = vars.rfind(|&(variable, _)| terms.text(variable) == name) {
                let applied = self.value_field(at, variable, field, unknowns)?;
                found = applied.map(|applied| (first.len() + 1 + field.len(), applied));
            }
        }
        let dots = name.match_indices('.').map(|(dot, _)| dot);
        let mut ends: Vec<usize> = dots.chain([name.len()]).take(NAME_COMPONENTS).collect();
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
            applied = self.field(at, applied, field, text, unknowns)?;
        }
        Ok(applied)
    }

    /// Reads `n.field` for a value `n`: the theorem `field` in the namespace of the value's type.
    fn value_field(
        &mut self,
        at: usize,
        (value, ty): (Term, Term),
        field: &str,
        unknowns: &mut Unknowns,
    ) -> TacticResult<Option<Applied>> {
        let Workspace { terms, theory, .. } = &*self.workspace;
        let Some(namespace) = theory.signatures.headed(terms.head(ty)) else { return Ok(None) };
        // In Lean these fields are projections of a structure. Here they are bundled theorems.
        let field = match (namespace.name.as_str(), field) {
            (constants::SUBTYPE, "2" | "prop") => "property",
            (constants::NNREAL | constants::NNRAT, "2" | "prop" | "property") => "coe_nonneg",
            (constants::PNAT, "2" | "prop" | "property") => "pos",
            (constants::FIN, "2" | "isLt" | "prop") => "is_lt",
            _ => field,
        };
        let theorem = format!("_root_.{}.{field}", namespace.name);
        self.with_receiver(
            at,
            &theorem,
            Receiver { ty, argument: FactArgument::Value(value) },
            unknowns,
        )
    }

    /// The theorem `name` with `receiver` set, if any of its parameters takes that receiver.
    fn with_receiver(
        &mut self,
        at: usize,
        name: &str,
        receiver: Receiver,
        unknowns: &mut Unknowns,
    ) -> TacticResult<Option<Applied>> {
        let Some(theorem) = self.theorem(name).transpose()? else { return Ok(None) };
        let mut applied = Applied { receiver: Some(Box::new(receiver)), ..theorem };
        let mut trial = applied.clone();
        let mut trial_unknowns = unknowns.clone();
        while trial.receiver.is_some() && self.pass_next(at, &mut trial, &mut trial_unknowns) {}
        if trial.receiver.is_some() {
            return Ok(None);
        }
        self.pass_implicits(at, &mut applied, &mut Vec::new(), unknowns)?;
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

    /// Reads `receiver.field` for a proof: the theorem `field` in the namespace of the relation
    /// that the receiver states, as written or unfolded.
    fn field(
        &mut self,
        at: usize,
        mut receiver: Applied,
        field: &str,
        text: &Text,
        unknowns: &mut Unknowns,
    ) -> TacticResult<Applied> {
        self.pass_implicits(at, &mut receiver, &mut Vec::new(), unknowns)?;
        let terms = &mut self.workspace.terms;
        let stated = unknowns.resolve(terms, receiver.proposition);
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
            let argument = FactArgument::Premise(proposition, PremiseProof::Fact(receiver.clone()));
            let found =
                self.with_receiver(at, &name, Receiver { ty: proposition, argument }, unknowns)?;
            if let Some(applied) = found {
                return Ok(applied);
            }
        }
        let cause = format!("no theorem is declared for `.{field}` of {}", self.quote(stated));
        Err(self.source.refusal(text, cause).into())
    }
}
