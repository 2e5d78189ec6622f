"""Hands texts to the native module, and makes one result of each text's answers."""

from __future__ import annotations

import json
import os
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple, TypedDict, TypeVar

Texts = str | Iterable[str | None]
Answer = TypeVar("Answer")

# The `file` of every result. Its `line` is the number of the text in its batch.
FILE = "<texts>"
# The most texts in one native call. This bounds the memory for results that are still JSON.
CHUNK = 4096


class Row(NamedTuple):
    """A text of a batch, with its header and its number from 1."""

    text: str | None
    header: str | None
    line: int

    def is_unicode(self) -> bool:
        """False if it has half of a surrogate pair, which happens when UTF-16 text is cut short."""
        try:
            f"{self.text}{self.header}".encode()
        except UnicodeEncodeError:
            return False
        return True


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
    break_proofs: bool


def request(
    engine: str,
    proof: bool = False,
    check: bool = False,
    why: bool = False,
    lemmas: Sequence[str] = (),
    arithmetic: bool = False,
    to: str | None = None,
    write_assumed: bool = False,
    break_proofs: bool = False,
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
        "break_proofs": break_proofs,
    }


def run(
    verb: Callable[[Batch, Request], list[Answer]],
    asked: Request,
    result: Callable[[Answer, Row], object],
    texts: Texts,
    header: Texts | None,
    assume_type: str | None,
    jobs: int | None,
) -> Any:  # noqa: ANN401 (the callers' overloads say which)
    """Runs `verb` on the texts, and applies `result` to each answer. One text gives one result."""
    if jobs is not None and jobs < 1:
        raise ValueError("`jobs` must be at least 1")
    listed = [texts] if isinstance(texts, str) else _listed(texts)
    headers = [header] * len(listed) if header is None or isinstance(header, str) else _listed(header)
    if len(headers) != len(listed):
        raise ValueError(f"there are {len(listed)} texts, but {len(headers)} headers")
    rows = [Row(*row) for row in zip(listed, headers, range(1, len(listed) + 1), strict=True)]
    results: list[object] = []
    for start in range(0, len(rows), CHUNK):
        chunk = rows[start : start + CHUNK]
        batch: Batch = {
            "rows": [(row.text, row.header) if row.is_unicode() else (None, None) for row in chunk],
            "file": FILE,
            "line": start + 1,
            "assume_type": assume_type,
            "jobs": jobs,
        }
        results += map(result, verb(batch, asked), chunk)
    return results[0] if isinstance(texts, str) else results


def _listed(texts: Iterable[object]) -> list[str | None]:
    if isinstance(texts, os.PathLike):
        raise TypeError(f"expected Lean text, found the path {texts}; read the file first")
    return [_text(text) for text in texts]


def _text(value: object) -> str | None:
    """A text, or `None` for a missing one. It may come from a column of Arrow or pandas."""
    if hasattr(value, "as_py"):
        value = value.as_py()
    if isinstance(value, str):
        return value
    if value is None or isinstance(value, float) and value != value or type(value).__name__ == "NAType":
        return None
    raise TypeError(f"expected Lean text as a `str`, found {type(value).__name__}: {value!r:.60}")


def record(answers: list[str], row: Row) -> dict[str, Any]:
    """The record of a text's first goal, with those of the others in it."""
    if not answers:
        place = f"{FILE}:{row.line}"
        cause = "holds no goal" if row.is_unicode() else "is not Unicode: it has a lone surrogate"
        error = f"{place}: this text {cause}"
        return {"id": place, "file": FILE, "line": row.line, "status": "error", "error": error}
    first: dict[str, Any] = json.loads(answers[0])
    if len(answers) > 1:
        first["other_goals"] = [json.loads(answer) for answer in answers[1:]]
    return first
