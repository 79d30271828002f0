"""Turns Python objects into what the library reads. No optional library is imported unless the input is its own."""

import numbers
import sys
from collections.abc import Iterable, Iterator
from typing import Any

from ._native import InputError

_GAPS = (("pandas", "NA"), ("pandas", "NaT"), ("numpy.ma", "masked"))


def is_instance(value: object, module: str, name: str) -> bool:
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def column(frame: Any, name: str) -> Any:
    """The column of a pandas frame that has a name, or else that name in another letter case."""
    names = [each for each in frame.columns if each == name]
    names = names or [each for each in frame.columns if str(each).strip().lower() == str(name).lower()]
    if len(names) != 1:
        found = ", ".join(map(str, frame.columns))
        raise ValueError(f"the frame needs exactly one column {name!r}; its columns are {found}")
    return frame[names[0]]


def items(data: Any, smiles_column: str | None) -> list[Any]:
    """The molecules or graphs of a frame, an array with one column, or any iterable."""
    if is_instance(data, "pandas", "DataFrame"):
        is_alone = smiles_column is None and data.shape[1] == 1
        # A frame without a header has a column 0.
        name = "smiles" if smiles_column is None or smiles_column == "" else smiles_column
        return list(data.iloc[:, 0] if is_alone else column(data, name))
    if smiles_column is not None:
        raise ValueError("smiles_column needs a file or a pandas frame")
    if is_instance(data, "numpy", "ndarray") and data.shape[1:] == (1,):
        return list(data[:, 0])
    if is_graph(data) or isinstance(data, bytes | dict) or not isinstance(data, Iterable):
        raise TypeError(f"expected a path, a frame, or a list of molecules or graphs, not {type(data).__name__}")
    return list(data)


def is_graph(value: object) -> bool:
    return is_instance(value, "networkx", "Graph")


def is_missing(value: object) -> bool:
    """None, a NaN of any type, or a mark that pandas or NumPy has for a gap."""
    if isinstance(value, str | int):
        return False
    if isinstance(value, numbers.Number) or is_instance(value, "numpy", "datetime64"):
        return bool(value != value)
    return value is None or any(value is getattr(sys.modules.get(module), name, None) for module, name in _GAPS)


def smiles(molecule: Any, record: int) -> bytes | None:
    """None is a bad record to the library. A NUL would cut the text short, so it becomes another bad character."""
    if isinstance(molecule, str):
        return molecule.replace("\0", "\ufffd").encode(errors="replace")
    if is_missing(molecule):
        return None
    if is_instance(molecule, "rdkit.Chem.rdchem", "Mol"):
        from rdkit import Chem

        return str(Chem.MolToSmiles(molecule, canonical=False, isomericSmiles=False)).encode()
    raise TypeError(f"item {record} is a {type(molecule).__name__}, not a SMILES or an RDKit molecule")


def graph_text(graphs: list[Any], node_label: str | None, edge_label: str | None) -> bytes:
    """NetworkX graphs as `t`, `v` and `e` lines, which unlike the builder can hold words."""
    lines: list[str] = []
    for record, graph in enumerate(graphs):
        if not is_graph(graph) or graph.is_directed() or graph.is_multigraph():
            raise TypeError(f"item {record} is a {type(graph).__name__}, not an undirected simple NetworkX graph")
        try:
            lines += _lines(graph, node_label, edge_label)
        except InputError as error:
            raise InputError(f"graph {record}: {error}") from None
    return "".join(lines).encode()


def _lines(graph: Any, node_label: str | None, edge_label: str | None) -> Iterator[str]:
    yield "t\n"
    places = {node: place for place, node in enumerate(graph)}
    for node, attributes in graph.nodes(data=True):
        yield f"v {places[node]} {_label(attributes, node_label, 'node', node)}\n"
    for a, b, attributes in graph.edges(data=True):
        if a == b:
            raise InputError(f"node {a!r} has an edge to itself")
        yield f"e {places[a]} {places[b]} {_label(attributes, edge_label, 'edge', (a, b))}\n"


def _label(attributes: dict[str, Any], key: str | None, what: str, owner: object) -> str:
    if key is None:
        return "0"
    value = attributes.get(key)
    if is_missing(value):
        raise InputError(f"{what} {owner!r} has no attribute {key!r}; set {what}_label to another name, or to None")
    # 2.0 and True are the labels 2 and 1, as they are equal in Python.
    word = str(int(float(value))) if isinstance(value, numbers.Real) and _is_small_whole(value) else str(value)
    if not word or " " in word or not word.isprintable():
        raise InputError(f"{what} {owner!r} has the label {value!r}, which is empty or holds a blank")
    if word.startswith("#"):
        raise InputError(f"{what} {owner!r} has the label {value!r}, but no label may start with '#'")
    return word


def _is_small_whole(value: numbers.Real) -> bool:
    return float(value).is_integer() and abs(float(value)) < 2**53
