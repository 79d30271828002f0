"""Loading."""

import os
import warnings
from collections.abc import Iterable
from ctypes import byref, c_bool, c_char_p, c_int32, c_size_t
from typing import Any, TypeAlias

from . import _native, _sources
from ._native import Handle, IncompleteWarning, Job

_TVE_FORMAT = c_int32(1)


class Database:
    """Molecules or labelled graphs, loaded once. It never changes, so any number of threads may use it.

    `data` is the path of a file in any format that the library reads, a pandas frame, or an iterable of SMILES,
    of RDKit molecules or of NetworkX graphs. Each function that takes data also takes these directly, and loads
    them with the defaults.

    Args:
        smiles_column: The column of a table that holds the molecules.
        node_label, edge_label: The attributes that hold the labels of NetworkX graphs; None makes all equal.
        skip_invalid: List bad records in `skipped` and go on. The others keep their numbers.
        keep_hydrogens, keep_charges, bonds_as_written, ignore_edge_labels: As the program's flags.
        threads: By default, every core.
        memory_limit: In bytes. The default follows the memory available.
    """

    #: The message for each record that was left out, by its place in the input from 0.
    skipped: dict[int, str]

    def __init__(
        self,
        data: "str | os.PathLike[str] | Iterable[Any]",
        *,
        smiles_column: str | None = None,
        node_label: str | None = "label",
        edge_label: str | None = "label",
        skip_invalid: bool = False,
        keep_hydrogens: bool = False,
        keep_charges: bool = False,
        bonds_as_written: bool = False,
        ignore_edge_labels: bool = False,
        threads: int | None = None,
        memory_limit: int | None = None,
    ) -> None:
        options = Handle("read_options")
        settings = {
            "skip_invalid": c_bool(skip_invalid),
            "keep_hydrogens": c_bool(keep_hydrogens),
            "keep_charges": c_bool(keep_charges),
            "bonds_as_written": c_bool(bonds_as_written),
            "ignore_edge_labels": c_bool(ignore_edge_labels),
            "threads": _native.size(threads, "threads"),
            "memory_limit": _native.size(memory_limit, "memory_limit"),
        }
        for name, value in settings.items():
            _native.call(f"read_options_set_{name}", options, value)
        source: tuple[object, ...]
        if isinstance(data, str | os.PathLike):
            # Python's own error has the right subclass, such as FileNotFoundError, and refuses a NUL.
            os.stat(data)
            if smiles_column is not None:
                _native.call("read_options_set_smiles_column", options, _native.text(smiles_column, "smiles_column"))
            loader, source = "path", (os.fsencode(data),)
        else:
            items = _sources.items(data, smiles_column)
            if items and _sources.is_graph(items[0]):
                text = _sources.graph_text(items, node_label, edge_label)
                _native.call("read_options_set_format", options, _TVE_FORMAT)
                loader, source = "buffer", (text, c_size_t(len(text)))
            else:
                array = (c_char_p * len(items))()
                array[:] = [_sources.smiles(item, record) for record, item in enumerate(items)]
                loader, source = "smiles", (array, c_size_t(len(items)))
        self._handle = Job().run(lambda: _native.make("database", f"database_from_{loader}", *source, options))
        self.skipped = dict(map(self._skipped, range(self._number("skipped_count"))))
        if self.skipped:
            first = next(iter(self.skipped.values()))
            warning = f"skipped {len(self.skipped)} of {self._record_count()} records; the first: {first}"
            warnings.warn(warning, IncompleteWarning, stacklevel=2)

    def __len__(self) -> int:
        return self._number("size")

    def __repr__(self) -> str:
        return f"<pygaston.Database of {len(self)} graphs>"

    def __reduce__(self) -> str:
        raise TypeError("a Database cannot be pickled; load it in each process")

    def _number(self, name: str) -> int:
        number = c_size_t()
        _native.get(f"database_{name}", self._handle, byref(number))
        return number.value

    def _skipped(self, index: int) -> tuple[int, str]:
        record, reason = c_size_t(), Handle("error")
        _native.get("database_skipped", self._handle, c_size_t(index), byref(record), reason)
        return record.value, _native.message(reason)

    def _record_count(self) -> int:
        return len(self) + len(self.skipped)

    def _records(self) -> list[int]:
        """The place in the input of each graph."""
        return [record for record in range(self._record_count()) if record not in self.skipped]


Data: TypeAlias = "Database | str | os.PathLike[str] | Iterable[Any]"


def loaded(data: Data, threads: int | None, memory_limit: int | None = None) -> Database:
    return data if isinstance(data, Database) else Database(data, threads=threads, memory_limit=memory_limit)
