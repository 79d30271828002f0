"""Mining on one machine."""

import json
import warnings
from collections.abc import Iterable
from ctypes import c_bool, c_double, c_int32, c_size_t, c_uint64, c_void_p, string_at
from typing import Literal, TypeAlias

from . import _classes, _native, _sources, _support
from ._database import Data, Database, loaded
from ._native import IncompleteWarning, Job
from ._patterns import FIELDS, Pattern, Patterns
from ._support import Support

Kind: TypeAlias = Literal["paths", "trees", "graphs"]

_JSONL = c_int32(3)


def mine(
    data: Data,
    support: Support,
    *,
    closed: bool = False,
    maximal: bool = False,
    class_column: str | None = None,
    classes: Iterable[object] | None = None,
    focus: object = None,
    max_complement: Support | None = None,
    min_difference: Support | None = None,
    whole_rings: bool = False,
    containing: str | None = None,
    sort: Literal["support", "size", "difference", "p_value"] | None = None,
    top: int | None = None,
    kind: Kind = "graphs",
    min_vertices: int = 2,
    max_vertices: int | None = None,
    graph_ids: bool = False,
    max_patterns: int | None = None,
    timeout: float | None = None,
    algorithm: Literal["gaston", "gspan", "gred"] = "gaston",
    threads: int | None = None,
    memory_limit: int | None = None,
) -> Patterns:
    """Finds every connected subgraph that occurs in enough graphs.

    Args:
        data: A `Database`, or anything that one is made from.
        support: The least number of graphs as an int, a share of them as a float, or a percentage such as "5%".
        closed, maximal: Keep only patterns without a supergraph of the same support, or without a frequent one.
        class_column, classes: The class of each record, as a column of a file or frame or as a list.
        focus: The class, or list of classes, that `support` refers to. The others are the complement, and records
            without a class are left out.
        max_complement: Keep only patterns with at most this support in the complement.
        min_difference: Keep only patterns whose share of the focus is so much above that of the complement.
        whole_rings: Ring bonds match only ring bonds, and no pattern holds part of a ring.
        containing: Keep only patterns that contain this SMILES.
        sort, top: Put the best first, and keep so many. `top` alone goes by p-value, or with one class by support.
        kind: The most general kind of pattern.
        graph_ids: Whether each pattern lists the graphs that hold it.
        max_patterns, timeout: Stop at so many patterns or seconds. The result is then not `complete`, and an
            `IncompleteWarning` says so.
        threads: By default, every core. The result does not depend on it.
        memory_limit: The most bytes for the library; the patterns in Python come on top.
    """
    job = Job(threads, memory_limit)
    _set_amount(job, "support", support)
    if closed and maximal:
        raise ValueError("choose closed or maximal, not both")
    job.set("selection", c_int32(1 if closed else 2 if maximal else 0))
    if max_complement is not None:
        _set_amount(job, "max_complement", max_complement)
    if min_difference is not None:
        job.set("min_difference", c_double(_support.percent(_support.share(min_difference, "min_difference"))))
    job.set("whole_rings", c_bool(whole_rings))
    if containing is not None:
        job.set("containing", _native.text(containing, "containing"))
    if sort is not None:
        job.set("sort", _native.choice(sort, ("support", "size", "difference", "p_value"), "sort", first=1))
    job.set("top", _native.size(top, "top"))
    job.set("kind", _native.choice(kind, ("paths", "trees", "graphs"), "kind"))
    job.set("algorithm", _native.choice(algorithm, ("gaston", "gspan", "gred"), "algorithm"))
    job.set("min_vertices", _native.size(min_vertices, "min_vertices"))
    job.set("max_vertices", _native.size(max_vertices, "max_vertices"))
    job.set("max_patterns", c_uint64(_native.size(max_patterns, "max_patterns").value))
    job.set("graph_ids", c_bool(graph_ids))
    if timeout is not None:
        if not timeout > 0:
            raise ValueError(f"timeout must be above 0 seconds, not {timeout!r}")
        job.set("timeout", c_double(timeout))
    if (class_column is not None) + (classes is not None) != (focus is not None):
        raise ValueError("two classes need focus, and one of class_column and classes")
    if class_column is not None and _sources.is_instance(data, "pandas", "DataFrame"):
        classes = _sources.column(data, class_column)
        class_column = None
    database = loaded(data, threads, memory_limit)
    if class_column is not None:
        _classes.set_column(job, database, class_column, focus)
    if classes is not None:
        _classes.set_values(job, database, classes, focus)
    patterns = _collect(database, job, whole_rings)
    if not patterns.complete:
        limit = "max_patterns" if len(patterns) == max_patterns else "timeout"
        warning = f"the result is incomplete: {limit} cut it short after {len(patterns)} patterns"
        warnings.warn(warning, IncompleteWarning, stacklevel=2)
    return patterns


def _set_amount(job: Job, name: str, value: Support) -> None:
    amount = _support.amount(value, name)
    if isinstance(amount, int):
        job.set(name, c_uint64(amount))
    else:
        job.set(f"{name}_percent", c_double(_support.percent(amount)))


def _collect(database: Database, job: Job, whole_rings: bool) -> Patterns:
    """Reads the JSON lines that the program would write, as they arrive."""
    patterns: list[Pattern] = []
    unfinished = b""

    def take(address: int, size: int) -> None:
        nonlocal unfinished
        *lines, unfinished = (unfinished + string_at(address, size)).split(b"\n")
        for row in map(json.loads, lines):
            if "graph_ids" in row:
                row["graph_ids"] = tuple(row["graph_ids"])
            patterns.append(Pattern(**{name: row[name] for name in FIELDS if name in row}))

    callback = job.callback(take, c_void_p, c_size_t)
    status = job.run(lambda: _native.call("mine_to_text", database._handle, job.options, _JSONL, callback, None, None))
    return Patterns(patterns, complete=status != _native.LIMIT_REACHED, whole_rings=whole_rings)
