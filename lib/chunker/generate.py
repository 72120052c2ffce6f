#!/usr/bin/env python3
"""Usage: generate.py [--check]

Writes FastCDC's Gear table beside this script. With --check it writes nothing, and fails if the
table is not what it would write.
"""
from __future__ import annotations

import hashlib
import sys
from pathlib import Path

PER_LINE = 4

HEADING = """/*
 * Written by generate.py: do not edit.
 *
 * Entry b is the first 8 bytes, big-endian, of the MD5 of 64 bytes of value b.
 */
#include "chunker/fastcdc.h"

/* clang-format off */
const uint64_t rki_gear_table[RKI_BYTE_VALUES] = {
"""


def gear_table() -> str:
    entries = [f"0x{hashlib.md5(bytes([byte]) * 64).hexdigest()[:16]}," for byte in range(256)]
    lines = [" ".join(entries[at:at + PER_LINE]) for at in range(0, len(entries), PER_LINE)]
    return HEADING + "".join(f"    {line}\n" for line in lines) + "};\n"


def main(arguments: list[str]) -> None:
    path = Path(__file__).with_name("gear_table.c")
    if not arguments:
        path.write_text(gear_table())
    elif arguments != ["--check"]:
        sys.exit(__doc__)
    elif not path.exists() or path.read_text() != gear_table():
        sys.exit(f"{path} is out of date: run {__file__}")


if __name__ == "__main__":
    main(sys.argv[1:])
