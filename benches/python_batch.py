"""Times a batch of the installed Python module against the command on the same rows.

usage: python benches/python_batch.py target/release/uncast [ROWS.jsonl FIELD]

Both must be release builds. Without a corpus, the rows are generated from a seed.
"""

import json
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import uncast

ROWS = 10_000
TURNS = 5
TARGET = 1.5


def generated(rng: random.Random) -> str:
    def term(depth: int) -> str:
        if depth == 0:
            return rng.choice(["k", "m", "n", "z", str(rng.randrange(20))])
        return f"({term(depth - 1)} {rng.choice('+-*')} {term(rng.randrange(depth))})"

    ty, relation = rng.choice("ℤℚℝ"), rng.choice("<≤=")
    return f"theorem t (k m n : ℕ) (z : ℤ) (h : n ≤ m) : ({term(3)} : {ty}) {relation} {term(2)} := sorry"


def main(binary: str, corpus: str = "", field: str = "") -> None:
    rng = random.Random(1)
    if corpus:
        texts = [json.loads(line)[field] for line in Path(corpus).read_text().splitlines()]
        texts = rng.choices(texts, k=ROWS)
    else:
        texts = [generated(rng) for _ in range(ROWS)]
    command, module = [], []
    with tempfile.TemporaryDirectory() as folder:
        rows = Path(folder, "rows.jsonl")
        rows.write_text("".join(json.dumps({"goal": text}) + "\n" for text in texts))
        # A shared machine's speed drifts, so the two take turns, and each keeps its best.
        for _ in range(TURNS):
            start = time.perf_counter()
            done = subprocess.run(
                [binary, "normalize", "-q", "--format", "json", rows], stdout=subprocess.DEVNULL
            )
            command.append(time.perf_counter() - start)
            start = time.perf_counter()
            results = uncast.normalize(texts, rules=uncast.Rules())
            module.append(time.perf_counter() - start)
            if done.returncode > 1 or len(results) != ROWS:
                sys.exit("a run failed")
            del results
    ratio, (a, b) = min(module) / min(command), (min(times) * 1e6 / ROWS for times in (module, command))
    verdict = "met" if ratio <= TARGET else "MISSED"
    print(f"module ÷ command = {a:.1f} ÷ {b:.1f} µs a row = {ratio:.2f} (target ≤ {TARGET}: {verdict})")


if __name__ == "__main__":
    if len(sys.argv) not in (2, 4):
        sys.exit(__doc__)
    main(*sys.argv[1:])
