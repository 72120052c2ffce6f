"""Usage: report.py RESULTS PROJECT

Writes the text between the markers of docs/performance.md and README.md, and draws
docs/speed.svg. Also lists the rows in which librk is behind a peer.
"""

import json
import platform
import re
import shutil
import subprocess
import sys
from pathlib import Path

import chart
import tables
from results import Run, read_runs
from selections import TABLES

PEER_PACKAGES = {
    "glibc": "libc6",
    "memchr": "librust-memchr-dev",
    "aho-corasick": "librust-aho-corasick-dev",
    "Hyperscan": "libhyperscan-dev",
    "libdivsufsort": "libdivsufsort-dev",
    "MUMmer": "mummer",
    "E-MEM": "e-mem",
    "xdelta3": "xdelta3",
    "zstd": "zstd",
    "GNU grep": "grep",
    "ripgrep": "ripgrep",
}


def processor() -> str:
    cpuinfo = Path("/proc/cpuinfo")
    fields = cpuinfo.read_text(encoding="utf-8") if cpuinfo.exists() else ""
    model = re.search(r"cpu family\s*: (\d+)\nmodel\s*: (\d+)\nmodel name\s*: (.+)", fields)
    if model is None:
        return platform.machine()
    return f"{model[3].strip()} (family {model[1]}, model {model[2]})"


def compiler(results: Path) -> str:
    targets = json.loads(next(results.glob("*/intro-targets.json")).read_text(encoding="utf-8"))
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


def setting(results: Path) -> str:
    peers = ", ".join(f"{name} {upstream_version(each)}" for name, each in PEER_PACKAGES.items())
    return f"Measured on {processor()}, with `{compiler(results)}`.\nThe peers are {peers}."


def headlines(runs: list[Run]) -> str:
    return (
        f"How many times as fast librk is on one thread of {processor()}:\n"
        "the geometric mean of each line's cases, and in brackets the worst of them.\n\n"
        + tables.headline_table(runs)
    )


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
        print(f"  {row.section}, {tables.describe(row)}")


def warn_of_mixed_sources(results: Path) -> None:
    groups: dict[str, list[str]] = {}
    for path in sorted(results.glob("*/sources")):
        groups.setdefault(path.read_text(encoding="utf-8"), []).append(path.parent.name)
    if len(groups) > 1:
        names = "; ".join(" ".join(parts) for parts in groups.values())
        print(f"The library changed between these groups of parts: {names}", file=sys.stderr)


def main(results: Path, project: Path) -> None:
    runs = read_runs(results)
    if not runs or not any(results.glob("*/sources")):
        sys.exit(f"{results} holds no results; bench/run docs makes them")
    for run in runs:
        print_losses(run)
    print()
    blocks = {name: tables.module_table(runs, selections) for name, selections in TABLES.items()}
    blocks |= {
        "setting": setting(results),
        "grid": tables.grid_table(runs),
        "held-out": tables.held_out_table(runs),
        "jobs": tables.jobs_table(runs),
        "losses": tables.losses_table(runs),
    }
    splice(project / "docs/performance.md", blocks)
    splice(project / "README.md", {"headlines": headlines(runs)})
    (project / "docs/speed.svg").write_text(chart.draw(runs, processor()), encoding="utf-8")
    print(f"Wrote {project / 'docs/speed.svg'}")
    warn_of_mixed_sources(results)


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(*(Path(argument) for argument in sys.argv[1:]))
