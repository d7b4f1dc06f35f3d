"""The result of a job."""

import base64
import html
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True, eq=False)
class Boundary:
    """A closed mesh through the outermost colours of a set."""

    points: NDArray[np.float64]
    """A row of lightness, a and b for each vertex."""
    amounts: NDArray[np.float64]
    """A row for each vertex, with the percent of each ink."""
    triangles: NDArray[np.uint32]
    """Rows of three vertices, counter-clockwise as seen from outside."""


def wrapped(value: Any) -> Any:
    """An object becomes a Result, and a list of numbers an array."""
    if isinstance(value, dict):
        return Result(value)
    if not isinstance(value, list):
        return value
    if value and all(type(item) in (int, float) for item in value):
        return np.array(value)
    return [wrapped(item) for item in value]


class Result:
    """Its attributes are the JSON keys of the command. Printed, it is the command's page."""

    def __init__(self, json: dict[str, Any], page: str = "") -> None:
        self._json = json
        self._page = page
        for key, value in json.items():
            self.__dict__["from_" if key == "from" else key] = wrapped(value)

    def __getattr__(self, name: str) -> Any:
        keys = ", ".join(key for key in self.__dict__ if not key.startswith("_"))
        raise AttributeError(f"the result has no {name!r}; it has {keys}")

    def __getitem__(self, key: str) -> Any:
        return self.__dict__["from_" if key == "from" else key]

    def __contains__(self, key: str) -> bool:
        return key in self._json

    def to_dict(self) -> dict[str, Any]:
        """What the command prints with --json."""
        return self._json

    def __repr__(self) -> str:
        def short(value: object) -> str:
            is_long = isinstance(value, Result | list | np.ndarray) and len(repr(value)) > 100
            return "…" if is_long else repr(value)

        shown = (f"{key}={short(self[key])}" for key in self._json)
        return self._page.rstrip() or f"Result({', '.join(shown)})"

    def _repr_html_(self) -> str:
        if "html" in self.__dict__:
            page = html.escape(self.html)
            return f'<iframe srcdoc="{page}" style="width:100%;height:40em;border:0"></iframe>'
        text = f"<pre>{html.escape(repr(self))}</pre>"
        if "png" in self.__dict__:
            source = f"data:image/png;base64,{base64.b64encode(self.png).decode()}"
            return f'<img alt="The proof" style="max-width:100%" src="{source}">{text}'
        return text
