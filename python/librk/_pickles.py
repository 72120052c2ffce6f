"""What a stored pickle calls.

Users keep pickles for good, so this module's name and each function's name and arguments never
change. A new format gets a new function. The arguments are plain built-in values that say what the
object was made from, and nothing of how the library holds it.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import librk

if TYPE_CHECKING:
    from ._types import Mode


def matcher(
    patterns: tuple[Any, ...], ignore_case: bool, whole_words: bool, mode: Mode
) -> librk.Matcher[Any]:
    return librk.Matcher(patterns, ignore_case=ignore_case, whole_words=whole_words, mode=mode)


def hasher(base: int, modulus: int, value: int, length: int) -> librk.Hasher:
    return librk.Hasher._restore(base, modulus, value, length)


def sources(
    is_str: bool, width: int, symbols: bytes, offsets: bytes, min_length: int
) -> librk.Sources:
    """The symbols have `width` bytes each and the offsets 8, and both are little-endian."""
    return librk.Sources._restore(is_str, width, symbols, offsets, min_length)


def chunker(min_size: int, seed: int) -> librk.Chunker:
    return librk.Chunker(min_size, seed=seed)


def fastcdc(
    min_size: int, average_size: int, max_size: int, level: int, seed: int
) -> librk.Chunker:
    return librk.Chunker.fastcdc(min_size, average_size, max_size, level=level, seed=seed)
