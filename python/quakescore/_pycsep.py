"""A study from pyCSEP's objects. They are known by their attributes, so pyCSEP is never imported."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sized
from copy import copy, deepcopy
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from typing import TYPE_CHECKING, Any, Unpack

from ._errors import UsageError, with_help
from ._handover import Handover, floats
from ._study import Study, from_handovers
from ._tables import cells_in_use, edges_of, events_of, in_utc

if TYPE_CHECKING:
    from ._kinds import Catalog
    from ._names import ReadingOptionsBesideCatalog


def from_pycsep(
    forecasts: Iterable[Any] | Mapping[str, Any], catalog: Catalog, **options: Unpack[ReadingOptionsBesideCatalog]
) -> Study:
    """Opens pyCSEP's `GriddedForecast`s and `CatalogForecast`s, with their regions, windows and magnitude bins.

    Args:
        forecasts: A list, in which those of the same `name` are the windows of one model. A dict gives each model
            a name of your choice, and a forecast or a list of them.
        catalog: The observed earthquakes: a pyCSEP catalog, a table or a path. It need not be filtered.
        **options: The command's options for reading. pyCSEP's forecasts do not know their depths, so give `max_depth`.
    """
    grids: dict[int, list[list[float]]] = {}
    handovers = []
    for name, forecast in _named(forecasts):
        region = forecast.region
        if region is not None and id(region) not in grids:
            grids[id(region)] = edges_of(region).tolist()
        handover = _simulated(name, forecast) if _is_catalog_based(forecast) else _gridded(name, forecast)
        start = _microseconds(forecast.start_time)
        end = _microseconds(forecast.end_time)
        handovers.append(replace(handover, cells=grids.get(id(region)), start=start, end=end))
    if not handovers:
        raise UsageError("no forecast is given")
    return from_handovers(handovers, {**options, "catalog": catalog})


def _named(forecasts: Any) -> list[tuple[str, Any]]:
    if isinstance(forecasts, Mapping):
        return [(str(name), forecast) for name, some in forecasts.items() for forecast in _listed(some)]
    listed = _listed(forecasts)
    if not all(forecast.name for forecast in listed):
        raise UsageError(with_help("a forecast has no name", 'set its `name`, or give a dict like {"ETAS": forecast}'))
    return [(str(forecast.name), forecast) for forecast in listed]


def _listed(forecasts: Any) -> list[Any]:
    # A catalog-based forecast is iterable itself.
    is_single = hasattr(forecasts, "region") or isinstance(forecasts, str) or not isinstance(forecasts, Iterable)
    listed = [forecasts] if is_single else list(forecasts)
    for forecast in listed:
        if not (hasattr(forecast, "region") and hasattr(forecast, "start_time")):
            fault = f"a value of the type {type(forecast).__name__} is no forecast of pyCSEP"
            raise UsageError(with_help(fault, "give a GriddedForecast or a CatalogForecast; `open` takes paths"))
    return listed


def _is_catalog_based(forecast: Any) -> bool:
    return hasattr(forecast, "catalogs")


def _gridded(name: str, forecast: Any) -> Handover:
    # `data` has the forecast's scale applied.
    rates = floats(name, forecast.data[cells_in_use(forecast.region)][None])
    return Handover(name, rates=rates, magnitudes=_magnitudes(forecast))


def _simulated(name: str, forecast: Any) -> Handover:
    events = events_of(_catalogs_of(forecast), numbered=True)
    # A file may leave out the empty catalogs at its end, which `n_cat` then still counts.
    count = max(forecast.n_cat or 0, events["catalog_id"][-1] + 1)
    return Handover(name, events=events, count=count, magnitudes=_magnitudes(forecast))


def _catalogs_of(forecast: Any) -> Iterator[Any]:
    """All catalogs from the first on. A forecast is its own iterator, so this goes through a fresh copy."""
    fresh = copy(forecast)
    fresh._idx = 0
    fresh._event_counts = []
    fresh.store = False
    if isinstance(forecast.catalogs, Sized):
        if fresh.apply_filters:
            # pyCSEP's filters change a catalog in place.
            fresh.catalogs = deepcopy(forecast.catalogs, {id(forecast.region): forecast.region})
        fresh.n_cat = len(fresh.catalogs)
    elif forecast.loader is not None:
        fresh._load_catalogs()
    else:
        fault = f"the catalogs of `{forecast.name}` come from an iterator, which reading would use up"
        raise UsageError(with_help(fault, "give the forecast a list of catalogs, or a loader"))
    yield from fresh


def _magnitudes(forecast: Any) -> list[float] | None:
    edges = getattr(forecast.region, "magnitudes", None)
    return None if edges is None else [float(edge) for edge in edges]


def _microseconds(time: datetime | None) -> int | None:
    return None if time is None else (in_utc(time) - datetime(1970, 1, 1, tzinfo=UTC)) // timedelta(microseconds=1)
