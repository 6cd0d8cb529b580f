"""Exceptions and warnings."""

import sys
import warnings
from collections.abc import Iterable
from types import FrameType


class Error(Exception):
    """The base of this package's exceptions. The text is the command's: what is wrong, where, and how to mend it."""


class DataError(Error, ValueError):
    """The forecasts or the catalog cannot be read or compared. The command would exit with status 1."""


class UsageError(Error, ValueError):
    """An argument cannot be right. The command would exit with status 2."""


class InternalError(Error, RuntimeError):
    """A fault in quakescore itself."""


class Caution(UserWarning):
    """A sign that the input is not what was meant. The command prints these after `warning:`."""


class Note(Caution):
    """A choice made while reading, or a caveat of a result. The command prints these after `note:`."""


def with_help(fault: str, remedy: str) -> str:
    """A message in the form of the command's."""
    return f"{fault}\n  help: {remedy}"


def warn(remarks: Iterable[str], category: type[Caution]) -> None:
    """Warns at the line that called this package."""
    level = 1
    frame: FrameType | None = sys._getframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame = frame.f_back
        level += 1
    for remark in remarks:
        warnings.warn(remark, category, stacklevel=level)
