"""A view's picture."""

import os
from dataclasses import dataclass, field
from pathlib import Path

from . import _native


@dataclass(frozen=True)
class Figure:
    """A picture that shows itself in a notebook. `svg` is the text that `quakescore export` would write."""

    view: str
    svg: str = field(repr=False)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the picture to a `.pdf`, `.png` or `.svg` file."""
        Path(path).write_bytes(_native.picture_as(self.svg, os.fspath(path)))

    def _repr_svg_(self) -> str:
        return self.svg
