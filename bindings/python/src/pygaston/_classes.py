"""Tells the library which graphs are the focus."""

from collections.abc import Iterable, Mapping
from ctypes import c_char_p, c_int32, c_size_t
from typing import Any

from . import _native, _sources
from ._database import Database
from ._native import Job

_COMPLEMENT, _FOCUS, _NEITHER = range(3)


def listed(focus: object) -> list[Any]:
    return list(focus) if isinstance(focus, Iterable) and not isinstance(focus, str | bytes) else [focus]


def set_column(job: Job, database: Database, column: str, focus: object) -> None:
    """The cells of a file are text."""
    values = [_native.text(str(value), "focus") for value in listed(focus)]
    array = (c_char_p * len(values))(*values)
    job.set("class_column", database._handle, _native.text(column, "class_column"), array, c_size_t(len(values)))


def set_values(job: Job, database: Database, classes: Iterable[object], focus: object) -> None:
    if isinstance(classes, str):
        raise TypeError("classes is a list with a value for each record; a column is named by class_column")
    # These would give their keys, or their values in no order.
    if isinstance(classes, Mapping | set | frozenset) or _sources.is_instance(classes, "pandas", "DataFrame"):
        raise TypeError(f"classes is a list with a value for each record, in order, not a {type(classes).__name__}")
    values = [None if _sources.is_missing(value) else value for value in classes]
    wanted = listed(focus)
    if len(values) != database._record_count():
        raise ValueError(f"there are {len(values)} classes for {database._record_count()} records")
    present = {value for value in values if value is not None}
    for value in wanted:
        if value not in present:
            raise ValueError(f"no record has the class {value!r}")
    # An empty text is a blank cell, unless the focus names it.
    parts = dict.fromkeys(present - {""}, _COMPLEMENT) | dict.fromkeys(wanted, _FOCUS)
    array = (c_int32 * len(database))()
    array[:] = [parts.get(values[record], _NEITHER) for record in database._records()]
    job.set("classes", array, c_size_t(len(array)))
