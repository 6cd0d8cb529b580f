"""Writes `quakescore/_names.py` from the installed package, so that type checkers know each view and option."""

import keyword
import textwrap
from pathlib import Path

from quakescore import _native

FILE = Path(__file__).parents[1] / "quakescore" / "_names.py"

HEAD = '''"""The names of the views and options, for type checkers. `python/tools/write_names.py` writes this file."""

from typing import Literal, TypeAlias, TypedDict

from . import _kinds
'''

KIND_BY_NAME = {"catalog": "_kinds.Catalog", "cells": "_kinds.Cells", "times": "_kinds.Times"}
KIND_BY_VALUE_NAME = {"DATE": "_kinds.Date", "SPAN": "_kinds.Span", "FILE": "_kinds.File", "MODEL": "str"}


def kind_of(option) -> str:
    if option.is_switch:
        return "bool"
    return KIND_BY_NAME.get(option.name) or KIND_BY_VALUE_NAME.get(option.value_name, "_kinds.Value")


def keyword_of(option) -> str:
    name = option.name.replace("-", "_")
    return f"{name}_" if keyword.iskeyword(name) else name


def typed_dict(name: str, base: str, options: list) -> str:
    fields = "".join(f"{keyword_of(option)}: {kind_of(option)} | None\n" for option in options)
    return f"\nclass {name}({base}, total=False):\n{textwrap.indent(fields, '    ')}"


def source() -> str:
    views = "".join(f'    "{view}",\n' for view in _native.view_names())
    reading = _native.list_options(_native.Purpose.Reading)
    querying = _native.list_options(_native.Purpose.Querying)
    query_names = {option.name for option in querying}
    exploring = [option for option in _native.list_options(_native.Purpose.Exploring) if option.name not in query_names]
    # `from_pycsep` takes the catalog by position, and no name may stand twice in a signature.
    catalog = [option for option in reading if option.name == "catalog"]
    parts = [
        HEAD,
        f"View: TypeAlias = Literal[\n{views}]\n",
        typed_dict("ReadingOptionsBesideCatalog", "TypedDict", [option for option in reading if option not in catalog]),
        typed_dict("ReadingOptions", "ReadingOptionsBesideCatalog", catalog),
        typed_dict("QueryOptions", "TypedDict", querying),
        typed_dict("ExplorerOptions", "QueryOptions", exploring),
    ]
    return "\n".join(parts)


if __name__ == "__main__":
    FILE.write_text(source())
