//! One way to run either engine, or `push_cast`, on a term.

use crate::error::{Result, refuse};
use crate::proof::Rewrite;
use crate::rewrite::{Directed, Workspace};
use crate::saturate::{Limits, Saturation};
use crate::staged::{self, Staged};
use crate::term::Term;
use crate::theory::Hypothesis;

/// A procedure that rewrites the casts of a term.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Engine {
    /// Equality saturation: Lean's normal form, or a better one.
    #[default]
    EGraph,
    /// The four passes of Lean's `norm_cast`.
    Staged,
    /// Lean's `push_cast`, which moves casts toward the leaves.
    Push,
}

/// What to do with a goal. The default is the e-graph engine, without proofs.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The procedure to run.
    pub engine: Engine,
    /// Whether results carry their proofs.
    pub proof: bool,
    /// Whether each result is checked at once. One that fails becomes an error.
    pub check: bool,
    /// Whether results of the staged engine carry the term after each pass.
    pub trace: bool,
    /// Whether results say why each cast that remains is stuck.
    pub why: bool,
    /// The bounds on the e-graph.
    pub limits: Limits,
    /// The names of further lemmas or theorems for [`Engine::Push`]. A leading `←` reverses one.
    pub extra_lemmas: Vec<String>,
}

impl Options {
    /// The names of the further lemmas, without their arrows.
    pub(crate) fn extra_names(&self) -> impl Iterator<Item = &str> {
        self.extra_lemmas.iter().map(|name| directed_name(name).0)
    }
}

/// What an engine made of one term.
#[derive(Clone)]
pub(crate) struct Outcome {
    pub input: Term,
    pub normal: Term,
    /// The term after each pass. Only the staged engine has passes.
    pub passes: Vec<Term>,
    /// Empty unless the options ask for a proof or a check.
    pub proof: Vec<Rewrite>,
    pub hit_limit: bool,
    /// The size of the e-graph, if there was one.
    pub nodes: usize,
}

impl Outcome {
    pub fn unchanged(term: Term) -> Self {
        let (passes, proof, hit_limit, nodes) = Default::default();
        Self { input: term, normal: term, passes, proof, hit_limit, nodes }
    }

    /// What `graph` makes of a term that it has saturated.
    pub fn of(graph: &mut Saturation, input: Term) -> Result<Self> {
        let (normal, proof) = graph.normal(input)?;
        let (hit_limit, nodes) = (graph.hit_limit(), graph.nodes());
        Ok(Self { input, normal, passes: Vec::new(), proof, hit_limit, nodes })
    }
}

/// Rewrites `term`, under the instances that `workspace` assumes.
pub(crate) fn run(
    workspace: &mut Workspace,
    hyps: &[Hypothesis],
    term: Term,
    options: &Options,
) -> Result<Outcome> {
    let with_proof = options.proof || options.check;
    let Staged { normal, passes, proof } = match options.engine {
        Engine::Staged => staged::normalize(workspace, hyps, term, with_proof)?,
        Engine::Push => {
            let extra = extra_rules(workspace, &options.extra_lemmas)?;
            Staged {
                passes: Vec::new(),
                ..staged::push(workspace, hyps, term, &extra, with_proof)?
            }
        }
        Engine::EGraph => {
            let mut graph = Saturation::new(workspace, hyps, options.limits, with_proof);
            graph.saturate(&[term]);
            return Outcome::of(&mut graph, term);
        }
    };
    Ok(Outcome { input: term, normal, passes, proof, hit_limit: false, nodes: 0 })
}

/// A lemma's name as the user gave it: the name itself, and whether a `←` reverses it.
pub(crate) fn directed_name(name: &str) -> (&str, bool) {
    let reversed = name.strip_prefix('←').or(name.strip_prefix("<-"));
    (reversed.unwrap_or(name).trim(), reversed.is_some())
}

fn extra_rules(workspace: &mut Workspace, names: &[String]) -> Result<Vec<Directed>> {
    let rule = |name: &String| {
        let (name, reverse) = directed_name(name);
        let Some(&lemma) = workspace.theory.named(name).last() else {
            refuse!("the rules have no lemma `{name}`");
        };
        Ok(Directed::new(&mut workspace.terms, &workspace.theory, lemma, reverse))
    };
    names.iter().map(rule).collect()
}
