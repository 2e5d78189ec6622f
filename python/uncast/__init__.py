"""Removes casts from Lean 4 goals, as `norm_cast` does or better.

>>> import uncast
>>> uncast.normalize("(m n : ℕ) : ↑m + ↑n < (10 : ℤ)")["text"]
'm + n < 10'

A text is a statement, a theorem, or a proof state as Lean prints it. Each function takes one text
and returns one result, or takes an iterable of texts and returns a list with one result for each.

A text that cannot be read, holds no goal, or is missing (`None`, NaN) raises no exception. Its
result has an `error`. If a text has several goals, the result is that of the first goal, and the
others are in `other_goals`. The `line` of a result is the number of its text, counted from 1. A field
that does not apply is absent, so pick the fields that you need before you hand results to `datasets`.

All functions take these keywords:

    header       Lean text that comes before each text, such as `open Real`; or one for each text
    assume_type  the type of each cast whose type is not shown, as in a printed `↑a < ↑b`
    rules        a `Rules`, or the path of lemmas to add; by default the bundled ones
    jobs         the number of threads for a batch; by default one for each core

The work runs without the GIL, and Ctrl-C stops it.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Literal, TypedDict, overload

from ._batch import Row, Texts, record, request, run
from ._native import VERSION
from ._results import Audited, Finding, Hypothesis, Normalized, Proved, Step
from ._rules import Rules, RulesOrPath, native

if TYPE_CHECKING:
    from typing_extensions import Unpack

__all__ = [
    "Audited",
    "Finding",
    "Hypothesis",
    "Normalized",
    "Proved",
    "Rules",
    "Step",
    "audit",
    "fingerprint",
    "normalize",
    "prove",
    "push",
    "rewrite",
]
__version__ = VERSION

Engine = Literal["egraph", "staged"]
NumberType = Literal["ℤ", "ℚ", "ℝ", "Int", "Rat", "Real"]


class _Reading(TypedDict, total=False):
    header: Texts | None
    assume_type: str | None
    rules: RulesOrPath | None
    jobs: int | None


class _Fingerprint(_Reading, total=False):
    engine: Engine


class _Prove(_Fingerprint, total=False):
    proof: bool
    check: bool


class _Normalize(_Prove, total=False):
    why: bool


class _Rewrite(_Reading, total=False):
    engine: Literal["egraph", "staged", "push"]
    check: bool
    write_assumed: bool
    break_proofs: bool


class _Push(_Reading, total=False):
    lemmas: Sequence[str]
    arithmetic: bool
    to: NumberType | None
    proof: bool
    check: bool


@overload
def normalize(texts: str, /, **options: Unpack[_Normalize]) -> Normalized: ...  # type: ignore[overload-overlap]
@overload
def normalize(texts: Iterable[str | None], /, **options: Unpack[_Normalize]) -> list[Normalized]: ...
def normalize(
    texts: Texts,
    /,
    *,
    engine: Engine = "egraph",
    proof: bool = False,
    check: bool = False,
    why: bool = False,
    header: Texts | None = None,
    assume_type: str | None = None,
    rules: RulesOrPath | None = None,
    jobs: int | None = None,
) -> object:
    """Removes the casts of the target and of each hypothesis.

    `engine="staged"` runs the four passes of `norm_cast`. `proof` adds the steps, `check` replays
    them, and `why` says why each cast that remains is stuck.
    """
    asked = request(engine, proof, check, why)
    return run(native(rules).normalize, asked, record, texts, header, assume_type, jobs)


@overload
def push(texts: str, /, **options: Unpack[_Push]) -> Normalized: ...  # type: ignore[overload-overlap]
@overload
def push(texts: Iterable[str | None], /, **options: Unpack[_Push]) -> list[Normalized]: ...
def push(
    texts: Texts,
    /,
    *,
    lemmas: Sequence[str] = (),
    arithmetic: bool = False,
    to: NumberType | None = None,
    proof: bool = False,
    check: bool = False,
    header: Texts | None = None,
    assume_type: str | None = None,
    rules: RulesOrPath | None = None,
    jobs: int | None = None,
) -> object:
    """Pushes casts toward the leaves, as `push_cast` does.

    `lemmas` names further lemmas of the rules to rewrite with. A leading `←` reverses one. `arithmetic`
    also meets conditions by arithmetic. `to` first moves each relation to a type, as `zify` does.
    """
    asked = request("push", proof, check, lemmas=lemmas, arithmetic=arithmetic, to=to)
    return run(native(rules).normalize, asked, record, texts, header, assume_type, jobs)


@overload
def rewrite(texts: str, /, **options: Unpack[_Rewrite]) -> str: ...  # type: ignore[overload-overlap]
@overload
def rewrite(texts: Iterable[str], /, **options: Unpack[_Rewrite]) -> list[str]: ...
@overload
def rewrite(texts: Iterable[str | None], /, **options: Unpack[_Rewrite]) -> list[str | None]: ...
def rewrite(
    texts: Texts,
    /,
    *,
    engine: Literal["egraph", "staged", "push"] = "egraph",
    check: bool = False,
    write_assumed: bool = False,
    break_proofs: bool = False,
    header: Texts | None = None,
    assume_type: str | None = None,
    rules: RulesOrPath | None = None,
    jobs: int | None = None,
) -> object:
    """Rewrites the statements in a text and leaves the rest as it is, as the command's `-o` does.

    A goal is left alone if it cannot be read, or if `audit` warns about it. Unless `break_proofs` is
    set, it is also left alone if it has a proof or an attribute, or if later text names it. Unless
    `write_assumed` is set, it is left alone if its result rests on a guess.
    """
    asked = request(engine, check=check, write_assumed=write_assumed, break_proofs=break_proofs)

    def rewritten(text: str | None, row: Row) -> str | None:
        return row.text if text is None else text

    return run(native(rules).rewrite, asked, rewritten, texts, header, assume_type, jobs)


@overload
def prove(texts: str, /, **options: Unpack[_Prove]) -> Proved: ...  # type: ignore[overload-overlap]
@overload
def prove(texts: Iterable[str | None], /, **options: Unpack[_Prove]) -> list[Proved]: ...
def prove(
    texts: Texts,
    /,
    *,
    engine: Engine = "egraph",
    proof: bool = False,
    check: bool = False,
    header: Texts | None = None,
    assume_type: str | None = None,
    rules: RulesOrPath | None = None,
    jobs: int | None = None,
) -> object:
    """Runs a theorem's cast tactics, and says why a goal stays open."""
    return run(native(rules).prove, request(engine, proof, check), record, texts, header, assume_type, jobs)


@overload
def audit(texts: str, /, **options: Unpack[_Reading]) -> Audited: ...  # type: ignore[overload-overlap]
@overload
def audit(texts: Iterable[str | None], /, **options: Unpack[_Reading]) -> list[Audited]: ...
def audit(
    texts: Texts,
    /,
    *,
    header: Texts | None = None,
    assume_type: str | None = None,
    rules: RulesOrPath | None = None,
    jobs: int | None = None,
) -> object:
    """Finds arithmetic that truncates by mistake, counterexamples, and contradictory hypotheses.

    >>> [finding["kind"] for finding in audit("(x : ℝ) : x ^ (1 / 3) = 2")["findings"]]
    ['fraction', 'counterexample']
    """

    def audited(answers: list[str], row: Row) -> object:
        return {"findings": []} | record(answers, row)

    return run(native(rules).audit, request("egraph"), audited, texts, header, assume_type, jobs)


@overload
def fingerprint(texts: str, /, **options: Unpack[_Fingerprint]) -> str | None: ...  # type: ignore[overload-overlap]
@overload
def fingerprint(texts: Iterable[str | None], /, **options: Unpack[_Fingerprint]) -> list[str | None]: ...
def fingerprint(
    texts: Texts,
    /,
    *,
    engine: Engine = "egraph",
    header: Texts | None = None,
    assume_type: str | None = None,
    rules: RulesOrPath | None = None,
    jobs: int | None = None,
) -> object:
    """The hash that `uncast dedupe` groups by: goals share it if they are the same modulo casts and names.

    A text with several goals has their hashes, joined by `+`. One that has none, or cannot be read,
    has `None`.
    """

    def joined(hashes: list[str | None], _row: Row) -> str | None:
        return "+".join(filter(None, hashes)) if hashes and all(hashes) else None

    return run(native(rules).fingerprint, request(engine), joined, texts, header, assume_type, jobs)
