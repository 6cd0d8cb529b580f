"""Forecasts in the form in which the native module takes them."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from ._errors import UsageError, with_help

if TYPE_CHECKING:
    import polars as pl
    from numpy.typing import NDArray


@dataclass(frozen=True)
class Handover:
    """One of `rates`, `observed` and `events`, and what it is for. What is not said here is up to the options."""

    name: str
    rates: NDArray[Any] | None = None
    observed: NDArray[Any] | None = None
    # The events of `count` synthetic catalogs.
    events: pl.DataFrame | None = None
    count: int | None = None
    # The lower edges of the bins.
    magnitudes: list[float] | None = None
    # West, east, south and north.
    cells: list[list[float]] | None = None
    # Microseconds since 1970.
    start: int | None = None
    end: int | None = None
    # It is for one issue time `among` so many.
    position: int | None = None
    among: int = 1


def floats(name: str, values: Any) -> NDArray[Any]:
    """Times x cells x bins in 32 or 64 bits. An array that is such already is not copied, however it is laid out."""
    import numpy as np

    remedy = "give numbers with the shape (times, cells), or (times, cells, magnitude bins)"
    try:
        array = _with_masks(values)
    except ValueError as error:
        raise UsageError(with_help(f"`{name}` is no array: {error}", remedy)) from None
    if array.dtype.kind not in "fiub" or not 1 <= array.ndim <= 3 or array.size == 0:
        raise UsageError(with_help(f"`{name}` has the shape {array.shape} and the type {array.dtype}", remedy))
    is_single = array.dtype.itemsize <= (4 if array.dtype.kind == "f" else 2)
    array = np.asarray(np.ma.filled(array.astype(np.float32 if is_single else np.float64, copy=False), np.nan))
    if not array.flags.aligned or any(stride < 0 or stride % array.itemsize for stride in array.strides):
        array = array.copy()
    return np.expand_dims(array, tuple(range(array.ndim, 3)))


def _with_masks(values: Any) -> NDArray[Any]:
    """NumPy drops the masks of the arrays in a list, and would leave what lies under them."""
    import numpy as np

    if isinstance(values, list | tuple) and _holds_mask(values):
        stacked: NDArray[Any] = np.ma.stack([_with_masks(item) for item in values])
        return stacked
    plain: NDArray[Any] = np.asanyarray(values)
    return plain


def _holds_mask(values: Any) -> bool:
    import numpy as np

    return any(map(_holds_mask, values)) if isinstance(values, list | tuple) else np.ma.isMaskedArray(values)
