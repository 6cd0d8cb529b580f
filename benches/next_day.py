"""Times quakescore and h5py on a synthetic database in the layout of the Californian next-day forecasts.

    python benches/next_day.py [--days 200] [--binary target/release/quakescore] [--folder DIR]

It needs numpy and h5py. A database that is already in the folder is used again.
"""

import argparse
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from datetime import date, timedelta
from pathlib import Path

import h5py  # type: ignore[import-untyped]
import numpy as np
from numpy.typing import NDArray

CELLS = 7682
CELLS_IN_A_COLUMN = 100
BINS = 51
FIRST_DAY = date(2010, 1, 1)
RATE_COLUMN = 8

# Only reads: it neither checks the rows nor sums them.
READ_WITH_H5PY = """
import sys, h5py
def read(name, item):
    if isinstance(item, h5py.Dataset):
        item[()]
h5py.File(sys.argv[1]).visititems(read)
"""


@dataclass
class Timing:
    """In seconds."""

    wall: float
    cpu: float


def day_without_rates() -> NDArray[np.float32]:
    """The ten CSEP columns, with a row for each cell and magnitude."""
    cell = np.repeat(np.arange(CELLS), BINS)
    west = -125.4 + 0.1 * (cell // CELLS_IN_A_COLUMN)
    south = 32.0 + 0.1 * (cell % CELLS_IN_A_COLUMN)
    magnitude = 3.95 + 0.1 * np.tile(np.arange(BINS), CELLS)
    ones = np.ones(CELLS * BINS)
    columns = [west, west + 0.1, south, south + 0.1, 0 * ones, 30 * ones, magnitude, magnitude + 0.1, ones, ones]
    return np.column_stack(columns).astype(np.float32)


def write_database(path: Path, days: int) -> None:
    random = np.random.default_rng(1)
    rows = day_without_rates()
    background = random.lognormal(-13, 2, CELLS)
    law = 10 ** (-0.1 * np.arange(BINS))
    draft = path.with_suffix(".draft")
    with h5py.File(draft, "w") as database:
        for number in range(days):
            day = FIRST_DAY + timedelta(number)
            rows[:, RATE_COLUMN] = np.outer(background * random.lognormal(0, 0.3, CELLS), law).ravel()
            name = f"{day.year}/{day.month}/SYNTHETIC_{day.month}_{day.day}_{day.year}-fromXML_dat"
            database.create_dataset(name, data=rows, compression="gzip")
    draft.rename(path)


def write_catalog(path: Path, days: int) -> None:
    """One synthetic earthquake a day."""
    lines = ["time,lon,lat,depth,mag"]
    for number in range(days):
        lines.append(f"{FIRST_DAY + timedelta(number)}T12:00:00,-120.05,{33.05 + number % 80 / 10:.2f},8,4.2")
    path.write_text("\n".join(lines) + "\n")


def cpu_of_children() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def median_timing(command: list[str], runs: int) -> Timing:
    walls = []
    cpus = []
    for _ in range(runs):
        cpu_before = cpu_of_children()
        start = time.perf_counter()
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        walls.append(time.perf_counter() - start)
        cpus.append(cpu_of_children() - cpu_before)
        if done.returncode != 0:
            sys.exit(done.stderr)
    return Timing(statistics.median(walls), statistics.median(cpus))


def print_row(work: str, timing: Timing, yardstick: Timing, unit: str) -> None:
    ratios = f"{timing.wall / yardstick.wall:.2f} x {unit} | {timing.cpu / yardstick.cpu:.2f} x {unit}"
    print(f"| {work} | {timing.wall:.2f} s | {timing.cpu:.2f} s | {ratios} |", flush=True)


def measure(binary: Path, folder: Path, days: int, runs: int) -> None:
    database = folder / f"synthetic-{days}.hdf5"
    catalog = folder / f"events-{days}.csv"
    if not database.exists():
        write_database(database, days)
    write_catalog(catalog, days)
    export = [str(binary), "export", "scores", str(database), "--catalog", str(catalog)]
    first = FIRST_DAY + timedelta(days // 2)
    last = first + timedelta(days // 10 - 1)

    print("| Work | Time | CPU time | Ratio | Ratio of CPU times |\n|---|--:|--:|--:|--:|")
    yardstick = median_timing([sys.executable, "-c", READ_WITH_H5PY, str(database)], runs)
    print_row(f"h5py reads {days} days", yardstick, yardstick, "h5py")
    whole = median_timing(export, runs)
    print_row("`export scores` of all days", whole, yardstick, "h5py")
    tenth = median_timing([*export, "--from", str(first), "--to", str(last)], runs)
    print_row("`export scores` of a tenth of the days", tenth, whole, "all days")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--binary", type=Path, default=Path("target/release/quakescore"))
    parser.add_argument("--days", type=int, default=200)
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--folder", type=Path, help="where the database is kept [default: a temporary folder]")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as temporary:
        measure(options.binary, options.folder or Path(temporary), options.days, options.runs)


if __name__ == "__main__":
    main()
