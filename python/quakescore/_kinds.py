"""The kinds of values that arguments take."""

from collections.abc import Iterable, Mapping
from datetime import date, timedelta
from os import PathLike
from typing import TYPE_CHECKING, Any, Protocol, SupportsFloat, TypeAlias

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import ArrayLike


class Frame(Protocol):
    """A table of Polars, pandas, Arrow or any other library that exports an Arrow stream."""

    def __arrow_c_stream__(self, requested_schema: Any = None) -> object: ...


class PyCsepCatalog(Protocol):
    """A catalog of pyCSEP, such as a `CSEPCatalog`."""

    def get_number_of_events(self) -> int: ...
    def get_epoch_times(self) -> Any: ...
    def get_longitudes(self) -> Any: ...
    def get_latitudes(self) -> Any: ...
    def get_magnitudes(self) -> Any: ...
    def get_depths(self) -> Any: ...


class PyCsepRegion(Protocol):
    """A `CartesianGrid2D` or `QuadtreeGrid2D` of pyCSEP."""

    bounds: Any
    poly_mask: Any


File: TypeAlias = str | PathLike[str]
Date: TypeAlias = "str | int | date | np.datetime64"
Span: TypeAlias = "str | timedelta | np.timedelta64"
Value: TypeAlias = str | SupportsFloat | Iterable[Any] | Mapping[str, Any]
Catalog: TypeAlias = File | Frame | PyCsepCatalog
Cells: TypeAlias = "File | Frame | PyCsepRegion | ArrayLike"
Times: TypeAlias = "File | Frame | Iterable[Date]"
