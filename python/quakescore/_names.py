"""The names of the views and options, for type checkers. `python/tools/write_names.py` writes this file."""

from typing import Literal, TypeAlias, TypedDict

from . import _kinds

View: TypeAlias = Literal[
    "scores",
    "dm",
    "murphy",
    "reliability",
    "map",
    "timeline",
    "events",
    "ranking",
    "decomposition",
    "confidence-set",
    "ttest",
    "autocorrelation",
    "nullcheck",
    "consistency",
    "wtest",
    "info",
    "parts",
    "windows",
    "magnitudes",
    "alarms",
    "weights",
    "summary",
    "bias",
]


class ReadingOptionsBesideCatalog(TypedDict, total=False):
    horizon: _kinds.Span | None
    min_mag: _kinds.Value | None
    max_depth: _kinds.Value | None
    min_depth: _kinds.Value | None
    observed_until: _kinds.Date | None
    catalog_columns: _kinds.Value | None
    magnitude_type: _kinds.Value | None
    depth_unit: _kinds.Value | None
    all_events: bool | None
    exact_times: bool | None
    start: _kinds.Date | None
    end: _kinds.Date | None
    times: _kinds.Times | None
    cells: _kinds.Cells | None
    cell_size: _kinds.Value | None
    regrid: bool | None
    rates_per: _kinds.Span | None
    probabilities: bool | None
    likelihood_columns: _kinds.Value | None
    simulations: _kinds.Value | None
    simulated_columns: _kinds.Value | None
    time_column: _kinds.Value | None
    observed_column: _kinds.Value | None
    model_column: _kinds.Value | None
    forecast_columns: _kinds.Value | None
    date_order: _kinds.Value | None
    corners: bool | None
    common_cells: bool | None
    swap_lon_lat: bool | None
    all_runs: bool | None
    no_mmap: bool | None


class ReadingOptions(ReadingOptionsBesideCatalog, total=False):
    catalog: _kinds.Catalog | None


class QueryOptions(TypedDict, total=False):
    models: _kinds.Value | None
    reference: str | None
    from_: _kinds.Date | None
    to: _kinds.Date | None
    weekday: _kinds.Value | None
    box: _kinds.Value | None
    from_mag: _kinds.Value | None
    aggregate: _kinds.Value | None
    score: _kinds.Value | None
    floor: _kinds.Value | None
    level: _kinds.Value | None
    tests: _kinds.Value | None
    variance: _kinds.Value | None
    lag: _kinds.Value | None
    thetas: _kinds.Value | None
    resamples: _kinds.Value | None
    seed: _kinds.Value | None
    mix: _kinds.Value | None
    rolling: _kinds.Value | None
    disjoint: bool | None
    fair: bool | None
    leave_out: _kinds.Value | None
    derive: _kinds.Value | None
    mode: _kinds.Value | None
    focus: str | None
    differences: bool | None
    multiples: bool | None
    figure_size: _kinds.Value | None
    bare: bool | None


class ExplorerOptions(QueryOptions, total=False):
    glyphs: _kinds.Value | None
    color: _kinds.Value | None
    view: _kinds.Value | None
    mouse: bool | None
