import itertools
import random
from array import array

import pytest

import reference
from librk import Common, CommonIndex, first_common, longest_common, maximal_matches


def test_longest_counts_characters_and_not_bytes():
    assert longest_common("中文字 abcd", "abcd-中文字") == Common(a_start=4, b_start=0, length=4)
    assert longest_common("中文字 abcd".encode(), "abcd-中文字".encode()) == (0, 5, 9)
    assert longest_common("é", "è") is None


def test_parts_of_characters_do_not_make_a_match_longer():
    # The neighbours of "x" share two bytes with each other in the wide coding.
    assert longest_common("\u4041x\u4100.ab", "ab,\u8041x\u4101") == (4, 0, 2)


def test_case_folding_keeps_offsets():
    assert longest_common("ßẞ ВОЛНА", "ẞß волна", ignore_case=True) == (0, 0, 8)
    assert longest_common("ß", "ss", ignore_case=True) is None


@pytest.mark.parametrize("alphabet", [*reference.ALPHABETS, "\u4041\u8041\u4100\u4101"], ids=ascii)
def test_against_plain_python(alphabet):
    rng = random.Random(len(alphabet))
    for _ in range(150):
        a = reference.draw(rng, rng.choice([alphabet, *reference.ALPHABETS[:3]]), 30)
        b = reference.draw(rng, alphabet, 30)
        if rng.random() < 0.5:
            a, b = b, a
        ignore_case = rng.random() < 0.3
        fold = str.casefold
        if rng.random() < 0.3:
            a, b = (bytearray(each.encode(errors="surrogatepass")) for each in (a, b))
            fold = bytearray.lower
        every = reference.maximal_matches(*((fold(a), fold(b)) if ignore_case else (a, b)))
        length = rng.randint(1, 4)
        long_enough = [match for match in every if match[2] >= length]

        assert list(maximal_matches(a, b, length, ignore_case=ignore_case)) == long_enough
        first = (*long_enough[0][:2], length) if long_enough else None
        assert first_common(a, b, length, ignore_case=ignore_case) == first
        longest = max(every, key=lambda match: match[2], default=None)
        assert longest_common(a, b, ignore_case=ignore_case) == longest


def test_matches_are_found_as_they_are_asked_for():
    """There are 10^10 of them. The iterator also outlives the index and the texts."""
    a, b = bytearray(b"ax" * 100000), bytearray(b"ay" * 100000)
    matches = CommonIndex(b, 1).matches(a)
    a.clear()
    b.clear()
    assert list(itertools.islice(matches, 3000)) == [(0, 2 * n, 1) for n in range(3000)]


@pytest.mark.parametrize(
    "call, error, message",
    [
        (lambda: longest_common(b"a", "a"), TypeError, "must be str, not bytes"),
        (lambda: longest_common(None, b"a"), TypeError, "not None"),
        (lambda: longest_common(b"a", array("H", [1])), TypeError, "use Sources or repeats"),
        (lambda: first_common("a", "a", 0), ValueError, "length must be at least 1"),
        (lambda: CommonIndex(b"a", 1).matches("a"), TypeError, "bytes-like object, not str"),
    ],
)
def test_errors_name_their_cause(call, error, message):
    with pytest.raises(error, match=message):
        call()
