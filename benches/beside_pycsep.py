"""Times the CSEP tests beside pyCSEP, on the forecasts that come with it.

    python benches/beside_pycsep.py target/release/quakescore ../shared/data/california

quakescore is timed as a whole process. pyCSEP is timed from reading to the last test, without its import.
"""

import argparse
import contextlib
import io
import statistics
import subprocess
import time
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import partial
from pathlib import Path
from typing import Any

import csep
import numpy as np
from csep.core import binomial_evaluations, catalog_evaluations, poisson_evaluations, regions
from csep.utils import datasets

DRAWS = 1000
MIN_MAGNITUDE = 4.95
MAX_DEPTH = 30


@dataclass
class Window:
    catalog: Path
    start: str
    end: str

    def filters(self) -> list[str]:
        return [
            f"origin_time >= {milliseconds(self.start)}",
            f"origin_time < {milliseconds(self.end)}",
            f"magnitude >= {MIN_MAGNITUDE}",
            f"depth <= {MAX_DEPTH}",
        ]

    def options(self) -> list[str]:
        return [f"--catalog={self.catalog}", f"--start={self.start}", f"--end={self.end}", f"--max-depth={MAX_DEPTH}"]

    def observed(self, region: Any) -> Any:
        return csep.load_catalog(str(self.catalog), region=region).filter(self.filters()).filter_spatial(region)


def milliseconds(date: str) -> int:
    return round(1000 * datetime.fromisoformat(date).replace(tzinfo=UTC).timestamp())


def gridded_tests(path: str, window: Window) -> None:
    forecast = csep.load_gridded_forecast(path)
    catalog = window.observed(forecast.region)
    poisson_evaluations.number_test(forecast, catalog)
    for test in [
        poisson_evaluations.spatial_test,
        poisson_evaluations.magnitude_test,
        poisson_evaluations.conditional_likelihood_test,
        poisson_evaluations.likelihood_test,
        binomial_evaluations.binary_spatial_test,
    ]:
        test(forecast, catalog, num_simulations=DRAWS)


def catalog_tests(path: str, window: Window) -> None:
    region = regions.california_relm_region(magnitudes=np.round(MIN_MAGNITUDE + 0.1 * np.arange(41), 2))
    forecast = csep.load_catalog_forecast(
        path, region=region, n_cat=10_000, filters=window.filters(), apply_filters=True, filter_spatial=True
    )
    forecast.get_expected_rates()
    catalog = window.observed(region)
    for test in [
        catalog_evaluations.number_test,
        catalog_evaluations.spatial_test,
        catalog_evaluations.magnitude_test,
        catalog_evaluations.pseudolikelihood_test,
        catalog_evaluations.resampled_magnitude_test,
        catalog_evaluations.MLL_magnitude_test,
    ]:
        test(forecast, catalog)


def median_seconds(work: Callable[[], object], runs: int) -> float:
    times = []
    for _ in range(runs):
        started = time.perf_counter()
        with contextlib.redirect_stdout(io.StringIO()), warnings.catch_warnings(action="ignore"):
            work()
        times.append(time.perf_counter() - started)
    return statistics.median(times)


def print_row(title: str, pycsep: Callable[[], None], command: list[str]) -> None:
    theirs = median_seconds(pycsep, runs=3)
    ours = median_seconds(partial(subprocess.run, command, check=True, capture_output=True), runs=9)
    print(f"| {title} | {theirs:.1f} s | {1000 * ours:.0f} ms | {theirs / ours:.0f} x |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("quakescore")
    parser.add_argument("catalogs", type=Path, help="a folder with catalog.csv and landers.csv")
    arguments = parser.parse_args()
    export = [arguments.quakescore, "export", "consistency"]
    print("| Tests | pyCSEP | quakescore | Ratio |\n|---|--:|--:|--:|")

    path = datasets.helmstetter_aftershock_fname
    window = Window(arguments.catalogs / "catalog.csv", "2010-01-01", "2015-01-01")
    options = [*window.options(), "--tests=N,S,M,CL,L,BS", f"--resamples={DRAWS}"]
    print_row("Six gridded tests", partial(gridded_tests, path, window), [*export, path, *options])

    path = datasets.ucerf3_ascii_format_landers_fname
    window = Window(arguments.catalogs / "landers.csv", "1992-06-28T11:57:35", "1992-07-28T11:57:35")
    options = [*window.options(), "--cells=california", "--simulations=10000", f"--min-mag={MIN_MAGNITUDE}"]
    options += ["--tests=N,S,M,PL,RM,MLL", "--resamples=10000"]
    print_row("Six catalog tests", partial(catalog_tests, path, window), [*export, path, *options])


if __name__ == "__main__":
    main()
