"""The matcher, and the transformer on top of it."""

import pickle

import pytest
from sklearn.base import clone
from sklearn.exceptions import NotFittedError
from sklearn.model_selection import GridSearchCV
from sklearn.naive_bayes import BernoulliNB
from sklearn.pipeline import make_pipeline

import pygaston
from pygaston.sklearn import FragmentVectorizer


def test_matching_returns_what_was_mined(reference):
    database = pygaston.Database(reference.file("data/pte.txt"))
    patterns = pygaston.mine(database, 34, graph_ids=True)
    matcher = pickle.loads(pickle.dumps(pygaston.Matcher(patterns)))
    assert matcher.supports(database) == [pattern.support for pattern in patterns]
    columns = matcher.matrix(database).T.tolil().rows
    assert [tuple(rows) for rows in columns] == [pattern.graph_ids for pattern in patterns]


@pytest.mark.parametrize("counts", [False, True])
def test_empty_matrices(counts):
    assert pygaston.Matcher([]).matrix(["C"], counts=counts).shape == (1, 0)
    assert pygaston.Matcher(["dfs:(7)"]).matrix([], counts=counts).shape == (0, 1)
    assert pygaston.Matcher(["dfs:(7)"]).matrix(["C"], counts=counts).toarray().tolist() == [[0]]


@pytest.mark.parametrize("code", ["CC", "", None, "dfs:(6)\ndfs:(7)", "dfs:(0,1"])
def test_a_bad_code_shifts_no_column(code):
    with pytest.raises(pygaston.InputError):
        pygaston.Matcher(["dfs:(6)", code])


def test_the_transformer_learns_on_one_set_and_counts_in_another():
    vectorizer = FragmentVectorizer(2, counts=True)
    with pytest.raises(NotFittedError):
        vectorizer.transform(["C"])
    assert vectorizer.fit_transform(iter(["CO", "OCN"])).toarray().tolist() == [[1], [1]]
    assert list(vectorizer.get_feature_names_out()) == ["[#6]-[#8]"]
    restored = pickle.loads(pickle.dumps(vectorizer))
    matrix = restored.transform(["OCCO", "CN"])
    assert (matrix.format, matrix.toarray().tolist()) == ("csr", [[2], [0]])
    assert clone(restored).set_params(counts=False).fit_transform(["OCCO", "CO"]).toarray().tolist() == [
        [1],
        [1],
    ]


def test_the_transformer_reads_both_sets_alike():
    vectorizer = FragmentVectorizer(1.0, keep_hydrogens=True, max_vertices=2, skip_invalid=True).fit(["O"])
    with pytest.warns(pygaston.IncompleteWarning):
        assert vectorizer.transform(["CO", "C(", "COC"]).toarray().tolist() == [[1], [0], [0]]


def test_whole_rings_carry_over_from_mining_to_matching():
    vectorizer = pickle.loads(pickle.dumps(FragmentVectorizer(1, whole_rings=True).fit(["CC"])))
    assert vectorizer.transform(["C1CC1", "CCO"]).toarray().tolist() == [[0], [1]]
    assert pygaston.Matcher(vectorizer.patterns_, whole_rings=False).supports(["C1CC1", "CCO"]) == [2]


def test_a_grid_search_tells_actives_from_inactives(hiv):
    rows = hiv[(hiv.activity == "CA") | ((hiv.activity == "CI") & (hiv.index % 100 == 0))]
    rows = rows.sample(frac=1, random_state=1)
    pipeline = make_pipeline(FragmentVectorizer(max_vertices=6), BernoulliNB())
    search = GridSearchCV(pipeline, {"fragmentvectorizer__support": [0.05, 0.9]}, cv=2, scoring="roc_auc")
    search.fit(rows, rows.activity == "CA")
    assert search.best_params_ == {"fragmentvectorizer__support": 0.05}
    assert search.best_score_ > 0.7
