#!/usr/bin/env python3
"""Counts the figures that the manual gives, and writes them into it.

Each count stands between the lines `<!-- counts: NAME -->` and `<!-- end -->` of a Markdown file.
The function NAME below gives its text. A section whose data is not on this machine is left as it is.
"""

import argparse
import ast
import re
import subprocess
import sys
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from corpus import Corpus, Record, comparison, proofs

ROOT = Path(__file__).resolve().parent.parent
SECTION = re.compile(r"(<!-- counts: (\w+) -->\n).*?( *<!-- end -->)", re.DOTALL)


class MissingData(Exception):
    """A corpus that a section needs is not on this machine."""


def existing(path: Path) -> Path:
    if not path.exists():
        raise MissingData(path)
    return path


@dataclass(frozen=True)
class Sources:
    binary: Path
    shared: Path
    checkouts: Path

    def corpus(self, name: str) -> Path:
        return existing(self.shared / "corpus" / name)

    def checkout(self, name: str) -> Path:
        return existing(self.checkouts / name)

    def records(self, *words: str | Path) -> list[Record]:
        """The results of an uncast command. Some of its goals may be refused."""
        return Corpus(str(self.binary), self.shared / "corpus").run(*map(str, words))


@cache
def closing_line(sources: Sources, tool: str, *words: str | Path) -> str:
    """The line of figures that one of the corpus's checks ends with."""
    command = [sys.executable, existing(sources.shared / "tools" / tool), sources.binary, *words]
    done = subprocess.run(command, capture_output=True, text=True)
    if not done.stdout:
        sys.exit(done.stderr)
    return done.stdout.splitlines()[-1]


def numbers(line: str) -> list[str]:
    """The numbers of a closing line, without its targets."""
    found = re.findall(r"\d+(?:\.\d+)?%?", re.sub(r"\([^)]*\)", "", line))
    return [f"{int(number):,}" if number.isdigit() else number for number in found]


def tally(line: str) -> dict[str, int]:
    """The dictionary of counts that a closing line holds."""
    counts: dict[str, int] = ast.literal_eval(line[line.index("{") : line.index("}") + 1])
    return counts


def table(header: str, rows: Iterable[Iterable[object]]) -> str:
    def cell(value: object) -> str:
        return f"{value:,}" if isinstance(value, int) else str(value)

    lines = [f"| {header} |", "|---" * (header.count("|") + 1) + "|"]
    return "\n".join(lines + ["| " + " | ".join(map(cell, row)) + " |" for row in rows])


def against_lean(sources: Sources) -> tuple[int, int, int]:
    """The recorded terms in all, those with Lean's normal form, and those with a better one."""
    kinds = tally(closing_line(sources, "conformance.py", "egraph"))
    return sum(kinds.values()), kinds["same"], kinds["fewer casts"] + kinds["smaller types"]


def headline(sources: Sources) -> str:
    return "  On {:,} goals, uncast gives Lean's form for {} and a better one for {}.".format(
        *against_lean(sources)
    )


def against_passes(sources: Sources) -> list[tuple[str, str]]:
    """The rows that compare the e-graph engine with the staged one."""
    corpus = Corpus(str(sources.binary), sources.corpus(""))
    lines = [figure for check in (proofs, comparison) for _, figure in check(corpus)]
    casts, order, length = (
        numbers(next(line for line in lines if words in line))
        for words in ("against the staged engine", "in pass order", "times as long")
    )
    return [
        ("e-graph against staged engine, all goals", "fewer casts on {}, more on {}".format(*casts)),
        ("e-graph proofs in the order of the four passes", order[0]),
        ("their length ÷ that of the staged proofs", length[0]),
    ]


def lean3(sources: Sources) -> str:
    def found(check: str) -> list[str]:
        return numbers(closing_line(sources, "conformance.py", check))

    total, same, better = against_lean(sources)
    wrong = tally(closing_line(sources, "conformance.py", "egraph")).get("WRONG", 0)
    uses = found("pairs")
    forms = f"{same} as Lean's, {better} better, {total - same - better} other, {wrong} wrong"
    return table(
        "What | Result",
        [
            ("labels of lemmas", "{} of {} as Lean's".format(*found("classify"))),
            (f"e-graph engine, {total:,} terms", forms),
            ("staged engine, determined terms", "{} of {} as Lean's".format(*found("staged"))),
            ("`push`, determined terms", "{} of {} as Lean's, {} wrong".format(*found("push"))),
            ("`exact_mod_cast` where Lean succeeds without unfolding", "{} of {} closed".format(*uses[0:2])),
            ("where Lean unfolds a definition", "{} of {} closed".format(*uses[4:6])),
            ("where Lean fails, and no values refute the step", "{} of {} closed".format(*uses[2:4])),
            ("where the step is false", "{} of {} closed".format(*uses[6:8])),
            *against_passes(sources),
        ],
    )


def lean4(sources: Sources) -> str:
    def line(check: str, file: str) -> str:
        return closing_line(sources, "lean4.py", check, sources.corpus(f"lean4/{file}"))

    statements = closing_line(sources, "conformance.py", "statements")
    right = f"{tally(statements)['right']} of {numbers(statements)[0]} have as many casts as Lean printed"
    states = tally(line("states", "states.jsonl"))
    read = states["fewer casts"] + states["as many"]
    files = ("misreadings", "elaboration", "arithmetic", "types")
    scripts = [map(int, numbers(line("scripts", f"{name}.lean"))) for name in files]
    closed = [sum(column) for column in zip(*scripts, strict=True)]
    conditions = numbers(line("conditions", "conditions.lean"))
    explicit = numbers(line("explicit", "explicit.jsonl"))
    return table(
        "What | Result",
        [
            ("statements of miniF2F", right),
            ("printed goals", f"{read:,} of {sum(states.values()):,} read, {states['ambiguous']} ambiguous"),
            ("statements beside their `pp.explicit` text", "{} of {} give the same term".format(*explicit)),
            ("true and false theorems\\*", "{} of {} true ones close, and {} of {} false".format(*closed)),
            ("side conditions\\*", "{} of {} true ones are met, and {} of {} false".format(*conditions)),
        ],
    )


def benchmark_inputs(sources: Sources) -> dict[str, tuple[str | Path, ...]]:
    """The public benchmarks, each with the arguments that make uncast read it."""
    datasets = sources.checkout("DeepSeek-Prover-V1.5") / "datasets"
    field = ("--field", "formal_statement")
    return {
        "Lean Workbook, a sample": (sources.corpus("lean4/workbook.jsonl"),),
        "miniF2F": (*field, datasets / "minif2f.jsonl"),
        "ProofNet": (*field, datasets / "proofnet.jsonl"),
        "PutnamBench": (sources.checkout("PutnamBench") / "lean4/src",),
    }


def benchmarks(sources: Sources) -> str:
    rows = []
    for name, inputs in benchmark_inputs(sources).items():
        results = sources.records("normalize", *inputs)
        parts = [[result, *result.get("hyps", [])] for result in results]
        opaque = sum(any("⟦" in part.get("input", "") for part in goal) for goal in parts)
        refused = sum(result["status"] == "error" for result in results)
        changed = sum(result.get("changed", False) for result in results)
        rows.append((name, len(results), refused, opaque, changed))
    return table("Corpus | Theorems | Refused | With an opaque term | With a cast that goes or moves", rows)


def audit(sources: Sources) -> str:
    mathlib = sources.checkout("mathlib4") / "Mathlib"
    corpora = benchmark_inputs(sources) | {
        "formal-conjectures": (sources.checkout("formal-conjectures") / "FormalConjectures",),
        "Compfiles": (sources.checkout("compfiles") / "Compfiles",),
        "Mathlib's `NumberTheory` and `Combinatorics`": (mathlib / "NumberTheory", mathlib / "Combinatorics"),
    }
    rows = []
    for name, inputs in corpora.items():
        results = [result for result in sources.records("audit", *inputs) if result["status"] != "error"]
        kinds = [{f["kind"] for f in r.get("findings", []) if f["severity"] == "warning"} for r in results]
        warned = sum(bool(found - {"counterexample", "vacuous"}) for found in kinds)
        rows.append((name, len(results), warned, sum("counterexample" in found for found in kinds)))
    return table("Corpus | Statements and definitions | With a warning about arithmetic | Refuted", rows)


def declarations_read(kind: str, counts: Record) -> tuple[str, str]:
    total = counts["read"] + sum(cause["count"] for cause in counts["absent"].values())
    return f"{kind.replace('_', ' ')}s read", f"{counts['read']:,} of {total:,}"


def mathlib(sources: Sources) -> str:
    checkout, older = sources.checkout("mathlib4"), sources.checkout("mathlib4-686c76b")
    signatures = tally(closing_line(sources, "signatures.py", older))
    in_full = signatures["agree"] + signatures["printing"] + signatures["differ"]
    (index,) = sources.records("index", checkout)
    return table(
        "What | Result",
        [
            ("modules and theorems", f"{index['modules']:,} and {index['theorems']:,}"),
            *(declarations_read(kind, counts) for kind, counts in index["declarations"].items()),
            (
                "proofs by cast tactics alone that `prove` closes",
                "{} of {}".format(*numbers(closing_line(sources, "lean4.py", "mathlib", checkout))),
            ),
            (
                "signatures with a cast that are read without an opaque term",
                f"{signatures['with ↑, in full']:,} of {signatures['with ↑']:,}",
            ),
            ("signatures so read whose casts differ from Lean's", f"{signatures['differ']} of {in_full:,}"),
        ],
    )


TRUSTED = {
    "check/{mod,claim,circles}.rs": "what a result claims",
    "check/{step,lemma,variables}.rs": "a rewrite step",
    "check/typing/": "types",
    "check/{script,definitions}.rs": "the steps of a script",
    "check/certificate/": "arithmetic",
    "term/": "terms and binders",
    "theory/{pattern,instances,evaluate,facts}.rs": "matching, instances, evaluation",
    "exchange/{read,print,forms}.rs": "the exchange format",
}


def trusted(_: Sources) -> str:
    def lines(pattern: str) -> int:
        folder, _, names = pattern.partition("{")
        files = [ROOT / "src" / folder / f"{name}.rs" for name in names.removesuffix("}.rs").split(",")]
        files = files if names else list((ROOT / "src" / folder).rglob("*.rs"))
        return round(sum(len(file.read_text().splitlines()) for file in files), -2)

    return table("Files | Job | Lines", ((f"`{files}`", job, lines(files)) for files, job in TRUSTED.items()))


SECTIONS: dict[str, Callable[[Sources], str]] = {
    section.__name__: section for section in (headline, lean3, lean4, benchmarks, audit, mathlib, trusted)
}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path, help="a release build of uncast")
    parser.add_argument("--shared", type=Path, default=ROOT.parent / "shared", help="Lean's recorded answers")
    parser.add_argument(
        "--checkouts",
        type=Path,
        default=ROOT.parent / "checkouts",
        help="a folder with DeepSeek-Prover-V1.5, PutnamBench, formal-conjectures, compfiles, mathlib4 and "
        "mathlib4-686c76b, which is Mathlib at that commit",
    )
    parser.add_argument("--check", action="store_true", help="write nothing, and fail if a count is stale")
    arguments = parser.parse_args()
    sources = Sources(arguments.binary.resolve(), arguments.shared.resolve(), arguments.checkouts.resolve())
    stale = []

    def recounted(section: re.Match[str]) -> str:
        try:
            text = f"{section[1]}{SECTIONS[section[2]](sources)}\n{section[3]}"
        except MissingData as missing:
            print(f"{section[2]}: left as it is, since {missing} is missing")
            return section[0]
        if text != section[0]:
            stale.append(section[2])
            print(text)
        return text

    for page in [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]:
        text = SECTION.sub(recounted, page.read_text())
        if not arguments.check:
            page.write_text(text)
    print(f"{len(stale)} sections differ from the counts")
    return int(arguments.check and bool(stale))


if __name__ == "__main__":
    sys.exit(main())
