"""Exact search, replacement and de-duplication, for strings, bytes, tokens and Arrow columns.

Matcher                        many patterns at once: in a text, a stream or a column
repeats, deduplicate           the stretches of a corpus that occur more than once
Sources                        which parts of a text were copied, and from where
longest_common, CommonIndex    substrings that two texts share
Chunker                        content-defined chunks of a buffer or a file
Hasher                         rolling polynomial hashes

In a str, every offset and length counts characters. Long calls let other threads run.
"""

from . import _core
from ._chunker import Chunker, ChunkStream
from ._common import Common, CommonIndex, first_common, longest_common, maximal_matches
from ._copies import Copy, Sources
from ._core import Match, isa
from ._hasher import DEFAULT_BASE, DEFAULT_MODULUS, Hasher
from ._matcher import Matcher, Replacer, Scanner
from ._repeats import Span, deduplicate, remove_spans, repeats

__version__: str = _core.VERSION

__all__ = [
    "DEFAULT_BASE",
    "DEFAULT_MODULUS",
    "ChunkStream",
    "Chunker",
    "Common",
    "CommonIndex",
    "Copy",
    "Hasher",
    "Match",
    "Matcher",
    "Replacer",
    "Scanner",
    "Sources",
    "Span",
    "deduplicate",
    "first_common",
    "isa",
    "longest_common",
    "maximal_matches",
    "remove_spans",
    "repeats",
]

# A pickle names a class by its module, and the private modules may move in a later release.
for _public in (
    Chunker,
    ChunkStream,
    Common,
    CommonIndex,
    Copy,
    Hasher,
    Matcher,
    Replacer,
    Scanner,
    Sources,
    Span,
):
    _public.__module__ = __name__
