"""Usage: report.py RESULTS BUILD DOCS

Writes each measured part's tables between its markers in DOCS/performance.md, and the chart
DOCS/speed.svg. A part with no results keeps what the page has.
"""

import json
import platform
import re
import subprocess
import sys
from pathlib import Path

import chart
from results import PARTS, Row, Run, figure, read_part


def read_captions() -> dict[str, str]:
    """Each section's heading and description, by "part/section"."""
    source = Path(__file__).with_name("captions.md").read_text(encoding="utf-8")
    pieces = re.split(r"^<!-- (\S+/\S+) -->$", source, flags=re.MULTILINE)
    return {name: caption.strip() for name, caption in zip(pieces[1::2], pieces[2::2])}


def processor() -> str:
    cpuinfo = Path("/proc/cpuinfo")
    fields = cpuinfo.read_text(encoding="utf-8") if cpuinfo.exists() else ""
    model = re.search(r"cpu family\s*: (\d+)\nmodel\s*: (\d+)\nmodel name\s*: (.+)", fields)
    if model is None:
        return platform.machine()
    return f"{model[3].strip()} (family {model[1]}, model {model[2]})"


def compiler(build: Path) -> str:
    targets = json.loads((build / "meson-info/intro-targets.json").read_text(encoding="utf-8"))
    library = next(target for target in targets if target["name"] == "rk_internal")
    command = library["target_sources"][0]["compiler"]
    return subprocess.check_output([*command, "--version"], text=True).splitlines()[0]


def ratio_cell(run: Run, row: Row | None) -> str:
    if row is None or row.ratio == 0:
        return "unmeasured"
    return f"**{figure(row.ratio)}× short**" if run.is_short(row) else f"{figure(row.ratio)}×"


def table(runs: list[Run], rows: list[Row]) -> str:
    """Rows of one unit stand together."""
    units = [row.unit for row in rows]
    lines = [
        ["Work", "librk", "Against", "Target", *(run.title for run in runs)],
        ["---", "---:", "---", "---:", *("---:" for _ in runs)],
    ]
    for row in sorted(rows, key=lambda row: units.index(row.unit)):
        lines.append(
            [
                row.work,
                f"{figure(row.ours)} {row.unit}" if row.ours > 0 else "",
                f"{row.peer}: {figure(row.theirs)}" if row.theirs > 0 else row.peer,
                f"{figure(row.target)}×" if row.target > 0 else "",
                *(ratio_cell(run, run.rows.get((row.section, row.work))) for run in runs),
            ]
        )
    return "\n".join(f"| {' | '.join(cells)} |" for cells in lines)


def score(runs: list[Run]) -> str:
    verdicts = []
    for run in runs:
        if run.level in ("best", "avx2"):
            judged = [row for row in run.rows.values() if row.target > 0 and row.ratio > 0]
            met = sum(not run.is_short(row) for row in judged)
            what = "half-targets" if run.level == "avx2" else "targets"
            verdicts.append(f"{run.title} meets {met} of {len(judged)} {what}.")
    return " ".join(verdicts)


def part_text(part: str, runs: list[Run], machine: str) -> str:
    captions = read_captions()
    rows = list(runs[0].rows.values())
    blocks = [
        f"Measured by `bench/run {part}` on {machine}.\n"
        f"The figures are those of {runs[0].title}; a ratio above 1 is in librk's favour.\n"
        f"{score(runs)}".strip()
    ]
    measured = [row.section for row in rows]
    captioned = [name.split("/")[1] for name in captions if name.startswith(f"{part}/")]
    for section in dict.fromkeys(name for name in captioned + measured if name in measured):
        blocks.append(captions.get(f"{part}/{section}", f"### {section.capitalize()}"))
        blocks.append(table(runs, [row for row in rows if row.section == section]))
    return "\n\n".join(blocks)


def splice(page: str, part: str, content: str) -> str:
    opening, closing = f"<!-- bench/run {part} -->", f"<!-- end of {part} -->"
    if opening not in page:
        page += f"\n## {part.capitalize()}\n\n{opening}\n{closing}\n"
    before, rest = page.split(opening, 1)
    return f"{before}{opening}\n\n{content}\n\n{rest[rest.index(closing):]}"


def main(results: Path, build: Path, docs: Path) -> None:
    parts = {part: read_part(results, part) for part in PARTS}
    path = docs / "performance.md"
    page = path.read_text(encoding="utf-8") if path.exists() else "# Performance\n"
    machine = f"one thread of {processor()}, with `{compiler(build)}`"
    print()
    for part, runs in parts.items():
        if runs:
            page = splice(page, part, part_text(part, runs, machine))
            print(f"{part}: {score(runs) or 'measured'}")
    path.write_text(page, encoding="utf-8")
    print(f"Wrote {path}")
    drawing = chart.draw(parts, processor())
    if drawing is None:
        print("The chart is redrawn only once all four parts are measured with their peers.")
    else:
        (docs / "speed.svg").write_text(drawing, encoding="utf-8")
        print(f"Wrote {docs / 'speed.svg'}")


if __name__ == "__main__":
    if len(sys.argv) != 4:
        sys.exit(__doc__)
    main(*(Path(argument) for argument in sys.argv[1:]))
