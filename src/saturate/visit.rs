//! A visit to one e-node: searches for its rules, and decides which matches to apply, and when.

use smallvec::SmallVec;

use super::apply::{self, Conditions, Ready};
use super::builtin;
use super::graph::{self, Age, Graph, state};
use super::schedule::Scheduler;
use super::search::{Match, search};
use super::select::{self, Rules};
use crate::rewrite::{Root, RuleSet};
use crate::term::{Term, sym};
use crate::theory::Label;

type Matches = SmallVec<[Ready; 2]>;

impl Scheduler {
    /// Applies the elim or move rule that Lean would, in the smallest type that has one.
    pub(super) fn visit_up(&mut self, graph: &mut Graph, age: Age) {
        self.hit_limit |= !builtin::unfold(graph, age);
        let term = state(graph).members[age].term;
        let Some(root) = state(graph).workspace.root(RuleSet::Up, term) else { return };
        // Once `|x| = x` is known, rewriting `|x|` again gives only `||x||`, `|||x|||` and so on.
        let id = state(graph).members[age].id;
        if graph
            .id_to_node(id)
            .operands
            .iter()
            .any(|&operand| graph.find(operand) == graph.find(id))
        {
            return;
        }
        let mut matches = Matches::new();
        self.search_up(graph, root, age, &mut matches);
        if matches.len() > 1 {
            let casts = matches.iter().map(|ready| ready.found.cast);
            let outdone: SmallVec<[bool; 8]> =
                casts.map(|cast| self.is_outdone(graph, cast, &matches)).collect();
            let mut outdone = outdone.into_iter();
            matches.retain(|_| outdone.next() == Some(false));
        }
        let candidates = matches.iter().enumerate().filter(|(_, ready)| ready.normalizes());
        let first = candidates.min_by_key(|(_, Ready { found, .. })| {
            let leaves_tower = found.cast.is_some_and(|(from, _)| !select::is_in_tower(from));
            (found.is_rerouted, found.is_rerouted && leaves_tower, found.rule.rank)
        });
        if let Some((index, _)) = first {
            let first = matches.remove(index);
            self.apply(graph, &first, false);
            note_reduced(graph, age, first.after);
            // A lemma about `↑n + 1` adds nothing to the one about `↑m + ↑n` but a second spelling,
            // and a sum of ones would have exponentially many.
            let repeats = |other: &Match| other.needs_numeral && other.cast == first.found.cast;
            matches.retain(|other| self.exhaustive || !repeats(&other.found));
        }
        matches.into_iter().for_each(|ready| self.postpone(ready));
    }

    fn search_up(&mut self, graph: &mut Graph, root: Root, age: Age, matches: &mut Matches) {
        let mut rules = Rules::from_slice(state(graph).workspace.unanchored(root));
        if state(graph).workspace.anchors(root).iter().any(|anchor| anchor.head != sym::CAST) {
            select::anchored_at_members(
                graph,
                root,
                age,
                |_, _, head| head != sym::CAST,
                &mut rules,
            );
        }
        self.collect(graph, &rules, age, &[], matches);
        let mut sources = select::sources(graph, root, age);
        if sources.is_empty() {
            return;
        }
        select::with_detours(graph, &mut sources);
        let own = select::own_sources(graph, age);
        for source in sources {
            let is_spare =
                source.is_side_branch && !own.contains(&source.from) && !matches.is_empty();
            if is_spare && !self.exhaustive
                || self.is_outdone(graph, Some((source.from, source.to)), matches)
            {
                continue;
            }
            let workspace = &mut *state(graph).workspace;
            let is_below =
                |&own: &Term| workspace.split_lemma(source.from, own, source.to).is_some();
            if !self.has_squashed && own.iter().any(is_below) {
                self.unsquashed.push(age);
                continue;
            }
            let cast = workspace.terms.cast(source.from, source.to, sym::HOLE);
            let rules = Rules::from_slice(workspace.anchored(root, source.position, cast));
            self.collect(graph, &rules, age, &own, matches);
        }
    }

    /// Whether a match is at hand that does the same in a type below the source of `cast`.
    fn is_outdone(&self, graph: &mut Graph, cast: Option<(Term, Term)>, matches: &[Ready]) -> bool {
        let Some((via, to)) = cast.filter(|_| !self.exhaustive) else { return false };
        let lowering = matches.iter().filter(|ready| ready.lowers());
        let mut sources = lowering.filter_map(|ready| ready.found.cast);
        sources.any(|(from, _)| state(graph).workspace.split_lemma(from, via, to).is_some())
    }

    /// Applies the squash rules at a cast, and postpones the move rules that may let it be squashed.
    pub(super) fn visit_down(&mut self, graph: &mut Graph, age: Age) {
        let term = state(graph).members[age].term;
        let Some(root) = state(graph).workspace.root(RuleSet::Down, term) else { return };
        let is_numeral = builtin::bridge(graph, age);
        let may_push = !self.status[age].is_lifted;
        let mut pushes = self.exhaustive;
        let wanted = |graph: &mut Graph, inner: Age, head: Term| {
            let is_operation = !matches!(head, sym::CAST | sym::NUMERAL);
            pushes = pushes
                || may_push
                    && is_operation
                    && select::absorbs_cast(graph, inner, &mut self.absorbs);
            !(is_numeral && head == sym::NUMERAL)
        };
        let mut rules = Rules::from_slice(state(graph).workspace.unanchored(root));
        select::anchored_at_members(graph, root, age, wanted, &mut rules);
        let theory = &state(graph).workspace.theory;
        rules.retain(|rule| pushes || theory.lemma(rule.lemma).label == Some(Label::Squash));
        rules.sort_unstable_by_key(|rule| rule.rank);
        let mut matches = Matches::new();
        self.collect(graph, &rules, age, &[], &mut matches);
        let mut is_first = true;
        for ready in matches {
            if ready.is_push || ready.is_on_side_branch {
                self.postpone(ready);
            } else {
                state(graph).members[age].reducible = true;
                self.apply(graph, &ready, !std::mem::take(&mut is_first));
            }
        }
    }

    /// Searches for `rules` at a member whose operands have casts from `own`, and keeps the
    /// matches whose conditions are met.
    fn collect(
        &mut self,
        graph: &mut Graph,
        rules: &Rules,
        age: Age,
        own: &[Term],
        matches: &mut Matches,
    ) {
        for rule in rules {
            search(graph, rule, age, &mut self.found);
        }
        let mut all = std::mem::take(&mut self.found);
        for mut found in all.drain(..) {
            // A class may owe its cast to a split that another node asked for.
            if !own.is_empty() {
                found.is_rerouted = found.cast.is_some_and(|(from, _)| !own.contains(&from));
            }
            let mut conditions = apply::conditions(graph, &mut found);
            if matches!(conditions, Conditions::Open) && self.hurry_new_members(graph) {
                conditions = apply::conditions(graph, &mut found);
            }
            match conditions {
                Conditions::Met(reasons) => matches.extend(Ready::new(graph, found, reasons)),
                Conditions::Open => self.waiting.push(found),
                Conditions::Failed => {}
            }
        }
        self.found = all;
    }
}

/// Notes that a member's first choice of rule has rewritten it to `after`.
fn note_reduced(graph: &mut Graph, age: Age, after: Term) {
    let state = state(graph);
    let skeleton = state.workspace.terms.skeleton(after);
    let source = graph::source_of(&state.workspace.terms, skeleton).or_else(|| {
        let result = state.age_of(state.id(after, state.members[age].scope)?)?;
        state.members[result].source
    });
    let member = &mut state.members[age];
    (member.reducible, member.source) = (true, member.source.or(source));
}
