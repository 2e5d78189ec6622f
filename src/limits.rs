//! The fixed bounds on input and on work. All are counted, so no result depends on a clock.

/// Levels of nesting in one input term.
pub(crate) const NESTING: usize = 4_096;
/// Levels of nesting in a term that rewriting has grown.
pub(crate) const GROWN_NESTING: usize = 2 * NESTING + 1_024;
/// Bytes of one goal, declaration or corpus row.
pub(crate) const GOAL_BYTES: usize = 4 << 20;
/// Bytes of one Markdown file.
pub(crate) const MARKDOWN_BYTES: usize = 64 << 20;
/// Nodes of a term that rewriting has grown, counted as printed, without sharing.
pub(crate) const GROWN_SIZE: usize = 4 << 20;
/// Bytes of such a term in the exchange format.
pub(crate) const GROWN_BYTES: usize = 32 << 20;
/// Bytes of all the terms that one goal makes. Each step of a proof makes one for each level above
/// it.
pub(crate) const STORE_BYTES: usize = 320 << 20;
/// Decimal digits of one numeral.
pub(crate) const NUMERAL_DIGITS: usize = 100_000;
/// Bits of a number that evaluation may produce.
pub(crate) const VALUE_BITS: u64 = 1 << 19;
/// Bits of a number, in evaluating a term on random values.
pub(crate) const SAMPLE_BITS: u64 = 1 << 12;
/// Elements of a set, in evaluating a term on random values.
pub(crate) const SAMPLE_ELEMENTS: usize = 256;
/// Steps of evaluating a term on random values.
pub(crate) const SAMPLE_STEPS: usize = 100_000;
/// Steps of one instance search.
pub(crate) const INSTANCE_STEPS: usize = 200_000;
/// Subgoals of instance search that stay cached from one declaration to the next.
pub(crate) const CACHED_SUBGOALS: usize = 4_096;
/// The nesting up to which an instance's premise may be deeper than its conclusion.
pub(crate) const INSTANCE_GROWTH: usize = 12;
/// Steps and engine runs of one tactic script.
pub(crate) const SCRIPT_STEPS: usize = 20_000;
/// Levels of nesting in the text of one tactic script.
pub(crate) const SCRIPT_NESTING: usize = 256;
/// Variables and hypotheses of all the goals that a script has open at once.
pub(crate) const SCRIPT_ENTRIES: usize = 1 << 20;
/// Bytes of one proof as it is written, with the terms and the path of each step.
pub(crate) const PROOF_BYTES: usize = 240 << 20;
/// Casts of one term that are explained.
pub(crate) const EXPLAINED_CASTS: usize = 1_000;
/// Bytes of one saved result, with its proof.
pub(crate) const RESULT_BYTES: usize = 256 << 20;
/// Rows that a benchmark keeps of a table that grows with the corpus.
pub(crate) const BENCH_ROWS: usize = 10_000;
/// Bytes of goals that an ablation keeps before it reruns them.
pub(crate) const ABLATION_BYTES: usize = 32 << 20;
/// Bytes of caches and their terms that a worker keeps between goals, before it starts afresh.
pub(crate) const CACHE_BYTES: usize = 32 << 20;
/// Steps of elaborating one Lean declaration or goal, in all its readings.
pub(crate) const ELABORATION_STEPS: usize = 40_000_000;
/// Readings of one proposition whose text leaves types open.
pub(crate) const READINGS: usize = 2_000;
/// Readings of a whole goal in which `prove` runs its script.
pub(crate) const CASES: usize = 256;
/// Types that are tried for one that a printed goal hides.
pub(crate) const CANDIDATE_TYPES: usize = 24;
/// Variables and hypotheses of one Lean goal.
pub(crate) const CONTEXT_ENTRIES: usize = 4_096;
/// How many of a file's latest theorems a script can always name. Up to twice as many may be there.
pub(crate) const NAMEABLE_THEOREMS: usize = 1 << 15;
/// Sets of imports whose theories stay cached for later goals.
pub(crate) const CACHED_IMPORTS: usize = 16;
/// Notes on one goal.
pub(crate) const NOTES: usize = 64;
/// Namespaces and sections around one place of a Lean file, and `open`s and variables in force
/// there.
pub(crate) const SCOPE_ENTRIES: usize = 4_096;
/// Bytes of stack that one goal may need, at [`GROWN_NESTING`].
pub(crate) const STACK_BYTES: usize = 48 << 20;
/// Bytes of a stack on which [`with_stack`] never needs to make another.
pub(crate) const THREAD_STACK_BYTES: usize = STACK_BYTES + (1 << 20);

/// Runs `work` with [`STACK_BYTES`] of stack, whatever the caller's thread has left.
pub(crate) fn with_stack<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(STACK_BYTES, THREAD_STACK_BYTES, work)
}

/// One level of a recursion with large frames. It leaves enough stack for a walk over any term.
pub(crate) fn deeper<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(STACK_BYTES / 4, STACK_BYTES, work)
}
