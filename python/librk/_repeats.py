"""The stretches of a corpus that occur more than once, and their removal."""

from __future__ import annotations

import struct
import sys
from array import array
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple, TypeVar, overload

from . import _arrow, _core
from ._arguments import window_length
from ._corpus import Corpus, Texts
from ._types import ArrowArray, Column, Text

_Row = TypeVar("_Row", bound="Text | None")


class Span(NamedTuple):
    """The stretch texts[text][start:end]."""

    text: int
    start: int
    end: int


def _spans(texts: Texts, min_length: int, all_copies: bool, other_texts: bool) -> list[Span]:
    min_length = window_length("min_length", min_length)
    flags = (_core.ALL_COPIES if all_copies else 0) | (_core.OTHER_TEXTS if other_texts else 0)
    records = _core.repeats(Corpus.of(texts, texts.is_str()), min_length, flags)
    return [
        Span(text, start, start + length)
        for text, start, length in struct.iter_unpack("3Q", records)
    ]


def repeats(
    texts: Column, min_length: int, *, all_copies: bool = False, other_texts: bool = False
) -> list[Span]:
    """Return the stretches that repeat, ordered by text and then by start.

    The texts are a list or a column of str, of bytes, or of arrays of tokens. A window is
    `min_length` characters, bytes or tokens in a row. It is marked if an equal one starts earlier,
    and a span is a longest stretch that marked windows cover.

    all_copies: mark the first copy too.
    other_texts: count only the copies that lie in another text.
    """
    return _spans(Texts.of(texts), min_length, all_copies, other_texts)


@overload
def deduplicate(
    texts: Sequence[_Row], min_length: int, *, all_copies: bool = ..., other_texts: bool = ...
) -> list[_Row]:
    ...


@overload
def deduplicate(
    texts: Column, min_length: int, *, all_copies: bool = ..., other_texts: bool = ...
) -> ArrowArray:
    ...


def deduplicate(
    texts: Column, min_length: int, *, all_copies: bool = False, other_texts: bool = False
) -> Any:
    """Return the texts without the spans that `repeats` finds, so that first copies stay.

    A list gives a list, and a column a PyArrow array, of the same length.
    """
    given = Texts.of(texts)
    return _remove(given, _spans(given, min_length, all_copies, other_texts))


@overload
def remove_spans(texts: Sequence[_Row], spans: Iterable[Sequence[int]]) -> list[_Row]:
    ...


@overload
def remove_spans(texts: Column, spans: Iterable[Sequence[int]]) -> ArrowArray:
    ...


def remove_spans(texts: Column, spans: Iterable[Sequence[int]]) -> Any:
    """Return the texts without these stretches, which may overlap and come in any order.

    Each is a Span, a Copy, or any other sequence that begins with (text, start, end). A list gives
    a list, and a column a PyArrow array, of the same length.
    """
    given = Texts.of(texts)
    given.check()
    return _remove(given, spans)


def _remove(texts: Texts, spans: Iterable[Sequence[int]]) -> Any:
    rows = list(texts.rows)
    cuts: defaultdict[int, list[tuple[int, int]]] = defaultdict(list)
    for index, span in enumerate(spans):
        text, start, end = span[:3]
        row = rows[text] if 0 <= text < len(rows) else None
        if row is None or not 0 <= start <= end <= len(row):
            raise ValueError(f"the span at index {index}, {(text, start, end)}, lies in no text")
        cuts[text].append((start, end))
    for text, stretches in cuts.items():
        row, kept, done = rows[text], [], 0
        for start, end in sorted(stretches):
            if start > done:
                kept.append(row[done:start])
            done = max(done, end)
        rows[text] = _join([*kept, row[done:]])
    return rows if texts.arrow_type is None else _arrow.from_texts(rows, texts.arrow_type)


def _join(slices: list[Any]) -> Any:
    """Joins slices of one text into an object of their own type."""
    first = slices[0]
    if isinstance(first, (str, bytes, bytearray)):
        return first[:0].join(slices)
    if hasattr(first, "__array_interface__"):
        return sys.modules["numpy"].concatenate(slices)
    joined = b"".join(map(bytes, slices))
    if isinstance(first, array):
        return array(first.typecode, joined)
    item_format: Any = memoryview(first).format
    return memoryview(joined).cast(item_format)
