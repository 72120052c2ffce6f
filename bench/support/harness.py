"""Timing and reporting for the parts that are written in Python, as harness.h is for those in C."""

import json
import os
import re
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar, cast

Figures = TypeVar("Figures")

MIN_RUNS = 3
SLOW_SECONDS = 1.0

_section = ""


def isa() -> str:
    """The instruction set that bench/run asked of librk."""
    return os.environ.get("RK_ISA", "best")


def data_path(name: str) -> Path:
    """A file that bench/data unpacked. It is missing if its package is."""
    return Path(os.environ["RK_BENCH_DATA"]) / name


def section(name: str) -> bool:
    """Whether the arguments ask for the section; if so, the rows that follow belong to it."""
    global _section
    if sys.argv[1:] and name not in sys.argv[1:]:
        return False
    _section = name
    print(f"\n{name} ({isa()})", flush=True)
    return True


def wanted(work: str) -> bool:
    """Whether the name holds $RK_BENCH_ONLY, as text or as a regular expression."""
    only = os.environ.get("RK_BENCH_ONLY", "")
    return only in work or re.search(only, work) is not None


def shortest(run: Callable[[], object]) -> float:
    """The shortest of three runs in seconds, or of fewer if they are slow."""
    seconds: list[float] = []
    while len(seconds) < MIN_RUNS and sum(seconds) < SLOW_SECONDS:
        start = time.perf_counter()
        run()
        seconds.append(time.perf_counter() - start)
    return min(seconds)


def remembered(key: str, measure: Callable[[], Figures]) -> Figures:
    """A peer's figures, measured once for all instruction sets. They must survive JSON."""
    folder = os.environ.get("RK_BENCH_MEMO")
    if folder is None:
        return measure()
    path = Path(folder) / key.replace("/", " ")
    if not path.exists():
        path.write_text(json.dumps(measure()), encoding="utf-8")
    return cast(Figures, json.loads(path.read_text(encoding="utf-8")))


def report(
    work: str,
    unit: str,
    ours: float,
    peer: str,
    theirs: float,
    *,
    lower_is_better: bool = False,
    target: float = 0,
) -> None:
    """Prints the row, and appends it to $RK_BENCH_RESULTS. A `theirs` of 0 means unmeasured."""
    ratio = 0.0
    verdict = "unmeasured"
    if theirs > 0:
        ratio = theirs / ours if lower_is_better else ours / theirs
        verdict = f"{theirs:9.4g} {ratio:8.2f}x"
        if target > 0:
            verdict += f"  target {target:.3g}x{'  SHORT' if ratio < target else ''}"
    print(f"  {work:<64} {ours:9.4g} {unit:<5} {peer:<19} {verdict}", flush=True)
    if path := os.environ.get("RK_BENCH_RESULTS"):
        with open(path, "a", encoding="utf-8") as results:
            fields = (isa(), _section, work, unit, ours, peer, theirs, ratio, target)
            print(*fields, sep="\t", file=results)
