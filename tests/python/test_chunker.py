import io
import itertools
import random
from array import array

import pytest

import reference
from librk import Chunker


@pytest.mark.parametrize(
    "chunker, ends",
    [
        (Chunker(64), [94, 171, 257, 322, 419, 521, 600]),
        (Chunker(64, seed=2**64 - 1), [67, 139, 225, 321, 444, 512, 600]),
        (Chunker.fastcdc(64, 256, 1024), [206, 550, 830, 1037, 1379, 1542, 1925, 2000]),
        (
            Chunker.fastcdc(64, 256, 1024, level=2, seed=666),
            [271, 352, 685, 939, 1260, 1599, 1983, 2000],
        ),
    ],
    ids=repr,
)
def test_known_ends(chunker, ends):
    assert chunker.ends(reference.random_bytes(ends[-1])) == ends
    assert chunker.ends(b"") == list(chunker.split(b"")) == []


@pytest.mark.parametrize("chunker", [Chunker(500), Chunker.fastcdc(256, 1024, 4096)], ids=repr)
def test_every_source_gives_the_same_chunks(chunker, tmp_path):
    rng = random.Random(1)
    data = rng.randbytes(700000)
    path = tmp_path / "data"
    path.write_bytes(data)
    ends = chunker.ends(data)
    assert len(ends) > 256
    for make in (
        lambda: path,
        lambda: io.BytesIO(data),
        lambda: array("I", data),
        lambda: memoryview(data[::-1])[::-1],
        lambda: iter(reference.cut(rng, data)),
    ):
        assert chunker.ends(make()) == ends
        chunks = list(chunker.split(make()))
        assert list(itertools.accumulate(map(len, chunks))) == ends
        assert b"".join(chunks) == data


def test_a_stream_borrows_nothing_between_calls():
    stream, data, ends = Chunker(64).stream(), reference.random_bytes(600), []
    for start in range(0, 600, 100):
        piece = bytearray(data[start:start + 100])
        ends += stream.feed(piece)
        piece.clear()
    assert ends + stream.finish() == Chunker(64).ends(data)
    with pytest.raises(ValueError, match="finished"):
        stream.feed(b"x")


@pytest.mark.parametrize(
    "call, error, message",
    [
        (lambda: Chunker(63), ValueError, "min_size must be at least 64"),
        (lambda: Chunker(64, seed=-1), ValueError, "seed must be at least 0"),
        (lambda: Chunker.fastcdc(512, 256, 1024), ValueError, "average_size must be at least 512"),
        (lambda: Chunker.fastcdc(64, 256, 1024, level=4), ValueError, "level must be at most 3"),
        (lambda: Chunker(64).ends("name"), TypeError, "pathlib.Path"),
        (lambda: Chunker(64).ends(io.StringIO("a")), TypeError, "bytes-like object, not str"),
        (lambda: Chunker(64).ends(5), TypeError, "an open file or an iterable of chunks, not int"),
    ],
)
def test_errors_name_their_cause(call, error, message):
    with pytest.raises(error, match=message):
        call()
