"""Which parts of a text were copied, and from where."""

from __future__ import annotations

import struct
import sys
from array import array
from typing import Any, NamedTuple, final

from . import _core, _pickles
from ._arguments import integer, window_length
from ._corpus import Corpus, Texts
from ._types import Column

_TYPE_CODES = {1: "B", 2: "H", 4: "I", 8: "Q"}


class Copy(NamedTuple):
    """texts[text][start:end] equals as much of sources[source_text] from source_start on."""

    text: int
    start: int
    end: int
    source_text: int
    source_start: int


def _to_copies(records: bytes) -> list[Copy]:
    return [
        Copy(text, start, start + length, source_text, source_start)
        for text, start, length, source_text, source_start in struct.iter_unpack("5Q", records)
    ]


def _little_endian(integers: bytes, width: int) -> bytes:
    """Converts from the machine's byte order, or back to it."""
    if sys.byteorder == "little":
        return bytes(integers)
    swapped = array(_TYPE_CODES[width], bytes(integers))
    swapped.byteswap()
    return swapped.tobytes()


@final
class Sources:
    """An index of the texts from which others may have been copied. Threads may share it.

    The texts are a list or a column of str, of bytes, or of arrays of tokens, and are copied. A
    window is `min_length` characters, bytes or tokens in a row.
    """

    def __init__(self, texts: Column, min_length: int) -> None:
        given = Texts.of(texts)
        is_str = given.is_str()
        self._build(is_str, Corpus.of(given, is_str), min_length)

    def _build(self, is_str: bool, corpus: Corpus, min_length: int) -> None:
        self._min_length = window_length("min_length", min_length)
        self._index = _core.sources_new(corpus, self._min_length)
        self._is_str = is_str
        self._corpus = corpus

    @property
    def min_length(self) -> int:
        """The length of a window."""
        return self._min_length

    @property
    def memory(self) -> int:
        """The bytes that the index and its copy of the texts take."""
        copied = len(memoryview(self._corpus.symbols)) + len(memoryview(self._corpus.offsets))
        return _core.sources_memory(self._index) + copied

    def __len__(self) -> int:
        """Return the number of source texts."""
        return len(memoryview(self._corpus.offsets).cast("Q")) - 1

    def copies(self, texts: Column) -> list[Copy]:
        """Return what these texts have from the sources, ordered by text and then by start.

        The copies do not overlap. Together they cover exactly the symbols that lie in a window
        which also occurs in a source. Where several sources would do, long copies are favoured,
        and then early sources.
        """
        given = Texts.of(texts)
        if not memoryview(self._corpus.symbols):
            # Sources without a symbol, such as an empty shard, have no type to hold the texts to.
            given.check()
            return []
        asked = Corpus.of(given, self._is_str, self._corpus.width)
        return _to_copies(_core.copies(self._index, asked))

    def copies_within(
        self, first: int = 0, count: int | None = None, *, other_texts: bool = False
    ) -> list[Copy]:
        """Return what the sources have from earlier places among themselves.

        It asks about `count` texts from `first` on, by default all of them. The copies cover
        exactly the spans of `repeats`. With `other_texts`, a source must be in an earlier text.
        """
        first = integer("first", first, 0, len(self))
        left = len(self) - first
        count = left if count is None else integer("count", count, 0, left)
        flags = _core.OTHER_TEXTS if other_texts else 0
        return _to_copies(_core.copies_within(self._index, first, count, flags))

    @classmethod
    def _restore(
        cls, is_str: bool, width: int, symbols: bytes, offsets: bytes, min_length: int
    ) -> Sources:
        sources = cls.__new__(cls)
        corpus = Corpus(_little_endian(symbols, width), _little_endian(offsets, 8), width)
        sources._build(is_str, corpus, min_length)
        return sources

    def __reduce__(self) -> tuple[Any, ...]:
        symbols, offsets, width = self._corpus
        stored = _little_endian(symbols, width), _little_endian(offsets, 8)
        return _pickles.sources, (self._is_str, width, *stored, self._min_length)

    def __repr__(self) -> str:
        return f"<Sources of {len(self)} texts, min_length={self._min_length}>"
