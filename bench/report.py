"""Usage: report.py RESULTS BUILD PROJECT

Writes the text between the markers of docs/performance.md and README.md, and draws
docs/speed.svg. Then lists the rows in which librk is behind a peer.
"""

import json
import platform
import re
import shutil
import subprocess
import sys
from pathlib import Path

import chart
from results import Row, Run, Selection, Spread, figure, read_runs, times
from selections import HEADLINES, JOB_FAMILIES, SIZES, TABLES

UNMEASURED = "unmeasured"
PEER_PACKAGES = {
    "glibc": "libc6",
    "memchr": "librust-memchr-dev",
    "aho-corasick": "librust-aho-corasick-dev",
    "Hyperscan": "libhyperscan-dev",
    "libdivsufsort": "libdivsufsort-dev",
    "MUMmer": "mummer",
    "E-MEM": "e-mem",
}


def processor() -> str:
    cpuinfo = Path("/proc/cpuinfo")
    fields = cpuinfo.read_text(encoding="utf-8") if cpuinfo.exists() else ""
    model = re.search(r"cpu family\s*: (\d+)\nmodel\s*: (\d+)\nmodel name\s*: (.+)", fields)
    if model is None:
        return platform.machine()
    return f"{model[3].strip()} (family {model[1]}, model {model[2]})"


def compiler(build: Path) -> str:
    targets = json.loads((build / "meson-info/intro-targets.json").read_text(encoding="utf-8"))
    harness = next(target for target in targets if target["name"] == "bench_support")
    command = harness["target_sources"][0]["compiler"]
    return subprocess.check_output([*command, "--version"], text=True).splitlines()[0]


def upstream_version(package: str) -> str:
    if shutil.which("dpkg-query") is None:
        return "of unknown version"
    query = ["dpkg-query", "-W", "-f", "${source:Upstream-Version}\n", package]
    answer = subprocess.run(query, capture_output=True, text=True, check=False).stdout
    version = re.match(r"[\d.]+", answer)
    return version[0] if version else "of unknown version"


def setting(build: Path) -> str:
    peers = ", ".join(f"{name} {upstream_version(each)}" for name, each in PEER_PACKAGES.items())
    return f"Measured on {processor()}, with `{compiler(build)}`.\nThe peers are {peers}."


def table(headings: list[str], lines: list[list[str]]) -> str:
    rule = ["---" if each in (headings[0], "Against") else "---:" for each in headings]
    return "\n".join(f"| {' | '.join(cells)} |" for cells in [headings, rule, *lines])


def spread_cell(spread: Spread | None) -> str:
    return f"{times(spread.mean)} ({times(spread.worst)})" if spread else UNMEASURED


def speed_cell(row: Row) -> str:
    return f"{figure(row.ours)} {row.unit}, {times(row.ratio)}"


def peer_cell(row: Row) -> str:
    return f"{row.peer}, {figure(row.theirs)} {row.unit}"


def worst_cells(runs: list[Run], selection: Selection) -> list[str]:
    """librk under each instruction set, then the peer, in the row where librk does worst."""
    selected = [{row.work: row for row in run.select(selection)} for run in runs]
    if not all(rows and rows.keys() == selected[0].keys() for rows in selected):
        print(f"Unmeasured: {selection.label}", file=sys.stderr)
        return [UNMEASURED for _ in runs] + [""]
    work = min(selected[0], key=lambda work: min(rows[work].ratio for rows in selected))
    first = selected[0][work]
    return [*(speed_cell(rows[work]) for rows in selected), peer_cell(first)]


def headline_table(runs: list[Run]) -> str:
    lines = [
        [each.label, *(spread_cell(run.spread(each)) for run in runs), each.peer]
        for each in HEADLINES
    ]
    caption = (
        f"How many times as fast librk is on one thread of {processor()}:\n"
        "the geometric mean of each line's cases, and in brackets the worst of them."
    )
    return f"{caption}\n\n{table(['Work', *(run.title for run in runs), 'Against'], lines)}"


def jobs_table(runs: list[Run]) -> str:
    lines = []
    for family, label in JOB_FAMILIES:
        whole = Selection(label, "jobs/rows", rf"{family}.*: whole")
        pieces = Selection(label, "jobs/rows", rf"{family}.*: (all|first){SIZES}")
        spreads = [spread_cell(run.spread(pieces)) for run in runs]
        lines.append([label, *worst_cells(runs, whole), *spreads])
    long, short = ([f"{size}, {run.title}" for run in runs] for size in ("2 MB", "Short"))
    return table(["Patterns", *long, "Against", *short], lines)


def module_table(runs: list[Run], selections: tuple[Selection, ...]) -> str:
    lines = [[each.label, *worst_cells(runs, each)] for each in selections]
    return table(["Work", *(run.title for run in runs), "Against"], lines)


def splice(path: Path, blocks: dict[str, str]) -> None:
    page = path.read_text(encoding="utf-8")
    for name, content in blocks.items():
        opening, closing = f"<!-- bench/run docs: {name} -->", "<!-- end -->"
        if opening not in page:
            sys.exit(f"{path} lacks the marker {opening}")
        before, rest = page.split(opening, 1)
        page = f"{before}{opening}\n{content}\n{rest[rest.index(closing):]}"
    path.write_text(page, encoding="utf-8")
    print(f"Wrote {path}")


def print_losses(run: Run) -> None:
    behind = [row for row in run.rows if 0 < row.ratio < 1 and row.unit != "times"]
    print(f"\nUnder {run.title}, librk is behind in {len(behind)} of {len(run.rows)} rows:")
    for row in sorted(behind, key=lambda row: row.ratio):
        print(f"  {row.section}, {row.work}: {speed_cell(row)}; {peer_cell(row)}")


def main(results: Path, build: Path, project: Path) -> None:
    runs = read_runs(results)
    if not runs:
        sys.exit(f"{results} holds no results")
    for run in runs:
        print_losses(run)
    print()
    blocks = {name: module_table(runs, selections) for name, selections in TABLES.items()}
    blocks |= {"setting": setting(build), "jobs": jobs_table(runs)}
    splice(project / "docs/performance.md", blocks)
    splice(project / "README.md", {"headlines": headline_table(runs)})
    (project / "docs/speed.svg").write_text(chart.draw(runs, processor()), encoding="utf-8")
    print(f"Wrote {project / 'docs/speed.svg'}")


if __name__ == "__main__":
    if len(sys.argv) != 4:
        sys.exit(__doc__)
    main(*(Path(argument) for argument in sys.argv[1:]))
