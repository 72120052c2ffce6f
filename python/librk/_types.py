"""Names for annotations. None of them needs NumPy or PyArrow to be installed."""

import mmap
from array import array
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, Literal, Protocol, TypeAlias, TypeVar, Union

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer
else:
    ReadableBuffer = Union[bytes, bytearray, memoryview, array, mmap.mmap]

_Chunk_co = TypeVar("_Chunk_co", covariant=True)


class NumPyArray(Protocol):
    """NumPy's own annotations do not call an array a buffer before Python 3.12."""

    @property
    def __array_interface__(self) -> Any:
        ...


class File(Protocol[_Chunk_co]):
    def read(self, size: int, /) -> _Chunk_co:
        ...


Buffer: TypeAlias = Union[ReadableBuffer, NumPyArray]
Text: TypeAlias = Union[str, Buffer]
Mode: TypeAlias = Literal["longest", "first", "overlapping"]

# A list of texts and Nones, or a column of PyArrow, pandas or Polars, all of which are iterable.
Column: TypeAlias = Iterable[Any]

# PyArrow publishes no annotations.
ArrowArray: TypeAlias = Any
