"""Repeats, their removal, and copies."""

import random
from array import array

import pytest

import reference
from librk import Copy, Sources, Span, deduplicate, remove_spans, repeats

TOKEN_TYPES = {"B": [0, 255], "H": [1, 257, 65535], "I": [1, 65536, 2**32 - 1], "q": [0, 2**31]}


def draw_corpora(seed):
    """Two lists of texts of one type, and a length."""
    rng = random.Random(seed)
    for _ in range(300):
        kind = rng.choice(["str", "str", "bytes", *TOKEN_TYPES])
        corpora = []
        for _ in range(2):
            alphabet = rng.choice(reference.ALPHABETS)
            texts = [reference.draw(rng, alphabet, 40) for _ in range(rng.randrange(5))]
            if kind == "bytes":
                texts = [text.encode(errors="surrogatepass") for text in texts]
            elif kind != "str":
                texts = [array(kind, rng.choices(TOKEN_TYPES[kind], k=len(t))) for t in texts]
            corpora.append(texts)
        yield *corpora, rng.randint(1, 6)


def check_sources_of(copies, texts, sources):
    assert all((a.text, a.end) <= (b.text, b.start) for a, b in zip(copies, copies[1:]))
    for text, start, end, source_text, source_start in copies:
        assert texts[text][start:end] == sources[source_text][source_start:][:end - start]


def test_known_repeats():
    texts = ["низкий прилив", None, "высокий прилив!"]
    assert repeats(texts, 10) == [Span(text=2, start=4, end=14)]
    assert repeats(texts, 11) == []
    assert deduplicate(texts, 10) == ["низкий прилив", None, "высо!"]


def test_known_copies():
    found = Sources(["HEAD one", "HEAD two"], 4).copies([None, "😀HEAD two"])
    assert found == [Copy(text=1, start=1, end=9, source_text=1, source_start=0)]
    assert Sources([b"banana"], 3).copies_within() == [(0, 3, 6, 0, 1)]


@pytest.mark.parametrize("source", ["a?", "a\x7f", "aÿ", "aя", "a\uffff"], ids=ascii)
def test_a_wider_character_equals_none_of_the_sources(source):
    wider = ["a\u01ff", "a\U0001ffff", "a\U0001044f", "a\u013f"]
    assert Sources([source], 2).copies([*wider, source]) == [(4, 0, 2, 0, 0)]


@pytest.mark.parametrize("all_copies", [False, True])
@pytest.mark.parametrize("other_texts", [False, True])
def test_repeats_against_plain_python(all_copies, other_texts):
    options = {"all_copies": all_copies, "other_texts": other_texts}
    for first, second, length in draw_corpora(2 * all_copies + other_texts):
        texts = first + second
        expected = reference.repeats(texts, length, **options)
        assert repeats(texts, length, **options) == expected
        gone = reference.covered(expected)
        for number, (text, cleaned) in enumerate(
            zip(texts, deduplicate(texts, length, **options), strict=True)
        ):
            assert type(cleaned) is type(text)
            assert list(cleaned) == [s for at, s in enumerate(text) if (number, at) not in gone]


def test_copies_against_plain_python():
    for sources, texts, length in draw_corpora(7):
        index = Sources(sources, length)
        assert (len(index), index.min_length) == (len(sources), length)
        known = {window for _, _, window in reference.windows(sources, length)}
        expected = [
            (number, start, start + length)
            for number, start, window in reference.windows(texts, length)
            if window in known
        ]
        copies = index.copies(texts)
        assert reference.covered(copies) == reference.covered(expected)
        check_sources_of(copies, texts, sources)
        for other_texts in (False, True):
            within = index.copies_within(other_texts=other_texts)
            spans = reference.repeats(sources, length, other_texts=other_texts)
            assert reference.covered(within) == reference.covered(spans)
            check_sources_of(within, sources, sources)
            if len(sources) > 2:
                middle = index.copies_within(1, 1, other_texts=other_texts)
                assert middle == [copy for copy in within if copy.text == 1]


def test_more_results_than_a_batch_holds():
    texts = [f"{n:04}" for n in range(1000)]
    assert repeats(texts * 2, 4) == [(1000 + n, 0, 4) for n in range(1000)]
    assert Sources(texts, 4).copies(texts) == [(n, 0, 4, n, 0) for n in range(1000)]


def test_sources_keep_their_own_copy():
    text = bytearray(b"low tide")
    sources = Sources([text], 4)
    text.clear()
    assert sources.copies([b"tide"]) == [(0, 0, 4, 0, 4)]
    assert Sources([bytes(100000)], 50).memory > 100000


def test_spans_to_remove_may_overlap_in_any_order():
    spans = [(0, 4, 5), Copy(0, 1, 3, 9, 9), (0, 2, 2), Span(0, 0, 2), (1, 0, 1)]
    assert remove_spans(["abcdef", "x", "y"], spans) == ["df", "", "y"]
    assert remove_spans([memoryview(array("H", [1, 2, 3]))], [(0, 1, 2)])[0].tolist() == [1, 3]


def test_numpy_tokens():
    np = pytest.importorskip("numpy")
    rows = [[1, 2, 3, 4], [9, 2, 3, 4]]
    for kind in ("uint8", "int16", "uint16", "int32", "uint32", "int64"):
        for tokens in (np.array(rows, kind), np.asfortranarray(np.array(rows, kind))):
            cleaned = deduplicate(tokens, 3)
            assert [row.tolist() for row in cleaned] == [[1, 2, 3, 4], [9]]
            assert cleaned[1].dtype == kind
            assert Sources(tokens, 3).copies([np.array([7, 9, 2, 3])]) == [(0, 1, 4, 1, 0)]
    with pytest.raises(TypeError, match="must have one dimension, not 0"):
        repeats(np.array(rows[0]), 3)
    with pytest.raises(TypeError, match="native byte order"):
        repeats(np.array(rows, np.dtype("uint16").newbyteorder()), 3)


@pytest.mark.parametrize(
    "call, error, message",
    [
        (lambda: repeats("abc", 2), TypeError, "texts must be a list"),
        (lambda: repeats(["a", b"b"], 2), TypeError, "text at index 1 must be str, not bytes"),
        (lambda: repeats([b"", array("i", [-1])], 2), ValueError, "index 1 has a token"),
        (lambda: repeats(["a"], 0), ValueError, "min_length must be at least 1"),
        (lambda: Sources(["a"], "1"), TypeError, "min_length must be an integer"),
        (lambda: Sources(["a"], 1).copies([b"a"]), TypeError, "must be str, not bytes"),
        (lambda: Sources([], 1).copies([1]), TypeError, "not int"),
        (lambda: Sources([b"a"], 1).copies([array("H", [353])]), ValueError, "fit in 8 bits"),
        (lambda: Sources(["a"], 1).copies_within(0, 2), ValueError, "count must be at most 1"),
        (lambda: remove_spans(["a"], [(0, 0, 2)]), ValueError, "span at index 0"),
        (lambda: remove_spans(["a"], [(-1, 0, 1)]), ValueError, "lies in no text"),
    ],
)
def test_errors_name_their_cause(call, error, message):
    with pytest.raises(error, match=message):
        call()
