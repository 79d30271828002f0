"""Exact frequent-subgraph mining for molecules and labelled graphs.

>>> import pygaston
>>> [(p.smarts, p.support) for p in pygaston.mine(["CC=O", "O=CO", "CN"], support=2)]
[('[#6]=[#8]', 2)]

`pygaston.sklearn` has a transformer, and `pygaston.spark` mines a Spark DataFrame.
"""

from ._codes import codes
from ._database import Database
from ._matching import Matcher
from ._mining import mine
from ._native import IncompleteWarning, InputError, library
from ._patterns import Pattern, Patterns

__version__: str = library.gaston_version().decode()
__all__ = [
    "Database",
    "IncompleteWarning",
    "InputError",
    "Matcher",
    "Pattern",
    "Patterns",
    "codes",
    "mine",
]
