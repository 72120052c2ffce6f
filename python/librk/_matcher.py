"""Many patterns at once: in a text, a stream or a column."""

from __future__ import annotations

import reprlib
from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Any, AnyStr, Generic, cast, final

from . import _arrow, _core, _pickles
from ._arguments import chunks_of, several
from ._core import Match
from ._types import ArrowArray, Buffer, Column, File, Mode

_MODE_FLAGS: dict[Mode, int] = {
    "longest": _core.LEFTMOST_LONGEST,
    "first": _core.LEFTMOST_FIRST,
    "overlapping": 0,
}

if TYPE_CHECKING:
    _Compiled = _core.Matcher
else:

    class _Compiled(_core.Matcher, Generic[AnyStr]):
        __slots__ = ()


@final
class Matcher(_Compiled[AnyStr]):
    """A set of patterns, prepared once. It never changes, so threads may share it.

    Patterns that are str search str, and offsets count characters. Patterns that are bytes search
    any buffer, and offsets count bytes. A pattern must not be empty.

    ignore_case: Unicode's simple case folding for str, and A-Z alone for bytes.
    whole_words: a match must have no letter, digit or "_" straight before or after it.
    mode: of the matches that start leftmost, "longest" takes the longest and "first" the one whose
        pattern was given first; the search goes on after it. "overlapping" takes every occurrence.

    The methods that end in _each take a list, or a PyArrow, pandas or Polars column. They return a
    PyArrow array of the same length, in which nulls stay null.
    """

    __slots__ = ("__weakref__",)

    def __new__(
        cls,
        patterns: Iterable[AnyStr],
        *,
        ignore_case: bool = False,
        whole_words: bool = False,
        mode: Mode = "longest",
    ) -> Matcher[AnyStr]:
        if not isinstance(mode, str) or mode not in _MODE_FLAGS:
            raise ValueError(f"mode must be 'longest', 'first' or 'overlapping', not {mode!r}")
        flags = _MODE_FLAGS[mode]
        flags |= _core.IGNORE_CASE if ignore_case else 0
        flags |= _core.WHOLE_WORDS if whole_words else 0
        if hasattr(patterns, "to_pylist"):  # PyArrow's arrays would give scalars of its own
            patterns = patterns.to_pylist()
        return super().__new__(cls, several("patterns", patterns), flags)

    @property
    def ignore_case(self) -> bool:
        """Whether case is ignored."""
        return bool(self._flags & _core.IGNORE_CASE)

    @property
    def whole_words(self) -> bool:
        """Whether a match must be a whole word."""
        return bool(self._flags & _core.WHOLE_WORDS)

    @property
    def mode(self) -> Mode:
        """Which of the occurrences are matches: "longest", "first" or "overlapping"."""
        leftmost = self._flags & (_core.LEFTMOST_LONGEST | _core.LEFTMOST_FIRST)
        return next(mode for mode, flag in _MODE_FLAGS.items() if flag == leftmost)

    def _rows(self, column: Column, well_formed: bool = False) -> _arrow.Rows:
        is_str = isinstance(self.patterns[0], str) if self.patterns else None
        return _arrow.Rows.of(column, is_str, well_formed)

    def contains_each(self, column: Column) -> ArrowArray:
        """Return for each row whether it has a match, as booleans."""
        rows = self._rows(column)
        return rows.booleans(*_core.contains_each(self, rows.parts, rows.nulls))

    def count_each(self, column: Column) -> ArrowArray:
        """Return for each row the number of its matches, as int64."""
        rows = self._rows(column)
        return rows.integers(*_core.count_each(self, rows.parts, rows.nulls))

    def find_all_each(self, column: Column) -> ArrowArray:
        """Return for each row a list of structs with the fields start, end and index."""
        rows = self._rows(column)
        return rows.matches(*_core.find_all_each(self, rows.parts, rows.nulls))

    def replace_each(self, column: Column, replacements: AnyStr | Sequence[AnyStr]) -> ArrowArray:
        """Return the rows with every match replaced, as `replace` does."""
        rows = self._rows(column, well_formed=True)
        return rows.texts(*_core.replace_each(self, rows.parts, rows.nulls, replacements))

    def scanner(self) -> Scanner[AnyStr]:
        """Start to search a text that you will feed in chunks."""
        return Scanner(self)

    def replacer(self, replacements: AnyStr | Sequence[AnyStr]) -> Replacer[AnyStr]:
        """Start to rewrite a text that you will feed in chunks."""
        return Replacer(self, replacements)

    def find_stream(self, source: File[AnyStr] | Iterable[AnyStr | Buffer]) -> Iterator[Match]:
        """Yield the matches in an open file or an iterable of chunks, while reading it."""
        scanner = self.scanner()
        for chunk in chunks_of(source):
            yield from scanner.feed(chunk)
        yield from scanner.finish()

    def replace_stream(
        self,
        source: File[AnyStr] | Iterable[AnyStr | Buffer],
        replacements: AnyStr | Sequence[AnyStr],
    ) -> Iterator[AnyStr]:
        """Yield the rewritten text of an open file or an iterable of chunks, piece by piece."""
        replacer = self.replacer(replacements)
        yield from filter(None, map(replacer.feed, chunks_of(source)))
        if rest := replacer.finish():
            yield rest

    def __reduce__(self) -> tuple[Any, ...]:
        return _pickles.matcher, (self.patterns, self.ignore_case, self.whole_words, self.mode)

    def __repr__(self) -> str:
        return (
            f"Matcher({reprlib.repr(self.patterns)}, ignore_case={self.ignore_case}, "
            f"whole_words={self.whole_words}, mode={self.mode!r})"
        )


@final
class Scanner(Generic[AnyStr]):
    """A search in a text that arrives in chunks. It is for one thread at a time.

    Offsets count from the start of the whole text, and do not depend on where it was cut.
    """

    def __init__(self, matcher: Matcher[AnyStr]) -> None:
        self._stream = _core.Stream(matcher)

    def feed(self, chunk: AnyStr | Buffer) -> list[Match]:
        """Take the next chunk, and return the matches that no later text can change or precede."""
        return cast("list[Match]", self._stream.feed(chunk))

    def finish(self) -> list[Match]:
        """End the text, and return the matches that are left."""
        return cast("list[Match]", self._stream.finish())


@final
class Replacer(Generic[AnyStr]):
    """A rewriting of a text that arrives in chunks. It is for one thread at a time."""

    def __init__(self, matcher: Matcher[AnyStr], replacements: AnyStr | Sequence[AnyStr]) -> None:
        self._stream = _core.Stream(matcher, replacements)

    def feed(self, chunk: AnyStr | Buffer) -> AnyStr:
        """Take the next chunk, and return more output. What may begin a match is held back."""
        return cast(AnyStr, self._stream.feed(chunk))

    def finish(self) -> AnyStr:
        """End the text, and return the rest of the output."""
        return cast(AnyStr, self._stream.finish())
