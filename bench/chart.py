"""Draws each headline's mean as a bar and its worst case as a dot, on a logarithmic scale."""

import math
from html import escape

from results import Run, times
from selections import HEADLINES

WIDTH, LABELS, FIGURES, TOP, ROW, BAR = 820, 290, 140, 84, 42, 14
COLOURS = ("#1f5fa8", "#8fb8e3")
INK, FAINT, GRID, WORST = "#1b1f24", "#59636e", "#d8dee4", "#e8730c"
TICKS = (0.001, 0.01, 0.1, 0.3, 1, 3, 10, 30, 100, 300, 1000)
MEAN_END, WORST_END = WIDTH - 80, WIDTH - 16
RIGHT = 'text-anchor="end"'


def text(x: float, y: float, content: str, style: str = "") -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" {style}>{escape(content)}</text>'


def rect(x: float, y: float, width: float, height: float, fill: str) -> str:
    return f'<rect x="{x:.0f}" y="{y:.0f}" width="{width:.0f}" height="{height}" fill="{fill}"/>'


def dot(x: float, y: float) -> str:
    return f'<circle cx="{x:.0f}" cy="{y:.0f}" r="4.5" fill="{WORST}" stroke="#fff"/>'


def heading(runs: list[Run], processor: str) -> list[str]:
    shapes = [
        text(16, 28, "How many times as fast librk is", 'font-size="17" font-weight="bold"'),
        text(16, 47, f"One thread of {processor}; logarithmic scale", f'fill="{FAINT}"'),
        dot(WIDTH - 90, 23),
        text(WIDTH - 80, 27, "worst case"),
        text(MEAN_END, TOP - 10, "mean", f'{RIGHT} fill="{FAINT}"'),
        text(WORST_END, TOP - 10, "worst", f'{RIGHT} fill="{FAINT}"'),
    ]
    for index, run in enumerate(runs):
        left = WIDTH - 260 + 90 * index
        shapes += [rect(left, 17, 12, 12, COLOURS[index]), text(left + 17, 27, run.title)]
    return shapes


def draw(runs: list[Run], processor: str) -> str:
    lines = [[run.spread(headline) for run in runs] for headline in HEADLINES]
    measured = [spread for line in lines for spread in line if spread]
    low = math.log10(min([0.5, *(0.9 * spread.worst for spread in measured)]))
    high = math.log10(max([10.0, *(spread.mean for spread in measured)]))

    def x_of(ratio: float) -> float:
        return LABELS + (math.log10(ratio) - low) / (high - low) * (WIDTH - LABELS - FIGURES)

    bottom = TOP + ROW * len(lines) - 6
    shapes = [rect(0, 0, WIDTH, bottom + 30, "#fff"), *heading(runs, processor)]
    for tick in TICKS:
        if low <= math.log10(tick) <= high:
            colour = INK if tick == 1 else GRID
            shapes.append(rect(x_of(tick), TOP - 6, 1, bottom - TOP + 6, colour))
            style = f'text-anchor="middle" fill="{FAINT}"'
            shapes.append(text(x_of(tick), bottom + 16, f"{tick:g}×", style))
    for place, (line, headline) in enumerate(zip(lines, HEADLINES)):
        top = TOP + ROW * place
        cases = f"{line[0].count} cases" if line[0] else "unmeasured"
        shapes.append(text(LABELS - 14, top + 12, headline.label, f'{RIGHT} font-size="13"'))
        style = f'{RIGHT} font-size="11" fill="{FAINT}"'
        shapes.append(text(LABELS - 14, top + 26, f"{cases}, against {headline.peer}", style))
        for index, spread in enumerate(line):
            if spread:
                left, right = sorted((x_of(1), x_of(spread.mean)))
                y = top + (BAR + 1) * index
                shapes += [
                    rect(left, y, right - left, BAR, COLOURS[index]),
                    dot(x_of(spread.worst), y + BAR / 2),
                    text(MEAN_END, y + 11, times(spread.mean), f'{RIGHT} font-weight="bold"'),
                    text(WORST_END, y + 11, times(spread.worst), RIGHT),
                ]
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{bottom + 30}" '
            f'viewBox="0 0 {WIDTH} {bottom + 30}" font-family="sans-serif" font-size="12" '
            f'fill="{INK}" role="img">',
            "<title>The speed of librk as a multiple of that of its peers</title>",
            *shapes,
            "</svg>\n",
        ]
    )
