"""Usage: contamination.py TEST_SET CORPUS OUTPUT MIN_LENGTH

Adds to the Parquet folder CORPUS a column "copied": how many characters of each row's "text" lie in
a stretch of MIN_LENGTH or more that a "text" of the Parquet folder TEST_SET has too.

The test set is sent to every worker, which indexes it once and must have room for it. Each shard
is read once. So the work grows with the corpus, plus the test set times the workers.
"""

import sys
from typing import Any

import dask
import dask.dataframe as dd
import numpy as np
from dask.distributed import Client

import librk


def measure(shard: Any, test_set: librk.Sources) -> Any:
    copied = np.zeros(len(shard), dtype="int64")
    for copy in test_set.copies(shard["text"]):
        copied[copy.text] += copy.end - copy.start
    return shard.assign(copied=copied)


def main(test_set: str, corpus: str, output: str, min_length: str) -> None:
    sources = librk.Sources(dd.read_parquet(test_set)["text"].compute(), int(min_length))
    frame = dd.read_parquet(corpus)
    measured = frame.map_partitions(measure, dask.delayed(sources), meta=frame.assign(copied=0))
    measured.to_parquet(output)


if __name__ == "__main__":
    if len(sys.argv) != 5:
        sys.exit(__doc__)
    with Client():  # the cluster at $DASK_SCHEDULER_ADDRESS, or else one on this machine
        main(*sys.argv[1:])
