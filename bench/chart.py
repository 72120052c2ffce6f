"""Draws the headline ratios as bars on a logarithmic scale."""

import math
import re
from html import escape

from results import Run

SET_PEERS = "Hyperscan or aho-corasick"

# Part, section, a regular expression for the work, then the label and what it is compared with.
# Where several rows fit, the bar shows the lowest.
HEADLINES = (
    ("hasher", "hasher", r"windows.*2\^61", "Hash every window", "textbook Rabin–Karp"),
    ("hasher", "hasher", r"hash of.*2\^61", "Hash 8 MB", "a Horner loop"),
    ("search", "cells", r"geometric mean", "One pattern, mean of 32 cases", "the fastest peer"),
    ("search", "hard", r"", "One pattern, worst hard input", "textbook Rabin–Karp on prose"),
    ("multi", "words", r"1,000 words.*bytes$", "1,000 words", SET_PEERS),
    ("multi", "words", r"100,000 words.*bytes$", "100,000 words", SET_PEERS),
    ("multi", "signatures", r"100,000 signatures$", "100,000 signatures", SET_PEERS),
    ("multi", "kmers", r"100,000 32-mers$", "100,000 DNA k-mers", SET_PEERS),
    ("multi", "words", r"100,000 words.*Hyperscan", "Build 100,000 words", "Hyperscan"),
    ("common", "longest", r"longest, K12 and 536", "Longest match, two E. coli", "libdivsufsort"),
    ("common", "matches", r"maximal", "All maximal matches, two E. coli", "MUMmer or E-MEM"),
)

WIDTH, LABELS, RIGHT, TOP, ROW, BAR = 760, 260, 56, 70, 40, 14
COLOURS = ("#1f5fa8", "#8fb8e3")
INK, FAINT, GRID = "#1b1f24", "#59636e", "#d8dee4"


def lowest_ratio(run: Run, section: str, work: str) -> float:
    fitting = (row for row in run.rows.values() if row.section == section)
    return min((row.ratio for row in fitting if re.match(work, row.work)), default=0.0)


def text(x: float, y: float, content: str, style: str) -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" {style}>{escape(content)}</text>'


def rect(x: float, y: float, width: float, height: float, fill: str) -> str:
    return f'<rect x="{x:.0f}" y="{y:.0f}" width="{width:.0f}" height="{height}" fill="{fill}"/>'


def draw(parts: dict[str, list[Run]], processor: str) -> str | None:
    """None unless the first run of every part has all its headlines."""
    bars = [
        [lowest_ratio(run, section, work) for run in parts[part][: len(COLOURS)]]
        for part, section, work, _, _ in HEADLINES
    ]
    if not all(ratios and ratios[0] > 0 for ratios in bars):
        return None
    measured = [ratio for ratios in bars for ratio in ratios if ratio > 0]
    low, high = math.log10(min(1.0, *measured)), math.log10(max(10.0, *measured))

    def x_of(ratio: float) -> float:
        return LABELS + (math.log10(ratio) - low) / (high - low) * (WIDTH - LABELS - RIGHT)

    bottom = TOP + ROW * len(bars)
    shapes = [
        rect(0, 0, WIDTH, bottom + 30, "#fff"),
        text(16, 28, "How many times as fast librk is", 'font-size="17" font-weight="bold"'),
        text(16, 47, f"One thread of {processor}; logarithmic scale", f'fill="{FAINT}"'),
    ]
    for index, run in enumerate(parts["search"][: len(COLOURS)]):
        shapes.append(rect(WIDTH - 180 + 90 * index, 17, 12, 12, COLOURS[index]))
        shapes.append(text(WIDTH - 163 + 90 * index, 27, run.title, ""))
    for tick in (0.1, 0.3, 1, 3, 10, 30, 100, 300, 1000):
        if low <= math.log10(tick) <= high:
            colour = INK if tick == 1 else GRID
            shapes.append(rect(x_of(tick), TOP - 6, 1, bottom - TOP + 6, colour))
            style = f'text-anchor="middle" fill="{FAINT}"'
            shapes.append(text(x_of(tick), bottom + 16, f"{tick:g}×", style))
    for place, (ratios, (_, _, _, label, peer)) in enumerate(zip(bars, HEADLINES)):
        top = TOP + ROW * place
        shapes.append(text(LABELS - 12, top + 12, label, 'text-anchor="end" font-size="13"'))
        style = f'text-anchor="end" font-size="11" fill="{FAINT}"'
        shapes.append(text(LABELS - 12, top + 26, f"against {peer}", style))
        for index, ratio in enumerate(ratios):
            if ratio > 0:
                left, right = sorted((x_of(1), x_of(ratio)))
                y = top + (BAR + 1) * index
                shapes.append(rect(left, y, right - left, BAR, COLOURS[index]))
                value = f"{ratio:.0f}×" if ratio >= 10 else f"{ratio:.2g}×"
                shapes.append(text(right + 5, y + 11, value, 'font-size="11"'))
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
