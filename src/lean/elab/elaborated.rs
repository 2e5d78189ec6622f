//! A goal with all that its text left open, and the definite goals that it may stand for.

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
    pub target: Option<Ambiguity>,
    /// One entry for each of the goal's hypotheses.
    pub hyps: Vec<Option<Ambiguity>>,
    /// The entries of a printed context that could not be read, and are not in the goal.
    pub unread: Vec<(String, Error)>,
    /// What there is to tell about the reading, with all of `assumed`.
    pub notes: Vec<String>,
    /// The guesses that the reading rests on.
    pub assumed: Vec<String>,
    /// An equation for each variable that a printed goal gives a value.
    pub values: Vec<Term>,
    /// The digests of the definitions in the goal's own file that it depends on.
    pub definitions: Vec<u64>,
    /// If they were asked for, those of the target, then those of each hypothesis.
    pub origins: Vec<Origins>,
    /// Those of the other terms of the text.
    pub unplaced: Unplaced,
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
    /// What was chosen for the target.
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

    /// Every combination of the readings of the target and of the hypotheses `kept`, without the
    /// other ambiguous hypotheses. `None` if there are too many.
    pub fn cases(&self, kept: &[String]) -> Option<Vec<Case>> {
        let bare = Goal { hyps: Vec::new(), ..self.goal.clone() };
        let only = [(bare.term, String::new())];
        let targets = self.target.as_ref().map_or(&only[..], |open| &open.readings);
        let used = self.ambiguous_hyps().filter(|(name, _)| kept.contains(name));
        let count = used.fold(targets.len(), |n, (_, open)| n.saturating_mul(open.readings.len()));
        let case = |mut number: usize| {
            let mut digit = |base: usize| (number % base, number /= base).0;
            let (term, label) = targets[digit(targets.len())].clone();
            let mut goal = Goal { term, ..bare.clone() };
            for (index, mut hyp) in self.goal.hyps.iter().cloned().enumerate() {
                if let Some(Some(open)) = self.hyps.get(index) {
                    if !kept.contains(&hyp.name) {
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
