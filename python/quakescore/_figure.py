"""A view's picture."""

import os
from dataclasses import dataclass, field
from pathlib import Path

from ._errors import UsageError, with_help


@dataclass(frozen=True)
class Figure:
    """A picture that shows itself in a notebook. `svg` is the text that `quakescore export` would write."""

    view: str
    svg: str = field(repr=False)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the picture to an `.svg` file."""
        file = Path(path)
        if file.suffix.lower() != ".svg":
            raise UsageError(with_help(f"{file}: a figure is saved as SVG", "end the name in .svg"))
        file.write_bytes(self.svg.encode())

    def _repr_svg_(self) -> str:
        return self.svg
