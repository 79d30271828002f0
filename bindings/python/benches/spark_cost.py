"""Times one machine and Spark on the first rows of a CSV file with a column `smiles`, and compares the results.

Usage: python spark_cost.py FILE SUPPORT ROWS...

Spark runs two executors of one core each, on loopback. `docs/spark.md` has the figures.
"""

import contextlib
import itertools
import os
import sys
import tempfile
import time
from collections import defaultdict
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TypeVar

from pyspark.sql import SparkSession

import pygaston
import pygaston.spark

T = TypeVar("T")


def core_seconds() -> float:
    """The processor time of this process and its descendants, by Linux's count."""
    children: defaultdict[int, list[int]] = defaultdict(list)
    ticks = {}
    for path in Path("/proc").glob("[0-9]*/stat"):
        with contextlib.suppress(OSError):
            fields, process = path.read_text().rsplit(")", 1)[1].split(), int(path.parent.name)
            children[int(fields[1])].append(process)
            ticks[process] = sum(map(int, fields[11:15]))

    def total(process: int) -> int:
        return ticks[process] + sum(map(total, children[process]))

    return total(os.getpid()) / os.sysconf("SC_CLK_TCK")


def timed(work: Callable[[], T]) -> tuple[T, str]:
    start, busy = time.perf_counter(), core_seconds()
    return work(), f"{time.perf_counter() - start:.1f} s, {core_seconds() - busy:.1f} core s"


def start_spark() -> SparkSession:
    os.environ.update(
        SPARK_LOCAL_IP="127.0.0.1",
        SPARK_LOCAL_HOSTNAME="127.0.0.1",
        SPARK_SCALA_VERSION="2.13",
        PYSPARK_PYTHON=sys.executable,
    )
    builder = SparkSession.builder.master("local-cluster[2,1,1024]").config("spark.driver.host", "127.0.0.1")
    session = builder.config("spark.ui.enabled", False).config("spark.ui.showConsoleProgress", False).getOrCreate()
    session.sparkContext.parallelize(range(2), 2).count()
    return session


def main(file: str, support: str, *sizes: str) -> None:
    spark, cost = timed(start_spark)
    print(f"Spark starts in {cost}.\n")
    print("| Molecules | Patterns | One machine | Spark |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for rows in map(int, sizes):
            head = Path(folder, f"{rows}.csv")
            with open(file) as lines:
                head.write_text("".join(itertools.islice(lines, rows + 1)))
            alone, one = timed(partial(pygaston.mine, head, support, threads=2))
            frame = spark.read.csv(str(head), header=True)
            spread, many = timed(partial(pygaston.spark.mine, frame, support, partitions=2))
            if set(alone) != set(spread):
                sys.exit(f"the results differ on {rows} rows")
            print(f"| {rows:,} | {len(alone):,} | {one} | {many} |", flush=True)
    spark.stop()


if __name__ == "__main__":
    main(*sys.argv[1:])
