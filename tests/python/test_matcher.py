import io
import mmap
import random
from array import array

import pytest

import reference
from librk import Match, Matcher


def test_offsets_count_characters():
    matcher = Matcher(["tea"])
    assert matcher.find_all("é tea") == [(2, 5, 0)]
    assert matcher.find_all("\ud800 tea \udc00\ud800tea") == [(2, 5, 0), (8, 11, 0)]
    assert Matcher([b"tea"]).find_all("é tea".encode()) == [(3, 6, 0)]


def test_a_match_has_names():
    match = Matcher(["x", "tea"]).find("a tea")
    assert isinstance(match, Match)
    assert (match.start, match.end, match.index) == tuple(match) == (2, 5, 1)
    assert {(2, 5, 1): "found"}[match] == "found" and match[:2] == (2, 5)
    assert repr(match) == "Match(start=2, end=5, index=1)" and Match(2, 5, 1) == match
    assert match._fields == ("start", "end", "index")
    match match:
        case Match(start, _, index=1):
            assert start == 2
        case _:
            pytest.fail("a Match fits no class pattern")
    with pytest.raises(TypeError):
        tuple.__new__(Match)


def test_modes():
    patterns = ["ab", "abc", "bc"]
    assert Matcher(patterns).find_all("abc") == [(0, 3, 1)]
    assert Matcher(patterns, mode="first").find_all("abc") == [(0, 2, 0)]
    everything = [(0, 2, 0), (0, 3, 1), (1, 3, 2)]
    assert Matcher(patterns, mode="overlapping").find_all("abc") == everything


def test_no_patterns_match_nothing_of_either_type():
    matcher = Matcher([])
    assert matcher.find("é") is None and matcher.find_all(b"a") == []
    assert matcher.replace("é", []) == "é" and matcher.replace(b"a", b"") == b"a"
    assert list(matcher.replace_stream([b"a", b"b"], [])) == [b"a", b"b"]


def test_options_and_keywords():
    matcher = Matcher(patterns=iter(["a", "b"]), whole_words=True, mode="first")
    assert matcher.patterns == ("a", "b")
    assert (matcher.ignore_case, matcher.whole_words, matcher.mode) == (False, True, "first")
    assert matcher.replace(replacements=("b", "a"), text="a b ab") == "b a ab"
    assert repr(matcher) == "Matcher(('a', 'b'), ignore_case=False, whole_words=True, mode='first')"
    assert Matcher([f"word{n}" for n in range(9000)]).memory > 9000 * 8


def test_any_buffer_is_searched_as_bytes():
    matcher = Matcher([bytearray(b"ab"), memoryview(b"c")])
    assert matcher.patterns == (b"ab", b"c")
    with mmap.mmap(-1, 4) as mapped:
        mapped.write(b"xabc")
        strided = memoryview(b"x-a-b-c")[::2]
        for text in (bytearray(b"xabc"), array("H", b"xabc"), mapped, strided):
            assert matcher.find_all(text) == [(1, 3, 0), (3, 4, 1)]
            assert matcher.replace(text, [b"", b"C"]) == b"xC"
    assert type(matcher.replace(bytearray(b"x"), b"")) is bytes


@pytest.mark.parametrize(
    "call, error, message",
    [
        (lambda: Matcher(["a", ""]), ValueError, "pattern at index 1 is empty"),
        (lambda: Matcher(["a", "b", "\ud800"]), ValueError, "index 2 has a lone surrogate"),
        (lambda: Matcher(["a", b"b"]), TypeError, "index 1 must be str, not bytes"),
        (lambda: Matcher([None]), TypeError, "index 0 must be str or a bytes-like object"),
        (lambda: Matcher("abc"), TypeError, "list or other iterable of str or bytes, not str"),
        (lambda: Matcher(b"abc"), TypeError, "list or other iterable of str or bytes, not bytes"),
        (lambda: Matcher(["a"], mode="all"), ValueError, "'longest', 'first' or 'overlapping'"),
        (lambda: Matcher(["a"]).find(b"a"), TypeError, "text must be str, not bytes"),
        (lambda: Matcher([b"a"]).count("a"), TypeError, "must be a bytes-like object, not str"),
        (lambda: Matcher(["a"]).find(), TypeError, r"find\(\) takes 1 argument"),
        (lambda: Matcher(["a"]).find(string="a"), TypeError, "missing the argument 'text'"),
        (lambda: Matcher(["a"]).replace("a", text="a"), TypeError, "missing the argument 'repl"),
        (lambda: Matcher(["a"]).replace("a", b""), TypeError, "replacement must be str"),
        (lambda: Matcher(["a", "b"]).replace("", ["", 1]), TypeError, "replacement at index 1"),
        (lambda: Matcher(["a", "b"]).replace("a", [""]), ValueError, "patterns, 2, but got 1"),
        (lambda: Matcher(["a"]).replace("a", {"a": "b"}), TypeError, "a sequence .* not dict"),
        (lambda: Matcher(["a"], mode="overlapping").replace("a", ""), ValueError, "overlapping"),
        (lambda: Matcher(["a"], mode="overlapping").replacer(""), ValueError, "overlapping"),
    ],
)
def test_errors_name_their_cause(call, error, message):
    with pytest.raises(error, match=message):
        call()


def test_a_row_reads_only_the_replacements_that_it_uses():
    matcher = Matcher([f"<{n}>" for n in range(1000)])
    replacements = [None] * 1000
    replacements[7] = "é"
    assert matcher.replace("a<7>b", replacements) == "aéb"
    with pytest.raises(TypeError, match="replacement at index 8 must be str"):
        matcher.replace("<7><8>", replacements)


@pytest.mark.parametrize("alphabet", reference.ALPHABETS, ids=ascii)
@pytest.mark.parametrize("as_bytes", [False, True])
def test_against_re(alphabet, as_bytes):
    rng = random.Random(alphabet.encode(errors="surrogatepass"))
    for _ in range(150):
        patterns = reference.draw_patterns(rng, alphabet)
        replacements = [reference.draw(rng, alphabet + "xю", 3) for _ in patterns]
        text = reference.draw(rng, alphabet, rng.choice([5, 60, 60, 60, 3000]))
        if as_bytes:
            patterns = [each.encode() for each in patterns]
            replacements = [each.encode(errors="surrogatepass") for each in replacements]
            text = text.encode(errors="surrogatepass")
        options = reference.draw_options(rng)
        matcher = Matcher(patterns, **options)
        expected = reference.find_all(patterns, text, **options)

        assert matcher.find_all(text) == expected
        assert matcher.find(text) == (expected[0] if expected else None)
        assert matcher.contains(text) is bool(expected)
        assert matcher.count(text) == len(expected)
        assert list(matcher.find_stream(reference.cut(rng, text))) == expected
        if options["mode"] != "overlapping":
            replaced = reference.replace(text, expected, replacements)
            assert matcher.replace(text, replacements) == replaced
            pieces = matcher.replace_stream(reference.cut(rng, text), replacements)
            assert text[:0].join(pieces) == replaced
            for_all = [replacements[0]] * len(patterns)
            assert matcher.replace(text, for_all[0]) == reference.replace(text, expected, for_all)


@pytest.mark.parametrize("filler", ["é", "я", "中", "😀"])
@pytest.mark.parametrize("edge", [4096, 65536])
def test_matches_across_the_pieces_in_which_a_long_string_is_encoded(filler, edge):
    matcher = Matcher(["ab", "abcd"])
    for start in range(edge - 5, edge + 2):
        text = filler * start + "abcd"
        assert matcher.find(text) == matcher.find(text + filler * 5000) == (start, start + 4, 1)
        assert matcher.find_all(text) == [(start, start + 4, 1)]
    assert matcher.find(filler * 2 * edge) is None


def test_a_stream_holds_back_only_what_may_begin_a_match():
    replacer = Matcher(["password"]).replacer("*")
    assert list(map(replacer.feed, ["é pass", "word, pa", "t pas"])) == ["é ", "*, ", "pat "]
    assert replacer.finish() == "pas"
    with pytest.raises(ValueError, match="finished"):
        replacer.feed("x")


def test_a_wrong_chunk_leaves_the_stream_as_it_was():
    scanner = Matcher(["tea"]).scanner()
    assert scanner.feed("é t") == []
    with pytest.raises(TypeError, match="chunk must be str, not bytes"):
        scanner.feed(b"ea")
    assert scanner.feed("ea.") == [(2, 5, 0)]
    assert scanner.finish() == []


def test_files_as_streams():
    text = ("é" * 99997 + "tea") * 7
    expected = [(n * 100000 - 3, n * 100000, 0) for n in range(1, 8)]
    assert list(Matcher(["tea"]).find_stream(io.StringIO(text))) == expected
    pieces = Matcher([b"tea"]).replace_stream(io.BytesIO(text.encode()), b"")
    assert b"".join(pieces) == text.replace("tea", "").encode()
