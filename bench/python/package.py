"""The Python package against pyahocorasick and Polars. bench/python/run sets it up."""

import importlib
import random
import sys
import zlib
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from typing import Any

import harness

import librk

ahocorasick: Any = importlib.import_module("ahocorasick")
pl: Any = importlib.import_module("polars")

WORDS = 20_000
ROW_LENGTH = 40
ROWS_ONE_BY_ONE = 100_000
COLUMN_ROWS = 400_000
LONG_STRING_BYTES = 30_000_000
THREAD_CALLS = 8
THREAD_TURNS = 4

# The name, the list of words and the text.
LANGUAGES = [("English", "dictionary", "gcide"), ("Russian", "russian-words", "russian")]


@dataclass
class Workload:
    name: str
    words: list[str]
    text: str

    def rows(self, count: int) -> list[str]:
        """A text that is too short is gone through again, cut at other places."""
        text = self.text * (count * ROW_LENGTH // len(self.text) + 1)
        return [text[at:at + ROW_LENGTH] for at in range(0, count * ROW_LENGTH, ROW_LENGTH)]

    def long_string(self) -> str:
        data = self.text.encode()
        data *= LONG_STRING_BYTES // len(data) + 1
        return data[:LONG_STRING_BYTES].decode(errors="ignore")


def workloads() -> Iterator[Workload]:
    for name, words, text in LANGUAGES:
        paths = [harness.data_path(each) for each in (words, text)]
        if all(path.exists() for path in paths):
            listed, read = (path.read_text(encoding="utf-8", errors="ignore") for path in paths)
            candidates = sorted({word for word in listed.split() if len(word) >= 4})
            yield Workload(name, random.Random(1).sample(candidates, WORDS), read)
        else:
            print(f"  {name}: unmeasured, since its data is missing")


def digest(answer: object) -> int:
    return zlib.crc32(repr(answer).encode())


def compare(
    work: str,
    megabytes: float,
    target: float,
    ours: Callable[[], Any],
    peer: str,
    theirs: Callable[[], Any],
    our_answer: Callable[[Any], object],
    their_answer: Callable[[Any], object],
) -> None:
    """The last two put the results in one form, and are not timed."""
    if not harness.wanted(work):
        return
    seconds, expected = harness.remembered(
        f"python {work}", lambda: (harness.shortest(theirs), digest(their_answer(theirs())))
    )
    if digest(our_answer(ours())) != expected:
        sys.exit(f"{work}: librk and {peer} disagree")
    speed = megabytes / harness.shortest(ours)
    harness.report(work, "MB/s", speed, peer, megabytes / seconds, target=target)


def megabytes_of(texts: list[str]) -> float:
    return sum(len(text.encode()) for text in texts) / 1e6


def strings(workload: Workload) -> None:
    """Every occurrence, since pyahocorasick's iter_long misses some leftmost-longest matches."""
    matcher = librk.Matcher(workload.words, mode="overlapping")
    automaton = ahocorasick.Automaton()
    for index, word in enumerate(workload.words):
        automaton.add_word(word, index)
    automaton.make_automaton()

    def find_all(name: str, texts: list[str], target: float) -> None:
        compare(
            f"{workload.name}: find_all, {name}", megabytes_of(texts), target,
            lambda: [matcher.find_all(text) for text in texts],
            "pyahocorasick",
            lambda: [list(automaton.iter(text)) for text in texts],
            lambda lists: [sorted((end - 1, index) for _, end, index in each) for each in lists],
            lambda lists: [sorted(each) for each in lists],
        )

    find_all("a call for each row", workload.rows(ROWS_ONE_BY_ONE), 2)
    find_all("one long string", [workload.long_string()], 5)


def columns(workload: Workload) -> None:
    """Both sides start from a Polars column and the list of words, so building is included."""
    words, rows = workload.words, workload.rows(COLUMN_ROWS)
    column = pl.Series(rows)
    jobs: dict[str, tuple[Callable[[], Any], Callable[[], Any]]] = {
        "contains_each": (
            lambda: librk.Matcher(words).contains_each(column),
            lambda: column.str.contains_any(words),
        ),
        "count_each": (
            lambda: librk.Matcher(words, mode="first").count_each(column),
            lambda: column.str.find_many(words, leftmost=True).list.len(),
        ),
        "replace_each": (
            lambda: librk.Matcher(words, mode="first").replace_each(column, "***"),
            lambda: column.str.replace_many(words, ["***"], leftmost=True),
        ),
    }
    for name, (ours, theirs) in jobs.items():
        compare(
            f"{workload.name}: {name}", megabytes_of(rows), 2, ours, "Polars", theirs,
            lambda array: array.to_pylist(), lambda series: series.to_list(),
        )


def threads(workload: Workload) -> None:
    """Many calls on one shared matcher, by two threads and by one."""
    matcher = librk.Matcher(workload.words)
    rows = workload.rows(COLUMN_ROWS // 4)
    column, text = pl.Series(rows).to_arrow(), "".join(rows)
    megabytes = THREAD_CALLS * megabytes_of(rows)
    jobs: dict[str, Callable[[], object]] = {
        "count": partial(matcher.count, text),
        "replace_each": partial(matcher.replace_each, column, "***"),
    }

    def speed(job: Callable[[], object], workers: int) -> float:
        with ThreadPoolExecutor(workers) as pool:
            calls = range(THREAD_CALLS)
            return megabytes / harness.shortest(lambda: list(pool.map(lambda _: job(), calls)))

    for name, job in jobs.items():
        work = f"{workload.name}: {name}, two threads"
        if harness.wanted(work):
            # In turns, so that a slow spell of the machine does not fall on one side alone.
            turns = [(speed(job, 2), speed(job, 1)) for _ in range(THREAD_TURNS)]
            two, one = max(turn[0] for turn in turns), max(turn[1] for turn in turns)
            harness.report(work, "MB/s", two, "one thread", one, target=1.7)


def main() -> None:
    loaded = list(workloads())
    for run in (strings, columns, threads):
        if harness.section(run.__name__):
            for workload in loaded:
                run(workload)


if __name__ == "__main__":
    main()
