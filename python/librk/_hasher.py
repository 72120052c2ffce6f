"""Rolling polynomial hashes."""

from __future__ import annotations

import math
from array import array
from typing import Any, cast, final

from . import _core, _pickles
from ._arguments import integer, is_buffer, window_length
from ._types import Text

DEFAULT_MODULUS = 2**61 - 1
DEFAULT_BASE = 0x13C6EF372FE94F8E

_WORD = 2**64

# The zeros with which a restored window is filled at a time. Ctrl-C works between two blocks.
_ZEROS_AT_ONCE = 1 << 20


@final
class Hasher(_core.Hasher):
    """The hash of a window of symbols that can grow, shrink and slide.

    The symbols s[0] to s[k-1] hash to the remainder of s[0] * base**(k-1) + ... + s[k-1] by the
    modulus, on every machine and in every release. That is not a cryptographic hash.

    Data is a str, whose symbols are its code points, a buffer of bytes, or an array of tokens from
    0 to 2**32 - 1. One symbol is an integer, one character or one byte. The window's symbols are
    not stored, so the hash is wrong after you drop a symbol that was not there.

    The modulus is from 2 to 2**64, and the base must share no factor with it.
    """

    __slots__ = ("__weakref__",)

    def __new__(cls, base: int = DEFAULT_BASE, modulus: int = DEFAULT_MODULUS) -> Hasher:
        base = integer("base", base, 0, _WORD - 1)
        modulus = integer("modulus", modulus, 0, _WORD) or _WORD  # 0 is how C writes 2**64
        if math.gcd(base, modulus) != 1:
            raise ValueError(f"the base {base} shares a factor with the modulus {modulus}")
        return super().__new__(cls, base, modulus % _WORD)

    @classmethod
    def random(cls) -> Hasher:
        """Return a hasher with an unpredictable base, for input that an opponent may choose."""
        return _core.Hasher.__new__(cls)

    def windows(self, data: Text, width: int) -> array[int]:
        """Return the hash of every window of `width` symbols. The hasher's own plays no part.

        The result is an array of type "Q", which numpy.asarray takes without a copy.
        """
        width = window_length("width", width)
        if isinstance(data, str):
            count = str.__len__(data)
        elif is_buffer(data):
            with memoryview(cast(bytes, data)) as view:
                count = view.nbytes // max(view.itemsize, 1)
        else:
            count = 0  # the call below says what is wrong with it
        hashes = array("Q", [0]) * (count - width + 1)
        self._windows(data, width, hashes)
        return hashes

    def concat(self, left: int, right: int, right_length: int) -> int:
        """Return the hash of two strings joined, from their hashes and the second's length."""
        return self._concat(
            integer("left", left, 0, _WORD - 1),
            integer("right", right, 0, _WORD - 1),
            integer("right_length", right_length, 0, _WORD - 1),
        )

    @classmethod
    def _restore(cls, base: int, modulus: int, value: int, length: int) -> Hasher:
        hasher = cls(base, modulus)
        length = integer("length", length, 0, _WORD - 1)
        value = integer("value", value, 0, hasher.modulus - 1 if length else 0)
        zeros = memoryview(bytes(min(length, _ZEROS_AT_ONCE)))
        for done in range(0, length, _ZEROS_AT_ONCE):
            hasher.extend(zeros[:length - done])
        hasher._carry(value, pow(hasher.base, -1, hasher.modulus))
        return hasher

    def __reduce__(self) -> tuple[Any, ...]:
        return _pickles.hasher, (self.base, self.modulus, self.value, self.length)

    def __repr__(self) -> str:
        """It leaves out the base, which may be a secret."""
        return f"<Hasher modulo {self.modulus}, with a window of {self.length}>"
