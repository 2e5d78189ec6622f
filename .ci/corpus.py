#!/usr/bin/env python3
"""Checks proofs, comparisons and tactics over the corpus. Exits 0 where every target is met.

usage: corpus.py BINARY CORPUS_DIR
"""
import json
import pathlib
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from typing import Any

Record = dict[str, Any]
Verdict = tuple[bool, str]


class Corpus:
    def __init__(self, binary: str, folder: pathlib.Path) -> None:
        self.binary, self.folder = binary, folder
        self.rules = ["--rules", str(folder / "mathlib3.sexp")]
        self.terms = [str(folder / f"{kind}-terms.sexp") for kind in ("library", "generated")]
        self.pairs = [str(folder / f"{kind}-pairs.sexp") for kind in ("library", "generated")]

    def run(self, *words: str) -> list[Record]:
        command = [self.binary, *words, "--format", "json"]
        done = subprocess.run(command, capture_output=True, encoding="utf-8")
        if done.returncode not in (0, 1) or not done.stdout:
            sys.exit(f"{words[0]}: exit status {done.returncode}: {done.stderr}")
        return [json.loads(line) for line in done.stdout.splitlines()]

    def proved(self, words: list[str], inputs: list[str]) -> tuple[list[Record], Verdict]:
        """A command's results with their proofs, and whether `check` accepts every one."""
        records = self.run(*words, "--proof", *inputs)
        with tempfile.NamedTemporaryFile("w", suffix=".jsonl", encoding="utf-8") as saved:
            saved.writelines(json.dumps(record) + "\n" for record in records)
            saved.flush()
            verdicts = self.run("check", "--proofs", saved.name, *inputs)
        accepted = sum(verdict["status"] == "ok" for verdict in verdicts)
        figure = f"{' '.join(words)}: {accepted} of {len(records)} proofs check"
        return records, (accepted == len(records) == len(verdicts), figure)


def proofs(corpus: Corpus) -> Iterator[Verdict]:
    inputs = corpus.rules + corpus.terms + corpus.pairs
    egraph, egraph_checks = corpus.proved(["normalize"], inputs)
    staged, staged_checks = corpus.proved(["normalize", "--engine", "staged"], inputs)
    yield from (egraph_checks, staged_checks, corpus.proved(["push"], inputs)[1])
    yield corpus.proved(["prove"], corpus.rules + corpus.pairs)[1]

    passes = [[step["pass"] for step in record["proof"]] for record in egraph]
    ordered = sum(found == sorted(found) for found in passes) / len(passes)
    yield ordered >= 0.98, f"{ordered:.1%} of e-graph proofs are in pass order (target 98%)"
    length = sum(map(len, passes)) / sum(len(record["proof"]) for record in staged)
    yield length <= 1.5, f"they are {length:.2f} times as long as the staged ones (target 1.5)"


def comparison(corpus: Corpus) -> Iterator[Verdict]:
    records = corpus.run("compare", *corpus.rules, *corpus.terms, *corpus.pairs)
    verdicts = [record.get("verdict") for record in records]
    lost = sum(verdict in ("more-casts", None) for verdict in verdicts)
    won = verdicts.count("fewer-casts")
    yield won > 0 == lost, f"against the staged engine: fewer casts on {won} goals, more on {lost}"


def tactics(corpus: Corpus) -> Iterator[Verdict]:
    records, checks = corpus.proved(["prove"], [str(corpus.folder / "tactics.lean")])
    yield checks
    right = sum(r["status"] == ("open" if r["id"].startswith("open_") else "closed") for r in records)
    yield right == len(records), f"tactics.lean: {right} of {len(records)} as expected"


def printed_goals(corpus: Corpus) -> Iterator[Verdict]:
    records = corpus.run("normalize", "--field", "goal", str(corpus.folder / "minif2f.jsonl"))
    errors = [[part.get("error") for part in (r, *r.get("skipped_hyps", []))] for r in records]
    read = sum(all(error is None or "ambiguous" in error for error in row) for row in errors)
    figure = f"{read} of {len(records)} printed goals are read or called ambiguous (target 90%)"
    yield read >= 0.9 * len(records), figure


def written_back(corpus: Corpus) -> Iterator[Verdict]:
    source, field = corpus.folder / "minif2f.jsonl", ["--field", "formal_statement"]
    with tempfile.TemporaryDirectory() as folder:
        first, second = pathlib.Path(folder, "first.jsonl"), pathlib.Path(folder, "second.jsonl")
        records = corpus.run("normalize", "--check", *field, str(source), "-o", str(first))
        corpus.run("normalize", *field, str(first), "-o", str(second))
        old, new, again = (path.read_bytes().splitlines() for path in (source, first, second))
    changed = {record["line"] for record in records if record.get("changed") and "assumed" not in record}
    differing = {line for line, (a, b) in enumerate(zip(old, new, strict=True), 1) if a != b}
    figure = f"miniF2F: {len(changed)} of {len(old)} rows change, and {len(differing)} differ"
    yield changed == differing != set(), figure
    yield new == again, "a second run over them changes nothing"


def main() -> int:
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    corpus, missed = Corpus(sys.argv[1], pathlib.Path(sys.argv[2])), 0
    for check in (proofs, comparison, tactics, printed_goals, written_back):
        for met, figure in check(corpus):
            print(figure if met else f"MISSED: {figure}")
            missed += not met
    return int(missed > 0)


if __name__ == "__main__":
    sys.exit(main())
