"""Picks closed, maximal and discriminative patterns out of a complete result, by their definitions."""

import math
from collections import defaultdict
from dataclasses import dataclass, replace
from fractions import Fraction

from . import _support
from ._matching import Matcher
from ._patterns import Pattern
from ._support import Amount

_KINDS = {"paths": ("path",), "trees": ("path", "tree"), "graphs": ("path", "tree", "cyclic")}


@dataclass(frozen=True)
class Selection:
    closed: bool
    maximal: bool
    whole_rings: bool
    max_complement: Amount | None
    min_difference: Fraction | None
    kind: str
    max_vertices: int | None

    def apply(self, patterns: list[Pattern], focus: int, complement: int) -> list[Pattern]:
        """`focus` and `complement` are the sizes of the classes; with one class, `complement` is 0."""
        covered = self._covered(patterns) if self.closed or self.maximal else set()
        patterns = [each for each in patterns if each.code not in covered and self._is_within_bounds(each)]
        if complement == 0:
            return patterns
        return [_contrasted(each, focus, complement) for each in patterns if self._tells(each, focus, complement)]

    def _is_within_bounds(self, pattern: Pattern) -> bool:
        return pattern.kind in _KINDS[self.kind] and pattern.vertex_count <= (self.max_vertices or math.inf)

    def _tells(self, pattern: Pattern, focus: int, complement: int) -> bool:
        others = pattern.complement_support or 0
        if self.max_complement is not None and others > _support.maximum(self.max_complement, complement):
            return False
        difference = pattern.support * complement - others * focus
        return self.min_difference is None or difference >= _support.part(self.min_difference, focus * complement)

    def _covered(self, patterns: list[Pattern]) -> set[str]:
        """The codes of those with a supergraph that counts.

        If any does, so does one with just one more edge. Whole rings grow by more, so there all sizes are one group,
        in which each pattern also finds itself.
        """
        step, itself = (0, 1) if self.whole_rings else (1, 0)
        groups = defaultdict(list)
        for pattern in patterns:
            supports = (pattern.support, pattern.complement_support) if self.closed else None
            groups[pattern.edge_count * step, supports].append(pattern.code)
        covered: set[str] = set()
        for (edges, supports), codes in groups.items():
            if larger := groups.get((edges + step, supports)):
                holders = Matcher(codes, whole_rings=self.whole_rings)._supports_among(larger)
                covered.update(code for code, count in zip(codes, holders, strict=True) if count > itself)
        return covered


def _contrasted(pattern: Pattern, focus: int, complement: int) -> Pattern:
    others = pattern.complement_support or 0
    p_value = fisher(pattern.support, others, focus, complement)
    return replace(pattern, focus_share=pattern.support / focus, complement_share=others / complement, p_value=p_value)


def fisher(support: int, others: int, focus: int, complement: int) -> float:
    """The chance that at least `support` of the holders fall in the focus, if class does not matter."""
    holders = support + others
    if support == 0 or others == complement:
        return 1.0
    if support * complement < others * focus:
        # Only a tail that leads away from the mode has falling terms.
        return 1.0 - fisher(others + 1, support - 1, complement, focus)
    term = math.exp(
        _log_choose(focus, support) + _log_choose(complement, others) - _log_choose(focus + complement, holders)
    )
    total = 0.0
    while total + term > total:
        total += term
        term *= (focus - support) * others / ((support + 1) * (complement - others + 1))
        support, others = support + 1, others - 1
    return min(total, 1.0)


def _log_choose(count: int, chosen: int) -> float:
    return math.lgamma(count + 1) - math.lgamma(chosen + 1) - math.lgamma(count - chosen + 1)
