"""The command that `pip` installs, on files that Arrow has written."""

import datetime
import decimal
import json
import subprocess
import sys
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

OLD = "theorem t (n : ℕ) : (n : ℤ) < 3 := sorry"
NEW = "theorem t (n : ℕ) : n < 3 := sorry"
SCRIPT = str(Path(sys.executable).with_name("uncast"))


@pytest.mark.parametrize("program", [[SCRIPT], [sys.executable, "-m", "uncast"]])
def test_the_command_runs_and_gives_its_exit_status(program):
    def run(*words):
        return subprocess.run([*program, *words], capture_output=True, text=True)

    assert json.loads(run("normalize", "--format", "json", "-e", OLD).stdout)["statement"] == NEW
    assert [run(*words).returncode for words in (["--help"], ["normalize", "-e", ")"], ["no"])] == [0, 1, 2]
    assert "Usage: uncast" in run("--help").stdout


def table(goal, answer):
    rows = 5
    return pa.table(
        {
            "id": range(rows),
            "goal": pa.array([goal, None, goal, "", goal], pa.large_string()),
            "split": pa.array(["a"] * rows).dictionary_encode(),
            "messages": [[{"role": "user", "content": None}, {"role": "bot", "content": answer}]] * rows,
            "grid": [[[1.5], [], None], None, [], [[None]], [[2.0, 3.0]]],
            "map": pa.array([[("k", True)]] * rows, pa.map_(pa.string(), pa.bool_())),
            "when": pa.array([datetime.datetime(2020, 1, 1)] * rows, pa.timestamp("ms", "UTC")),
            "price": [decimal.Decimal("1.25")] * rows,
            "bytes": [b"\xff\x00"] * rows,
            "nothing": [None] * rows,
        },
        metadata={"origin": "a test"},
    )


@pytest.mark.parametrize("codec", ["snappy", "zstd", "gzip", "lz4", "none"])
@pytest.mark.parametrize("pages", ["1.0", "2.0"])
def test_parquet_comes_back_with_its_schema_and_its_other_columns(tmp_path, codec, pages):
    source, target = tmp_path / "in.parquet", tmp_path / "out.parquet"
    pq.write_table(table(OLD, OLD), source, compression=codec, data_page_version=pages, row_group_size=2)
    for field, expected in [("goal", table(NEW, OLD)), ("messages.1.content", table(OLD, NEW))]:
        subprocess.run([SCRIPT, "normalize", source, "--field", field, "-o", target], check=True)
        written = pq.read_table(target)
        assert written.schema.equals(pq.read_table(source).schema, check_metadata=True)
        assert written.to_pylist() == expected.to_pylist()
