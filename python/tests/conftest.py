"""The tests run on the installed wheel, and hold the module against the command of the same wheel."""

import io
import subprocess
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import polars as pl
import pytest
from polars.testing import assert_frame_equal

import quakescore

COMMAND = Path(sys.executable).with_name("quakescore")
REPOSITORY = Path(__file__).parents[2]


def run(*words: object, **how) -> subprocess.CompletedProcess[str]:
    return subprocess.run([COMMAND, *map(str, words)], capture_output=True, text=True, timeout=600, **how)


def assert_is_export(table: pl.DataFrame, *words: object) -> str:
    """Compares every value to the last bit, and returns what the command printed on standard error."""
    done = run("export", *words)
    assert done.returncode == 0, done.stderr
    exported = pl.read_csv(io.StringIO(done.stdout), infer_schema=False)
    assert exported.columns == table.columns
    parsed = exported.select(as_type(name, dtype) for name, dtype in table.schema.items())
    text = pl.selectors.string()
    assert_frame_equal(
        table.with_columns(text.fill_null("")), parsed.with_columns(text.fill_null("")), check_exact=True
    )
    return done.stderr


def as_type(name: str, dtype: pl.DataType) -> pl.Expr:
    if dtype == pl.Boolean:
        return pl.col(name) == "true"
    if dtype == pl.Datetime:
        return pl.col(name).str.to_datetime("%Y-%m-%dT%H:%M:%S%.fZ", time_unit="us", time_zone="UTC")
    return pl.col(name).cast(dtype)


@contextmanager
def remarks() -> Iterator[list[str]]:
    """Collects this package's warnings as the lines that the command would print."""
    lines: list[str] = []
    with warnings.catch_warnings(record=True, action="always", category=quakescore.Caution) as caught:
        yield lines
    for each in caught:
        if issubclass(each.category, quakescore.Caution):
            lines.append(f"{'note' if each.category is quakescore.Note else 'warning'}: {each.message}")


@pytest.fixture(scope="session")
def sample() -> quakescore.Study:
    return quakescore.open()


@pytest.fixture(autouse=True)
def _outside_the_checkout(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)
