"""Reads the rows that the benchmark programs recorded, and selects among them."""

import math
import re
from dataclasses import dataclass, replace
from pathlib import Path
from statistics import geometric_mean

ISA_NAMES = {"avx512": "AVX-512", "avx2": "AVX2", "sse2": "SSE2", "neon": "NEON"}


@dataclass(frozen=True)
class Row:
    section: str  # as "part/section"
    work: str
    unit: str
    ours: float
    peer: str
    theirs: float
    ratio: float  # above 1 where librk does better; 0 if unmeasured


@dataclass(frozen=True)
class Selection:
    label: str
    section: str  # a regular expression for the whole of "part/section"
    work: str  # the same for a row's name
    peer: str = ""  # how to name the peer, where the rows' own names will not do


@dataclass(frozen=True)
class Spread:
    mean: float
    worst: float
    count: int


@dataclass(frozen=True)
class Run:
    """Every part under one instruction set."""

    title: str
    rows: list[Row]

    def select(self, selection: Selection) -> list[Row]:
        """Nothing if any row is unmeasured, since that one might have been the worst."""
        rows = [
            row
            for row in self.rows
            if re.fullmatch(selection.section, row.section)
            and re.fullmatch(selection.work, row.work)
            and not row.work.startswith("geometric mean")
        ]
        return rows if all(row.ratio > 0 for row in rows) else []

    def spread(self, selection: Selection) -> Spread | None:
        ratios = [row.ratio for row in self.select(selection)]
        return Spread(geometric_mean(ratios), min(ratios), len(ratios)) if ratios else None


def best_of(a: Row, b: Row) -> Row:
    """Each side's better figure from two rounds. A quotient of two times has no better one."""
    if a.unit == "times" or min(a.ratio, b.ratio) == 0:
        return a
    if all(math.isclose(row.ratio, row.ours / row.theirs, rel_tol=1e-4) for row in (a, b)):
        ours, peer = max(a.ours, b.ours), max(a, b, key=lambda row: row.theirs)
        return replace(peer, ours=ours, ratio=ours / peer.theirs)
    ours, peer = min(a.ours, b.ours), min(a, b, key=lambda row: row.theirs)
    return replace(peer, ours=ours, ratio=peer.theirs / ours)


def read_runs(results: Path) -> list[Run]:
    """The best instruction set comes first."""
    runs = []
    for level in ("best", "avx2"):
        title = "Portable C"
        rows: dict[tuple[str, str], Row] = {}
        for path in sorted(results.glob(f"*/{level}.tsv")):
            for line in path.read_text(encoding="utf-8").splitlines():
                isa, section, work, unit, ours, peer, theirs, ratio, _ = line.split("\t")
                place = f"{path.parent.name}/{section}"
                row = Row(place, work, unit, float(ours), peer, float(theirs), float(ratio))
                rows[place, work] = best_of(rows.get((place, work), row), row)
                title = ISA_NAMES.get(isa, title)
        if rows:
            runs.append(Run(title, list(rows.values())))
    return runs


def figure(value: float) -> str:
    """Two significant digits, or all before the point, and never an exponent."""
    if value >= 9.95:
        return f"{value:,.0f}"
    if 0.995 <= value < 1.05 and value != 1:  # "1.0" would hide which side of 1 it lies on
        return f"{value:.{3 if value < 1.005 else 2}f}"
    exponent = int(f"{value:.1e}".split("e")[1])
    return f"{value:.{1 - exponent}f}"


def times(ratio: float) -> str:
    return f"{figure(ratio)}×"
