//! Solves linear constraints over whole and rational numbers, as Pugh's Omega test does without
//! its dark shadows: equations are solved exactly, then Fourier-Motzkin elimination rounds as it
//! goes. A refutation is a list of cutting planes, and otherwise there are values.

use num_integer::Integer;
use num_traits::{One, Signed, Zero};
use smallvec::SmallVec;

use super::Work;
use super::polynomial::{Number, product, quotient, small, sum};

#[derive(Clone, Copy, Debug)]
pub(super) struct Variable {
    pub is_whole: bool,
    pub is_nonnegative: bool,
}

/// What is said of a linear form. Of two inequalities, the stronger comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Relation {
    Zero,
    Positive,
    Nonnegative,
}

impl Relation {
    fn holds(self, sign: i128) -> bool {
        match self {
            Self::Zero => sign == 0,
            Self::Positive => sign > 0,
            Self::Nonnegative => sign >= 0,
        }
    }
}

/// Variables in order, each with a coefficient that is not zero, and a constant.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Form {
    pub terms: SmallVec<[(u32, i128); 4]>,
    pub constant: i128,
}

impl Form {
    fn coefficient(&self, variable: u32) -> i128 {
        self.terms.iter().find(|term| term.0 == variable).map_or(0, |term| term.1)
    }

    /// `j * self + k * other`.
    fn combined(&self, j: i128, other: &Self, k: i128) -> Option<Self> {
        let both = |a: i128, b: i128| small(a.checked_mul(j)?.checked_add(b.checked_mul(k)?)?);
        let (mut left, mut right) = (self.terms.iter().peekable(), other.terms.iter().peekable());
        let mut terms = SmallVec::new();
        while let Some(next) = left.peek().into_iter().chain(right.peek()).map(|it| it.0).min() {
            let [a, b] = [&mut left, &mut right]
                .map(|side| side.next_if(|term| term.0 == next).map_or(0, |term| term.1));
            terms.extend(Some((next, both(a, b)?)).filter(|term| term.1 != 0));
        }
        Some(Self { terms, constant: both(self.constant, other.constant)? })
    }

    fn value(&self, values: &[Number]) -> Option<Number> {
        self.terms.iter().try_fold(self.constant.into(), |total, &(variable, factor)| {
            sum(total, product(values[variable as usize], factor.into())?)
        })
    }
}

#[derive(Clone, Debug)]
pub(super) struct Constraint {
    pub form: Form,
    pub relation: Relation,
    /// The form is this multiple of the difference that the proposition compares with zero.
    scale: i128,
}

impl Constraint {
    pub fn new(relation: Relation, scale: i128) -> Self {
        Self { form: Form::default(), relation, scale }
    }

    pub fn is_false(&self) -> bool {
        self.form.terms.is_empty() && !self.relation.holds(self.form.constant)
    }

    pub fn is_met(&self, values: &[Number]) -> bool {
        self.form.value(values).is_some_and(|value| self.relation.holds(*value.numer()))
    }
}

/// A constraint that was given, by its label, or an earlier cut of the same refutation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Line {
    Given(usize),
    Cut(usize),
}

/// Cuts, each a sum with its divisor, and then a sum that is false.
#[derive(Debug, Default)]
pub(super) struct Refutation {
    pub cuts: Vec<(Vec<(Line, i64)>, i64)>,
    pub sum: Vec<(Line, i64)>,
}

pub(super) enum Solution {
    /// They meet the constraints. In rare cases a whole variable has a fraction.
    Values(Vec<Number>),
    Refuted(Refutation),
}

/// How a row came about. It refers to earlier derivations by position.
#[derive(Clone, Copy)]
enum Derivation {
    /// The constraint's label and scale.
    Given(usize, i128),
    /// A variable is not negative. The checker knows that without being told.
    Bound,
    Sum([(usize, i128); 2]),
    Divided(usize, i128),
    /// Divided, with the constant rounded down.
    Rounded(usize, i128),
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Row {
    form: Form,
    relation: Relation,
    derivation: usize,
}

/// What gives a variable its value, once those that were eliminated after it have theirs.
enum Eliminated {
    /// The rows that held it. One equation, or else inequalities.
    Within(u32, Vec<Row>),
    /// It stood for itself plus this form.
    Shifted(u32, Form),
}

struct System<'a> {
    variables: &'a [Variable],
    work: &'a mut Work,
    rows: Vec<Row>,
    derivations: Vec<Derivation>,
    eliminated: Vec<Eliminated>,
    /// The derivation of a row that is false.
    absurd: Option<usize>,
}

/// Solves labelled constraints. `None` if the work runs out or a number overflows.
pub(super) fn solve<'c>(
    constraints: impl Iterator<Item = (usize, &'c Constraint)>,
    variables: &[Variable],
    work: &mut Work,
) -> Option<Solution> {
    let (rows, derivations, eliminated, absurd) = Default::default();
    let mut system = System { variables, work, rows, derivations, eliminated, absurd };
    let mut is_bounded = vec![false; variables.len()];
    for (label, constraint) in constraints {
        let given = Derivation::Given(label, constraint.scale);
        system.add(constraint.form.clone(), constraint.relation, given)?;
        for &(variable, _) in &constraint.form.terms {
            let is_new = !std::mem::replace(&mut is_bounded[variable as usize], true);
            if is_new && variables[variable as usize].is_nonnegative {
                let form = Form { terms: SmallVec::from_slice(&[(variable, 1)]), constant: 0 };
                system.add(form, Relation::Nonnegative, Derivation::Bound)?;
            }
        }
    }
    while system.absurd.is_none() && !system.rows.is_empty() {
        system.work.spend(4 * system.rows.len() + variables.len())?;
        match system.easiest_equation() {
            Some(position) => system.solve_equation(position)?,
            None => system.eliminate()?,
        }
    }
    match system.absurd {
        Some(absurd) => system.refutation(absurd).map(Solution::Refuted),
        None => system.values().map(Solution::Values),
    }
}

impl System<'_> {
    fn derive(&mut self, derivation: Derivation) -> usize {
        self.derivations.push(derivation);
        self.derivations.len() - 1
    }

    fn is_whole(&self, variable: u32) -> bool {
        self.variables[variable as usize].is_whole
    }

    /// Adds a row in lowest terms, rounded if its variables are whole.
    fn add(&mut self, mut form: Form, mut relation: Relation, from: Derivation) -> Option<()> {
        self.work.spend(8 + 4 * form.terms.len())?;
        let mut derivation = self.derive(from);
        if form.terms.is_empty() {
            if !relation.holds(form.constant) {
                if form.constant > 0 {
                    derivation = self.derive(Derivation::Divided(derivation, -1));
                }
                self.absurd.get_or_insert(derivation);
            }
            return Some(());
        }
        let mut divisor = 0;
        for &(_, factor) in &form.terms {
            divisor = if divisor == 1 || factor.abs() == 1 { 1 } else { factor.gcd(&divisor) };
        }
        let is_whole = form.terms.iter().all(|term| self.is_whole(term.0));
        let is_exact = divisor == 1 || form.constant % divisor == 0;
        if is_whole && relation == Relation::Zero && !is_exact {
            let opposite = self.derive(Derivation::Divided(derivation, -1));
            let both =
                [derivation, opposite].map(|it| (self.derive(Derivation::Rounded(it, divisor)), 1));
            let absurd = self.derive(Derivation::Sum(both));
            self.absurd.get_or_insert(absurd);
            return Some(());
        }
        if is_whole && (relation == Relation::Positive || !is_exact) {
            form.constant -= i128::from(relation == Relation::Positive);
            relation = Relation::Nonnegative;
            derivation = self.derive(Derivation::Rounded(derivation, divisor));
        } else if divisor > 1 {
            divisor = divisor.gcd(&form.constant);
            derivation = self.derive(Derivation::Divided(derivation, divisor));
        }
        if divisor > 1 {
            form.terms.iter_mut().for_each(|term| term.1 /= divisor);
            form.constant = form.constant.div_euclid(divisor);
        }
        self.rows.push(Row { form, relation, derivation });
        Some(())
    }

    /// The variable to solve an equation for: a rational one, or that of the least coefficient.
    fn pivot(&self, row: &Row) -> Option<(bool, i128, u32)> {
        let key =
            |&(variable, factor): &(u32, i128)| (self.is_whole(variable), factor.abs(), variable);
        row.form.terms.iter().map(key).min()
    }

    fn easiest_equation(&self) -> Option<usize> {
        let equations = (0..self.rows.len()).filter(|&at| self.rows[at].relation == Relation::Zero);
        equations.min_by_key(|&at| self.pivot(&self.rows[at]))
    }

    fn take_rows_with(&mut self, variable: u32) -> Vec<Row> {
        self.rows.extract_if(.., |row| row.form.coefficient(variable) != 0).collect()
    }

    /// Eliminates a variable by an equation, or else makes its coefficients smaller.
    fn solve_equation(&mut self, position: usize) -> Option<()> {
        let (is_whole, size, variable) = self.pivot(&self.rows[position])?;
        let factor = self.rows[position].form.coefficient(variable);
        if is_whole && size > 1 {
            // One step of Euclid's algorithm. Each row keeps its values and its divisor.
            let others = self.rows[position].form.terms.iter().filter(|term| term.0 != variable);
            let terms = others.map(|&(other, k)| (other, -k.div_euclid(factor))).collect();
            let shift = Form { terms, constant: 0 };
            for row in &mut self.rows {
                row.form = row.form.combined(1, &shift, row.form.coefficient(variable))?;
            }
            self.eliminated.push(Eliminated::Shifted(variable, shift));
            return Some(());
        }
        let equation = self.rows.remove(position);
        for row in self.take_rows_with(variable) {
            let times = -row.form.coefficient(variable) * factor.signum();
            let form = row.form.combined(size, &equation.form, times)?;
            let from = Derivation::Sum([(row.derivation, size), (equation.derivation, times)]);
            self.add(form, row.relation, from)?;
        }
        self.eliminated.push(Eliminated::Within(variable, vec![equation]));
        Some(())
    }

    /// Eliminates a variable from inequalities, by pairing its lower with its upper bounds.
    fn eliminate(&mut self) -> Option<()> {
        self.rows.sort_unstable();
        self.rows.dedup_by(|weaker, stronger| weaker.form.terms == stronger.form.terms);
        // For each variable and side: the number of bounds, and whether one has a factor above 1.
        let mut counts = vec![[(0usize, false); 2]; self.variables.len()];
        for &(variable, factor) in self.rows.iter().flat_map(|row| &row.form.terms) {
            let side = &mut counts[variable as usize][usize::from(factor < 0)];
            *side = (side.0 + 1, side.1 || factor.abs() > 1);
        }
        let present = (0u32..).zip(counts).filter(|(_, [lower, upper])| lower.0 + upper.0 > 0);
        let (variable, _) = present.min_by_key(|&(variable, [lower, upper])| {
            (self.is_whole(variable), lower.1 && upper.1, lower.0 * upper.0)
        })?;
        let rows = self.take_rows_with(variable);
        let with_sign = |sign: i128| {
            let sized = rows.iter().map(move |row| (row, sign * row.form.coefficient(variable)));
            sized.filter(|(_, size)| *size > 0)
        };
        for (lower, j) in with_sign(1) {
            for (upper, k) in with_sign(-1) {
                let form = lower.form.combined(k, &upper.form, j)?;
                let from = Derivation::Sum([(lower.derivation, k), (upper.derivation, j)]);
                self.add(form, lower.relation.min(upper.relation), from)?;
            }
        }
        self.eliminated.push(Eliminated::Within(variable, rows));
        Some(())
    }

    /// Gives each variable the value nearest to zero that its rows allow, a whole one if it can.
    fn values(&mut self) -> Option<Vec<Number>> {
        let mut values = vec![Number::zero(); self.variables.len()];
        for eliminated in self.eliminated.iter().rev() {
            let (variable, value) = match eliminated {
                Eliminated::Shifted(variable, shift) => {
                    (*variable, sum(values[*variable as usize], shift.value(&values)?)?)
                }
                Eliminated::Within(variable, rows) => {
                    self.work.spend(8 * rows.len())?;
                    (*variable, within(*variable, rows, &values)?)
                }
            };
            values[variable as usize] = value;
        }
        Some(values)
    }

    fn refutation(&mut self, absurd: usize) -> Option<Refutation> {
        let mut cuts = Cuts { derivations: &self.derivations, made: Vec::new(), cuts: Vec::new() };
        let (sum, _) = cuts.flatten(absurd, self.work)?;
        Some(Refutation { cuts: cuts.cuts, sum })
    }
}

/// A value for `variable`, which is still zero in `values`, that meets its rows.
fn within(variable: u32, rows: &[Row], values: &[Number]) -> Option<Number> {
    // Each bound with whether it is strict. The upper one is negated.
    let mut bounds: [Option<(Number, bool)>; 2] = [None; 2];
    for row in rows {
        let factor = row.form.coefficient(variable);
        let bound = quotient(-row.form.value(values)?, factor.abs().into())?;
        if row.relation == Relation::Zero {
            return Some(if factor > 0 { bound } else { -bound });
        }
        let side = &mut bounds[usize::from(factor < 0)];
        *side = (*side).max(Some((bound, row.relation == Relation::Positive)));
    }
    let whole = |(bound, is_strict): (Number, bool)| match is_strict {
        true => bound.floor() + Number::one(),
        false => bound.ceil(),
    };
    let [least, negated_most] = bounds.map(|bound| bound.map(whole));
    Some(match (bounds, least, negated_most) {
        ([Some(lower), Some(upper)], Some(least), Some(most)) if least > -most => {
            quotient(sum(lower.0, -upper.0)?, 2.into())?
        }
        (_, Some(least), _) if least.is_positive() => least,
        (_, _, Some(most)) if most.is_positive() => -most,
        _ => Number::zero(),
    })
}

/// Spells derivations as sums of given constraints and of cuts.
struct Cuts<'a> {
    derivations: &'a [Derivation],
    /// The derivation of each cut.
    made: Vec<usize>,
    cuts: Vec<(Vec<(Line, i64)>, i64)>,
}

impl Cuts<'_> {
    /// A sum with whole factors, and which multiple of the derived row it is.
    fn flatten(&mut self, root: usize, work: &mut Work) -> Option<(Vec<(Line, i64)>, i128)> {
        let (mut waiting, mut lines) = (vec![(root, Number::one())], Vec::new());
        // The latest derivation goes first, so that each is met once, with its whole weight.
        while let Some((next, mut weight)) = waiting.pop() {
            while let Some((_, more)) = waiting.pop_if(|other| other.0 == next) {
                weight = sum(weight, more)?;
            }
            work.spend(8 + waiting.len())?;
            match self.derivations[next] {
                Derivation::Bound => {}
                Derivation::Given(label, scale) => {
                    lines.push((Line::Given(label), product(weight, scale.into())?));
                }
                Derivation::Divided(from, by) => waiting.push((from, quotient(weight, by.into())?)),
                Derivation::Sum(parts) => {
                    for (from, times) in parts {
                        waiting.push((from, product(weight, times.into())?));
                    }
                }
                Derivation::Rounded(from, by) => {
                    lines.push((self.cut(next, from, by, work)?, weight))
                }
            }
            waiting.sort_unstable_by_key(|entry| entry.0);
        }
        let mut scale = 1i128;
        for (_, weight) in &lines {
            scale = small((scale / scale.gcd(weight.denom())).checked_mul(*weight.denom())?)?;
        }
        let used = lines.into_iter().rev().filter(|(_, weight)| !weight.is_zero());
        let whole = used.map(|(line, weight)| {
            Some((line, product(weight, scale.into())?.to_integer().try_into().ok()?))
        });
        Some((whole.collect::<Option<_>>()?, scale))
    }

    fn cut(&mut self, own: usize, from: usize, by: i128, work: &mut Work) -> Option<Line> {
        if let Some(position) = self.made.iter().position(|&made| made == own) {
            return Some(Line::Cut(position));
        }
        let (lines, scale) = self.flatten(from, work)?;
        self.cuts.push((lines, scale.checked_mul(by)?.try_into().ok()?));
        self.made.push(own);
        Some(Line::Cut(self.made.len() - 1))
    }
}
