"""Exact mining of a Spark DataFrame of SMILES.

The first pass mines each partition at its share of the support. A pattern that is rare in every partition is rare
in the whole, so the union of the results holds every frequent pattern. The second pass counts those candidates in
every partition. Only patterns and counts reach the driver. Both passes are pure, so Spark may retry any task.
"""

import math
import operator
import warnings
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from typing import Any

from pyspark import RDD, StorageLevel, TaskContext
from pyspark.sql import DataFrame
from pyspark.sql.functions import isnan
from pyspark.sql.types import DoubleType, FloatType, StringType

from . import _classes, _mining, _native, _selection, _support
from ._database import Database
from ._matching import Matcher
from ._mining import Kind
from ._native import IncompleteWarning, InputError
from ._patterns import Pattern, Patterns
from ._support import Amount, Support

__all__ = ["mine"]

#: Below this support in a partition, the chance patterns of a few similar molecules swamp the frequent ones.
_LEAST_LOCAL_SUPPORT = 100
#: So many drug-like molecules are mined within about 1 GB.
_MOST_ROWS = 1_000_000


def mine(
    frame: DataFrame,
    support: Support,
    *,
    smiles_column: str = "smiles",
    class_column: str | None = None,
    focus: object = None,
    max_complement: Support | None = None,
    min_difference: Support | None = None,
    closed: bool = False,
    maximal: bool = False,
    whole_rings: bool = False,
    kind: Kind = "graphs",
    min_vertices: int = 2,
    max_vertices: int | None = None,
    partitions: int | None = None,
    max_candidates: int = 1_000_000,
    skip_invalid: bool = False,
    keep_hydrogens: bool = False,
    keep_charges: bool = False,
    bonds_as_written: bool = False,
    ignore_edge_labels: bool = False,
    memory_limit: int | None = None,
) -> Patterns:
    """Gives the patterns and supports that `pygaston.mine` would, ordered by size and code.

    Args:
        class_column, focus: The rows whose class is `focus`, or is in that list, are mined. The others are the
            complement, and rows without a class are left out.
        partitions: How many parts the mined rows are shuffled into. By default one for each core, but fewer where
            a part's support would fall below 100, and more where it would have over a million rows.
        max_candidates: Fail rather than go on if the parts yield more patterns.
        memory_limit: The most bytes for the library in one task.

    The other parameters are those of `pygaston.mine` and `Database`.
    """
    wanted = _support.amount(support, "support")
    selection = _selection.Selection(
        closed=closed,
        maximal=maximal,
        max_complement=None if max_complement is None else _support.amount(max_complement, "max_complement"),
        whole_rings=whole_rings,
        kind=kind,
        max_vertices=max_vertices,
        min_difference=None if min_difference is None else _support.share(min_difference, "min_difference"),
    )
    # Bad arguments fail here, before any job.
    bounds: dict[str, Any] = {
        "kind": kind,
        "min_vertices": min_vertices,
        "max_vertices": max_vertices,
        "whole_rings": whole_rings,
    }
    _mining.mine([], support, closed=closed, maximal=maximal, memory_limit=memory_limit, **bounds)
    _native.size(partitions, "partitions")
    if class_column is None and (max_complement is not None or min_difference is not None):
        raise ValueError("max_complement and min_difference need two classes")
    if closed or maximal:
        # A supergraph counts even if it is beyond the bounds. The least one has an edge more, or a whole ring.
        bounds.update(kind="graphs", max_vertices=None if whole_rings or not max_vertices else max_vertices + 1)
    reading = {
        "keep_hydrogens": keep_hydrogens,
        "keep_charges": keep_charges,
        "bonds_as_written": bonds_as_written,
        "ignore_edge_labels": ignore_edge_labels,
    }
    task = _Task(reading, bounds, skip_invalid, _native.size(max_candidates, "max_candidates").value, memory_limit)

    mined, others = _split(frame, smiles_column, class_column, focus)
    rows = mined.count()
    cores = frame.sparkSession.sparkContext.defaultParallelism
    parts = _shuffled(mined, partitions or _partitions(rows, _support.minimum(wanted, rows), cores))
    # Both passes read it, and its batches are far smaller than rows.
    parts.persist(StorageLevel.MEMORY_AND_DISK)
    try:
        candidates = _candidates(parts, task, wanted, rows)
        counts = _count(parts, task, candidates)
    finally:
        parts.unpersist()
    if counts.graphs + counts.skipped != rows:
        raise RuntimeError("the frame gave other rows when it was read again; checkpoint it first")
    least = _support.minimum(wanted, counts.graphs)
    patterns = [replace(each, support=n) for each, n in zip(candidates, counts.supports, strict=True) if n >= least]
    rest = _Counts()
    if others is not None:
        rest = _count(_shuffled(others, max(cores, math.ceil(others.count() / _MOST_ROWS))), task, patterns)
        patterns = [replace(each, complement_support=n) for each, n in zip(patterns, rest.supports, strict=True)]
        if rest.graphs == 0:
            raise ValueError(f"every row with a class has the focus {focus!r}, so there is no complement")
    if skipped := counts.skipped + rest.skipped:
        warnings.warn(f"skipped {skipped} rows, such as {counts.fault or rest.fault}", IncompleteWarning, stacklevel=2)
    return Patterns(selection.apply(patterns, counts.graphs, rest.graphs), whole_rings=whole_rings)


def _split(frame: DataFrame, smiles: str, classes: str | None, focus: object) -> tuple[DataFrame, DataFrame | None]:
    """The SMILES of the focus, and those of the complement."""
    if not isinstance(frame.select(frame[smiles]).schema[0].dataType, StringType):
        raise TypeError(f"the column {smiles!r} must hold strings")
    if (classes is None) != (focus is None):
        raise ValueError("class_column and focus need each other")
    if classes is None:
        return frame.select(frame[smiles]), None
    values = _classes.listed(focus)
    if not values:
        raise ValueError("focus must name at least one class")
    for value in values:
        if frame.where(frame[classes] == value).isEmpty():
            raise ValueError(f"no row has the class {value!r} in {classes!r}")
    # A null passes neither filter.
    is_focus = frame[classes].isin(values)
    is_other, kind = ~is_focus, frame.select(frame[classes]).schema[0].dataType
    if isinstance(kind, StringType):
        is_other &= frame[classes] != ""
    elif isinstance(kind, FloatType | DoubleType):
        is_other &= ~isnan(frame[classes])
    return frame.where(is_focus).select(frame[smiles]), frame.where(is_other).select(frame[smiles])


def _partitions(rows: int, support: int, cores: int) -> int:
    return max(1, min(cores, support // _LEAST_LOCAL_SUPPORT), math.ceil(rows / _MOST_ROWS))


def _shuffled(smiles: DataFrame, partitions: int) -> "RDD[str | None]":
    """Deals the rows out in turn, which spreads each chemical series, and copies of one molecule, over all parts."""
    return smiles.repartition(partitions).rdd.map(operator.itemgetter(0))


@dataclass(frozen=True)
class _Task:
    """What every task is told."""

    reading: dict[str, Any]
    bounds: dict[str, Any]
    skip_invalid: bool
    max_candidates: int
    memory_limit: int | None

    def resources(self) -> dict[str, Any]:
        context = TaskContext.get()
        return {"threads": context.cpus() if context else 1, "memory_limit": self.memory_limit}

    def load(self, smiles: list[str | None]) -> tuple[Database, str]:
        """The molecules, and the first bad one with its cause. To raise would only make Spark try again."""
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", IncompleteWarning)
            database = Database(smiles, skip_invalid=True, **self.reading, **self.resources())
        faults = (f"{smiles[row]!r:.200}: {cause.split(': ', 1)[-1]}" for row, cause in database.skipped.items())
        return database, next(faults, "")


def _mine_part(task: _Task, support: Amount, rows: int, part: Iterable[str | None]) -> Iterator[tuple[str, Any]]:
    """Yields each pattern under its code, or a failure under the empty code."""
    smiles = list(part)
    database, fault = task.load(smiles)
    if fault and not task.skip_invalid:
        yield "", InputError(f"cannot read {fault}")
        return
    # If no part reached this, the parts together would stay below the support.
    if isinstance(support, Fraction):
        local = max(1, math.ceil((support - _support.PRECISION) * len(database)))
    else:
        local = (support - 1) * len(smiles) // max(rows, 1) + 1
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", IncompleteWarning)
        found = _mining.mine(database, local, max_patterns=task.max_candidates, **task.bounds, **task.resources())
    if not found.complete:
        yield "", _too_many(f"a part of {len(smiles)} rows has, at its support of {local},", task)
        return
    yield from ((pattern.code, pattern) for pattern in found)


def _too_many(subject: str, task: _Task) -> Exception:
    advice = "use fewer partitions, a higher support or max_vertices, or raise max_candidates"
    return ValueError(f"{subject} more than {task.max_candidates} patterns; {advice}")


def _either(one: Any, other: Any) -> Any:
    """A part with dative bonds has the longer SMARTS, which matches those too."""
    return max(one, other, key=lambda each: len(each.smarts or "") if isinstance(each, Pattern) else 0)


def _candidates(parts: "RDD[str | None]", task: _Task, support: Amount, rows: int) -> list[Pattern]:
    united = parts.mapPartitions(partial(_mine_part, task, support, rows)).reduceByKey(_either, 1)
    found = dict(united.take(task.max_candidates + 1))
    if "" in found:
        raise found[""]
    if len(found) > task.max_candidates:
        raise _too_many("the parts together have", task)
    return sorted(found.values(), key=lambda pattern: (pattern.edge_count, pattern.code))


@dataclass(frozen=True)
class _Counts:
    supports: tuple[int, ...] = ()
    graphs: int = 0
    skipped: int = 0
    fault: str = ""

    def __add__(self, other: "_Counts") -> "_Counts":
        supports = tuple(map(operator.add, self.supports, other.supports))
        return _Counts(supports, self.graphs + other.graphs, self.skipped + other.skipped, self.fault or other.fault)


def _count_part(task: _Task, codes: Any, part: Iterable[str | None]) -> Iterator[_Counts]:
    database, fault = task.load(list(part))
    supports = Matcher(codes.value, whole_rings=task.bounds["whole_rings"], **task.resources()).supports(database)
    yield _Counts(tuple(supports), len(database), len(database.skipped), fault)


def _count(parts: "RDD[str | None]", task: _Task, patterns: list[Pattern]) -> _Counts:
    codes = parts.context.broadcast([pattern.code for pattern in patterns])
    try:
        counted = parts.mapPartitions(partial(_count_part, task, codes)).collect()
    finally:
        codes.destroy()
    counts = sum(counted, _Counts((0,) * len(patterns)))
    if counts.fault and not task.skip_invalid:
        raise InputError(f"cannot read {counts.fault}")
    return counts
