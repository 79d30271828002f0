import doctest
import os
import pickle
import signal
import subprocess
import sys
import threading
import time
from importlib import metadata, resources

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from rdkit import Chem

import pygaston
from pygaston import _support


@pytest.mark.parametrize("algorithm", ["gaston", "gspan", "gred"])
def test_pte_gives_the_right_answer(reference, algorithm):
    patterns = pygaston.mine(reference.file("data/pte.txt"), 14, algorithm=algorithm)
    assert patterns.complete
    assert reference.totals(patterns) == reference.expected("frequent.tsv", "data/pte.txt", 14)
    assert len({pattern.code for pattern in patterns}) == len(patterns)


def test_rdkit_finds_each_smarts_in_the_listed_molecules(hiv):
    molecules = [Chem.MolFromSmiles(smiles) for smiles in hiv.smiles[hiv.activity == "CA"]]
    patterns = pygaston.mine(molecules, "25%", graph_ids=True)
    assert len(patterns) > 100
    for pattern in patterns:
        query = Chem.MolFromSmarts(pattern.smarts)
        holders = [row for row, molecule in enumerate(molecules) if molecule.HasSubstructMatch(query)]
        assert tuple(holders) == pattern.graph_ids


@pytest.mark.parametrize("support", [7, 0.07, "7%", " 6.5 % "])
def test_a_support_is_a_count_a_share_or_a_percentage(support):
    patterns = pygaston.mine(["CO"] * 7 + ["CN"] * 6 + ["C"] * 87, support)
    assert [(pattern.smarts, pattern.support) for pattern in patterns] == [("[#6]-[#8]", 7)]


@pytest.mark.parametrize(
    ("share", "count", "graphs"),
    [
        (2 / 3, 2, 3),
        (1 / 3, 1, 3),
        ("66.66666666666666%", 2, 3),
        (np.float32(0.1), 10, 100),
        (np.float32(0.7), 70, 100),
        (np.float32(2 / 3), 2, 3),
        (np.float16(0.3), 30, 100),
    ],
)
def test_a_share_that_is_a_whole_number_of_graphs(share: float | str, count: int, graphs: int) -> None:
    some = ["CO"] * count + ["C"] * (graphs - count)
    assert [pattern.support for pattern in pygaston.mine(some, share)] == [count]
    classes = [1] * graphs + [0] * graphs
    assert len(pygaston.mine(["CO"] * graphs + some, 1, classes=classes, focus=1, max_complement=share)) == 1
    assert len(pygaston.mine(some + ["C"] * graphs, 1, classes=classes, focus=1, min_difference=share)) == 1
    # Spark rounds in Python.
    amount = _support.amount(share, "support")
    assert _support.minimum(amount, graphs) == _support.maximum(amount, graphs) == count


def test_bounds():
    def sizes(**bounds):
        return sorted((p.vertex_count, p.kind) for p in pygaston.mine(["CC1CC1"], 1, **bounds))

    assert sizes(kind="paths") == [(2, "path"), (3, "path"), (4, "path")]
    assert sizes(kind="trees", min_vertices=4) == [(4, "path"), (4, "tree")]
    assert sizes(min_vertices=3, max_vertices=3) == [(3, "cyclic"), (3, "path")]


@pytest.mark.parametrize(
    "arguments",
    [
        *({"support": support} for support in [0, -1, 0.0, 34.0, "34", "x%", "101%", True, None, 2**64]),
        {"kind": "rings"},
        {"algorithm": "moss"},
        {"max_vertices": 0},
        {"max_vertices": 1},
        {"min_vertices": 2**64 + 2},
        {"threads": -1},
        {"threads": 5000},
        {"timeout": 0},
        {"closed": True, "maximal": True},
        {"focus": 1},
        {"min_difference": 10},
    ],
    ids=str,
)
def test_bad_arguments(arguments):
    with pytest.raises(ValueError, match=r"\w+ must|vertices|not both|need focus"):
        pygaston.mine(["CC"], **{"support": 1, **arguments})


@pytest.mark.parametrize("selection", ["closed", "maximal"])
def test_selections_give_the_right_answer(reference, selection):
    patterns = pygaston.mine(reference.file("data/pte.txt"), 34, **{selection: True})
    assert reference.totals(patterns) == reference.expected("selected.tsv", "data/pte.txt", 34, f"--{selection}")


def test_classes_come_from_a_file_a_frame_or_a_list(tmp_path):
    frame = pd.DataFrame({"smiles": ["CCO", "CCO", "CCN", "CO", "CC"], "active": ["y", "y", "Y2", "n", None]})
    frame.to_csv(tmp_path / "table.csv", index=False)
    with pytest.warns(pygaston.IncompleteWarning):
        with_gap = pygaston.Database(["C(", *frame.smiles], skip_invalid=True)
    for data, classes in [
        (tmp_path / "table.csv", {"class_column": "active", "focus": ["y", "Y2"]}),
        (frame, {"class_column": "active", "focus": {"y", "Y2"}}),
        (with_gap, {"classes": [0, 1, 1, 1, 0, float("nan")], "focus": True}),
    ]:
        patterns = pygaston.mine(data, 2, max_complement=0, sort="p_value", **classes)
        assert [(p.smiles, p.support, p.complement_support) for p in patterns] == [("CC", 3, 0), ("CCO", 2, 0)]
        assert (patterns[0].focus_share, patterns[0].p_value) == (1, pytest.approx(1 / 4))
        assert [p.smiles for p in pygaston.mine(data, 2, min_difference=0.7, **classes)] == ["CC"]
    with pytest.raises(ValueError, match="2 classes for 5 records"):
        pygaston.mine(frame, 1, classes=[0, 1], focus=1)
    with pytest.raises(ValueError, match="no record has the class 'z'"):
        pygaston.mine(frame, 1, class_column="active", focus=["y", "z"])


@pytest.mark.parametrize("gap", [None, "", np.str_(""), np.float32("nan"), pd.NA, pd.NaT, np.ma.masked], ids=repr)
def test_a_record_without_a_class_is_left_out(gap: object) -> None:
    [pattern] = pygaston.mine(["CO"] * 3, 1, classes=[1, 0, gap], focus=1)
    assert (pattern.support, pattern.complement_support) == (1, 1)


def test_an_empty_class_can_be_the_focus() -> None:
    [pattern] = pygaston.mine(["CO"] * 3, 1, classes=["", "x", ""], focus="")
    assert (pattern.support, pattern.complement_support) == (2, 1)


@pytest.mark.parametrize("classes", [{0: 1, 1: 0}, {0, 1}, pd.DataFrame([[1, 0], [0, 1]])])
def test_classes_must_be_values_in_order(classes: list[int]) -> None:
    with pytest.raises(TypeError, match="a value for each record, in order"):
        pygaston.mine(["CO", "CN"], 1, classes=classes, focus=1)


def test_rings_cores_and_the_best():
    def smiles(**arguments):
        return sorted(pattern.smiles for pattern in pygaston.mine(["OC1CC1", "CCO"], 1, **arguments))

    assert smiles(whole_rings=True, min_vertices=3, max_vertices=3) == ["C1CC1", "CCO"]
    assert smiles(containing="CO", max_vertices=3) == ["CCO", "CO"]
    assert smiles(top=1) == ["CCO"]


def test_frames_and_pickles():
    patterns = pickle.loads(pickle.dumps(pygaston.mine(["CC=O", "O=CO"], 2)))
    assert patterns.to_frame().to_dict("records") == [
        {
            "support": 2,
            "kind": "path",
            "vertex_count": 2,
            "edge_count": 1,
            "smiles": "C=O",
            "smarts": "[#6]=[#8]",
            "code": "dfs:(0,1,6,2,8)",
        }
    ]
    empty = pygaston.mine([], 1).to_frame()
    assert (len(empty), list(empty)) == (0, ["support", "kind", "vertex_count", "edge_count", "code"])


@pytest.fixture
def endless():
    return pygaston.Database([nx.complete_graph(14)], node_label=None, edge_label=None)


def test_limits_say_that_the_result_is_cut_short(endless, reference):
    with pytest.warns(pygaston.IncompleteWarning, match="max_patterns"):
        patterns = pygaston.mine(endless, 1, max_patterns=5)
    assert (len(patterns), patterns.complete) == (5, False)
    with pytest.warns(pygaston.IncompleteWarning, match="timeout"):
        assert not pygaston.mine(endless, 1, timeout=0.1).complete
    with pytest.raises(MemoryError, match="memory limit"):
        pygaston.mine(reference.file("data/pte.txt"), 7, memory_limit=1000)


def count_paths(_):
    path = "path:(" + ",".join("0" * 27) + ")"
    clique = pygaston.Database([nx.complete_graph(30)], node_label=None, edge_label=None)
    pygaston.Matcher([path]).matrix(clique, counts=True)


@pytest.mark.parametrize("work", [lambda data: pygaston.mine(data, 1, min_vertices=99), count_paths])
def test_ctrl_c_ends_a_call_during_which_python_runs(endless, work):
    """Neither call ends by itself, so only a thread that gets the GIL meanwhile can send the signal."""
    import scipy.sparse  # noqa: F401 - so that the signal does not land in an import

    signal.signal(signal.SIGINT, signal.default_int_handler)
    signal.siginterrupt(signal.SIGINT, False)  # as RDKit leaves it
    threads = threading.active_count()
    timer = threading.Timer(0.5, os.kill, (os.getpid(), signal.SIGINT))
    with pytest.raises(KeyboardInterrupt):
        timer.start()
        work(endless)
    timer.join()
    deadline = time.monotonic() + 30
    while threading.active_count() > threads and time.monotonic() < deadline:
        time.sleep(0.01)
    assert threading.active_count() == threads
    assert len(pygaston.mine(endless, 1, max_vertices=3)) == 3


def test_codes():
    assert pygaston.codes(["CC=O", "O=CC"], "path") == ["path:(6,1,6,2,8)"] * 2
    assert pygaston.codes(["O.CO", "C1CC1"], "tree", strict=False) == [None, None]
    assert pygaston.codes(["O.CO"], components=True) == ["dfs:(0,1,6,1,8) dfs:(8)"]
    with pytest.raises(ValueError, match="record 1 has no code: the graph is not connected"):
        pygaston.codes(["C", "O.CO"])


def test_the_package_needs_no_other_and_is_typed():
    script = (
        "import sys, pygaston; pygaston.mine(['CC'], 1); pygaston.codes(['CC'])\n"
        "print({'numpy', 'pandas', 'networkx', 'rdkit', 'scipy', 'sklearn', 'pyspark'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "set()\n"
    assert resources.files("pygaston").joinpath("py.typed").is_file()
    assert pygaston.__version__ == metadata.version("pygaston")
    assert doctest.testmod(pygaston) == (0, 2)
