"""Fragments as features for scikit-learn."""

from typing import Any

import numpy as np
from scipy.sparse import csr_matrix
from sklearn.base import BaseEstimator, TransformerMixin
from sklearn.utils.validation import check_is_fitted

from ._database import Data, Database
from ._matching import Matcher
from ._mining import Kind, mine
from ._support import Support

__all__ = ["FragmentVectorizer"]


class FragmentVectorizer(TransformerMixin, BaseEstimator):  # type: ignore[misc]
    """Learns the frequent fragments in `fit`, and gives a sparse matrix with a column for each in `transform`.

    X is anything that a `Database` is made from. With `counts` the values are numbers of occurrences, and else 0
    and 1. With `skip_invalid` a bad record gets an empty row, so that rows still match `y`. The other parameters
    are those of `mine` and `Database`.

    Attributes:
        patterns_: The `Patterns` of the training data, in the order of the columns.
    """

    def __init__(
        self,
        support: Support = 0.1,
        *,
        closed: bool = False,
        maximal: bool = False,
        whole_rings: bool = False,
        kind: Kind = "graphs",
        min_vertices: int = 2,
        max_vertices: int | None = None,
        counts: bool = False,
        smiles_column: str | None = None,
        node_label: str | None = "label",
        edge_label: str | None = "label",
        skip_invalid: bool = False,
        keep_hydrogens: bool = False,
        keep_charges: bool = False,
        bonds_as_written: bool = False,
        ignore_edge_labels: bool = False,
        threads: int | None = None,
    ) -> None:
        self.support = support
        self.closed = closed
        self.maximal = maximal
        self.whole_rings = whole_rings
        self.kind = kind
        self.min_vertices = min_vertices
        self.max_vertices = max_vertices
        self.counts = counts
        self.smiles_column = smiles_column
        self.node_label = node_label
        self.edge_label = edge_label
        self.skip_invalid = skip_invalid
        self.keep_hydrogens = keep_hydrogens
        self.keep_charges = keep_charges
        self.bonds_as_written = bonds_as_written
        self.ignore_edge_labels = ignore_edge_labels
        self.threads = threads

    def _load(self, data: Data) -> Database:
        if isinstance(data, Database):
            return data
        return Database(
            data,
            smiles_column=self.smiles_column,
            node_label=self.node_label,
            edge_label=self.edge_label,
            skip_invalid=self.skip_invalid,
            keep_hydrogens=self.keep_hydrogens,
            keep_charges=self.keep_charges,
            bonds_as_written=self.bonds_as_written,
            ignore_edge_labels=self.ignore_edge_labels,
            threads=self.threads,
        )

    def fit(self, X: Data, y: object = None) -> "FragmentVectorizer":
        """Mines X. `y` is ignored."""
        self.patterns_ = mine(
            self._load(X),
            self.support,
            closed=self.closed,
            maximal=self.maximal,
            whole_rings=self.whole_rings,
            kind=self.kind,
            min_vertices=self.min_vertices,
            max_vertices=self.max_vertices,
            threads=self.threads,
        )
        self._matcher = Matcher(self.patterns_, threads=self.threads)
        return self

    def transform(self, X: Data) -> csr_matrix:
        """A row for each record of X."""
        check_is_fitted(self)
        return self._matcher.matrix(self._load(X), counts=self.counts)

    def fit_transform(self, X: Data, y: object = None) -> csr_matrix:
        """Loads X only once, so it may be an iterator."""
        database = self._load(X)
        return self.fit(database).transform(database)

    def get_feature_names_out(self, input_features: object = None) -> "np.ndarray[Any, Any]":
        """The SMARTS of each column, or its code if the graphs are not molecules."""
        check_is_fitted(self)
        return np.array([pattern.smarts or pattern.code for pattern in self.patterns_], dtype=object)

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.string = tags.input_tags.one_d_array = True
        tags.input_tags.two_d_array = False
        tags.transformer_tags.preserves_dtype = []
        return tags
