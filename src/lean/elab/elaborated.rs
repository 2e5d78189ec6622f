//! A goal with all that its text left open, and the definite goals that it may stand for.

use super::Ambiguity;
use crate::error::Error;
use crate::limits;
use crate::theory::Goal;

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
    /// What had to be assumed.
    pub notes: Vec<String>,
    /// False for a goal that came as terms.
    pub is_lean: bool,
}

impl From<Goal> for Elaborated {
    /// A goal that leaves nothing open.
    fn from(goal: Goal) -> Self {
        let (hyps, unread, notes) = (vec![None; goal.hyps.len()], Vec::new(), Vec::new());
        Elaborated { goal, target: None, hyps, unread, notes, is_lean: false }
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

    /// Whether some numerals show no type, and were given the default.
    pub fn has_defaults(&self) -> bool {
        self.hyps.iter().chain([&self.target]).flatten().any(|open| open.has_defaults)
    }

    /// A note on each part that leaves a type open.
    pub fn doubts(&self) -> Vec<String> {
        let hyps = self.ambiguous_hyps().map(|(name, open)| (format!("`{name}`"), open));
        let parts = hyps.chain(self.target.iter().map(|open| ("the target".to_owned(), open)));
        let note = |(part, open): (String, &Ambiguity)| match open.readings.len() {
            1 => format!("{part} has numerals that show no type; they are given the default"),
            _ => format!("{part} does not show all its types; it is read with {}", open.labels()),
        };
        parts.map(note).collect()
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
