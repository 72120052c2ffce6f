"""Texts as the symbols that repeats and copies work on.

A character is one symbol, so that lengths and offsets count characters. All symbols of a corpus
take as many bytes as its widest: 1, 2 or 4.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, NamedTuple

from . import _arrow, _core
from ._arguments import several
from ._types import Column


@dataclass
class Texts:
    """The rows of a list or a column. A null is None, and counts as an empty text."""

    rows: tuple[Any, ...]
    arrow_type: Any = None  # if they came from a column

    @classmethod
    def of(cls, texts: Column) -> Texts:
        if _arrow.is_column(texts):
            return cls(*_arrow.to_texts(texts))
        return cls(several("texts", texts))

    def is_str(self) -> bool:
        return isinstance(next((row for row in self.rows if row is not None), None), str)

    def check(self) -> None:
        """Raises the TypeError that making a Corpus would."""
        _core.symbol_width(self.rows, self.is_str())


class Corpus(NamedTuple):
    """A copy of the texts, which nothing can change while the library borrows it."""

    symbols: bytes
    offsets: bytes
    width: int

    @classmethod
    def of(cls, texts: Texts, is_str: bool, width: int | None = None) -> Corpus:
        width = width or _core.symbol_width(texts.rows, is_str)
        return cls(*_core.pack_symbols(texts.rows, is_str, width), width)
