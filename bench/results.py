"""Reads the rows that the benchmark programs recorded, and selects among them."""

import re
from dataclasses import dataclass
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
    section: str
    work: str  # a regular expression for the whole name
    peer: str = ""  # how to name the peers of several rows together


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
            if row.section == selection.section and re.fullmatch(selection.work, row.work)
        ]
        return rows if all(row.ratio > 0 for row in rows) else []

    def spread(self, selection: Selection) -> Spread | None:
        ratios = [row.ratio for row in self.select(selection)]
        return Spread(geometric_mean(ratios), min(ratios), len(ratios)) if ratios else None


def read_runs(results: Path) -> list[Run]:
    """The best instruction set comes first."""
    runs = []
    for level in ("best", "avx2"):
        isa, rows = "", []
        for path in sorted(results.glob(f"*/{level}.tsv")):
            for line in path.read_text(encoding="utf-8").splitlines():
                isa, section, work, unit, ours, peer, theirs, ratio, _ = line.split("\t")
                place = f"{path.parent.name}/{section}"
                rows.append(Row(place, work, unit, float(ours), peer, float(theirs), float(ratio)))
        if rows:
            runs.append(Run(ISA_NAMES.get(isa, isa), rows))
    return runs


def figure(value: float) -> str:
    """Two significant digits, or all before the point, and never an exponent."""
    if value >= 9.95:
        return f"{value:,.0f}"
    exponent = int(f"{value:.1e}".split("e")[1])
    return f"{value:.{1 - exponent}f}"


def times(ratio: float) -> str:
    return f"{figure(ratio)}×"
