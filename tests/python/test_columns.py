import random
from array import array

import pytest

import librk
import reference
from librk import Matcher

pa = pytest.importorskip("pyarrow")
pq = pytest.importorskip("pyarrow.parquet")
pd = pytest.importorskip("pandas")
pl = pytest.importorskip("polars")


def sliced(rows, kind):
    padding = [row for row in rows if row][:3]
    return pa.array([*padding, None, *rows, *padding], kind).slice(len(padding) + 1, len(rows))


def chunked(rows, kind):
    pieces = reference.cut(random.Random(len(rows)), rows)
    return pa.chunked_array([sliced(piece, kind) for piece in pieces], kind)


def layouts(rows, is_str):
    """The same rows as every kind of column."""
    kinds = [pa.string(), pa.large_string(), pa.string_view()]
    if not is_str:
        kinds = [pa.binary(), pa.large_binary(), pa.binary_view()]
    for kind in kinds:
        yield from (pa.array(rows, kind), sliced(rows, kind), chunked(rows, kind))
    yield pa.array(rows, kinds[0]).dictionary_encode()
    yield pd.Series(rows, dtype=object, index=range(5, 5 + len(rows)))
    yield pd.Series(rows, dtype=pd.ArrowDtype(kinds[0]))
    yield pl.Series(rows, dtype=pl.String if is_str else pl.Binary)
    if is_str:
        yield from (pd.Series(rows, dtype=kind) for kind in ("string", "category"))
        yield pd.Index(rows, dtype="string")
        yield pl.Series(rows, dtype=pl.Categorical)


def values(result):
    assert isinstance(result, pa.Array)
    result.validate(full=True)
    return result.to_pylist()


def each(function, rows):
    return [None if row is None else function(row) for row in rows]


def test_a_sliced_column_with_a_null():
    column = pa.array(["a", "a a", None, "", "a"]).slice(1, 3)
    assert Matcher(["a"]).count_each(column).equals(pa.array([2, None, 0]))


@pytest.mark.parametrize("alphabet", reference.ALPHABETS[:-1], ids=ascii)
@pytest.mark.parametrize("is_str", [True, False])
def test_every_layout_agrees_with_re(alphabet, is_str):
    rng = random.Random(alphabet)
    convert = str if is_str else str.encode
    for count in (0, 1, 9, 70, 70):
        patterns = each(convert, reference.draw_patterns(rng, alphabet))
        replacements = [convert(reference.draw(rng, "xю", 3)) for _ in patterns]
        nulls = rng.choice([0, 0.2])
        rows = [reference.draw(rng, alphabet, 20) for _ in range(count)]
        rows = each(convert, [None if rng.random() < nulls else row for row in rows])
        options = reference.draw_options(rng)
        matcher = Matcher(patterns, **options)
        found = each(lambda row: reference.find_all(patterns, row, **options), rows)
        named = each(lambda row: [dict(zip(("start", "end", "index"), m)) for m in row], found)
        replaced = [r and reference.replace(r, m, replacements) for r, m in zip(rows, found)]
        for column in (rows, *layouts(rows, is_str)):
            assert values(matcher.contains_each(column)) == each(bool, found)
            assert values(matcher.count_each(column)) == each(len, found)
            assert values(matcher.find_all_each(column)) == named
            if options["mode"] != "overlapping":
                assert values(matcher.replace_each(column, replacements)) == replaced


def test_more_rows_and_matches_than_a_batch_holds():
    rng = random.Random(1)
    rows = [reference.draw(rng, "aéb ", 9) if n % 7 else None for n in range(9000)]
    rows[2048] = "é" * 10000
    matcher = Matcher(["é", "ab"])
    for column in (rows, chunked(rows, pa.string())):
        assert values(matcher.contains_each(column)) == each(matcher.contains, rows)
        assert values(matcher.count_each(column)) == each(matcher.count, rows)
        named = values(matcher.find_all_each(column))
        found = each(lambda row: [tuple(match.values()) for match in row], named)
        assert found == each(matcher.find_all, rows)
        replaced = each(lambda row: matcher.replace(row, "xyz"), rows)
        assert values(matcher.replace_each(column, "xyz")) == replaced


def test_types_of_results():
    matcher = Matcher(["a"])
    assert matcher.contains_each(["a"]).type == pa.bool_()
    assert matcher.replace_each(["a"], "").type == pa.string()
    for kind in (pa.string(), pa.large_string()):
        assert matcher.replace_each(pa.array(["a"], kind), "").type == kind
    assert values(matcher.count_each(pa.nulls(2))) == [None, None]
    assert values(Matcher([b"a"]).count_each(pa.array([b"aa", b"ab"], pa.binary(2)))) == [2, 1]
    assert values(Matcher([]).replace_each([b"a", None], b"")) == [b"a", None]
    assert values(Matcher([]).count_each(pa.array(["a"]))) == [0]


def test_a_result_too_long_for_32_bit_offsets_gets_64(monkeypatch):
    monkeypatch.setattr(librk._arrow, "MAX_SMALL_OFFSET", 3)
    assert Matcher(["a"]).replace_each(["a"], "xyz").type == pa.string()
    assert Matcher(["a"]).replace_each(["aa"], "xy").equals(pa.array(["xyxy"], pa.large_string()))


def test_columns_as_patterns_and_replacements():
    for make in (pa.array, lambda rows: pa.chunked_array([rows]), pd.Series, pl.Series):
        assert Matcher(make(["a", "b"])).replace("ab", make(["1", "2"])) == "12"


def raw_column(offsets, data, validity=None):
    buffers = [validity and pa.py_buffer(validity), pa.py_buffer(offsets), pa.py_buffer(data)]
    return pa.Array.from_buffers(pa.string(), len(offsets) - 1, buffers)


def test_text_under_a_null_is_not_seen(tmp_path):
    column = raw_column(array("i", [0, 2, 4, 6]), b"aaaaaa", b"\x06")
    found = Matcher(["aa"]).find_all_each(column)
    pq.write_table(pa.table({"found": found}), tmp_path / "found.parquet")
    assert len(found.values) == 2 and values(found)[0] is None
    assert librk.repeats(column, 2) == [(2, 0, 2)]


@pytest.mark.parametrize("wrong", [-1, 1, 99])
def test_corrupt_offsets_are_refused(wrong):
    offsets = array("i", [0, 2, 3, 4])
    column = raw_column(offsets, b"aaaa")
    offsets[2] = wrong
    with pytest.raises(ValueError, match="offsets descend, or lie outside"):
        Matcher(["a"]).count_each(column)
    with pytest.raises(ValueError, match="ffset"):
        librk.repeats(column, 2)


def test_a_list_may_hold_lone_surrogates_unless_the_result_would():
    matcher = Matcher(["a"])
    assert values(matcher.find_all_each(["\ud800a"])) == [[{"start": 1, "end": 2, "index": 0}]]
    with pytest.raises(ValueError, match="row at index 1 has a lone surrogate"):
        matcher.replace_each(["", "\ud800a"], "")
    with pytest.raises(ValueError, match="replacement has a lone surrogate"):
        matcher.replace_each(["a"], "\ud800")


@pytest.mark.parametrize(
    "column, message",
    [
        ("abc", "must be a list or other iterable"),
        (["a", b"b"], "row at index 1 must be str, not bytes"),
        (pa.array([b"a"]), "must hold strings, not binary"),
        (pl.Series([1]), "must hold strings, not int64"),
        (pd.DataFrame({"a": ["a"]}), "one column, not a whole DataFrame"),
        (pa.table({"a": ["a"]}), "one column, not a whole Table"),
    ],
)
def test_wrong_columns(column, message):
    with pytest.raises(TypeError, match=message):
        Matcher(["a"]).contains_each(column)


@pytest.mark.parametrize("is_str", [True, False])
def test_a_corpus_in_every_layout(is_str):
    rows = each(str if is_str else str.encode, ["é tide", None, "", "low tide", "😀 tide é t"])
    for column in layouts(rows, is_str):
        assert librk.repeats(column, 4) == librk.repeats(rows, 4) != []
        assert values(librk.deduplicate(column, 4)) == librk.deduplicate(rows, 4) != rows
        assert librk.Sources(column, 4).copies(column) == librk.Sources(rows, 4).copies(rows) != []


def test_a_column_of_tokens():
    rows = [[1, 2, 70000, 4], None, [], [9, 2, 70000, 4, 5]]
    for column in (sliced(rows, pa.list_(pa.int32())), pl.Series(rows), pd.Series(rows)):
        assert librk.repeats(column, 3) == [(3, 1, 4)]
        assert values(librk.deduplicate(column, 3)) == [*rows[:3], [9, 5]]
    with pytest.raises(ValueError, match="index 1 has a null token"):
        librk.repeats(pa.array([[1], [None]]), 1)
    with pytest.raises(TypeError, match="lists of integers, not double"):
        librk.repeats(pa.array([0.5]), 1)
