"""A study from arrays."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Unpack

from ._errors import UsageError, with_help
from ._handover import Handover, floats
from ._study import Study, from_handovers
from ._tables import as_polars

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from ._kinds import Frame
    from ._names import ReadingOptions


@dataclass(frozen=True)
class SyntheticCatalogs:
    """A catalog-based forecast for `from_arrays`.

    Attributes:
        windows: For each issue time a table with the columns `catalog_id`, `time`, `lon`, `lat`, `mag` and `depth`,
            or `None` where there is no forecast.
        count: How many catalogs were simulated for each window, empty ones included.
    """

    windows: Sequence[Frame | None]
    count: int


def from_arrays(
    forecasts: Mapping[str, ArrayLike | SyntheticCatalogs],
    *,
    observed: ArrayLike | None = None,
    magnitudes: ArrayLike | None = None,
    **options: Unpack[ReadingOptions],
) -> Study:
    """Opens each model's expected counts. They are copied once, and keep their precision.

    Args:
        forecasts: For each model an array of the shape (times, cells), or (times, cells, magnitude bins). A row of
            nothing but NaN stands for no forecast.
        observed: The counts of earthquakes in one of those shapes, in place of a `catalog`.
        magnitudes: The lower edge of each magnitude bin. The last bin is open above.
        **options: The command's options for reading, above all `times`, `cells`, `catalog` and `horizon`.
    """
    import numpy as np

    if not isinstance(forecasts, Mapping) or not forecasts:
        raise UsageError(with_help("no model is named", 'give a dict such as {"ETAS": rates}'))
    if options.get("times") is None and options.get("start") is None:
        raise UsageError(with_help("nothing says when the forecasts were issued", "give `times`, one for each row"))
    edges = None if magnitudes is None else [float(str(edge)) for edge in np.ravel(magnitudes)]
    if edges is not None and not (edges and np.isfinite(edges).all() and (np.diff(edges) > 0).all()):
        raise UsageError(with_help("the `magnitudes` do not rise", "give the lower edge of each bin"))
    handovers = []
    for name, forecast in forecasts.items():
        if isinstance(forecast, SyntheticCatalogs):
            handovers += _simulated(str(name), forecast, edges)
        else:
            handovers.append(_gridded(str(name), forecast, edges))
    if edges is not None and all(handover.magnitudes is None for handover in handovers):
        raise UsageError(with_help("no array has magnitude bins", "give `min_mag` in place of `magnitudes`"))
    if observed is not None:
        handovers.append(_outcomes(observed, edges, options))
    return from_handovers(handovers, options)


def _gridded(name: str, forecast: ArrayLike, edges: list[float] | None) -> Handover:
    import numpy as np

    rates = floats(name, forecast)
    if np.ndim(forecast) < 3:
        return Handover(name, rates=rates)
    if edges is None:
        raise UsageError(with_help(f"`{name}` has three dimensions", "give `magnitudes`, the lower edge of each bin"))
    return Handover(name, rates=rates, magnitudes=edges)


def _simulated(name: str, forecast: SyntheticCatalogs, edges: list[float] | None) -> list[Handover]:
    import polars as pl

    if not isinstance(forecast.windows, Sequence) or all(window is None for window in forecast.windows):
        raise UsageError(with_help(f"`{name}` has no list of tables", "give a table of events for each issue time"))
    if not 1 <= forecast.count < 10**9:
        raise UsageError(f"`{name}` cannot have {forecast.count} synthetic catalogs")
    handovers = []
    for position, window in enumerate(forecast.windows):
        if window is None:
            continue
        events = as_polars(window, f"window {position} of `{name}`")
        if events.is_empty():
            events = pl.DataFrame({"catalog_id": [0], "time": [None], "lon": [None], "lat": [None], "mag": [None]})
        among = len(forecast.windows)
        handovers.append(
            Handover(name, events=events, count=forecast.count, magnitudes=edges, position=position, among=among)
        )
    return handovers


def _outcomes(observed: ArrayLike, edges: list[float] | None, options: Mapping[str, Any]) -> Handover:
    if options.get("catalog") is not None:
        raise UsageError("give `observed` or `catalog`, not both")
    counts = floats("observed", observed)
    if counts.shape[2] > 1 and edges is None:
        raise UsageError(with_help("`observed` has three dimensions", "give `magnitudes`, the lower edge of each bin"))
    return Handover("observed", observed=counts, magnitudes=edges)
