"""Substrings that two texts share.

The library compares bytes. A str whose characters fit in one byte is passed as such. Any other
takes three bytes for each character, coded so that equal bytes are never out of step. A match in
those bytes is then a match in characters, with up to two bytes of a neighbour at each end.
"""

from __future__ import annotations

import itertools
import struct
from collections.abc import Iterator
from typing import Any, NamedTuple, final

from . import _core
from ._arguments import window_length
from ._corpus import Corpus, Texts
from ._types import Text

_WIDE = 3


class Common(NamedTuple):
    """a[a_start:a_start + length] equals b[b_start:b_start + length]."""

    a_start: int
    b_start: int
    length: int


def _fold_character(character: str) -> str:
    """Simple case folding, which unlike str.casefold keeps every offset."""
    return next((f for f in (character.casefold(), character.lower()) if len(f) == 1), character)


class _Coding:
    """How `b`, and each text that is compared with it, becomes bytes."""

    def __init__(self, b: Text, ignore_case: bool) -> None:
        self.is_str = isinstance(b, str)
        self.ignore_case = ignore_case
        self.flags = _core.IGNORE_CASE if ignore_case and not self.is_str else 0
        self.b = self.prepare(b)
        self.width = _WIDE if self.is_str and _core.symbol_width((self.b,), True) > 1 else 1

    def prepare(self, text: Any) -> Any:
        """Checks the text, and folds a str."""
        if text is None:
            raise TypeError("the text must be str or a bytes-like object, not None")
        if _core.symbol_width((text,), self.is_str) > 1 and not self.is_str:
            raise TypeError("the text must hold bytes; for wider tokens use Sources or repeats")
        if not (self.is_str and self.ignore_case):
            return text
        if text.isascii():
            return text.lower()
        return text.translate({ord(each): _fold_character(each) for each in set(text)})

    def encode(self, prepared: Any) -> bytes:
        if type(prepared) is bytes:
            return prepared
        return _core.pack_symbols((prepared,), self.is_str, self.width)[0]


def _first_wide(a: str, b: str, length: int) -> Common | None:
    """The first shared bytes might not be whole characters, so this asks `repeats` instead."""
    spans = _core.repeats(Corpus.of(Texts((b, a)), True), length, _core.OTHER_TEXTS)
    for _, start, _ in struct.iter_unpack("3Q", spans):
        return Common(start, b.find(a[start:start + length]), length)
    return None


def first_common(a: Text, b: Text, length: int, *, ignore_case: bool = False) -> Common | None:
    """Return the first shared substring of that length, by its start in a and then in b.

    The texts are both str or both bytes. The result is None if they share none.
    """
    length = window_length("length", length)
    coding = _Coding(b, ignore_case)
    prepared = coding.prepare(a)
    if coding.width == _WIDE:
        return _first_wide(prepared, coding.b, length)
    found = _core.common_find(
        coding.encode(prepared), coding.encode(coding.b), length, coding.flags
    )
    return None if found is None else Common(*found)


def longest_common(a: Text, b: Text, *, ignore_case: bool = False) -> Common | None:
    """Return the longest shared substring, or the first of them, or None if there is none.

    The texts are both str or both bytes.
    """
    coding = _Coding(b, ignore_case)
    prepared = coding.prepare(a)
    found = _core.common_find(coding.encode(prepared), coding.encode(coding.b), 0, coding.flags)
    if found is None or coding.width != _WIDE:
        return None if found is None else Common(*found)
    # No match has more characters than fit in the longest in bytes, and that one has at most four
    # bytes of characters that differ. So the answer has one of two lengths.
    most = found[2] // _WIDE
    matches = (_first_wide(prepared, coding.b, n) for n in (most, most - 1) if n > 0)
    return next(filter(None, matches), None)


@final
class CommonIndex:
    """An index of the text `b`, for its maximal matches with others. Threads may share it.

    The greater `min_length` is, the smaller and faster the index. A text that could change, such
    as a bytearray, is copied.
    """

    def __init__(self, b: Text, min_length: int, *, ignore_case: bool = False) -> None:
        self._min_length = window_length("min_length", min_length)
        self._coding = coding = _Coding(b, ignore_case)
        shortest = self._min_length * coding.width
        self._index = _core.common_new(coding.encode(coding.b), shortest, coding.flags)

    def matches(self, a: Text) -> Iterator[Common]:
        """Yield the maximal matches of at least `min_length`, by their start in a and then in b.

        A match is maximal if it can be extended neither to the left nor to the right. They are
        found as they are asked for, since repetitive texts can have very many.
        """
        encoded = self._coding.encode(self._coding.prepare(a))
        in_bytes = _drain(_core.common_cursor(self._index, encoded))
        return self._in_characters(in_bytes) if self._coding.width == _WIDE else in_bytes

    def _in_characters(self, in_bytes: Iterator[Common]) -> Iterator[Common]:
        # Matches that start in different bytes of one character come to share a start.
        for _, group in itertools.groupby(map(_trim, in_bytes), lambda match: match.a_start):
            yield from sorted(match for match in group if match.length >= self._min_length)


def _drain(cursor: object) -> Iterator[Common]:
    while records := memoryview(_core.common_next(cursor)):
        yield from map(Common._make, struct.iter_unpack("3Q", records))


def _trim(match: Common) -> Common:
    """The whole characters of a match in wide bytes."""
    a_start, b_start, length = match
    lead = -a_start % _WIDE
    return Common((a_start + lead) // _WIDE, (b_start + lead) // _WIDE, (length - lead) // _WIDE)


def maximal_matches(
    a: Text, b: Text, min_length: int, *, ignore_case: bool = False
) -> Iterator[Common]:
    """Yield the maximal matches of two texts. To compare many with one, keep a CommonIndex."""
    return CommonIndex(b, min_length, ignore_case=ignore_case).matches(a)
