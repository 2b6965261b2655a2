"""Searching the known A-numbers."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from itertools import islice
from typing import Any, NamedTuple, SupportsIndex

from . import _native
from ._integers import SHOWN_DIGITS, integer

# The search compares no more than the first 40 or so terms of a sequence.
MOST_TERMS = 100


class CatalogEntry(NamedTuple):
    """A sequence of the OEIS that `count` knows by its A-number."""

    a_number: str
    family: str
    """The family with its options, which `count` takes too."""
    offset: int
    """The first n."""
    shift: int
    """The sequence's a(n) is the family's a(n + shift)."""
    keywords: str


def catalog(query: str | Iterable[SupportsIndex] | Mapping[Any, SupportsIndex] = "") -> list[CatalogEntry]:
    """The sequences that match some words, a family with its options, or a few consecutive early terms.

    >>> [entry.a_number for entry in catalog([1, 70, 44730])]
    ['A172555']
    """
    if isinstance(query, Mapping):
        query = [query[n] for n in sorted(query)]
    if not isinstance(query, str):
        terms = [integer("a term", term) for term in islice(query, MOST_TERMS)]
        if any(abs(term) >= 10**SHOWN_DIGITS for term in terms):
            return []
        query = "".join(f"{term}," for term in terms)
    return [CatalogEntry(**entry) for entry in _native.catalog(query)]
