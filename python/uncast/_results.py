"""The results' types. They are the command's JSON: a field that does not apply is absent."""

from __future__ import annotations

from typing import Any, Literal, TypedDict


class _Record(TypedDict):
    id: str
    file: str
    line: int


class _Step(TypedDict):
    lemma: str
    reverse: bool
    path: list[int]
    before: str
    after: str
    conditions: list[dict[str, Any]]


_Pass = TypedDict("_Pass", {"pass": int})


class Step(_Step, _Pass):
    """One step of a proof. Terms are in the exchange format."""


class _Hypothesis(TypedDict):
    name: str
    input: str
    normal: str
    text: str


class Hypothesis(_Hypothesis, total=False):
    """The result for one hypothesis."""

    proof: list[Step]
    why: list[dict[str, Any]]


class _Normalized(_Record):
    status: Literal["ok", "limit", "error"]


class Normalized(_Normalized, total=False):
    """The result of `normalize` or `push`."""

    text: str
    statement: str
    changed: bool
    input: str
    normal: str
    hyps: list[Hypothesis]
    skipped_hyps: list[dict[str, Any]]
    assumed: list[str]
    format_version: int
    notes: list[str]
    proof: list[Step]
    why: list[dict[str, Any]]
    error: str
    other_goals: list[Normalized]


class _Proved(_Record):
    status: Literal["closed", "open", "limit", "error"]


_From = TypedDict("_From", {"from": str}, total=False)


class Proved(_Proved, _From, total=False):
    """The result of `prove`."""

    reason: str
    text: str
    input: str
    normal: str
    from_text: str
    from_normal: str
    proof: list[Step]
    from_proof: list[Step]
    script: list[dict[str, Any]]
    other_scripts: list[list[dict[str, Any]]]
    moment: dict[str, int]
    ambiguous_hyps: list[str]
    assumes: list[str]
    assumed: list[str]
    format_version: int
    difference: list[int]
    differing: list[str]
    why: list[dict[str, Any]]
    from_why: list[dict[str, Any]]
    notes: list[str]
    error: str
    other_goals: list[Proved]


class _Finding(TypedDict):
    severity: Literal["warning", "note"]
    kind: Literal["subtraction", "fraction", "division", "cast", "default-type", "counterexample", "vacuous"]
    text: str
    reason: str
    line: int
    excerpt: str
    type: str
    mend: str


class Finding(_Finding, total=False):
    """A likely mistake in number types, a counterexample, or hypotheses that contradict."""

    within: str
    type_reason: str
    values: list[list[str]]


class _Audited(_Record):
    status: Literal["ok", "limit", "error"]
    findings: list[Finding]


class Audited(_Audited, total=False):
    """The result of `audit`."""

    assumed: list[str]
    error: str
    other_goals: list[Audited]
