"""Spark against one machine, on a cluster of two executor processes on loopback."""

import itertools
import math
import os
import sys
from pathlib import Path

import pytest
from pyspark import TaskContext
from pyspark.sql import SparkSession

import pygaston
import pygaston.spark
from pygaston._selection import fisher


@pytest.fixture(scope="module")
def spark(tmp_path_factory):
    folder = tmp_path_factory.mktemp("spark")
    os.environ.update(
        SPARK_LOCAL_IP="127.0.0.1",
        SPARK_LOCAL_HOSTNAME="127.0.0.1",
        SPARK_SCALA_VERSION="2.13",
        SPARK_LOCAL_DIRS=str(folder),
        PYSPARK_PYTHON=sys.executable,
    )
    # These processes are too short-lived for Java's optimising compiler to pay.
    java = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC"
    settings = {
        "spark.driver.host": "127.0.0.1",
        "spark.driver.extraJavaOptions": java,
        "spark.executor.extraJavaOptions": java,
        "spark.scheduler.minRegisteredResourcesRatio": "1",
        "spark.cores.max": "2",
        "spark.sql.warehouse.dir": str(folder),
        "spark.ui.enabled": "false",
        "spark.ui.showConsoleProgress": "false",
    }
    session = SparkSession.builder.master("local-cluster[2,1,1024]").config(map=settings).getOrCreate()
    yield session
    session.stop()


@pytest.fixture(scope="module")
def frame(spark, reference):
    return spark.read.csv(str(reference.file("data/hiv.csv")), header=True).cache()


def plain(patterns):
    return sorted((p.code, p.support, p.complement_support, p.complement_share, p.smiles) for p in patterns)


@pytest.fixture(scope="module")
def alone(hiv):
    return pygaston.mine(hiv, "5%")


SLOW = pytest.mark.slow


@pytest.mark.parametrize(
    ("partitions", "is_sorted"),
    [
        (2, False),
        (16, True),
        *(pytest.param(*case, marks=SLOW) for case in [(2, True), (7, False), (7, True), (16, False)]),
    ],
)
def test_hiv_gives_the_result_of_one_machine(frame, alone, partitions, is_sorted):
    patterns = pygaston.spark.mine(frame.orderBy("activity") if is_sorted else frame, "5%", partitions=partitions)
    assert len(alone) > 1000
    assert plain(patterns) == plain(alone)
    assert set(patterns) == set(alone)


def failing_once(function, folder):
    """The first attempt at the first part fails after it has given its results. Each attempt leaves a file."""

    def wrapper(*arguments):
        context = TaskContext.get()
        # The worker is forked from a daemon, of which each executor has one.
        Path(folder, f"{context.partitionId()}-{context.attemptNumber()}").write_text(str(os.getppid()))
        yield from function(*arguments)
        if (context.partitionId(), context.attemptNumber()) == (0, 0):
            raise RuntimeError("a planned failure")

    return wrapper


def test_a_task_may_fail_in_either_pass(frame, alone, tmp_path, monkeypatch):
    names = ["_mine_part", "_count_part"]
    for name in names:
        (tmp_path / name).mkdir()
        monkeypatch.setattr(pygaston.spark, name, failing_once(getattr(pygaston.spark, name), str(tmp_path / name)))
    assert plain(pygaston.spark.mine(frame, 2057, partitions=7)) == plain(alone)
    for name in names:
        attempts = sorted((tmp_path / name).iterdir())
        assert [path.name for path in attempts] == ["0-0", "0-1", *(f"{part}-0" for part in range(1, 7))]
    assert len({path.read_text() for path in tmp_path.glob("*/*")}) == 2


@pytest.mark.parametrize(
    ("flags", "arguments"),
    [
        ("--max-complement 39 --closed", {"max_complement": "0.1%", "closed": True}),
        pytest.param("--closed", {"closed": True}, marks=SLOW),
        pytest.param("--max-complement 396", {"max_complement": 396}, marks=SLOW),
        pytest.param("--min-difference 10%", {"min_difference": 0.1}, marks=SLOW),
    ],
)
def test_two_classes_give_the_right_answer(frame, hiv, reference, flags, arguments):
    arguments = {"class_column": "activity", "focus": ["CA", "CM"], **arguments}
    patterns = pygaston.spark.mine(frame, 72, **arguments)
    alone = pygaston.mine(hiv, 72, **arguments)
    assert plain(patterns) == plain(alone)
    p_values = {pattern.code: pattern.p_value for pattern in alone}
    assert {pattern.code: pattern.p_value for pattern in patterns} == pytest.approx(p_values, rel=1e-6, abs=1e-300)
    flags = f"--class-column activity --focus CA,CM {flags}"
    assert reference.totals(patterns) == reference.expected("selected.tsv", "data/hiv.csv", 72, flags)


def small(spark, rows):
    values = ", ".join(f"({'NULL' if smiles is None else repr(smiles)}, {group})" for smiles, group in rows)
    return spark.sql(f"SELECT * FROM VALUES {values} AS rows(smiles, class)")


def test_selection_is_decided_on_the_counts_of_all_parts(spark):
    frame = small(spark, [("CCO", 1), ("CCO", 1), ("CCN", 1), ("CO", 0), ("CC", 0), ("CCO", "NULL")])

    def found(**arguments):
        patterns = pygaston.spark.mine(frame, 2, class_column="class", focus=1, partitions=4, **arguments)
        return [(p.smiles, p.support, p.complement_support) for p in patterns]

    # In the focus alone, CO would not be closed.
    assert found(closed=True, min_difference="10%") == [("CC", 3, 1), ("CO", 2, 1), ("CCO", 2, 0)]
    assert found(maximal=True) == [("CCO", 2, 0)]
    assert found(maximal=True, max_vertices=2) == []


@pytest.mark.parametrize("selection", ["closed", pytest.param("maximal", marks=SLOW)])
def test_whole_rings(frame, hiv, selection):
    arguments = {"whole_rings": True, "max_vertices": 12, selection: True}
    alone = pygaston.mine(hiv[hiv.activity != "CI"], "5%", **arguments)
    assert {"path", "cyclic"} <= {pattern.kind for pattern in alone}
    assert set(pygaston.spark.mine(frame.where("activity != 'CI'"), "5%", partitions=2, **arguments)) == set(alone)


def test_the_p_value_is_that_of_the_definition():
    for focus, complement in [(1, 1), (3, 7), (40, 25)]:
        for support, others in itertools.product(range(focus + 1), range(complement + 1)):
            holders = support + others
            ways = sum(math.comb(focus, n) * math.comb(complement, holders - n) for n in range(support, holders + 1))
            expected = ways / math.comb(focus + complement, holders)
            assert fisher(support, others, focus, complement) == pytest.approx(expected, rel=1e-9, abs=0)


def test_bad_rows_and_explosions_are_reported(spark):
    frame = small(spark, [("CCO", 0), ("C(", 0), (None, 0), ("OC", 0)])
    with pytest.raises(pygaston.InputError, match="cannot read"):
        pygaston.spark.mine(frame, 1)
    with pytest.warns(pygaston.IncompleteWarning, match="skipped 2 rows"):
        patterns = pygaston.spark.mine(frame, "100%", skip_invalid=True, partitions=2)
    assert [(p.smiles, p.support) for p in patterns] == [("CO", 2)]
    with pytest.raises(ValueError, match="more than 2 patterns"):
        pygaston.spark.mine(frame, 1, skip_invalid=True, max_candidates=2)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"support": 0}, "at least 1"),
        ({"kind": "rings"}, "kind must be"),
        ({"partitions": 0}, "partitions must be"),
        ({"focus": 1}, "need each other"),
        ({"max_complement": 1}, "need two classes"),
        ({"class_column": "class", "focus": [0, 5]}, "no row has the class 5"),
        ({"smiles_column": "class"}, "must hold strings"),
    ],
)
def test_bad_arguments(spark, arguments, words):
    with pytest.raises((ValueError, TypeError), match=words):
        pygaston.spark.mine(small(spark, [("C", 0)]), **{"support": 1, **arguments})
