"""Finding given patterns in any data."""

from collections.abc import Iterable
from ctypes import POINTER, byref, c_bool, c_int32, c_size_t, c_uint32, c_uint64
from typing import TYPE_CHECKING, Any

from . import _native
from ._database import Data, loaded
from ._native import Handle, InputError, Job
from ._patterns import Pattern, Patterns

if TYPE_CHECKING:
    from scipy.sparse import csr_matrix

_SUPPORT, _GRAPH_IDS, _COUNTS = range(3)


def _as_database(codes: list[str]) -> Handle:
    for place, code in enumerate(codes):
        # The library would take anything else for another format, a comment or several lines.
        if not (
            isinstance(code, str) and code.startswith(("dfs:", "spanning:", "tree:", "path:")) and code.isprintable()
        ):
            raise InputError(f"pattern {place} is {code!r}, not a Pattern or a code such as 'dfs:(0,1,6,1,8)'")
    text = "".join(f"{code}\n" for code in codes).encode()
    return _native.make("database", "patterns_from_buffer", text, c_size_t(len(text)), None)


class Matcher:
    """Patterns or codes, prepared once to be found in any data, on any number of threads at once.

    Labels are compared by value, so load the data with the options that the patterns were mined with. With
    `whole_rings`, ring bonds match only ring bonds; the default follows the `Patterns` given, and else is False.
    """

    def __init__(
        self,
        patterns: Iterable[Pattern | str],
        *,
        whole_rings: bool | None = None,
        threads: int | None = None,
        memory_limit: int | None = None,
    ) -> None:
        if isinstance(patterns, str):
            raise TypeError("expected a list of patterns or codes, not one string")
        if whole_rings is None:
            whole_rings = isinstance(patterns, Patterns) and patterns.whole_rings
        self._codes = [each.code if isinstance(each, Pattern) else each for each in patterns]
        self._whole_rings, self._threads, self._memory_limit = whole_rings, threads, memory_limit
        job = Job(threads, memory_limit)
        job.set("whole_rings", c_bool(whole_rings))
        self._handle = job.run(lambda: _native.make("matcher", "matcher_new", _as_database(self._codes), job.options))

    def __len__(self) -> int:
        return len(self._codes)

    def __getstate__(self) -> dict[str, Any]:
        return {
            "patterns": self._codes,
            "whole_rings": self._whole_rings,
            "threads": self._threads,
            "memory_limit": self._memory_limit,
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        Matcher.__init__(self, **state)

    def supports(self, data: Data) -> list[int]:
        """For each pattern, the number of graphs that hold it."""
        database = loaded(data, self._threads, self._memory_limit)
        return _native.lent("matches_supports", self._run(database._handle, _SUPPORT), c_uint32)

    def matrix(self, data: Data, *, counts: bool = False) -> "csr_matrix":
        """A SciPy matrix with a row for each record and a column for each pattern.

        Its values are 0 and 1, or with `counts` the numbers of occurrences. A skipped record has an empty row.
        """
        import numpy as np
        from scipy.sparse import csc_matrix

        database = loaded(data, self._threads, self._memory_limit)
        matches = self._run(database._handle, _COUNTS if counts else _GRAPH_IDS)
        ids, starts = POINTER(c_uint32)(), POINTER(c_size_t)()
        _native.call("matches_graph_ids", matches, byref(ids), byref(starts))
        total = starts[len(self)]
        rows = np.array(database._records(), np.int64)[np.ctypeslib.as_array(ids, (total,))]
        values = np.ones(total, np.int64)
        if counts:
            numbers = POINTER(c_uint64)()
            _native.call("matches_counts", matches, byref(numbers), byref(c_size_t()))
            values[:] = np.ctypeslib.as_array(numbers, (total,))
        shape = (database._record_count(), len(self))
        return csc_matrix((values, rows, starts[: len(self) + 1]), shape=shape).tocsr()

    def _run(self, database: Handle, detail: int) -> Handle:
        job = Job(self._threads, self._memory_limit)
        return job.run(lambda: _native.make("matches", "match", self._handle, database, c_int32(detail), job.options))

    def _supports_among(self, codes: list[str]) -> list[int]:
        return _native.lent("matches_supports", self._run(_as_database(codes), _SUPPORT), c_uint32)
