"""Keyword arguments as the command's options. What an option accepts is decided by its one definition in Rust."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta
from numbers import Integral, Number, Real
from typing import TYPE_CHECKING, Any

from . import _native
from ._errors import UsageError, with_help
from ._tables import table_for

if TYPE_CHECKING:
    import polars as pl


@dataclass(frozen=True)
class Setting:
    """An option with its value as on the command line, or with a table in place of a file."""

    name: str
    text: str = ""
    table: pl.DataFrame | None = None


def settings(purpose: _native.Purpose, options: Mapping[str, Any]) -> list[Setting]:
    """`None` stands for an option that is not given."""
    found = []
    for name, value in options.items():
        option = _native.find_option(purpose, name)
        if value is None:
            continue
        if option.takes_date and isinstance(value, Real) and not isinstance(value, Integral):
            # As text, 2016.10 would be January.
            raise UsageError(with_help(f"`{name}` is {value}, which is no date", 'write a month like "2016-10"'))
        if option.takes_file and not isinstance(value, str | bytes | os.PathLike):
            found.append(Setting(name, table=table_for(option.name, value)))
        elif option.takes_file:
            found.append(Setting(name, os.path.expanduser(os.fsdecode(value))))
        elif option.is_repeated:
            found += [Setting(name, _spelled(name, each)) for each in _occurrences(value)]
        else:
            found.append(Setting(name, _spelled(name, value)))
    return found


def _occurrences(value: Any) -> list[Any]:
    """The values of an option that may be repeated. A tuple such as `(time, lon, lat)` is a single one."""
    if isinstance(value, Mapping):
        return [{key: item} for key, item in value.items()]
    if not _is_collection(value):
        return [value]
    items = list(value)
    return [items] if any(isinstance(item, Number) for item in items) else items


def _is_collection(value: Any) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes) and getattr(value, "ndim", 1) > 0


def _spelled(name: str, value: Any) -> str:
    if isinstance(value, Mapping):
        return ",".join(f"{key}={_spelled(name, item)}" for key, item in value.items())
    if not _is_collection(value):
        return _spelled_scalar(name, value)
    items = [_spelled_scalar(name, item).replace("\\", "\\\\").replace(",", "\\,") for item in value]
    if not items:
        # The command would take it for the default, such as all models.
        raise UsageError(with_help(f"`{name}` is an empty list", "leave it out, or give None, for the default"))
    return ",".join(items)


def _spelled_scalar(name: str, value: Any) -> str:
    import numpy as np

    match value:
        case str() | bytes() | os.PathLike():
            return os.fsdecode(value)
        case bool() | np.bool_():
            return "true" if value else "false"
        case datetime() if value.tzinfo is not None:
            return value.astimezone(UTC).isoformat()
        case date():
            return value.isoformat()
        case np.datetime64():
            return str(value) if np.datetime_data(value.dtype)[0] in "YMD" else str(value.astype("datetime64[us]"))
        case timedelta():
            return f"{value.total_seconds():f}s"
        case np.timedelta64() if np.datetime_data(value.dtype)[0] not in ("Y", "M", "generic"):
            return f"{value / np.timedelta64(1, 's'):f}s"
        case Number():
            return str(value)
        case np.ndarray() if value.ndim == 0:
            return _spelled_scalar(name, value[()])
    fault = f"`{name}` cannot take a value of the type {type(value).__name__}"
    raise UsageError(with_help(fault, "give text as on the command line, a number, a date, a timedelta or a list"))
