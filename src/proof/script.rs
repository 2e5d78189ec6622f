//! The proof of a tactic script, as it is saved: a few kinds of step on a list of open goals.

use serde::{Deserialize, Serialize};

use super::{Deduction, Premise, Step};

/// One step of a script's proof. Terms are in the exchange format.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ScriptStep {
    /// The position of its goal among the open ones, from 0. New goals take that goal's place.
    #[serde(default)]
    pub goal: usize,
    /// What it does to that goal.
    #[serde(flatten)]
    pub inference: Inference,
}

/// What a [`ScriptStep`] does.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "do", rename_all = "lowercase")]
#[non_exhaustive]
pub enum Inference {
    /// Moves the first binder or premise of the target into the context.
    #[non_exhaustive]
    Intro {
        /// Its name. Whatever had that name gets a dagger, as in Lean.
        name: String,
    },
    /// Rewrites with the rules.
    #[non_exhaustive]
    Rewrite {
        /// The hypothesis that is rewritten, or else the target.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        at: Option<String>,
        /// The steps.
        proof: Vec<Step>,
        /// Where they end.
        result: String,
    },
    /// Replaces one side of an `=` or `↔` by the other.
    #[non_exhaustive]
    Substitute {
        /// The hypothesis that is rewritten, or else the target.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        at: Option<String>,
        /// The hypothesis that states the equation.
        equation: String,
        /// Whether the right side is the one that is replaced.
        #[serde(default)]
        reverse: bool,
        /// The places where it is replaced.
        paths: Vec<Vec<u32>>,
    },
    /// Closes the goal with an instance of a hypothesis or theorem. Its premises become goals.
    #[non_exhaustive]
    Apply {
        /// The hypothesis or theorem.
        #[serde(flatten)]
        fact: Fact,
        /// A term for each variable, and `None` for each premise.
        #[serde(default)]
        arguments: Vec<Option<String>>,
        /// If set, the goal stays, before the premises, with the instance as this hypothesis.
        #[serde(default, rename = "as", skip_serializing_if = "Option::is_none")]
        name: Option<String>,
    },
    /// Adds a hypothesis. Its proposition becomes a goal, before the present one.
    #[non_exhaustive]
    Have {
        /// Its name.
        name: String,
        /// What it states.
        proposition: String,
    },
    /// Names a value of a smaller type whose cast is `term`. The condition of the `CanLift`
    /// instance becomes a goal, before the present one.
    #[non_exhaustive]
    Lift {
        /// The term.
        term: String,
        /// The smaller type.
        to: String,
        /// The new variable. Whatever had that name gets a dagger.
        name: String,
        /// The new hypothesis, which says that the variable's cast is `term`.
        equation: String,
    },
    /// Closes the goal with a certificate.
    #[non_exhaustive]
    Arithmetic {
        /// The hypotheses that it follows from.
        #[serde(default)]
        hyps: Vec<Premise>,
        /// The refutation of its denial.
        certificate: Vec<Deduction>,
    },
    /// Makes a goal of each side of an `∧`.
    Split,
    /// Makes `False` the target.
    Exfalso,
    /// Closes `True`, or a reflexive relation between a term and itself.
    Reflexivity,
    /// Closes a true statement about numerals.
    Evaluation,
    /// Closes a class that has an instance.
    Instance,
}

/// What [`Inference::Apply`] applies.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Fact {
    /// A hypothesis of the goal.
    Hyp(String),
    /// A theorem, axiom or rule that is declared earlier, by its full name. It is assumed as
    /// stated.
    Theorem(String),
}

/// Points to one of the goals that a script passes through.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Moment {
    /// The number of the script's steps that come before the goal.
    pub step: usize,
    /// The goal's position among those that are open after these steps.
    pub goal: usize,
}
