"""Hands texts to the native module, and makes one result of each text's answers."""

from __future__ import annotations

import itertools
import json
from collections.abc import Callable, Iterable, Sequence
from typing import Any, TypedDict, TypeVar

Texts = str | Iterable[str | None]
Answer = TypeVar("Answer")

# What results call the texts. A text's number in its batch stands for its line.
FILE = "<texts>"
# Texts in one native call. Python sees Ctrl-C between two calls.
CHUNK = 4096


class Batch(TypedDict):
    rows: list[tuple[str | None, str | None]]
    file: str
    line: int
    assume_type: str | None
    jobs: int | None


class Request(TypedDict):
    engine: str
    proof: bool
    check: bool
    why: bool
    lemmas: list[str]
    arithmetic: bool
    to: str | None
    write_assumed: bool


def request(
    engine: str,
    proof: bool = False,
    check: bool = False,
    why: bool = False,
    lemmas: Sequence[str] = (),
    arithmetic: bool = False,
    to: str | None = None,
    write_assumed: bool = False,
) -> Request:
    names = [lemmas] if isinstance(lemmas, str) else list(lemmas)
    return {
        "engine": engine,
        "proof": proof,
        "check": check,
        "why": why,
        "lemmas": names,
        "arithmetic": arithmetic,
        "to": to,
        "write_assumed": write_assumed,
    }


def run(
    verb: Callable[[Batch, Request], list[Answer]],
    asked: Request,
    result: Callable[[Answer, int], object],
    texts: Texts,
    header: Texts | None,
    assume_type: str | None,
    jobs: int | None,
) -> Any:  # noqa: ANN401 (the callers' overloads say which)
    """The `result` of a text, or a list with that of each."""
    if jobs is not None and jobs < 1:
        raise ValueError("`jobs` must be at least 1")
    listed = [texts] if isinstance(texts, str) else list(texts)
    headers = [header] * len(listed) if header is None or isinstance(header, str) else list(header)
    if len(headers) != len(listed):
        raise ValueError(f"there are {len(listed)} texts, but {len(headers)} headers")
    rows = zip(map(_text, listed), map(_text, headers), strict=True)
    results: list[object] = []
    while chunk := list(itertools.islice(rows, CHUNK)):
        line = len(results) + 1
        batch: Batch = {"rows": chunk, "file": FILE, "line": line, "assume_type": assume_type, "jobs": jobs}
        results += map(result, verb(batch, asked), itertools.count(line))
    return results[0] if isinstance(texts, str) else results


def _text(value: object) -> str | None:
    """A text, or `None` for a missing one, which pandas gives as `NaN`."""
    if isinstance(value, str):
        return value
    if value is None or isinstance(value, float) and value != value:
        return None
    raise TypeError(f"expected Lean text as a `str`, found {type(value).__name__}: {value!r:.60}")


def record(answers: list[str], line: int) -> dict[str, Any]:
    """The record of a text's first goal, with those of the others in it."""
    if not answers:
        place = f"{FILE}:{line}"
        error = f"{place}: this text holds no goal"
        return {"id": place, "file": FILE, "line": line, "status": "error", "error": error}
    first: dict[str, Any] = json.loads(answers[0])
    if len(answers) > 1:
        first["other_goals"] = [json.loads(answer) for answer in answers[1:]]
    return first
