#!/usr/bin/env python3
"""Usage: rkdemo.py A B [PATTERN...]
       rkdemo.py --lines A [PATTERN...]

librk from Python, through ctypes. Prints the hash of file A, each occurrence of the patterns in
it, and the longest substring that it shares with file B. With --lines it prints the number of
each line of A that has a match, and the start and the pattern of its first.
"""
from __future__ import annotations

import os
import sys
import weakref
from collections.abc import Iterable, Iterator, Sequence
from ctypes import (CDLL, POINTER, Structure, byref, c_char_p, c_int32, c_size_t, c_ssize_t,
                    c_uint32, c_uint64, c_void_p)
from itertools import accumulate
from pathlib import Path
from typing import Any

DEFAULT_BASE = 0x13C6EF372FE94F8E
DEFAULT_MODULUS = 2**61 - 1
IGNORE_CASE = 1
_NOT_FOUND = 1

if __name__ == "__main__" and sys.argv[1:2] in (["-h"], ["--help"]):
    print(__doc__, end="")
    sys.exit()

try:
    _lib = CDLL("librk.so.0")
    _lib["rk_multi_find_each"]
except (OSError, AttributeError) as cause:
    _advice = f"cannot load librk 0.2 or later ({cause}); install it, or set LD_LIBRARY_PATH"
    if __name__ == "__main__":
        sys.exit(f"rkdemo: {_advice}")
    raise ImportError(_advice) from None


class Error(Exception):
    """A negative status from librk."""

    def __init__(self, status: int) -> None:
        super().__init__(_status_string(status).decode())
        self.status = status


class _Match(Structure):
    _fields_ = [("start", c_uint64), ("length", c_uint64), ("pattern", c_uint64)]


class _CommonMatch(Structure):
    _fields_ = [("a_start", c_uint64), ("b_start", c_uint64), ("length", c_uint64)]


def _raise_if_negative(result: int, *_: object) -> int:
    if result < 0:
        raise Error(result)
    return result


def _bind(name: str, result: Any, *arguments: Any) -> Any:
    function: Any = getattr(_lib, name)
    function.restype, function.argtypes = result, arguments
    if result in (c_int32, c_ssize_t):  # rk_status and ptrdiff_t
        function.errcheck = _raise_if_negative
    return function


_OUT = POINTER(c_void_p)
_BYTES = (c_char_p, c_size_t)
_status_string = _bind("rk_status_string", c_char_p, c_int32)
_hasher_new = _bind("rk_hasher_new", c_int32, _OUT, c_uint64, c_uint64)
_hasher_free = _bind("rk_hasher_free", None, c_void_p)
_hasher_extend = _bind("rk_hasher_extend", c_int32, c_void_p, *_BYTES)
_hasher_value = _bind("rk_hasher_value", c_uint64, c_void_p)
_multi_new = _bind("rk_multi_new_packed", c_int32, _OUT, c_char_p, POINTER(c_size_t), c_size_t,
                   c_uint32)
_multi_free = _bind("rk_multi_free", None, c_void_p)
_multi_find_each = _bind("rk_multi_find_each", c_ssize_t, c_void_p, c_char_p, POINTER(c_uint64),
                         c_size_t, POINTER(_Match))
_multi_scan = _bind("rk_multi_scan", c_int32, _OUT, c_void_p)
_scan_feed = _bind("rk_scan_feed", c_int32, c_void_p, *_BYTES)
_scan_finish = _bind("rk_scan_finish", c_int32, c_void_p)
_scan_next = _bind("rk_scan_next", c_ssize_t, c_void_p, POINTER(_Match), c_size_t)
_scan_free = _bind("rk_scan_free", None, c_void_p)
_common_longest = _bind("rk_common_longest", c_int32, *_BYTES, *_BYTES, c_uint32,
                        POINTER(_CommonMatch))


class Hasher:
    def __init__(self, base: int = DEFAULT_BASE, modulus: int = DEFAULT_MODULUS) -> None:
        if not (0 <= base < 2**64 and 0 <= modulus <= 2**64):  # ctypes would wrap them silently
            raise OverflowError("the base and the modulus must fit 64 bits")
        self._handle = c_void_p()
        _hasher_new(byref(self._handle), base, modulus)
        weakref.finalize(self, _hasher_free, self._handle)

    def extend(self, data: bytes) -> None:
        _hasher_extend(self._handle, data, len(data))

    @property
    def value(self) -> int:
        return int(_hasher_value(self._handle))


class Multi:
    def __init__(self, patterns: Sequence[bytes], flags: int = 0) -> None:
        self._handle = c_void_p()
        lengths = (c_size_t * len(patterns))(*map(len, patterns))
        _multi_new(byref(self._handle), b"".join(patterns), lengths, len(patterns), flags)
        weakref.finalize(self, _multi_free, self._handle)

    def find_each(self, texts: Sequence[bytes]) -> list[tuple[int, int] | None]:
        """The start and the pattern's index of each text's first match, from a single call."""
        offsets = (c_uint64 * (len(texts) + 1))(0, *accumulate(map(len, texts)))
        firsts = (_Match * len(texts))()
        _multi_find_each(self._handle, b"".join(texts), offsets, len(texts), firsts)
        return [(first.start, first.pattern) if first.length else None for first in firsts]

    def scan(self, chunks: Iterable[bytes]) -> Iterator[tuple[int, int]]:
        """Yields the start and the pattern's index of each match in a stream."""
        scan = c_void_p()
        batch = (_Match * 256)()

        def drain() -> Iterator[tuple[int, int]]:
            count = len(batch)
            while count == len(batch):
                count = _scan_next(scan, batch, len(batch))
                yield from ((match.start, match.pattern) for match in batch[:count])

        _multi_scan(byref(scan), self._handle)
        try:
            for chunk in chunks:  # the variable keeps the chunk alive while the scan borrows it
                _scan_feed(scan, chunk, len(chunk))
                yield from drain()
            _scan_finish(scan)
            yield from drain()
        finally:
            _scan_free(scan)


def longest_common(a: bytes, b: bytes) -> tuple[int, int, int] | None:
    """The start in a, the start in b and the length."""
    match = _CommonMatch()
    if _common_longest(a, len(a), b, len(b), 0, byref(match)) == _NOT_FOUND:
        return None
    return match.a_start, match.b_start, match.length


def _read_for_search(path: str, patterns: Sequence[bytes]) -> bytes:
    """Warns if the file was saved in an encoding in which the patterns would be missed."""
    text = Path(path).read_bytes()
    if patterns and text.startswith((b"\xff\xfe", b"\xfe\xff")):
        print(f"rkdemo: warning: {path} is UTF-16, so patterns may be missed", file=sys.stderr)
    elif not b"".join(patterns).isascii() and 0 not in text:
        try:
            text.decode()
        except UnicodeDecodeError:
            print(f"rkdemo: warning: {path} is not UTF-8, so patterns may be missed",
                  file=sys.stderr)
    return text


def search_lines(path: str, patterns: Sequence[bytes]) -> None:
    lines = _read_for_search(path, patterns).splitlines()
    for number, first in enumerate(Multi(patterns).find_each(lines), 1):
        if first is not None:
            print("line", number, *first)


def compare(a_path: str, b_path: str, patterns: Sequence[bytes]) -> None:
    multi = Multi(patterns)
    a, b = _read_for_search(a_path, patterns), Path(b_path).read_bytes()
    hasher = Hasher()
    hasher.extend(a)
    print("hash", hasher.value)
    for start, pattern in multi.scan(a[at:at + 65536] for at in range(0, len(a), 65536)):
        print("match", start, pattern)
    print("longest", *(longest_common(a, b) or ["none"]))


def main(first: str, second: str, *words: str) -> None:
    patterns = [os.fsencode(word) for word in words]
    if first == "--lines":
        search_lines(second, patterns)
    else:
        compare(first, second, patterns)


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    try:
        main(*sys.argv[1:])
    except (Error, OSError) as error:
        sys.exit(f"rkdemo: {error}")
