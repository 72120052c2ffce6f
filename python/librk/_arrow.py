"""Everything that needs PyArrow, which is imported only when a column is used."""

import importlib
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

from . import _core
from ._arguments import several
from ._types import ArrowArray, Buffer, Column

# What the offsets of Arrow's plain string and binary types can address.
MAX_SMALL_OFFSET = 2**31 - 1


@cache
def pyarrow() -> Any:
    try:
        importlib.import_module("pyarrow.compute")
    except ImportError as error:
        raise ImportError("columns need PyArrow: pip install 'librk[arrow]'") from error
    return importlib.import_module("pyarrow")


def _is_pandas(column: object) -> bool:
    return any(cls.__module__.partition(".")[0] == "pandas" for cls in type(column).__mro__)


def is_column(value: object) -> bool:
    """Whether it comes from PyArrow, pandas, Polars or another library that exports Arrow data."""
    if isinstance(value, (list, tuple)):
        return False
    exports = hasattr(value, "__arrow_c_stream__") or hasattr(value, "__arrow_c_array__")
    return exports or _is_pandas(value)


def _to_chunked(column: Any) -> ArrowArray:
    """Dictionaries, such as pandas's categories, and extension types come back as plain values."""
    pa = pyarrow()
    if hasattr(column, "columns"):
        raise TypeError(f"expected one column, not a whole {type(column).__name__}")
    if _is_pandas(column):
        column = pa.array(column, from_pandas=True)
    elif not isinstance(column, (pa.Array, pa.ChunkedArray)):
        is_stream = hasattr(column, "__arrow_c_stream__")
        column = pa.chunked_array(column) if is_stream else pa.array(column)
    if isinstance(column, pa.Array):
        column = pa.chunked_array([column])
    if isinstance(column.type, pa.BaseExtensionType):
        column = pa.chunked_array([c.storage for c in column.chunks], column.type.storage_type)
    if pa.types.is_dictionary(column.type):
        # Few of PyArrow's kernels take views, so the values are converted before they are taken.
        plain = _plain_type(column.type.value_type) or column.type.value_type
        chunks = [chunk.dictionary.cast(plain).take(chunk.indices) for chunk in column.chunks]
        column = pa.chunked_array(chunks, plain)
    return column


def _plain_type(given: Any) -> Any:
    """The type with offsets that holds the same texts, or None if they are not texts."""
    pa = pyarrow()
    if given in (pa.string(), pa.large_string(), pa.binary(), pa.large_binary()):
        return given
    if given == pa.string_view():
        return pa.large_string()
    if given == pa.binary_view() or pa.types.is_fixed_size_binary(given):
        return pa.large_binary()
    return None


def _large_type(is_str: bool) -> Any:
    return pyarrow().large_string() if is_str else pyarrow().large_binary()


def _small_type(is_str: bool) -> Any:
    return pyarrow().string() if is_str else pyarrow().binary()


def _wrap(kind: Any, length: int, validity: Any, *blocks: Buffer) -> ArrowArray:
    pa = pyarrow()
    return pa.Array.from_buffers(kind, length, [validity, *map(pa.py_buffer, blocks)])


def _part(chunk: ArrowArray, is_large: bool) -> tuple[Buffer, Buffer]:
    _, offsets, data = chunk.buffers()
    size = 8 if is_large else 4
    own = memoryview(offsets)[chunk.offset * size:(chunk.offset + len(chunk) + 1) * size]
    return data or b"", own.cast("q") if is_large else own.cast("i")


@dataclass
class Rows:
    """A column as the compiled half takes it, and the means to wrap its results."""

    parts: tuple[tuple[Buffer, Buffer], ...]
    length: int
    nulls: bytes  # a byte for each row, 1 if it is null; may be empty if none is
    is_str: bool
    is_large: bool

    @classmethod
    def of(cls, column: Column, is_str: bool | None, well_formed: bool = False) -> "Rows":
        """`is_str` is None if the column may hold either."""
        pa = pyarrow()
        if not is_column(column):
            return cls._of_list(several("the column", column), is_str, well_formed)
        chunked = _to_chunked(column)
        plain = _plain_type(chunked.type)
        if plain is None and chunked.null_count == len(chunked):
            return cls._of_list((None,) * len(chunked), is_str, well_formed)
        holds_str = plain is not None and plain in (pa.string(), pa.large_string())
        if plain is None or is_str not in (None, holds_str):
            expected = "strings or binary" if is_str is None else "strings" if is_str else "binary"
            raise TypeError(f"the column must hold {expected}, not {chunked.type}")
        is_large = plain == _large_type(holds_str)
        chunks = [c if c.type == plain else c.cast(plain) for c in chunked.chunks if len(c)]
        nulls = b""
        if chunked.null_count:
            flags = pa.concat_arrays([chunk.is_null() for chunk in chunks]).cast(pa.uint8())
            nulls = flags.buffers()[1].to_pybytes()[:len(chunked)]
        parts = tuple(_part(chunk, is_large) for chunk in chunks)
        return cls(parts, len(chunked), nulls, holds_str, is_large)

    @classmethod
    def _of_list(cls, rows: tuple[Any, ...], is_str: bool | None, well_formed: bool) -> "Rows":
        if is_str is None:
            is_str = isinstance(next((row for row in rows if row is not None), ""), str)
        data, offsets, nulls = _core.pack_rows(rows, is_str, well_formed)
        return cls(((data, memoryview(offsets).cast("q")),), len(rows), bytes(nulls), is_str, False)

    def _validity(self) -> Any:
        if 1 not in self.nulls:
            return None
        pa = pyarrow()
        is_null = _wrap(pa.uint8(), self.length, None, self.nulls).cast(pa.bool_())
        return pa.compute.invert(is_null).buffers()[1]

    def booleans(self, flags: bytes) -> ArrowArray:
        pa = pyarrow()
        return _wrap(pa.uint8(), self.length, self._validity(), flags).cast(pa.bool_())

    def integers(self, values: bytes) -> ArrowArray:
        return _wrap(pyarrow().int64(), self.length, self._validity(), values)

    def matches(self, offsets: bytes, *fields: bytes) -> ArrowArray:
        pa = pyarrow()
        count = memoryview(offsets).cast("q")[-1]
        arrays = [_wrap(pa.int64(), count, None, field) for field in fields]
        items = pa.StructArray.from_arrays(arrays, ["start", "end", "index"])
        buffers = [self._validity(), pa.py_buffer(offsets)]
        kind = pa.large_list(items.type)
        return pa.Array.from_buffers(kind, self.length, buffers, children=[items])

    def texts(self, offsets: bytes, data: bytes) -> ArrowArray:
        large = _wrap(_large_type(self.is_str), self.length, self._validity(), offsets, data)
        if self.is_large or memoryview(data).nbytes > MAX_SMALL_OFFSET:
            return large
        return large.cast(_small_type(self.is_str))


def to_texts(column: Column) -> tuple[tuple[Any, ...], Any]:
    """The rows as str, bytes, NumPy arrays of tokens or None; and a type for from_texts."""
    pa = pyarrow()
    chunked = _to_chunked(column)
    kind = chunked.type
    chunked.validate(full=True)
    if _plain_type(kind) is not None or chunked.null_count == len(chunked):
        return tuple(chunked.to_pylist()), _plain_type(kind) or kind
    is_list = isinstance(kind, (pa.ListType, pa.LargeListType, pa.FixedSizeListType))
    if not is_list or not pa.types.is_integer(kind.value_type):
        raise TypeError(f"the column must hold strings, binary or lists of integers, not {kind}")
    rows = [row.values for row in chunked]
    for index, row in enumerate(rows):
        if row is not None and row.null_count:
            raise ValueError(f"the text at index {index} has a null token")
    tokens = tuple(None if row is None else row.to_numpy() for row in rows)
    return tokens, kind if pa.types.is_list(kind) else pa.large_list(kind.value_type)


def from_texts(texts: Sequence[Any], kind: Any) -> ArrowArray:
    pa = pyarrow()
    result = pa.array(texts, kind)
    if isinstance(result, pa.ChunkedArray):  # too much for 32-bit offsets
        is_list = pa.types.is_list(kind)
        large = pa.large_list(kind.value_type) if is_list else _large_type(kind == pa.string())
        return result.cast(large).combine_chunks()
    return result
