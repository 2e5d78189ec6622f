//! The result of elaborating a goal.
//!
//! A printed goal may hide types: `↑a < ↑b` can be a comparison in `ℤ` or in `ℝ`. So beside one
//! [`Goal`], the result has the other readings of its target and of each hypothesis. A [`Case`] is
//! one choice among those readings.

use super::{Ambiguity, Origins, Unplaced};
use crate::error::Error;
use crate::lean::print::Style;
use crate::limits;
use crate::term::Term;
use crate::theory::Goal;

/// How a note starts that states a guess.
pub(crate) const ASSUMED: &str = "assumed: ";

/// A goal that came as Lean text, with all that its text left open.
#[derive(Clone, Debug)]
pub(crate) struct Elaborated {
    /// The goal, with the first reading of each ambiguous part.
    pub goal: Goal,
    /// The readings of the target, if it is ambiguous.
    pub target: Option<Ambiguity>,
    /// The same for each of the goal's hypotheses, in their order.
    pub hyps: Vec<Option<Ambiguity>>,
    /// The entries of a printed context that could not be read, and are not in the goal.
    pub unread: Vec<(String, Error)>,
    /// All that there is to tell the user about the reading. The guesses in `assumed` are among
    /// them.
    pub notes: Vec<String>,
    /// The guesses that the reading rests on.
    pub assumed: Vec<String>,
    /// An equation for each variable that a printed goal gives a value.
    pub values: Vec<Term>,
    /// The digests of the definitions in the goal's own file that it depends on.
    pub definitions: Vec<u64>,
    /// Where the subterms of the target are written, and then those of each hypothesis. Empty
    /// unless origins were asked for.
    pub origins: Vec<Origins>,
    /// The origins of the other terms of the text, such as those inside types.
    pub unplaced: Unplaced,
    /// How to print terms that are to stand in the goal's text.
    pub style: Style,
    /// False for a goal that came as terms.
    pub is_lean: bool,
}

impl From<Goal> for Elaborated {
    /// A goal that leaves nothing open.
    fn from(goal: Goal) -> Self {
        Elaborated {
            hyps: vec![None; goal.hyps.len()],
            goal,
            target: None,
            unread: Vec::new(),
            notes: Vec::new(),
            assumed: Vec::new(),
            values: Vec::new(),
            definitions: Vec::new(),
            origins: Vec::new(),
            unplaced: Unplaced::default(),
            style: Style::default(),
            is_lean: false,
        }
    }
}

/// One way to read a goal.
pub(crate) struct Case {
    pub goal: Goal,
    /// The types that were chosen for the target, such as `ℤ and ℝ`.
    pub label: String,
}

impl Elaborated {
    /// The ambiguous hypotheses, by name.
    pub fn ambiguous_hyps(&self) -> impl DoubleEndedIterator<Item = (&String, &Ambiguity)> {
        let pairs = self.goal.hyps.iter().zip(&self.hyps);
        pairs.filter_map(|(hyp, open)| Some((&hyp.name, open.as_ref()?)))
    }

    /// Whether some part has several readings, or numerals that were given the default type.
    pub fn is_ambiguous(&self) -> bool {
        self.hyps.iter().chain([&self.target]).any(Option::is_some)
    }

    /// A case for every combination of the readings of the target and of the ambiguous hypotheses
    /// that are `included`. The other ambiguous hypotheses are left out. `None` if there are too
    /// many combinations.
    pub fn cases(&self, included: &[String]) -> Option<Vec<Case>> {
        debug_assert_eq!(self.hyps.len(), self.goal.hyps.len());
        let bare = Goal { hyps: Vec::new(), ..self.goal.clone() };
        let only = [(bare.term, String::new())];
        let targets = self.target.as_ref().map_or(&only[..], |open| &open.readings);
        let used = self.ambiguous_hyps().filter(|(name, _)| included.contains(name));
        let count = used.fold(targets.len(), |n, (_, open)| n.saturating_mul(open.readings.len()));
        // The number of a case has one digit for each ambiguous part, which picks its reading.
        let case = |mut number: usize| {
            let mut digit = |base: usize| (number % base, number /= base).0;
            let (term, label) = targets[digit(targets.len())].clone();
            let mut goal = Goal { term, ..bare.clone() };
            for (index, mut hyp) in self.goal.hyps.iter().cloned().enumerate() {
                if let Some(Some(open)) = self.hyps.get(index) {
                    if !included.contains(&hyp.name) {
                        continue;
                    }
                    hyp.proposition = open.readings[digit(open.readings.len())].0;
                }
                goal.hyps.push(hyp);
            }
            Case { goal, label }
        };
        (count <= limits::CASES).then(|| (0..count).map(case).collect())
    }
}
