"""Checks and conversions of arguments that several modules share."""

import mmap
import operator
import sys
from collections.abc import Iterable, Iterator
from typing import Any

# What is asked of a file at once: enough to hide the calls, and little enough to stay in cache.
READ_SIZE = 1 << 18


def integer(name: str, value: int, least: int, most: int) -> int:
    try:
        value = operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be an integer, not {type(value).__name__}") from None
    if value < least:
        raise ValueError(f"{name} must be at least {least}")
    if value > most:
        raise ValueError(f"{name} must be at most {most}")
    return value


def window_length(name: str, value: int) -> int:
    """The limit leaves room to count in bytes, at up to four for a symbol."""
    return integer(name, value, 1, sys.maxsize // 4)


def is_buffer(value: Any) -> bool:
    try:
        memoryview(value).release()
    except (TypeError, ValueError):
        return False
    return True


def several(name: str, values: Any) -> tuple[Any, ...]:
    """Refuses a lone text, which would otherwise pass for a sequence of one-letter texts."""
    is_text = isinstance(values, (str, bytes, bytearray, memoryview, mmap.mmap))
    if is_text or not isinstance(values, Iterable):
        raise TypeError(
            f"{name} must be a list or other iterable of str or bytes, "
            f"not {type(values).__name__}"
        )
    return tuple(values)


def chunks_of(source: Any) -> Iterator[Any]:
    """The pieces of a stream that is given as one text, a file, or an iterable of texts."""
    if isinstance(source, str) or is_buffer(source):
        return iter((source,))
    if hasattr(source, "read"):
        return _read_to_end(source)
    if isinstance(source, Iterable):
        return iter(source)
    raise TypeError(
        f"expected a text, an open file or an iterable of chunks, not {type(source).__name__}"
    )


def _read_to_end(file: Any) -> Iterator[Any]:
    # On a pipe or socket, read1 gives what has arrived, where read waits for the full size.
    read = getattr(file, "read1", file.read)
    while chunk := read(READ_SIZE):
        yield chunk
    if chunk is None:
        raise BlockingIOError("the file is non-blocking, and has no data ready")
