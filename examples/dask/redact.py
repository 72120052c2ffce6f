"""Usage: redact.py WORDS CORPUS OUTPUT

Replaces each line of the file WORDS, as a whole word in any case, in the column "text" of the
Parquet folder CORPUS.

Each worker builds the matcher once, and each shard is read once. So the work grows in proportion
to the corpus, and divides evenly among the workers.
"""

import sys
from pathlib import Path
from typing import Any

import dask
import dask.dataframe as dd
import pandas as pd
from dask.distributed import Client

import librk


def redact(shard: Any, matcher: librk.Matcher[str]) -> Any:
    texts = matcher.replace_each(shard["text"], "***")
    return shard.assign(text=pd.array(texts, dtype=shard["text"].dtype))


def main(words: str, corpus: str, output: str) -> None:
    lines = Path(words).read_text(encoding="utf-8-sig").splitlines()
    matcher = librk.Matcher(filter(None, map(str.strip, lines)), ignore_case=True, whole_words=True)
    frame = dd.read_parquet(corpus)
    # As a task of its own, the matcher travels once to a worker and not once with every shard.
    frame.map_partitions(redact, dask.delayed(matcher), meta=frame).to_parquet(output)


if __name__ == "__main__":
    if len(sys.argv) != 4:
        sys.exit(__doc__)
    with Client():  # the cluster at $DASK_SCHEDULER_ADDRESS, or else one on this machine
        main(*sys.argv[1:])
