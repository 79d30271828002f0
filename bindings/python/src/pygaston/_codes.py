"""Canonical codes."""

from ctypes import c_bool, c_char_p, c_int32, c_size_t
from typing import Literal

from . import _native
from ._database import Data, loaded


def codes(
    data: Data,
    kind: Literal["path", "tree", "spanning", "dfs"] = "dfs",
    *,
    components: bool = False,
    strict: bool = True,
    threads: int | None = None,
) -> list[str | None]:
    """The canonical code of each record, in input order. Codes are equal exactly for isomorphic graphs.

    Args:
        components: Give a disconnected graph, such as a salt, the sorted codes of its components.
        strict: Raise ValueError for a graph without a code of this kind. Otherwise it gets None, as a skipped
            record always does.
    """
    constant = _native.choice(kind, ("path", "tree", "spanning", "dfs"), "kind")
    job, database = _native.Job(threads), loaded(data, threads)
    records = database._records()
    found: list[str | None] = [None] * database._record_count()

    def take(graph: int, status: int, text: bytes) -> None:
        if status == 0:
            found[records[graph]] = text.decode()
        elif strict:
            raise _native.exception(status, f"record {records[graph]} has no code: {text.decode()}")

    callback = job.callback(take, c_size_t, c_int32, c_char_p)
    arguments = (database._handle, constant, c_bool(components), job.options, callback, None)
    job.run(lambda: _native.call("database_codes", *arguments))
    return found
