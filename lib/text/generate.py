#!/usr/bin/env python3
"""Usage: generate.py [--check] [FOLDER]

Writes the Unicode tables beside this script, from the Unicode Character Database in FOLDER
(/usr/share/unicode, where Debian's unicode-data puts it). With --check it writes nothing, and
fails if a table is not what it would write.
"""
from __future__ import annotations

import sys
import textwrap
from collections.abc import Iterator
from pathlib import Path

VERSION = "15.0.0"
WORD_CATEGORIES = {"Mn", "Mc", "Me", "Nd", "Pc"}

HEADING = f"""/*
 * Written by generate.py: do not edit.
 *
 * A modified form of the Unicode Character Database {VERSION}, (c) 2022 Unicode, Inc., under the
 * licence in COPYING.unicode in this folder.
 */
#include "text/{{header}}"

/* clang-format off */
"""


def rows(path: Path) -> Iterator[tuple[range, list[str]]]:
    """The code points and the other fields of each row of one of Unicode's files."""
    lines = path.read_text(encoding="utf-8").splitlines()
    if f"-{VERSION}.txt" not in lines[0]:
        sys.exit(f"{path} is not of Unicode {VERSION}: {lines[0]}")
    for line in lines:
        points, *fields = (field.strip() for field in line.partition("#")[0].split(";"))
        if points:
            first, _, last = points.partition("..")
            yield range(int(first, 16), int(last or first, 16) + 1), fields


def having(path: Path, values: set[str]) -> set[int]:
    return {point for points, fields in rows(path) if fields[0] in values for point in points}


def word_characters(folder: Path) -> set[int]:
    """Those of UTS #18, annex C."""
    return (
        having(folder / "DerivedCoreProperties.txt", {"Alphabetic"})
        | having(folder / "extracted/DerivedGeneralCategory.txt", WORD_CATEGORIES)
        | having(folder / "PropList.txt", {"Join_Control"})
    )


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
        if len(chr(folded).encode()) > len(chr(point).encode()):
            result.update({other: point for other in result if result[other] == folded})
            result[folded] = point
    return result


def array(bits: int, name: str, values: list[int]) -> str:
    items = ", ".join(hex(value) if value > 9 else str(value) for value in values) + ","
    body = textwrap.fill(items, 100, initial_indent="    ", subsequent_indent="    ")
    return f"const uint{bits}_t {name}[{len(values)}] = {{\n{body}\n}};\n"


def two_stages(bits: int, name: str, values: list[int], block_len: int) -> str:
    """The distinct blocks of `values`, and an index that gives each block's place among them."""
    values = values + [0] * (-len(values) % block_len)
    blocks: dict[tuple[int, ...], int] = {}
    index = [
        blocks.setdefault(tuple(values[at:at + block_len]), len(blocks))
        for at in range(0, len(values), block_len)
    ]
    distinct = [value for block in blocks for value in block]
    return array(8, f"{name}_index", index) + "\n" + array(bits, f"{name}_blocks", distinct)


def word_table(words: set[int]) -> str:
    bitmap = [0] * (max(words) // 32 + 1)
    for point in words:
        bitmap[point // 32] |= 1 << point % 32
    return HEADING.format(header="words.h") + two_stages(32, "rki_word", bitmap, 8)


def case_table(foldings: dict[int, int]) -> str:
    last = max(*foldings, *foldings.values())
    differences = [point ^ foldings.get(point, point) for point in range(last + 1)]
    return HEADING.format(header="case.h") + two_stages(16, "rki_case", differences, 64)


def main(arguments: list[str]) -> None:
    check = arguments[:1] == ["--check"]
    folders = arguments[check:] or ["/usr/share/unicode"]
    if len(folders) > 1 or folders[0].startswith("-"):
        sys.exit(__doc__)
    folder = Path(folders[0])
    tables = {
        "word_table.c": word_table(word_characters(folder)),
        "case_table.c": case_table(never_longer(simple_foldings(folder))),
    }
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
