"""From Python's values to the words of a command, and back to warnings and progress."""

import json
import os
import sys
import time
import warnings
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from . import _native
from ._errors import InksetWarning, InputError

Argument = _native.Set | str | list[list[float]]
# What parts the values of the keywords that take several in one word.
JOINED_BY = {"size": "..", "bounds": "..", "shard": "/", "order": ","}


@dataclass(frozen=True)
class Progress:
    """How far a job has come: its stage, the share of it that is done, and its best so far."""

    stage: str
    overall: float
    note: str


class ProgressLine:
    """One line on standard error, for a job that takes more than a moment."""

    QUIET_SECONDS = 2.0
    SECONDS_APART = 0.5

    def __init__(self) -> None:
        self.due = time.monotonic() + self.QUIET_SECONDS
        self.width = 0

    def __call__(self, progress: Progress) -> None:
        if time.monotonic() >= self.due:
            self.due = time.monotonic() + self.SECONDS_APART
            self.show(f"{progress.stage}: {100 * progress.overall:.0f} %")

    def show(self, text: str) -> None:
        if (text or self.width) and sys.stderr is not None:
            print(
                f"\r{text.ljust(self.width)}", end="" if text else "\r", file=sys.stderr, flush=True
            )
            self.width = len(text)


def word(value: object) -> _native.Set | str:
    held = getattr(value, "_set", None)
    if isinstance(held, _native.Set):
        return held
    if isinstance(value, bool | np.bool_):
        return "true" if value else "false"
    if isinstance(value, os.PathLike):
        return str(os.fsdecode(value))
    if isinstance(value, str | int | float | np.number):
        return str(value)
    raise TypeError(f"a name, a path, a number or an InkSet is needed, not {type(value).__name__}")


def is_several(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes)


def numbers(what: str, value: object) -> np.ndarray[Any, np.dtype[np.float64]]:
    try:
        return np.asarray(value, dtype=np.float64)
    except (TypeError, ValueError) as cause:
        raise InputError(f"{what} must be an array of numbers: {cause}") from None


def values_of(keyword: str, value: Any) -> Iterator[Argument]:
    """A keyword that takes a list is given once for each of its values."""
    if not is_several(value):
        yield word(value)
    elif keyword in JOINED_BY:
        parts = (value[0], value[-1]) if isinstance(value, range) and value else value
        yield JOINED_BY[keyword].join(str(part) for part in parts)
    elif keyword == "amounts":
        yield from (
            ",".join(map(str, row)) for row in np.atleast_2d(numbers("`amounts`", value)).tolist()
        )
    elif keyword == "targets":
        colours = np.atleast_2d(numbers("`targets`", value))
        if colours.shape[1:] != (3,):
            raise InputError(f"`targets` need rows of L*, a* and b*, not the shape {colours.shape}")
        yield colours.tolist()
    else:
        yield from map(word, value)


def keywords_of(options: Mapping[str, Any]) -> list[tuple[str, Argument]]:
    """`from_` is `from`, which Python keeps for itself."""
    given = (
        (keyword.rstrip("_"), value) for keyword, value in options.items() if value is not None
    )
    return [(keyword, own) for keyword, value in given for own in values_of(keyword, value)]


def callers_depth() -> int:
    """The stack level of the first frame outside this package, as seen from the caller."""
    frame, depth = sys._getframe(1), 1
    while frame.f_back is not None and frame.f_globals.get("__package__") == __package__:
        frame, depth = frame.f_back, depth + 1
    return depth


def call(job: str, sources: Iterable[Any], options: Mapping[str, Any]) -> dict[str, Any]:
    """What the job made, with its JSON parsed and its warnings given."""
    options = dict(options)
    line, wanted = ProgressLine(), options.pop("progress", True)
    report = line if wanted is True else wanted or (lambda _: None)
    words = [
        word(own) for source in sources for own in (source if is_several(source) else [source])
    ]
    try:
        made = _native.run(job, words, keywords_of(options), lambda *now: report(Progress(*now)))
    finally:
        line.show("")
    made["json"] = json.loads(made["json"])
    for own in made["json"].get("warning_details", []):
        warning = InksetWarning(own["text"], own["kind"], own.get("file"), own["data"])
        warnings.warn(warning, stacklevel=callers_depth())
    return made
