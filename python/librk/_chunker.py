"""Content-defined chunks of a buffer or a file."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from typing import Any, TypeAlias, Union, final

from . import _core, _pickles
from ._arguments import READ_SIZE, chunks_of, integer
from ._types import Buffer, File

Source: TypeAlias = Union[Buffer, "os.PathLike[str]", File[bytes], Iterable[Buffer]]


def _pieces(source: Source) -> Iterator[Any]:
    if isinstance(source, str):
        raise TypeError("the data must be bytes, not str; give a file's name as a pathlib.Path")
    if isinstance(source, os.PathLike):
        with open(source, "rb") as file:
            yield from chunks_of(file)
    else:
        yield from chunks_of(source)


def _bounded(piece: Any) -> Iterator[Any]:
    """Slices of a large buffer, so that `split` need not hold a copy of all of it."""
    view = memoryview(piece)
    view = view.cast("B") if view.c_contiguous and view.nbytes else memoryview(view.tobytes())
    return (view[start:start + READ_SIZE] for start in range(0, len(view), READ_SIZE))


@final
class Chunker:
    """A rule that cuts data by its content, so that an edit changes only the chunks near it.

    Chunks have from `min_size` bytes to under twice that, and about 1.34 times on average, unless
    all the data is shorter. `min_size` is from 64 to 2**24. The cuts never change between releases
    or machines. A chunker holds only its settings, so threads may share it.

    A source of data is a buffer, a pathlib.Path, a file open in binary mode, or an iterable of
    buffers.
    """

    def __init__(self, min_size: int, *, seed: int = 0) -> None:
        self._seed = integer("seed", seed, 0, 2**64 - 1)
        self._settings: tuple[int, ...] = (integer("min_size", min_size, 64, 2**24),)

    @classmethod
    def fastcdc(
        cls, min_size: int, average_size: int, max_size: int, *, level: int = 1, seed: int = 0
    ) -> Chunker:
        """Return a chunker with the cuts of FastCDC 2020, as fastcdc-rs and Bazel make them.

        The level of normalisation is from 0 to 3. That of fastcdc-rs is 1, and Bazel's is 2.
        """
        min_size = integer("min_size", min_size, 64, 2**20)
        average_size = integer("average_size", average_size, max(min_size, 256), 2**22)
        max_size = integer("max_size", max_size, max(average_size, 1024), 2**24)
        chunker = cls(min_size, seed=seed)
        chunker._settings = (min_size, average_size, max_size, integer("level", level, 0, 3))
        return chunker

    def stream(self) -> ChunkStream:
        """Start to cut data that you will feed in pieces."""
        return ChunkStream(self)

    def ends(self, source: Source) -> list[int]:
        """Return the offset at which each chunk ends. The last is the length of the data."""
        stream = self.stream()
        ends = []
        for piece in _pieces(source):
            ends += stream.feed(piece)
        return ends + stream.finish()

    def split(self, source: Source) -> Iterator[bytes]:
        """Yield the chunks themselves, while reading the source."""
        stream = self.stream()
        held = bytearray()
        start = 0

        def take(ends: list[int]) -> Iterator[bytes]:
            nonlocal start
            for end in ends:
                with memoryview(held) as view:
                    chunk = bytes(view[:end - start])
                del held[:end - start]
                start = end
                yield chunk

        for piece in _pieces(source):
            for part in _bounded(piece):
                held += part
                yield from take(stream.feed(part))
        yield from take(stream.finish())

    def __reduce__(self) -> tuple[Any, ...]:
        restore = _pickles.chunker if len(self._settings) == 1 else _pickles.fastcdc
        return restore, (*self._settings, self._seed)

    def __repr__(self) -> str:
        if len(self._settings) == 1:
            return f"Chunker({self._settings[0]}, seed={self._seed})"
        sizes = ", ".join(map(str, self._settings[:3]))
        return f"Chunker.fastcdc({sizes}, level={self._settings[3]}, seed={self._seed})"


@final
class ChunkStream:
    """The cutting of data that arrives in pieces. It is for one thread at a time.

    Ends count from the start of the whole data, and do not depend on how it was fed.
    """

    def __init__(self, chunker: Chunker) -> None:
        if not isinstance(chunker, Chunker):
            raise TypeError(f"expected a Chunker, not {type(chunker).__name__}")
        self._chunker = _core.chunker_new(chunker._seed, *chunker._settings)

    def feed(self, data: Buffer) -> list[int]:
        """Take the next piece, and return the ends that are now certain."""
        return memoryview(_core.chunker_feed(self._chunker, data)).cast("Q").tolist()

    def finish(self) -> list[int]:
        """End the data, and return the ends that are left."""
        return memoryview(_core.chunker_finish(self._chunker)).cast("Q").tolist()
