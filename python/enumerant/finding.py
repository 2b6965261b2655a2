"""Guessing an equation from terms, and proving one from the definition."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Mapping
from itertools import islice
from os import PathLike
from typing import Any, SupportsIndex

from . import _native
from ._integers import index, integer, naturals
from .equation import Equation, Kind
from .errors import InputError, NoAnswerError, TooLargeError


def _listed(terms: Iterable[SupportsIndex], offset: SupportsIndex | None) -> tuple[int, list[int]]:
    """The first n, and the terms."""
    if isinstance(terms, (str, bytes, PathLike, set, frozenset)):
        raise TypeError("terms must be a list or a dict of integers, as `count` and `read_bfile` give")
    first = 0 if offset is None else index("offset", offset)
    # A pandas Series is no Mapping, but has its index too.
    if hasattr(terms, "items"):
        by_n = {index("n", n): term for n, term in terms.items()}
        if offset is not None and min(by_n, default=first) != first:
            raise InputError(f"the terms start at n = {min(by_n)}; offset is for lists")
        first = min(by_n, default=first)
        span = range(first, first + len(by_n))
        if (gap := next((n for n in span if n not in by_n), None)) is not None:
            raise InputError(f"a({gap}) is missing, and the terms must be consecutive")
        terms = (by_n[n] for n in span)
    values = [integer(f"a({n})", term) for n, term in enumerate(islice(terms, _native.MAX_TERMS + 1), first)]
    if len(values) > _native.MAX_TERMS:
        raise TooLargeError(f"there may be at most {_native.MAX_TERMS} terms")
    return first, values


def guess(
    terms: Iterable[SupportsIndex] | Mapping[Any, SupportsIndex],
    *,
    offset: SupportsIndex | None = None,
    kind: Kind = "recurrence",
    order: SupportsIndex | None = None,
    degree: SupportsIndex | None = None,
    surplus: SupportsIndex | None = None,
    lll: bool = False,
    modulus: SupportsIndex | None = None,
    threads: SupportsIndex | None = None,
) -> Equation:
    """A conjectured equation of least order, checked exactly on all the terms.

    Args:
        terms: A list, or a dict from n to a(n). Terms that a file marks as conjectural are left out.
        offset: The n of the first term of a list, if not 0.
        kind: "recurrence", "ode" for a differential equation, or "rational" for a generating function.
        order: The highest order to try; with `lll`, the order to try.
        degree: The highest degree of the answer; with `lll`, the degree to try.
        surplus: How many equations must hold beyond those that determine the answer, if not 5.
        lll: If the terms are too few for linear algebra, look for a recurrence with short integers.
        modulus: A prime to work modulo. Residues from `count` or `read_bfile` bring their own.
        threads: The number of threads, if not one for each core.

    Raises:
        NoAnswerError: No equation fits. It names terms that look wrong, or the shapes that are excluded.

    >>> guess([1, 1, 2, 5, 14, 42, 132, 429, 1430, 4862, 16796, 58786]).coefficients
    [[-2, -4], [2, 1]]
    """
    first, values = _listed(terms, offset)
    own = getattr(terms, "modulus", None)
    modulus = own if modulus is None else modulus
    numbers = naturals(order=order, degree=degree, surplus=surplus, modulus=modulus, threads=threads)
    if own not in (None, numbers["modulus"]):
        raise InputError(f"the terms are modulo {own}, not {modulus}")
    if (unrolled := getattr(terms, "conjectural_from", None)) is not None and unrolled < first + len(values):
        if unrolled <= first:
            raise NoAnswerError("all the terms are conjectural")
        warnings.warn(f"the terms from n = {unrolled} on are conjectural, so they are no evidence", stacklevel=2)
        del values[unrolled - first :]
    found = _native.guess(first, values, {"kind": kind, "lll": bool(lll), **numbers})
    if found["warning"]:
        warnings.warn(found["warning"], stacklevel=2)
    return Equation(found)


def prove(sequence: str, *, certificate: bool = False, threads: SupportsIndex | None = None) -> Equation:
    """A recurrence that is derived from the definition, and has passed an exact check of its proof.

    It takes 0-1 matrices with equal margins and one side fixed, such as balanced matrices with up to 10
    rows, and Not Alone with 2 or 4 rows. With `certificate`, the equation also holds the proof as JSON text.

    >>> prove("A172556")
    <Proved: a recurrence of order 4 and degree 8, for n >= 0.>
    """
    return Equation(_native.prove(sequence, bool(certificate), naturals(threads=threads)["threads"]))
