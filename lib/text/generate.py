#!/usr/bin/env python3
"""Usage: generate.py [--check] [FOLDER]

Writes the Unicode tables beside this script, from the Unicode Character Database in FOLDER
(/usr/share/unicode, where Debian's unicode-data puts it). With --check it writes nothing, and
fails if a table is not what it would write. It stops, with nothing written, if the data breaks
an assumption of the tables or of the code that reads them.
"""
from __future__ import annotations

import string
import sys
import textwrap
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

VERSION = "15.0.0"
WORD_CATEGORIES = {"Mn", "Mc", "Me", "Nd", "Pc"}
# The text and emoji variation selectors and the enclosing keycap. They are marks, but they end an
# emoji and not a word.
EMOJI_MARKS = {0xFE0E, 0xFE0F, 0x20E3}

HEADING = f"""/*
 * Written by generate.py: do not edit.
 *
 * A modified form of the Unicode Character Database {VERSION}, (c) 2022 Unicode, Inc., under the
 * licence in COPYING.unicode in this folder.
 */
#include "text/{{header}}"

/* clang-format off */
"""


def assume(assumption: str, exceptions: Iterable[str]) -> None:
    """Stops the script if there is any exception."""
    found = list(exceptions)
    if found:
        more = f", and {len(found) - 5} more" if len(found) > 5 else ""
        listed = ", ".join(found[:5])
        sys.exit(f"lib/text assumes that {assumption}, but in this data {listed}{more}")


def utf8_len(point: int) -> int:
    return len(chr(point).encode())


def rows(path: Path) -> Iterator[tuple[range, list[str]]]:
    """The code points and the other fields of each row of one of Unicode's files."""
    lines = path.read_text(encoding="utf-8").splitlines()
    title = lines[0] if lines else "it is empty"
    if f"-{VERSION}.txt" not in title:
        sys.exit(f"{path} is not of Unicode {VERSION}: {title}")
    for line in lines:
        points, *fields = (field.strip() for field in line.partition("#")[0].split(";"))
        if points:
            first, _, last = points.partition("..")
            yield range(int(first, 16), int(last or first, 16) + 1), fields


def having(path: Path, values: set[str]) -> set[int]:
    return {point for points, fields in rows(path) if fields[0] in values for point in points}


def word_characters(folder: Path) -> set[int]:
    """Those of UTS #18, annex C, without the marks that end an emoji."""
    return (
        having(folder / "DerivedCoreProperties.txt", {"Alphabetic"})
        | having(folder / "extracted/DerivedGeneralCategory.txt", WORD_CATEGORIES)
        | having(folder / "PropList.txt", {"Join_Control"})
    ) - EMOJI_MARKS


def simple_foldings(folder: Path) -> dict[int, int]:
    return {
        points[0]: int(fields[1], 16)
        for points, fields in rows(folder / "CaseFolding.txt")
        if fields[0] in ("C", "S")
    }


def never_longer(foldings: dict[int, int]) -> dict[int, int]:
    """The same classes of characters, each folded to a member that is shortest in UTF-8."""
    result = dict(foldings)
    for point, folded in foldings.items():
        if utf8_len(folded) > utf8_len(point):
            result.update({other: point for other in result if result[other] == folded})
            result[folded] = point
            del result[point]
    return result


def check_words(words: set[int]) -> None:
    expected = {ord(character) for character in string.ascii_letters + string.digits + "_"}
    assume("ASCII's word characters are its letters, digits and _ (words.h)",
           (f"U+{point:04X} differs" for point in range(0x80)
            if (point in words) != (point in expected)))


def check_foldings(foldings: dict[int, int], words: set[int]) -> None:
    rules: dict[str, Callable[[int, int], bool]] = {
        "no folding leaves its plane (case.h)":
            lambda point, folded: point >> 16 == folded >> 16,
        "a folded character folds no further (case.h)":
            lambda point, folded: folded not in foldings,
        "no folding is longer in UTF-8 (case.h)":
            lambda point, folded: utf8_len(folded) <= utf8_len(point),
        "within ASCII only A-Z fold, to a-z (folding.h)":
            lambda point, folded: point >= 0x80 or chr(folded) == chr(point).lower(),
        "folding neither makes nor unmakes a word character (words.h)":
            lambda point, folded: (point in words) == (folded in words),
    }
    for assumption, holds in rules.items():
        assume(assumption, (f"U+{point:04X} folds to U+{folded:04X}"
                            for point, folded in foldings.items() if not holds(point, folded)))


def array(bits: int, name: str, values: list[int]) -> str:
    items = ", ".join(hex(value) if value > 9 else str(value) for value in values) + ","
    body = textwrap.fill(items, 100, initial_indent="    ", subsequent_indent="    ")
    return f"const uint{bits}_t {name}[{len(values)}] = {{\n{body}\n}};\n"


def two_stages(header: str, bits: int, name: str, values: list[int], block_len: int) -> str:
    """A C file: the distinct blocks of `values`, and an index of each block's place among them."""
    values = values + [0] * (-len(values) % block_len)
    blocks: dict[tuple[int, ...], int] = {}
    index = [
        blocks.setdefault(tuple(values[at:at + block_len]), len(blocks))
        for at in range(0, len(values), block_len)
    ]
    distinct = [value for block in blocks for value in block]
    assume(f"a byte can number the blocks of {name}_blocks ({header})",
           [f"there are {len(blocks)}"] if len(blocks) > 256 else [])
    declared = f"{name}_index[{len(index)}]" in Path(__file__).with_name(header).read_text()
    assume(f"{name}_index has the length that {header} declares",
           [] if declared else [f"it has {len(index)} entries"])
    return (HEADING.format(header=header) + array(8, f"{name}_index", index) + "\n"
            + array(bits, f"{name}_blocks", distinct))


def word_table(words: set[int]) -> str:
    bitmap = [0] * (max(words) // 32 + 1)
    for point in words:
        bitmap[point // 32] |= 1 << point % 32
    return two_stages("words.h", 32, "rki_word", bitmap, 8)


def case_table(foldings: dict[int, int]) -> str:
    last = max(*foldings, *foldings.values())
    differences = [point ^ foldings.get(point, point) for point in range(last + 1)]
    return two_stages("case.h", 16, "rki_case", differences, 64)


def main(arguments: list[str]) -> None:
    check = arguments[:1] == ["--check"]
    folders = arguments[check:] or ["/usr/share/unicode"]
    if len(folders) > 1 or folders[0].startswith("-"):
        sys.exit(__doc__)
    folder = Path(folders[0])
    words = word_characters(folder)
    foldings = never_longer(simple_foldings(folder))
    check_words(words)
    check_foldings(foldings, words)
    tables = {"word_table.c": word_table(words), "case_table.c": case_table(foldings)}
    for name, text in tables.items():
        path = Path(__file__).with_name(name)
        if not check:
            path.write_text(text)
        elif not path.exists() or path.read_text() != text:
            sys.exit(f"{path} is out of date: run {__file__}")


if __name__ == "__main__":
    try:
        main(sys.argv[1:])
    except OSError as error:
        sys.exit(str(error))
