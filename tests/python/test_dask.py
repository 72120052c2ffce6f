"""The programs in examples/dask give on two workers what one call gives on the whole corpus."""

import os
import random
import subprocess
import sys
from pathlib import Path

import pytest

import librk

distributed = pytest.importorskip("distributed")
pa = pytest.importorskip("pyarrow")
pq = pytest.importorskip("pyarrow.parquet")

PROGRAMS = Path(__file__).resolve().parents[2] / "examples" / "dask"
MIN_LENGTH = 20


@pytest.fixture(scope="module")
def run():
    cluster = distributed.LocalCluster(
        n_workers=2, threads_per_worker=1, processes=True, host="127.0.0.1",
        dashboard_address="127.0.0.1:0", scheduler_kwargs={"dashboard": False},
    )

    def run_program(name, *arguments):
        done_before = cluster.scheduler.n_tasks
        environment = {**os.environ, "DASK_SCHEDULER_ADDRESS": cluster.scheduler_address}
        command = [sys.executable, PROGRAMS / name, *map(str, arguments)]
        subprocess.run(command, env=environment, check=True, timeout=300)
        assert cluster.scheduler.n_tasks > done_before

    with cluster:
        yield run_program


def write(folder, shards):
    folder.mkdir()
    first = 0
    for number, texts in enumerate(shards):
        ids = pa.array(range(first, first + len(texts)), pa.int64())
        table = pa.table({"id": ids, "text": pa.array(texts, pa.string())})
        pq.write_table(table, folder / f"part.{number}.parquet")
        first += len(texts)
    return folder


def read(folder, column):
    return pq.read_table(folder).sort_by("id")[column].to_pylist()


@pytest.fixture
def corpus(tmp_path):
    """Twelve shards that quote each other, of every width of character. Two have no text."""
    rng = random.Random(3)
    words = ["tide", "Low", "sea", "café", "волна", "ВОЛНА", "😀", "salt"]
    quotes = [" ".join(rng.choices(words[:3], k=9)) for _ in range(20)]

    def text(vocabulary):
        return " ".join(rng.choice(rng.choice([vocabulary, vocabulary, quotes])) for _ in range(9))

    shards = [[text(words[:3 + n % 6]) for _ in range(30)] + [None, ""] for n in range(12)]
    shards[1], shards[4] = [], [None]
    return write(tmp_path / "corpus", shards), [row for shard in shards for row in shard]


def test_redact(run, corpus, tmp_path):
    folder, texts = corpus
    (tmp_path / "words").write_text("low\r\n\r\nВолна\r\ncaf\r\n", encoding="utf-8-sig")
    run("redact.py", tmp_path / "words", folder, tmp_path / "out")
    matcher = librk.Matcher(["low", "волна", "caf"], ignore_case=True, whole_words=True)
    assert read(tmp_path / "out", "text") == matcher.replace_each(texts, "***").to_pylist() != texts


def test_contamination(run, corpus, tmp_path):
    folder, texts = corpus
    test_set = [texts[3][5:60], texts[200], None]
    tests = write(tmp_path / "tests", [test_set[:1], test_set[1:]])
    run("contamination.py", tests, folder, tmp_path / "out", MIN_LENGTH)
    expected = [0] * len(texts)
    for copy in librk.Sources(test_set, MIN_LENGTH).copies(texts):
        expected[copy.text] += copy.end - copy.start
    assert expected[200] == len(texts[200])
    assert read(tmp_path / "out", "copied") == expected


def test_deduplicate(run, corpus, tmp_path):
    folder, texts = corpus
    run("deduplicate.py", folder, tmp_path / "out", MIN_LENGTH)
    assert read(tmp_path / "out", "text") == librk.deduplicate(texts, MIN_LENGTH) != texts
