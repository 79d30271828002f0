"""Each kind of input gives the same patterns, and a bad one says what is wrong."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from rdkit import Chem

import pygaston

SMILES = ["CC=O", "O=CO", "c1ccccc1N", "C1=CC=CC=C1C=O"]


def found(data):
    return {(p.code, p.support, p.graph_ids) for p in pygaston.mine(data, 2, graph_ids=True)}


def as_networkx(smiles):
    molecule, graph = Chem.MolFromSmiles(smiles), nx.Graph()
    for atom in molecule.GetAtoms():
        graph.add_node(f"atom {atom.GetIdx()}", label=atom.GetAtomicNum())
    for bond in molecule.GetBonds():
        label = 4 if bond.GetIsAromatic() else bond.GetBondTypeAsDouble()
        graph.add_edge(f"atom {bond.GetBeginAtomIdx()}", f"atom {bond.GetEndAtomIdx()}", label=label)
    return graph


def test_every_source_gives_the_same_patterns(tmp_path):
    expected = found(SMILES)
    # C=O, CC, CC=O, the five aromatic paths and the ring.
    assert len(expected) == 9
    assert ("dfs:(0,1,6,2,8)", 3, (0, 1, 3)) in expected
    frame = pd.DataFrame({"name": list("abcd"), "SMILES": SMILES}, index=[9, 7, 5, 3])
    frame.to_csv(tmp_path / "é.csv", index=False)
    renamed = frame.rename(columns={"SMILES": "structure"})
    for data in [
        iter(SMILES),
        np.array(SMILES),
        np.array(SMILES).reshape(-1, 1),
        frame,
        frame["SMILES"],
        renamed[["structure"]],
        pygaston.Database(renamed, smiles_column="structure"),
        pygaston.Database(pd.DataFrame({0: SMILES, "smiles": "N"}), smiles_column=0),
        tmp_path / "é.csv",
        pygaston.Database(str(tmp_path / "é.csv"), smiles_column="smiles"),
        [Chem.MolFromSmiles(smiles) for smiles in SMILES],
        [Chem.AddHs(Chem.MolFromSmiles(smiles)) for smiles in SMILES],
        [as_networkx(smiles) for smiles in SMILES],
    ]:
        assert found(data) == expected, data


@pytest.mark.parametrize(
    ("smiles", "flag", "default", "flagged"),
    [
        ("O", "keep_hydrogens", "dfs:(8)", "dfs:(0,1,1,1,8)(1,2,8,1,1)"),
        ("[NH4+]", "keep_charges", "dfs:(7)", "dfs:(1007)"),
        ("C=O", "ignore_edge_labels", "dfs:(0,1,6,2,8)", "dfs:(0,1,6,0,8)"),
    ],
)
def test_reading_options(smiles, flag, default, flagged):
    assert pygaston.codes([smiles]) == [default]
    assert pygaston.codes(pygaston.Database([smiles], **{flag: True})) == [flagged]


def test_bonds_as_written():
    forms = ["c1ccccc1", "C1=CC=CC=C1"]
    assert len(set(pygaston.codes(forms))) == 1
    assert len(set(pygaston.codes(pygaston.Database(forms, bonds_as_written=True)))) == 2


def test_words_survive_the_way_to_networkx_and_back():
    graph = nx.Graph()
    graph.add_nodes_from([("a", {"kind": "né#"}), ("b", {"kind": -1}), ("c", {"kind": "x"})])
    graph.add_edges_from([("a", "b"), ("b", "c")])
    database = pygaston.Database([graph, nx.Graph()], node_label="kind", edge_label=None)
    [pattern] = pygaston.mine(database, 1, min_vertices=3)
    back = pattern.to_networkx()
    assert (len(database), pattern.smarts, back.graph) == (2, None, {"support": 1})
    assert nx.is_isomorphic(graph, back, node_match=lambda old, new: old["kind"] == new["label"])
    assert pygaston.codes([back]) == [pattern.code]


@pytest.mark.parametrize("bad", ["C(", "", None, float("nan"), pd.NA, "C\0C", "C\ud800"])
def test_a_bad_molecule_stops_the_load_or_is_skipped_in_place(bad):
    with pytest.raises(pygaston.InputError, match="2"):
        pygaston.Database(["CO", bad, "OC"])
    with pytest.warns(pygaston.IncompleteWarning, match="skipped 1 of 3"):
        database = pygaston.Database(["CO", bad, "OC"], skip_invalid=True)
    assert list(database.skipped) == [1]
    assert found(database) == {("dfs:(0,1,6,1,8)", 2, (0, 2))}
    assert pygaston.codes(database) == ["dfs:(0,1,6,1,8)", None, "dfs:(0,1,6,1,8)"]
    assert pygaston.Matcher(["path:(8)"]).matrix(database).toarray().tolist() == [[1], [0], [1]]


def labelled(graph, label=1):
    nx.set_node_attributes(graph, label, "label")
    nx.set_edge_attributes(graph, label, "label")
    return graph


@pytest.mark.parametrize(
    ("data", "error", "words"),
    [
        ("no such file", FileNotFoundError, "no such file"),
        (5, TypeError, "not int"),
        (["C", 5], TypeError, "item 1 is a int"),
        (nx.path_graph(2), TypeError, "list of molecules or graphs"),
        ([labelled(nx.DiGraph([(0, 1)]))], TypeError, "DiGraph"),
        ([labelled(nx.path_graph(2)), "C"], TypeError, "item 1"),
        ([nx.path_graph(2)], pygaston.InputError, "graph 0: node 0 has no attribute 'label'"),
        ([labelled(nx.Graph([(0, 0)]))], pygaston.InputError, "edge to itself"),
        ([labelled(nx.path_graph(2), "a\nv 5 b")], pygaston.InputError, "holds a blank"),
        ([labelled(nx.path_graph(2), "#a")], pygaston.InputError, "graph 0: node 0 has the label '#a'"),
        (pd.DataFrame({"a": [], "b": []}), ValueError, "its columns are a, b"),
    ],
)
def test_bad_data(data, error, words):
    with pytest.raises(error, match=words):
        pygaston.Database(data)
