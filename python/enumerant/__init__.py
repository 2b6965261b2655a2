"""Exact counts of balanced matrices, pattern-avoiding matrices and Latin arrays.

A sequence is named as on the command line, by an A-number or by a family with its options.

>>> import enumerant
>>> enumerant.count("A172555", to=3)
{0: 1, 1: 70, 2: 44730, 3: 60871300}
>>> enumerant.guess(enumerant.count("balanced --rows 4", to=30)).order
2
"""

from . import _native
from .catalogue import CatalogEntry, catalog
from .counting import count, plan, table
from .equation import Equation
from .errors import DamagedError, Error, FileError, InputError, NoAnswerError, TooLargeError
from .finding import guess, prove
from .terms import Table, Terms, read_bfile

__version__: str = _native.VERSION

__all__ = [
    "CatalogEntry",
    "DamagedError",
    "Equation",
    "Error",
    "FileError",
    "InputError",
    "NoAnswerError",
    "Table",
    "Terms",
    "TooLargeError",
    "catalog",
    "count",
    "guess",
    "plan",
    "prove",
    "read_bfile",
    "table",
]
