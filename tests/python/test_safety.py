"""Wrong arguments, borrowed buffers, threads and leaks."""

import contextlib
import gc
import inspect
import io
import itertools
import random
import sys
import threading
import tracemalloc
from array import array
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor

import pytest

import librk
from librk import Chunker, CommonIndex, Hasher, Matcher, Sources

LONG = random.Random(1).randbytes(1 << 20)

# The last three come from the Liar, a column without PyArrow, and iterating a 2-D memoryview.
REFUSALS = (TypeError, ValueError, OverflowError, LookupError, ImportError, NotImplementedError)


class Liar(list):
    def __len__(self):
        return 2

    def __index__(self):
        raise KeyError


def released():
    view = memoryview(b"ab")
    view.release()
    return view


def arguments():
    return [
        None, 0, 1, 64, -1, 2**63, 2**200, 1.5, "", "aé", "\ud800", b"", b"ab", bytearray(b"a"),
        released(), memoryview(b"abcd").cast("B", (2, 2)), memoryview(b"abcd")[::-2],
        array("d", [1]), array("q", [-1]), [], ["a", "é"], [b"a", None], [[]], [(0, 0, 1)], {},
        Liar(), object(), Matcher, Matcher(["a"]), io.BytesIO(b"a"),
    ]


def public_calls():
    """Functions that give a fresh callable each, so that no stream is stuck at its end."""
    makers = [
        lambda: librk,
        Hasher,
        lambda: Matcher(["a", "é"]),
        lambda: Matcher([b"a", b"b"]),
        lambda: Matcher([]),
        lambda: Matcher(["a"]).scanner(),
        lambda: Matcher([b"a"]).replacer(b"b"),
        lambda: Sources(["aé"], 1),
        lambda: Sources([b"ab"], 1),
        lambda: CommonIndex("aя", 1),
        lambda: Chunker(64),
        lambda: Chunker(64).stream(),
    ]
    for make in makers:
        for name in dir(make()):
            if not name.startswith("_") and callable(getattr(make(), name)):
                yield lambda make=make, name=name: getattr(make(), name)


def call_with_every_argument():
    succeeded = 0
    for make in public_calls():
        values, rng = arguments(), random.Random(1)
        choices = [(), *zip(values), *itertools.product(values, repeat=2)]
        choices += [rng.choices(values, k=3) for _ in range(300)]
        call = make()
        for choice in choices:
            with contextlib.suppress(*REFUSALS):
                result = call(*choice)
                if isinstance(result, Iterator):
                    list(result)
                succeeded += 1
    return succeeded


def test_no_argument_crashes_or_leaks():
    assert call_with_every_argument() > 1000
    tracemalloc.start()
    try:
        call_with_every_argument()
        gc.collect()
        kept = tracemalloc.get_traced_memory()[0]
    finally:
        tracemalloc.stop()
    assert kept < 20000


def test_calls_give_back_their_references():
    text, replacements = "aé" * 3000, ["".join(["b", "c"])] * 100
    matcher = Matcher([f"a{n}" for n in range(99)] + ["é"])
    watched = (text, replacements, replacements[0], matcher)
    before = list(map(sys.getrefcount, watched))
    for row in (text, "é", "x"):
        assert "é" not in matcher.replace(row, replacements)
        assert "é" not in "".join(matcher.replace_stream(row, replacements))
    del row
    assert Matcher([text]).count(text) == len(Sources([text], 9).copies([text])) == 1
    assert list(map(sys.getrefcount, watched)) == before


def test_objects_cannot_be_had_half_made():
    for cls in (Matcher, Hasher):
        with pytest.raises(TypeError):
            object.__new__(cls)
    with pytest.raises(AttributeError):
        Sources.__new__(Sources).copies(["a"])


@pytest.mark.parametrize(
    "field, value",
    [
        (1, 3),
        (1, 4),
        (2, b""),
        (3, b""),
        (3, (9).to_bytes(8, "little") + (2).to_bytes(8, "little")),
        (3, bytes(8) + b"\xff" * 8),
        (4, -1),
    ],
)
def test_a_damaged_pickle_of_sources_is_refused(field, value):
    restore, fields = Sources([b"abcd"], 2).__reduce__()
    with pytest.raises(ValueError):
        restore(*fields[:field], value, *fields[field + 1:])


@contextlib.contextmanager
def no_forced_switches():
    """Another thread then runs only when this one gives up the lock."""
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    try:
        yield
    finally:
        sys.setswitchinterval(interval)


def while_running(call, probe):
    """What `probe` returns or raises in another thread, while `call` has let go of the lock."""
    outcome, go = [], threading.Event()

    def wait_and_probe():
        go.wait()
        try:
            outcome.append(probe())
        except Exception as error:
            outcome.append(error)

    with no_forced_switches():
        thread = threading.Thread(target=wait_and_probe)
        thread.start()
        go.set()
        for _ in range(20000):
            if not outcome:
                call()
        seen = list(outcome)
        thread.join()
    assert seen, "the call never released the lock"
    return seen[0]


BORROWING_CALLS = {
    "find": Matcher([b"absent"]).find,
    "contains": Matcher([b"absent"]).contains,
    "count": Matcher([b"ab"]).count,
    "find_all": Matcher([b"ab"]).find_all,
    "replace": lambda data: Matcher([b"ab"]).replace(data, b""),
    "feed": Matcher([b"ab"]).scanner().feed,
    "hash": Hasher().hash,
    "set": Hasher().set,
    "windows": lambda data: Hasher().windows(data, 8),
    "ends": Chunker(4096).ends,
}


@pytest.mark.parametrize("name", BORROWING_CALLS)
def test_a_long_call_releases_the_lock_and_pins_its_buffer(name):
    data = bytearray(LONG)
    assert isinstance(while_running(lambda: BORROWING_CALLS[name](data), data.clear), BufferError)
    data.clear()


@pytest.mark.parametrize(
    "call",
    [
        lambda: Matcher([LONG[:50000], LONG[9:70000]]),
        lambda: Matcher(["ab"]).find_all("é" * 500000),
        lambda: librk.repeats([LONG[:200000]], 50),
        lambda: Sources([LONG[:200000]], 50),
        lambda: Sources([b"a" * 50], 50).copies([LONG[:200000]]),
        lambda: librk.longest_common(LONG[:200000], LONG[-200000:]),
    ],
)
def test_other_long_calls_release_the_lock(call):
    assert while_running(call, lambda: "ran") == "ran"


@pytest.mark.parametrize("stream", [Matcher([b"ab"]).scanner(), Chunker(4096).stream()])
def test_a_stream_refuses_a_second_thread(stream):
    assert isinstance(while_running(lambda: stream.feed(LONG), stream.finish), RuntimeError)


def test_threads_share_a_matcher_an_index_and_a_hasher():
    rng = random.Random(2)
    texts = ["".join(rng.choices("abя ", k=rng.choice([30, 9000]))) for _ in range(100)]
    matcher, sources, hasher = Matcher(["ab", "яя"]), Sources(texts[:9], 9), Hasher()

    def work(text):
        hasher.set(text)
        found = matcher.find_all(text), matcher.replace(text, "-"), sources.copies([text])
        return found, hasher.hash(text)

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(work, texts)) == list(map(work, texts))


def test_everything_public_has_a_docstring():
    for name in librk.__all__:
        value = getattr(librk, name)
        members = [m for n, m in inspect.getmembers(value) if not n.startswith("_")]
        is_plain_class = inspect.isclass(value) and not issubclass(value, tuple)
        for each in (value, *(members if is_plain_class else ())):
            assert inspect.getdoc(each), (name, each)
