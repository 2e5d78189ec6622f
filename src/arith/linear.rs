//! Solves linear constraints over whole and rational numbers.
//!
//! This is Pugh's Omega test without its dark shadows. Equations are solved exactly. Then
//! Fourier-Motzkin elimination removes one variable at a time, and rounds each new row whose
//! variables are whole. For example, with a whole `x`:
//!
//! | row | from |
//! |---|---|
//! | `2x - 1 ≥ 0`, `-2x + 1 ≥ 0` | given |
//! | `x - 1 ≥ 0`, `-x ≥ 0` | each divided by 2, with the constant rounded down: two *cuts* |
//! | `-1 ≥ 0` | their sum, which eliminates `x` and is false |
//!
//! Each row remembers where it came from, so a contradiction becomes a list of cuts and a final
//! sum, which the checker replays. If no contradiction arises, going back through the eliminations
//! gives each variable a value. Without dark shadows, a whole variable may then get a fraction.

use num_integer::Integer;
use num_traits::{One, Signed, Zero};
use smallvec::SmallVec;

use super::Work;
use super::polynomial::{Number, Sort, product, quotient, small, sum};

/// What a constraint says of its linear form. Of the two inequalities, the stronger comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum SignCondition {
    Zero,
    Positive,
    Nonnegative,
}

impl SignCondition {
    fn holds(self, value: i128) -> bool {
        match self {
            Self::Zero => value == 0,
            Self::Positive => value > 0,
            Self::Nonnegative => value >= 0,
        }
    }
}

/// A sum of multiples of variables, and a constant.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct LinearForm {
    /// The variables in order, each with its coefficient, which is not zero.
    pub terms: SmallVec<[(u32, i128); 4]>,
    pub constant: i128,
}

impl LinearForm {
    fn coefficient(&self, variable: u32) -> i128 {
        self.terms.iter().find(|&&(other, _)| other == variable).map_or(0, |&(_, factor)| factor)
    }

    /// `j * self + k * other`.
    fn combined(&self, j: i128, other: &Self, k: i128) -> Option<Self> {
        let both = |a: i128, b: i128| small(a.checked_mul(j)?.checked_add(b.checked_mul(k)?)?);
        debug_assert!(self.terms.is_sorted() && other.terms.is_sorted());
        let mut left = self.terms.iter().peekable();
        let mut right = other.terms.iter().peekable();
        let mut terms = SmallVec::new();
        while let Some(next) =
            left.peek().into_iter().chain(right.peek()).map(|&&(variable, _)| variable).min()
        {
            let [a, b] = [&mut left, &mut right].map(|side| {
                side.next_if(|&&(variable, _)| variable == next).map_or(0, |&(_, factor)| factor)
            });
            let coefficient = both(a, b)?;
            if coefficient != 0 {
                terms.push((next, coefficient));
            }
        }
        Some(Self { terms, constant: both(self.constant, other.constant)? })
    }

    fn value(&self, values: &[Number]) -> Option<Number> {
        self.terms.iter().try_fold(self.constant.into(), |total, &(variable, factor)| {
            sum(total, product(values[variable as usize], factor.into())?)
        })
    }
}

/// The statement that a linear form is zero, positive or not negative.
#[derive(Clone, Debug)]
pub(super) struct Constraint {
    pub form: LinearForm,
    pub sign: SignCondition,
    /// The factor by which the original comparison was multiplied to clear its denominators.
    scale: i128,
}

impl Constraint {
    pub fn new(sign: SignCondition, scale: i128) -> Self {
        Self { form: LinearForm::default(), sign, scale }
    }

    pub fn is_false(&self) -> bool {
        self.form.terms.is_empty() && !self.sign.holds(self.form.constant)
    }

    pub fn is_met(&self, values: &[Number]) -> bool {
        self.form.value(values).is_some_and(|value| self.sign.holds(*value.numer()))
    }
}

/// A constraint that was given, by its label, or an earlier cut of the same refutation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum ConstraintRef {
    Given(usize),
    Cut(usize),
}

/// A proof that constraints have no solution. Each sum lists constraints with their factors.
#[derive(Debug, Default)]
pub(super) struct LinearRefutation {
    /// Each cut is a sum, which is then divided by the number beside it and rounded.
    pub cuts: Vec<(Vec<(ConstraintRef, i64)>, i64)>,
    /// A sum in which all variables cancel, and which is false.
    pub sum: Vec<(ConstraintRef, i64)>,
}

pub(super) enum LinearResult {
    /// A value for each variable, which together meet the constraints. In rare cases a whole
    /// variable has a fraction.
    Values(Vec<Number>),
    Refuted(LinearRefutation),
}

/// How a row came about. It refers to earlier origins by their positions.
#[derive(Clone, Copy)]
enum RowOrigin {
    /// The constraint's label and scale.
    Given(usize, i128),
    /// A variable is not negative. The checker knows that without being told.
    Bound,
    /// The sum of two rows, each with its factor.
    Sum([(usize, i128); 2]),
    Divided(usize, i128),
    /// Divided, with the constant rounded down.
    Rounded(usize, i128),
}

/// A constraint of the system as it is being solved.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct SystemRow {
    form: LinearForm,
    sign: SignCondition,
    origin: usize,
}

/// A record of one elimination. It gives the variable its value once the variables that were
/// eliminated later have theirs.
enum Eliminated {
    /// The rows that held the variable: one equation, or else inequalities.
    Within(u32, Vec<SystemRow>),
    /// The variable was replaced by itself plus this form.
    Shifted(u32, LinearForm),
}

struct System<'a> {
    variables: &'a [Sort],
    work: &'a mut Work,
    rows: Vec<SystemRow>,
    origins: Vec<RowOrigin>,
    eliminated: Vec<Eliminated>,
    /// The origin of a row that is false, once there is one.
    contradiction: Option<usize>,
}

/// Solves labelled constraints. `None` if the work runs out or a number overflows.
pub(super) fn solve<'c>(
    constraints: impl Iterator<Item = (usize, &'c Constraint)>,
    variables: &[Sort],
    work: &mut Work,
) -> Option<LinearResult> {
    let mut system = System {
        variables,
        work,
        rows: Vec::new(),
        origins: Vec::new(),
        eliminated: Vec::new(),
        contradiction: None,
    };
    let mut is_bounded = vec![false; variables.len()];
    for (label, constraint) in constraints {
        let given = RowOrigin::Given(label, constraint.scale);
        system.add(constraint.form.clone(), constraint.sign, given)?;
        for &(variable, _) in &constraint.form.terms {
            let is_new = !std::mem::replace(&mut is_bounded[variable as usize], true);
            if is_new && variables[variable as usize].is_nonnegative {
                let form =
                    LinearForm { terms: SmallVec::from_slice(&[(variable, 1)]), constant: 0 };
                system.add(form, SignCondition::Nonnegative, RowOrigin::Bound)?;
            }
        }
    }
    while system.contradiction.is_none() && !system.rows.is_empty() {
        system.work.spend(4 * system.rows.len() + variables.len())?;
        match system.easiest_equation() {
            Some(position) => system.solve_equation(position)?,
            None => system.eliminate()?,
        }
    }
    match system.contradiction {
        Some(contradiction) => system.refutation(contradiction).map(LinearResult::Refuted),
        None => system.values().map(LinearResult::Values),
    }
}

impl System<'_> {
    fn record(&mut self, origin: RowOrigin) -> usize {
        self.origins.push(origin);
        self.origins.len() - 1
    }

    fn is_whole(&self, variable: u32) -> bool {
        self.variables[variable as usize].is_whole
    }

    /// Adds a row in lowest terms, and rounds it if its variables are whole. A row without
    /// variables is dropped if it is true, and is the contradiction if it is false.
    fn add(
        &mut self,
        mut form: LinearForm,
        mut sign: SignCondition,
        from: RowOrigin,
    ) -> Option<()> {
        self.work.spend(8 + 4 * form.terms.len())?;
        let mut origin = self.record(from);
        if form.terms.is_empty() {
            if !sign.holds(form.constant) {
                if form.constant > 0 {
                    origin = self.record(RowOrigin::Divided(origin, -1));
                }
                self.contradiction.get_or_insert(origin);
            }
            return Some(());
        }
        let mut divisor = 0;
        for &(_, factor) in &form.terms {
            divisor = if divisor == 1 || factor.abs() == 1 { 1 } else { factor.gcd(&divisor) };
        }
        let is_whole = form.terms.iter().all(|&(variable, _)| self.is_whole(variable));
        let is_exact = divisor == 1 || form.constant % divisor == 0;
        if is_whole && sign == SignCondition::Zero && !is_exact {
            // An equation such as `2x = 1`. Rounding it both ways gives `x ≥ 1` and `x ≤ 0`.
            let opposite = self.record(RowOrigin::Divided(origin, -1));
            let both =
                [origin, opposite].map(|it| (self.record(RowOrigin::Rounded(it, divisor)), 1));
            let contradiction = self.record(RowOrigin::Sum(both));
            self.contradiction.get_or_insert(contradiction);
            return Some(());
        }
        if is_whole && (sign == SignCondition::Positive || !is_exact) {
            // Between whole numbers, `a > 0` is `a - 1 ≥ 0`.
            form.constant -= i128::from(sign == SignCondition::Positive);
            sign = SignCondition::Nonnegative;
            origin = self.record(RowOrigin::Rounded(origin, divisor));
        } else if divisor > 1 {
            divisor = divisor.gcd(&form.constant);
            origin = self.record(RowOrigin::Divided(origin, divisor));
        }
        if divisor > 1 {
            form.terms.iter_mut().for_each(|(_, factor)| *factor /= divisor);
            form.constant = form.constant.div_euclid(divisor);
        }
        self.rows.push(SystemRow { form, sign, origin });
        Some(())
    }

    /// The variable to solve an equation for: a rational one, or else the one with the least
    /// coefficient. Returns whether it is whole, the size of its coefficient, and the variable.
    fn pivot(&self, row: &SystemRow) -> Option<(bool, i128, u32)> {
        let key =
            |&(variable, factor): &(u32, i128)| (self.is_whole(variable), factor.abs(), variable);
        row.form.terms.iter().map(key).min()
    }

    fn easiest_equation(&self) -> Option<usize> {
        let equations =
            (0..self.rows.len()).filter(|&at| self.rows[at].sign == SignCondition::Zero);
        equations.min_by_key(|&at| self.pivot(&self.rows[at]))
    }

    fn take_rows_with(&mut self, variable: u32) -> Vec<SystemRow> {
        self.rows.extract_if(.., |row| row.form.coefficient(variable) != 0).collect()
    }

    /// Eliminates a variable by the equation at `position`. If the variable is whole and its
    /// coefficient is not ±1, that would lose information, so this makes the equation's
    /// coefficients smaller instead.
    fn solve_equation(&mut self, position: usize) -> Option<()> {
        let (is_whole, size, variable) = self.pivot(&self.rows[position])?;
        let factor = self.rows[position].form.coefficient(variable);
        if is_whole && size > 1 {
            // One step of Euclid's algorithm. The substitution is invertible over the integers, so
            // each row keeps its values and its greatest common divisor.
            let others =
                self.rows[position].form.terms.iter().filter(|&&(other, _)| other != variable);
            let terms = others.map(|&(other, k)| (other, -k.div_euclid(factor))).collect();
            let shift = LinearForm { terms, constant: 0 };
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
            let from = RowOrigin::Sum([(row.origin, size), (equation.origin, times)]);
            self.add(form, row.sign, from)?;
        }
        self.eliminated.push(Eliminated::Within(variable, vec![equation]));
        Some(())
    }

    /// Eliminates a variable from inequalities, by pairing its lower with its upper bounds.
    fn eliminate(&mut self) -> Option<()> {
        // Of the rows that differ only in their constants, keep the strongest.
        self.rows.sort_unstable();
        self.rows.dedup_by(|weaker, stronger| weaker.form.terms == stronger.form.terms);
        let variable = self.cheapest_variable()?;
        let rows = self.take_rows_with(variable);
        let with_sign = |sign: i128| {
            let sized = rows.iter().map(move |row| (row, sign * row.form.coefficient(variable)));
            sized.filter(|(_, size)| *size > 0)
        };
        for (lower, j) in with_sign(1) {
            for (upper, k) in with_sign(-1) {
                let form = lower.form.combined(k, &upper.form, j)?;
                let from = RowOrigin::Sum([(lower.origin, k), (upper.origin, j)]);
                self.add(form, lower.sign.min(upper.sign), from)?;
            }
        }
        self.eliminated.push(Eliminated::Within(variable, rows));
        Some(())
    }

    /// The best variable to eliminate: a rational one, or else one whose elimination is exact
    /// because one side has only the coefficient 1, and among those the one that makes the fewest
    /// new rows.
    fn cheapest_variable(&self) -> Option<u32> {
        #[derive(Clone, Copy, Default)]
        struct Bounds {
            count: usize,
            has_factor: bool,
        }
        let mut bounds = vec![[Bounds::default(); 2]; self.variables.len()];
        for &(variable, factor) in self.rows.iter().flat_map(|row| &row.form.terms) {
            let side = &mut bounds[variable as usize][usize::from(factor < 0)];
            side.count += 1;
            side.has_factor |= factor.abs() > 1;
        }
        let present =
            (0u32..).zip(bounds).filter(|(_, [lower, upper])| lower.count + upper.count > 0);
        let cheapest = present.min_by_key(|&(variable, [lower, upper])| {
            let is_inexact = lower.has_factor && upper.has_factor;
            (self.is_whole(variable), is_inexact, lower.count * upper.count)
        });
        cheapest.map(|(variable, _)| variable)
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
                    (*variable, value_within(*variable, rows, &values)?)
                }
            };
            values[variable as usize] = value;
        }
        Some(values)
    }

    fn refutation(&mut self, contradiction: usize) -> Option<LinearRefutation> {
        let mut cuts = CutBuilder { origins: &self.origins, made: Vec::new(), cuts: Vec::new() };
        let (sum, _) = cuts.flatten(contradiction, self.work)?;
        Some(LinearRefutation { cuts: cuts.cuts, sum })
    }
}

/// A value for `variable`, which is still zero in `values`, that meets its rows.
fn value_within(variable: u32, rows: &[SystemRow], values: &[Number]) -> Option<Number> {
    // The greatest lower bound and the negated least upper bound, each with whether it is strict.
    let mut bounds: [Option<(Number, bool)>; 2] = [None; 2];
    for row in rows {
        let factor = row.form.coefficient(variable);
        let bound = quotient(-row.form.value(values)?, factor.abs().into())?;
        if row.sign == SignCondition::Zero {
            return Some(if factor > 0 { bound } else { -bound });
        }
        let side = &mut bounds[usize::from(factor < 0)];
        *side = (*side).max(Some((bound, row.sign == SignCondition::Positive)));
    }
    let whole = |(bound, is_strict): (Number, bool)| match is_strict {
        true => bound.floor() + Number::one(),
        false => bound.ceil(),
    };
    let [least, negated_most] = bounds.map(|bound| bound.map(whole));
    Some(match (bounds, least, negated_most) {
        // No whole number lies between the bounds, so take their midpoint.
        ([Some(lower), Some(upper)], Some(least), Some(most)) if least > -most => {
            quotient(sum(lower.0, -upper.0)?, 2.into())?
        }
        (_, Some(least), _) if least.is_positive() => least,
        (_, _, Some(most)) if most.is_positive() => -most,
        _ => Number::zero(),
    })
}

/// Turns the origin of a row into a sum of given constraints and of cuts.
struct CutBuilder<'a> {
    origins: &'a [RowOrigin],
    /// The origin of each cut.
    made: Vec<usize>,
    cuts: Vec<(Vec<(ConstraintRef, i64)>, i64)>,
}

impl CutBuilder<'_> {
    /// The row with the origin `root`, as a sum with whole factors. Also returns which multiple of
    /// the row that sum is.
    fn flatten(
        &mut self,
        root: usize,
        work: &mut Work,
    ) -> Option<(Vec<(ConstraintRef, i64)>, i128)> {
        let mut waiting = vec![(root, Number::one())];
        let mut lines = Vec::new();
        // The latest origin goes first, so that each is reached only once, with its whole weight.
        while let Some((next, mut weight)) = waiting.pop() {
            while let Some((_, more)) = waiting.pop_if(|(other, _)| *other == next) {
                weight = sum(weight, more)?;
            }
            work.spend(8 + waiting.len())?;
            match self.origins[next] {
                RowOrigin::Bound => {}
                RowOrigin::Given(label, scale) => {
                    lines.push((ConstraintRef::Given(label), product(weight, scale.into())?));
                }
                RowOrigin::Divided(from, by) => waiting.push((from, quotient(weight, by.into())?)),
                RowOrigin::Sum(parts) => {
                    for (from, times) in parts {
                        waiting.push((from, product(weight, times.into())?));
                    }
                }
                RowOrigin::Rounded(from, by) => {
                    lines.push((self.cut(next, from, by, work)?, weight))
                }
            }
            waiting.sort_unstable_by_key(|&(origin, _)| origin);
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

    /// The cut for the origin `own`, which divides the row `from` by `by`. It is made on first use.
    fn cut(&mut self, own: usize, from: usize, by: i128, work: &mut Work) -> Option<ConstraintRef> {
        if let Some(position) = self.made.iter().position(|&made| made == own) {
            return Some(ConstraintRef::Cut(position));
        }
        let (lines, scale) = self.flatten(from, work)?;
        self.cuts.push((lines, scale.checked_mul(by)?.try_into().ok()?));
        self.made.push(own);
        Some(ConstraintRef::Cut(self.made.len() - 1))
    }
}
