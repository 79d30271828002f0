"""Results. They are plain data, so they can be pickled and outlive their database."""

from collections.abc import Iterable, Iterator, Sequence
from ctypes import Structure, byref, c_char_p, c_int32, c_uint32
from dataclasses import dataclass, fields
from typing import TYPE_CHECKING, Literal, overload

from . import _native

if TYPE_CHECKING:
    import networkx
    import pandas


class _Edge(Structure):
    _fields_ = (("a", c_uint32), ("b", c_uint32), ("label", c_int32))


@dataclass(frozen=True, slots=True, kw_only=True)
class Pattern:
    """A connected graph with its support. A field that does not apply is None."""

    #: The number of graphs that hold it; with two classes, those of the focus.
    support: int
    complement_support: int | None = None
    focus_share: float | None = None
    complement_share: float | None = None
    #: Of Fisher's exact test, one-sided, and not corrected for the number of patterns.
    p_value: float | None = None
    kind: Literal["path", "tree", "cyclic"]
    vertex_count: int
    edge_count: int
    #: For people to read. Part of an aromatic ring stays in lower case.
    smiles: str | None = None
    #: Matches exactly the molecules that were counted.
    smarts: str | None = None
    #: The minimum DFS code. It holds the whole graph, and is the key by which to join results.
    code: str
    #: The places in the input, from 0, of the graphs that hold it, in either class.
    graph_ids: tuple[int, ...] | None = None

    def to_networkx(self) -> "networkx.Graph":
        """Nodes are numbered as in the code. Nodes and edges have a `label`, and the graph has the `support`."""
        import networkx

        code = _native.make("code", "code_from_text", _native.text(self.code, "code"))
        source = _native.make("graph", "code_decode", code)

        def label(number: int) -> int | str:
            word = c_char_p()
            _native.get("graph_word", source, c_int32(number), byref(word))
            return number if word.value is None else word.value.decode()

        graph = networkx.Graph(support=self.support)
        for node, number in enumerate(_native.lent("graph_vertex_labels", source, c_int32)):
            graph.add_node(node, label=label(number))
        for edge in _native.lent("graph_edges", source, _Edge):
            graph.add_edge(edge.a, edge.b, label=label(edge.label))
        return graph


FIELDS = tuple(field.name for field in fields(Pattern))
_ALWAYS = ("support", "kind", "vertex_count", "edge_count", "code")


class Patterns(Sequence[Pattern]):
    """The result of mining."""

    #: False if `max_patterns` or `timeout` cut the search short.
    complete: bool
    #: Whether ring bonds matched only ring bonds.
    whole_rings: bool

    def __init__(self, patterns: Iterable[Pattern], *, complete: bool = True, whole_rings: bool = False) -> None:
        self._patterns = list(patterns)
        self.complete, self.whole_rings = complete, whole_rings

    def __len__(self) -> int:
        return len(self._patterns)

    def __iter__(self) -> Iterator[Pattern]:
        return iter(self._patterns)

    @overload
    def __getitem__(self, index: int) -> Pattern: ...
    @overload
    def __getitem__(self, index: slice) -> list[Pattern]: ...
    def __getitem__(self, index: int | slice) -> Pattern | list[Pattern]:
        return self._patterns[index]

    def __repr__(self) -> str:
        return f"<{len(self)} patterns{'' if self.complete else ', cut short'}>"

    def to_frame(self) -> "pandas.DataFrame":
        """A row for each pattern, and a column for each field that applies."""
        import pandas

        names = [name for name in FIELDS if name in _ALWAYS or (self and getattr(self[0], name) is not None)]
        return pandas.DataFrame({name: [getattr(pattern, name) for pattern in self] for name in names})
