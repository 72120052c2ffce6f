"""Usage: passages.py RK

Checks what `rk copies` says of random files, by bytes and by words, against the files themselves.
"""

import json
import random
import re
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

WORD = re.compile(rb"[A-Za-z0-9_]+|\xe6\xb5\xb7")
VOCABULARY = [b"ebb", b"flow", b"x_1", b"a", b"ab", "海".encode(), b"Ebb", b"42"]
GAPS = [b" ", b" ", b"\n", b",\n    ", b"\n\n", b"\t"]


def draw_files(draw):
    files = {}
    for index in range(draw.randint(2, 6)):
        text = b""
        for _ in range(draw.choice([0, 1, 4, 30])):
            source = draw.choice([b"", text, *files.values()])
            words = re.findall(rb"\S+\s*", source)
            start = draw.randint(0, len(words))
            text += b"".join(words[start:start + draw.randint(0, 40)])
            for _ in range(draw.randint(0, 12)):
                text += draw.choice(VOCABULARY) + draw.choice(GAPS)
        files[f"file{index}"] = text
    return files


def symbols_of(text, by_words):
    return tuple(WORD.findall(text)) if by_words else text


def count_copied(files, references, other_files, length, by_words):
    """By the definition: the symbols that lie in a window which has been seen before."""
    seen, copied = set(), 0
    for name, text in files.items():
        symbols, covered, own = symbols_of(text, by_words), set(), set()
        for start in range(len(symbols) - length + 1):
            window = symbols[start:start + length]
            if window in seen or (window in own and not other_files and not references):
                covered.update(range(start, start + length))
            own.add(window)
        copied += 0 if name in references else len(covered)
        seen |= own if name in references or not references else set()
    return copied


def check_place(text, copy, prefix):
    """Returns the place's bytes."""
    start = copy[prefix + "offset"]
    passage = text[start:start + copy[prefix + "length"]]
    visible = re.search(rb"\A[\x80-\xbf]*\s*(?![\x80-\xbf])(\S(.*\S)?)", passage, re.DOTALL)
    first, end = visible.span(1) if visible else (0, len(passage))
    assert copy[prefix + "first_line"] == text.count(b"\n", 0, start + first) + 1, copy
    assert copy[prefix + "last_line"] == text.count(b"\n", 0, start + end - 1) + 1, copy
    return passage


def check(rk, seed, folder):
    draw = random.Random(seed)
    files = draw_files(draw)
    for name, text in files.items():
        (folder / name).write_bytes(text)
    by_words, other_files = draw.random() < 0.5, draw.random() < 0.3
    length = draw.randint(3, 8) * (1 if by_words else 5)
    references = list(files)[:draw.choice([0, len(files) // 2])]
    arguments = [f"-l{length}"] + ["-w"] * by_words + ["-o"] * other_files
    arguments += [f"--reference={name}" if name in references else name for name in files]

    def run(*more):
        command = [rk, "copies", "--json", *arguments, *more]
        result = subprocess.run(command, cwd=folder, capture_output=True)
        *rows, total = map(json.loads, result.stdout.splitlines())
        assert (result.returncode, result.stderr) == (0 if rows else 1, b""), seed
        assert total["copied"] == count_copied(files, references, other_files, length, by_words)
        return rows

    sums, counts = Counter(), Counter()
    for copy in run():
        passage = symbols_of(check_place(files[copy["file"]], copy, ""), by_words)
        source = symbols_of(check_place(files[copy["source"]], copy, "source_"), by_words)
        assert passage == source and len(passage) == copy["words" if by_words else "length"], seed
        assert (copy["source"] in references) == bool(references), seed
        sums[copy["file"], copy["source"]] += len(passage)
        counts[copy["file"], copy["source"]] += 1
    pairs = sorted(sums, key=lambda pair: (pair[0], -sums[pair], pair[1]))
    summary = [(row["file"], row["source"], row["copied"], row["passages"]) for row in run("-s")]
    assert summary == [(*pair, sums[pair], counts[pair]) for pair in pairs], seed
    return sum(counts.values())


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        program = Path(sys.argv[1]).resolve()
        assert sum(check(program, seed, Path(scratch)) for seed in range(80)) > 500
