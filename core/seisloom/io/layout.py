"""What a text format for features says about itself."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from seisloom.model import Feature, Survey


@dataclass(frozen=True)
class Layout:
    """A file that begins with the `signature` is given to `read`. Any other is read as columns of points."""

    name: str
    title: str
    extensions: tuple[str, ...]
    writers: dict[type[Feature], Callable[[Any], Iterator[str]]]  # the lines of text, for each kind that it holds
    signature: bytes = b""
    read: Callable[[Path, Survey | None], Feature] | None = None

    def holds(self, kind: str) -> bool:
        return any(each.kind == kind for each in self.writers)


@dataclass(frozen=True)
class Reading:
    """What a file holds, and `rows` that describe it. With `choices`, the file reads the same again."""

    features: tuple[Feature, ...]
    choices: dict[str, str]
    rows: list[tuple[str, str]]
