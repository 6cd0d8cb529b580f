"""An open study, and the plain ways to get one."""

from __future__ import annotations

import os
import sys
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Unpack

from . import _native
from ._errors import Caution, Note, UsageError, warn, with_help
from ._figure import Figure
from ._settings import settings
from ._tables import as_polars

if TYPE_CHECKING:
    import polars as pl

    from ._handover import Handover
    from ._kinds import File, Frame
    from ._names import ExplorerOptions, QueryOptions, ReadingOptions, View


class Study:
    """Forecasts of several models with the outcomes. It keeps its indexes, so later queries are faster."""

    def __init__(self, native: _native.Study) -> None:
        self._native = native
        warn(self.notes, Note)
        warn(self.warnings, Caution)

    def __repr__(self) -> str:
        return f"<quakescore.Study of {', '.join(self.models)}>"

    @property
    def models(self) -> list[str]:
        """The names of the models."""
        return self._native.models()

    @property
    def notes(self) -> list[str]:
        """Choices that were made while reading."""
        return self._native.notes()

    @property
    def warnings(self) -> list[str]:
        """Signs that the input is not what was meant."""
        return self._native.warnings()

    def table(self, view: View, /, **options: Unpack[QueryOptions]) -> pl.DataFrame:
        """A view's result, with the columns of `quakescore export`. Undefined values are null, and a note says why."""
        import polars as pl

        return pl.DataFrame(self._export(view, options).table())

    def figure(self, view: View, /, **options: Unpack[QueryOptions]) -> Figure:
        """A view's picture, which shows in a notebook and saves as SVG."""
        return Figure(view, self._export(view, options).svg())

    def to_frame(self) -> pl.DataFrame:
        """The forecasts and outcomes as a wide table, with a row for each issue time and cell."""
        import polars as pl

        return pl.DataFrame(self._native.to_frame())

    def explore(self, **options: Unpack[ExplorerOptions]) -> None:
        """Opens the explorer in this terminal, and returns when it is quit."""
        if sys.stdout is not None:
            sys.stdout.flush()
        if "ipykernel" in sys.modules:
            # A kernel may have the terminal of the notebook's server, where nobody is looking.
            raise UsageError(with_help("the explorer needs a terminal", "in a notebook, use `table` and `figure`"))
        self._native.explore(settings(_native.Purpose.Exploring, options))

    def _export(self, view: str, options: Mapping[str, Any]) -> _native.Export:
        export = self._native.export(view, settings(_native.Purpose.Querying, options))
        warn(export.notes(), Note)
        return export


def open(*inputs: File | Mapping[str, File], **options: Unpack[ReadingOptions]) -> Study:
    """Opens files and folders as the command does. With no input, it opens the built-in synthetic sample.

    Args:
        *inputs: Paths. A dict such as `{"ETAS": path}` names the models, like `NAME=PATH`.
        **options: The command's options for reading, such as `catalog`, `horizon` and `min_mag`.
    """
    words = []
    for each in inputs:
        if isinstance(each, Mapping):
            words += [_named_path(name, path) for name, path in each.items()]
        else:
            words.append(_path(each))
    if inputs and not words:
        raise UsageError("no input is given")
    study = Study(_native.Study.open(words, settings(_native.Purpose.Reading, options)))
    if not inputs:
        warn(["no input was given, so this is the built-in synthetic sample"], Note)
    return study


def _path(path: object) -> str:
    if not isinstance(path, str | bytes | os.PathLike):
        fault = f"an input of the type {type(path).__name__} is no path"
        raise UsageError(with_help(fault, "write `open(*paths)` for a list of paths, and `from_frame` for a table"))
    return os.path.expanduser(os.fsdecode(path))


def _named_path(name: str, path: File) -> str:
    if not name or "=" in name or "/" in name:
        raise UsageError(with_help(f"`{name}` cannot name the model of a file", "choose a name without = and /"))
    return f"{name}={_path(path)}"


def from_frame(frame: Frame | Mapping[str, Any], /, **options: Unpack[ReadingOptions]) -> Study:
    """Opens a wide or a long table of Polars, pandas or Arrow, with the same columns as a file would have."""
    return Study(_native.Study.from_frame(as_polars(frame, "the frame"), settings(_native.Purpose.Reading, options)))


def from_handovers(handovers: list[Handover], options: Mapping[str, Any]) -> Study:
    if not all(handover.name.strip() for handover in handovers):
        raise UsageError("the name of a model is empty")
    return Study(_native.Study.from_handovers(handovers, settings(_native.Purpose.Reading, options)))


def set_threads(threads: int | None) -> None:
    """Limits the threads of later calls, like `--threads`. `None` brings the command's default back."""
    if threads is not None and not 1 <= threads <= 4096:
        raise UsageError(f"the number of threads must be from 1 to 4096, not {threads}")
    _native.set_threads(threads)
