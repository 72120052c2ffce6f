"""Users store pickles for good. A line of STORED is never changed or removed."""

import pickle
from array import array

import pytest

import librk
from librk import Chunker, Hasher, Matcher, Sources
from reference import random_bytes


def hasher_over(data):
    hasher = Hasher(256, 101)
    hasher.set(data)
    return hasher


def slid(hasher):
    hasher.slide("a", "a")
    return hasher.base, hasher.modulus, hasher.length, hasher.value


# What was pickled, a use of it, what that gives, and the pickle under protocol 4.
STORED = [
    (
        lambda: Matcher(["é", "éa"], ignore_case=True, mode="first"),
        lambda matcher: matcher.find_all("ÉA"),
        [(0, 1, 0)],
        b"\x80\x04\x95:\x00\x00\x00\x00\x00\x00\x00\x8c\x0elibrk._pickles\x94\x8c\x07matcher\x94"
        b"\x93\x94(\x8c\x02\xc3\xa9\x94\x8c\x03\xc3\xa9a\x94\x86\x94\x88\x89\x8c\x05first\x94t"
        b"\x94R\x94.",
    ),
    (
        lambda: Matcher([b"a\0", b"a"], whole_words=True, mode="overlapping"),
        lambda matcher: matcher.find_all(b"ba a\0"),
        [(3, 5, 0), (3, 4, 1)],
        b"\x80\x04\x95>\x00\x00\x00\x00\x00\x00\x00\x8c\x0elibrk._pickles\x94\x8c\x07matcher\x94"
        b"\x93\x94(C\x02a\x00\x94C\x01a\x94\x86\x94\x89\x88\x8c\x0boverlapping\x94t\x94R\x94.",
    ),
    (
        lambda: Matcher(["a", "ab"]),
        lambda matcher: matcher.find_all("AB abc"),
        [(3, 5, 1)],
        b"\x80\x04\x95:\x00\x00\x00\x00\x00\x00\x00\x8c\x0elibrk._pickles\x94\x8c\x07matcher\x94"
        b"\x93\x94(\x8c\x01a\x94\x8c\x02ab\x94\x86\x94\x89\x89\x8c\x07longest\x94t\x94R\x94.",
    ),
    (
        lambda: hasher_over(b"abr"),
        slid,
        (256 % 101, 101, 3, 30),
        b"\x80\x04\x95*\x00\x00\x00\x00\x00\x00\x00\x8c\x0elibrk._pickles\x94\x8c\x06hasher\x94"
        b"\x93\x94(K6KeK\x04K\x03t\x94R\x94.",
    ),
    (
        lambda: Hasher(3, 2**64),
        lambda hasher: (hasher.modulus, hasher.hash(b"\1\1"), hasher.length),
        (2**64, 4, 0),
        b"\x80\x04\x953\x00\x00\x00\x00\x00\x00\x00\x8c\x0elibrk._pickles\x94\x8c\x06hasher\x94"
        b"\x93\x94(K\x03\x8a\t\x00\x00\x00\x00\x00\x00\x00\x00\x01K\x00K\x00t\x94R\x94.",
    ),
    (
        lambda: Sources(["ab", "яюэ"], 2),
        lambda sources: sources.copies(["😀юэ"]),
        [(0, 1, 3, 1, 1)],
        b"\x80\x04\x95P\x00\x00\x00\x00\x00\x00\x00\x8c\x0elibrk._pickles\x94\x8c\x07sources\x94"
        b"\x93\x94(\x88K\x02C\na\x00b\x00O\x04N\x04M\x04\x94C\x18\x00\x00\x00\x00\x00\x00\x00\x00"
        b"\x02\x00\x00\x00\x00\x00\x00\x00\x05\x00\x00\x00\x00\x00\x00\x00\x94K\x02t\x94R\x94.",
    ),
    (
        lambda: Sources([b"abc"], 2),
        lambda sources: sources.copies([b"bc"]),
        [(0, 0, 2, 0, 1)],
        b"\x80\x04\x95A\x00\x00\x00\x00\x00\x00\x00\x8c\x0elibrk._pickles\x94\x8c\x07sources\x94"
        b"\x93\x94(\x89K\x01C\x03abc\x94C\x10\x00\x00\x00\x00\x00\x00\x00\x00\x03\x00\x00\x00\x00"
        b"\x00\x00\x00\x94K\x02t\x94R\x94.",
    ),
    (
        lambda: Sources([array("I", [1, 70000])], 1),
        lambda sources: sources.copies([array("I", [70000])]),
        [(0, 0, 1, 0, 1)],
        b"\x80\x04\x95F\x00\x00\x00\x00\x00\x00\x00\x8c\x0elibrk._pickles\x94\x8c\x07sources\x94"
        b"\x93\x94(\x89K\x04C\x08\x01\x00\x00\x00p\x11\x01\x00\x94C\x10\x00\x00\x00\x00\x00\x00"
        b"\x00\x00\x02\x00\x00\x00\x00\x00\x00\x00\x94K\x01t\x94R\x94.",
    ),
    (
        lambda: Chunker(64, seed=2**64 - 1),
        lambda chunker: chunker.ends(random_bytes(600))[:3],
        [67, 139, 225],
        b"\x80\x04\x95/\x00\x00\x00\x00\x00\x00\x00\x8c\x0elibrk._pickles\x94\x8c\x07chunker\x94"
        b"\x93\x94K@\x8a\t\xff\xff\xff\xff\xff\xff\xff\xff\x00\x86\x94R\x94.",
    ),
    (
        lambda: Chunker.fastcdc(64, 256, 1024, level=2, seed=666),
        lambda chunker: chunker.ends(random_bytes(2000))[:3],
        [271, 352, 685],
        b"\x80\x04\x950\x00\x00\x00\x00\x00\x00\x00\x8c\x0elibrk._pickles\x94\x8c\x07fastcdc\x94"
        b"\x93\x94(K@M\x00\x01M\x00\x04K\x02M\x9a\x02t\x94R\x94.",
    ),
]
CASES = pytest.mark.parametrize("make, use, expected, stored", STORED, ids=range(len(STORED)))


@CASES
def test_a_stored_pickle_opens(make, use, expected, stored):
    assert use(pickle.loads(stored)) == expected


@CASES
def test_a_new_pickle_has_the_known_bytes(make, use, expected, stored):
    assert pickle.dumps(make(), 4) == stored


@CASES
def test_every_protocol_of_pickle(make, use, expected, stored):
    for protocol in range(pickle.HIGHEST_PROTOCOL + 1):
        assert use(pickle.loads(pickle.dumps(make(), protocol))) == expected


def test_a_pickle_names_no_class_of_the_caller():
    class Word(str):
        pass

    assert pickle.dumps(Matcher([Word("tea")])) == pickle.dumps(Matcher(["tea"]))


def test_results_pickle_under_their_public_names():
    three = (1, 2, 3)
    results = [librk.Match(*three), librk.Span(*three), librk.Common(*three), librk.Copy(*range(5))]
    stored = pickle.dumps(results)
    assert b"librk._" not in stored
    assert repr(pickle.loads(stored)) == repr(results)


def test_the_pickle_of_a_long_window():
    data = bytes(range(256)) * 10000
    hasher = Hasher.random()
    hasher.set(data)
    restored = pickle.loads(pickle.dumps(hasher))
    restored.skip(0)
    restored.skip(1)
    assert (restored.value, restored.length) == (hasher.hash(data[2:]), len(data) - 2)
