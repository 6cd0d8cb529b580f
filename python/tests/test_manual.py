"""The types and the manual keep up with the program."""

import ast
import inspect
import re
import runpy
import tomllib
from pathlib import Path

import pytest
from conftest import REPOSITORY

import quakescore
from quakescore import _native

PAGE = (REPOSITORY / "docs" / "python.md").read_text()


def test_the_types_name_every_view_and_option():
    tool = runpy.run_path(str(REPOSITORY / "python" / "tools" / "write_names.py"))
    assert tool["FILE"].read_text() == tool["source"](), "run python/tools/write_names.py"


def test_the_stub_has_what_the_native_module_has():
    stub = ast.parse(Path(_native.__file__).with_name("_native.pyi").read_text())
    for node in stub.body:
        if isinstance(node, ast.FunctionDef):
            assert list(inspect.signature(getattr(_native, node.name)).parameters) == [a.arg for a in node.args.args]
        elif isinstance(node, ast.ClassDef) and hasattr(_native, node.name):
            members = {name for name in dir(getattr(_native, node.name)) if not name.startswith("_")}
            assert members == {
                member.name if isinstance(member, ast.FunctionDef) else member.target.id for member in node.body
            }


def test_the_manual_has_every_option():
    pages = "".join((REPOSITORY / "docs" / page).read_text() for page in re.findall(r"\]\((\w+\.md)", PAGE))
    purposes = (_native.Purpose.Reading, _native.Purpose.Exploring)
    options = [option.name for purpose in purposes for option in _native.list_options(purpose)]
    assert [name for name in options if not re.search(rf"`--{name}[ `]", pages)] == []


def test_the_page_has_every_public_name():
    names = [name for name in [*quakescore.__all__, *dir(quakescore.Study)] if not name.startswith("_")]
    assert [name for name in names if not re.search(rf"`(\w+\.)?{name}\b", PAGE)] == []


def test_the_package_has_the_version_of_the_crate():
    assert quakescore.__version__ == tomllib.loads((REPOSITORY / "Cargo.toml").read_text())["package"]["version"]


def test_the_worked_example_prints_what_the_page_says(capsys):
    section = PAGE.partition("## A worked example")[2].partition("\n## ")[0]
    example: dict = {}
    exec("\n".join(re.findall(r"```python\n(.*?)```", section, re.DOTALL)), example)
    assert capsys.readouterr().out == "".join(re.findall(r"```text\n(.*?)```", section, re.DOTALL))
    assert "<svg" in Path("murphy.svg").read_text()

    from csep.core import poisson_evaluations

    catalog = example["catalog"]
    catalog.region = example["region"]
    number = poisson_evaluations.number_test(example["forecasts"][0], catalog.filter("origin_time < 1578441600000"))
    first_week = example["study"].table("consistency", to="2020-01-01").filter(model="Fault", test="N")
    assert first_week["quantile"].item() == pytest.approx(number.quantile[1])
