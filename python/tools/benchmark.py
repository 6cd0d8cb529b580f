"""Times a study from synthetic arrays, by default at the paper's size. Run it on a release build."""

import argparse
import resource
import statistics
import time
import warnings
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np
import polars as pl

import quakescore

FIRST_DAY = np.datetime64("2005-04-16")


class Stopwatch:
    def __init__(self) -> None:
        self.wall: list[float] = []
        self.cpu: list[float] = []

    @contextmanager
    def lap(self) -> Iterator[None]:
        wall = time.perf_counter()
        cpu = time.process_time()
        yield
        self.wall.append(time.perf_counter() - wall)
        self.cpu.append(time.process_time() - cpu)

    def report(self, what: str) -> None:
        wall = 1000 * statistics.median(self.wall)
        cpu = 1000 * statistics.median(self.cpu)
        print(f"{what:32} median {wall:7.1f} ms, slowest {1000 * max(self.wall):7.1f} ms, CPU {cpu:7.1f} ms")


def peak_bytes() -> int:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024


def synthetic_rates(random: np.random.Generator, size: argparse.Namespace) -> np.ndarray:
    in_time = random.lognormal(0, 0.5, size.days).astype(size.dtype)
    in_space = random.lognormal(-11, 1.5, size.cells).astype(size.dtype)
    return np.outer(in_time, in_space)


def synthetic_catalog(random: np.random.Generator, cells: np.ndarray, days: int) -> pl.DataFrame:
    places = random.choice(cells, 262)
    times = FIRST_DAY + random.integers(0, days * 86_400_000, 262).astype("timedelta64[ms]")
    return pl.DataFrame({"time": times, "lon": places[:, 0], "lat": places[:, 1], "mag": np.full(262, 4.5)})


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cells", type=int, default=8993)
    parser.add_argument("--days", type=int, default=5514)
    parser.add_argument("--models", type=int, default=5)
    parser.add_argument("--dtype", choices=["float32", "float64"], default="float32")
    size = parser.parse_args()
    warnings.simplefilter("ignore", quakescore.Caution)

    random = np.random.default_rng(1)
    # Row by row, which is not the study's order, so the copy has to move every value.
    cells = np.array([[6.05 + cell % 100 / 10, 36.05 + cell // 100 / 10] for cell in range(size.cells)])
    times = FIRST_DAY + np.arange(size.days)
    catalog = synthetic_catalog(random, cells, size.days)
    forecasts = {f"M{model}": synthetic_rates(random, size) for model in range(size.models)}
    forecast_bytes = sum(rates.nbytes for rates in forecasts.values())
    before = peak_bytes()

    first = Stopwatch()
    for _ in range(5):
        study = None
        with first.lap():
            study = quakescore.from_arrays(forecasts, times=times, cells=cells, catalog=catalog, horizon="7d")
            study.table("scores")
    first.report("Arrays to the first score table")
    later = Stopwatch()
    for _ in range(50):
        start, end = np.sort(random.choice(times, 2, replace=False))
        with later.lap():
            study.table("scores", from_=start, to=end)
    later.report("Scores of another window")
    added = peak_bytes() - before
    print(f"Peak memory grew by {added / 1e6:.0f} MB, {added / forecast_bytes:.2f} times the forecasts")


if __name__ == "__main__":
    main()
