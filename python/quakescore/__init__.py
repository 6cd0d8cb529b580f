"""Which earthquake forecast is better, whether that is significant, and where, when and why.

Get a `Study` from `open`, `from_frame`, `from_arrays` or `from_pycsep`, and ask it for a table, a figure or the
explorer. Options have the names of the command's, with `_` for `-`.
"""

# NumPy and Polars are imported only when they are needed. The command starts from this package too, and has to be
# quick and alone in its process, whereas those two start threads.
from ._arrays import SyntheticCatalogs, from_arrays
from ._errors import Caution, DataError, Error, InternalError, Note, UsageError
from ._figure import Figure
from ._native import VERSION as __version__
from ._pycsep import from_pycsep
from ._study import Study, from_frame, open, set_threads

__all__ = [
    "Caution",
    "DataError",
    "Error",
    "Figure",
    "InternalError",
    "Note",
    "Study",
    "SyntheticCatalogs",
    "UsageError",
    "__version__",
    "from_arrays",
    "from_frame",
    "from_pycsep",
    "open",
    "set_threads",
]
