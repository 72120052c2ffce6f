"""Usage: deduplicate.py CORPUS OUTPUT MIN_LENGTH

Removes from the column "text" of the Parquet folder CORPUS every stretch of MIN_LENGTH characters
or more that has occurred before. The result is exactly that of librk.deduplicate on the whole.

A window occurred before if it did so in its own shard or in an earlier one. So a shard's spans are
its own repeats and its copies from each earlier shard. With k shards that is k(k-1)/2 comparisons:
the work and the traffic grow as the corpus times k/2, and a task needs room for two shards. Use
the fewest shards that fit.
"""

import sys
from typing import Any

import dask
import dask.dataframe as dd
import pandas as pd
from dask.distributed import Client

import librk


def clean(shard: Any, min_length: int, *copies: list[librk.Copy]) -> Any:
    spans = [*librk.repeats(shard["text"], min_length), *(c for each in copies for c in each)]
    texts = librk.remove_spans(shard["text"], spans)
    return shard.assign(text=pd.array(texts, dtype=shard["text"].dtype))


def main(corpus: str, output: str, min_length: int) -> None:
    frame = dd.read_parquet(corpus)
    earlier: list[Any] = []
    cleaned = []
    for shard in frame.to_delayed():
        texts = shard["text"]
        copies = [sources.copies(texts) for sources in earlier]
        cleaned.append(dask.delayed(clean)(shard, min_length, *copies))
        earlier.append(dask.delayed(librk.Sources)(texts, min_length))
    dd.from_delayed(cleaned, meta=frame).to_parquet(output)


if __name__ == "__main__":
    if len(sys.argv) != 4:
        sys.exit(__doc__)
    with Client():  # the cluster at $DASK_SCHEDULER_ADDRESS, or else one on this machine
        main(sys.argv[1], sys.argv[2], int(sys.argv[3]))
