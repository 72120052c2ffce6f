"""Reads the rows that the benchmark programs recorded."""

from dataclasses import dataclass
from pathlib import Path

PARTS = ("hasher", "search", "multi", "common")
ISA_NAMES = {"avx512": "AVX-512", "avx2": "AVX2", "sse2": "SSE2", "neon": "NEON"}


@dataclass(frozen=True)
class Row:
    isa: str
    section: str
    work: str
    unit: str
    ours: float
    peer: str
    theirs: float
    ratio: float  # above 1 where librk does better; 0 if unmeasured
    target: float  # 0 for none


@dataclass(frozen=True)
class Run:
    """One part under one value of RK_ISA, or under "best" for none."""

    level: str
    rows: dict[tuple[str, str], Row]  # by section and work

    @property
    def title(self) -> str:
        isa = next(iter(self.rows.values())).isa
        return ISA_NAMES.get(isa, isa)

    def is_short(self, row: Row) -> bool:
        """AVX2 is held to half the target, except in memory, and the levels below it to none."""
        share = {"best": 1.0, "avx2": 0.5}.get(self.level, 0.0)
        if row.unit == "MB" or row.work.endswith("memory"):
            share = 1.0
        return 0 < row.ratio < row.target * share


def read_run(path: Path) -> Run:
    rows = {}
    for line in path.read_text(encoding="utf-8").splitlines():
        isa, section, work, unit, ours, peer, theirs, ratio, target = line.split("\t")
        rows[section, work] = Row(
            isa, section, work, unit, float(ours), peer, float(theirs), float(ratio), float(target)
        )
    return Run(path.stem, rows)


def read_part(results: Path, part: str) -> list[Run]:
    """The best instruction set comes first."""
    runs: dict[str, Run] = {}
    for level in ("best", "avx2", "sse2", "portable"):
        path = results / part / f"{level}.tsv"
        if path.exists() and path.stat().st_size > 0:
            run = read_run(path)
            runs.setdefault(run.title, run)
    return list(runs.values())


def figure(value: float) -> str:
    """Three significant digits, and never an exponent."""
    if value >= 999.5:
        return f"{value:,.0f}"
    if value < 0.001:
        return f"{value:.7f}".rstrip("0").rstrip(".")
    return f"{value:.3g}"
