"""The manual's tables, in Markdown."""

import sys
from statistics import geometric_mean

from results import Row, Run, Selection, figure, times
from selections import CONTESTED, FASTEST, GRID, HEADLINES, JOB_FAMILIES, PIECES

UNMEASURED = "unmeasured"
TEXT_COLUMNS = ("Against", "The worst case")


def table(headings: list[str], lines: list[list[str]]) -> str:
    rule = ["---" if each in (headings[0], *TEXT_COLUMNS) else "---:" for each in headings]
    return "\n".join(f"| {' | '.join(cells)} |" for cells in [headings, rule, *lines])


def ratio_cell(run: Run, selection: Selection) -> str:
    """The mean ratio, and the worst if there are several."""
    spread = run.spread(selection)
    if spread is None:
        print(f"Unmeasured under {run.title}: {selection.label}", file=sys.stderr)
        return UNMEASURED
    return times(spread.mean) + (f" ({times(spread.worst)})" if spread.count > 1 else "")


def mean_figure(rows: list[Row], figures: list[float]) -> str:
    (unit,) = {row.unit for row in rows}
    return f"{figure(geometric_mean(figures))} {unit}"


def figure_cell(run: Run, selection: Selection) -> str:
    """librk's mean figure, then the ratios."""
    rows = run.select(selection)
    ratios = ratio_cell(run, selection)
    return f"{mean_figure(rows, [row.ours for row in rows])}, {ratios}" if rows else ratios


def peer_cell(run: Run, selection: Selection) -> str:
    rows = run.select(selection)
    if not rows:
        return selection.peer
    names = {row.peer for row in rows}
    name = selection.peer or (names.pop() if len(names) == 1 else FASTEST)
    return f"{name}, {mean_figure(rows, [row.theirs for row in rows])}"


def figure_cells(runs: list[Run], selection: Selection) -> list[str]:
    return [*(figure_cell(run, selection) for run in runs), peer_cell(runs[0], selection)]


def module_table(runs: list[Run], selections: tuple[Selection, ...]) -> str:
    lines = [[each.label, *figure_cells(runs, each)] for each in selections]
    return table(["Work", *(run.title for run in runs), "Against"], lines)


def headline_table(runs: list[Run]) -> str:
    lines = [
        [each.label, *(ratio_cell(run, each) for run in runs), each.peer] for each in HEADLINES
    ]
    return table(["Work", *(run.title for run in runs), "Against"], lines)


def grid_table(runs: list[Run]) -> str:
    halves = (("Held out", "grid/held-out"), ("Tuned on", "grid/tuning"))
    headings = [f"{title}, {run.title}" for title, _ in halves for run in runs]
    lines = [
        [label]
        + [ratio_cell(run, Selection(label, half, work)) for _, half in halves for run in runs]
        for label, work in GRID
    ]
    return table(["Work", *headings], lines)


def sets_table(runs: list[Run], section: str, families: list[tuple[str, str]]) -> str:
    """A line for each family of sets, given by the start of its rows' names and a label."""
    lines = []
    for start, label in families:
        whole, *short = (
            Selection(label, section, f"{start}.*: {cells}")
            for cells in ("whole", PIECES, r"(column|each|scan)\d+")
        )
        ratios = [ratio_cell(runs[-1], each) for each in short]
        lines.append([label, *figure_cells(runs, whole), *ratios])
    wholes = [f"Whole, {run.title}" for run in runs]
    shorts = [f"{size}, {runs[-1].title}" for size in ("Pieces", "Columns")]
    return table(["Patterns", *wholes, "Against", *shorts], lines)


def held_out_table(runs: list[Run]) -> str:
    section = "grid/held-out"
    names = [row.work.rsplit(", ", 1)[0] for row in runs[0].rows if row.section == section]
    lists = [name for name in dict.fromkeys(names) if not name.startswith("geometric mean")]
    return sets_table(runs, section, [(name, name[0].upper() + name[1:]) for name in lists])


def jobs_table(runs: list[Run]) -> str:
    return sets_table(runs, "jobs/rows", list(JOB_FAMILIES))


def describe(row: Row) -> str:
    theirs = f"{row.peer} {figure(row.theirs)}"
    return f"`{row.work}`, {times(row.ratio)}: {figure(row.ours)} {row.unit}, {theirs}"


def losses_table(runs: list[Run]) -> str:
    lines = []
    for selection in CONTESTED:
        selected = [run.select(selection) for run in runs]
        losses = [[row for row in rows if row.ratio < 1] for rows in selected]
        if any(losses):
            counts = [f"{len(lost)} of {len(rows)}" for lost, rows in zip(losses, selected)]
            worst = min((row for lost in losses for row in lost), key=lambda row: row.ratio)
            lines.append([selection.label, *counts, describe(worst)])
    return table(["Work", *(f"Behind, {run.title}" for run in runs), "The worst case"], lines)
