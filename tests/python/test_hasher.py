import copy
import random
from array import array
from collections import deque

import pytest

import reference
from librk import DEFAULT_BASE, DEFAULT_MODULUS, Hasher

PARAMETERS = [
    (DEFAULT_BASE, DEFAULT_MODULUS), (256, 101), (1, 2), (3, 2**64), (2**64 - 2, 2**64 - 1),
]


def test_known_values():
    assert Hasher(256, 101).hash(b"abr") == 4
    assert Hasher(base=10, modulus=10**9 + 7).windows(b"\1\2\3\4", 3) == array("Q", [123, 234])
    assert Hasher().hash(b"\1\0") == Hasher().base == 0x13C6EF372FE94F8E
    assert Hasher().modulus == 2**61 - 1
    assert Hasher(3, 0).modulus == Hasher(3, 2**64).modulus == 2**64
    assert Hasher.random().base != Hasher.random().base


def test_one_symbol_in_three_forms():
    hasher = Hasher()
    for symbol in (97, "a", b"a", "😀"):
        hasher.append(symbol)
    assert hasher.value == hasher.hash("aaa😀")


@pytest.mark.parametrize("base, modulus", PARAMETERS)
def test_bulk_calls(base, modulus):
    rng = random.Random(base)
    hasher = Hasher(base, modulus)
    for count in (0, 1, 30, 2500):
        texts = [reference.draw(rng, each, count, count) for each in reference.ALPHABETS]
        arrays = [
            array(code, (rng.getrandbits(bits) for _ in range(count)))
            for code, bits in zip("bBhHiIqQ", (7, 8, 15, 16, 31, 32, 32, 32))
        ]
        unaligned = memoryview(rng.randbytes(4 * count + 5))[1:].cast("I")
        for data in (*texts, *arrays, rng.randbytes(count), unaligned, unaligned[::2]):
            symbols = [ord(each) for each in data] if isinstance(data, str) else list(data)
            value = reference.polynomial(symbols, base, modulus)
            assert hasher.hash(data) == value
            hasher.set(data)
            assert (hasher.value, hasher.length) == (value, len(symbols))
            hasher.extend(data)
            twice = reference.polynomial(symbols * 2, base, modulus)
            assert hasher.value == hasher.concat(value, value, len(symbols)) == twice
            windows = (window for _, _, window in reference.windows([symbols], 3))
            expected = [reference.polynomial(window, base, modulus) for window in windows]
            assert hasher.windows(data, 3).tolist() == expected


@pytest.mark.parametrize("base, modulus", PARAMETERS)
def test_every_step_also_after_a_copy(base, modulus):
    rng = random.Random(modulus)
    hasher, window = Hasher(base, modulus), deque()
    for _ in range(4000):
        new = rng.getrandbits(32)
        step = rng.randrange(14 if window else 5)
        if step == 0:
            hasher = copy.copy(hasher)
        elif step == 1:
            hasher.append(new)
            window.append(new)
        elif step == 2:
            hasher.prepend(new)
            window.appendleft(new)
        elif step == 3:
            hasher.extend(array("I", [new, 1]))
            window.extend([new, 1])
        elif step == 4:
            window = deque([new] * rng.randrange(9))
            hasher.set(array("I", window))
        elif step < 7:
            hasher.slide(window.popleft(), new)
            window.append(new)
        elif step < 9:
            hasher.slide_back(window.pop(), new)
            window.appendleft(new)
        elif step < 11:
            hasher.skip(window.popleft())
        else:
            hasher.pop(window.pop())
        assert hasher.value == reference.polynomial(window, base, modulus)
        assert hasher.length == len(window)


@pytest.mark.parametrize(
    "call, error, message",
    [
        (lambda h: Hasher(2, 1), ValueError, "modulus must not be 1"),
        (lambda h: Hasher(6, 9), ValueError, "base 6 shares a factor with the modulus 9"),
        (lambda h: Hasher(-1), ValueError, "base must be at least 0"),
        (lambda h: Hasher(3, 2**64 + 1), ValueError, "modulus must be at most"),
        (lambda h: Hasher(1.5), TypeError, "base must be an integer, not float"),
        (lambda h: Hasher().skip(0), ValueError, "window is empty"),
        (lambda h: h.append(2**32), ValueError, "from 0 to"),
        (lambda h: h.slide(97, -1), ValueError, "from 0 to"),
        (lambda h: h.append(2**70), ValueError, "from 0 to"),
        (lambda h: h.append("ab"), TypeError, "one character"),
        (lambda h: h.set(None), TypeError, "str or a bytes-like object, not NoneType"),
        (lambda h: h.set(array("b", [-1])), ValueError, "negative or does not fit"),
        (lambda h: h.extend(array("q", [2**32])), ValueError, "does not fit in 32 bits"),
        (lambda h: h.hash(array("d", [1])), TypeError, "must hold integers"),
        (lambda h: h.windows(b"a", 0), ValueError, "width must be at least 1"),
        (lambda h: h.windows(None, 1), TypeError, "str or a bytes-like object"),
    ],
)
def test_errors_leave_the_window_as_it_was(call, error, message):
    hasher = Hasher()
    hasher.append(97)
    with pytest.raises(error, match=message):
        call(hasher)
    assert (hasher.value, hasher.length) == (97, 1)
