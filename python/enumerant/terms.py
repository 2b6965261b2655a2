"""Terms by their index, and the reader of b-files."""

from __future__ import annotations

import copy
import os
import warnings
from typing import TYPE_CHECKING, Any, SupportsIndex, TypeVar

from . import _native
from ._integers import index, shown
from .errors import FileError, InputError

if TYPE_CHECKING:
    from typing_extensions import Self

Key = TypeVar("Key")


class _Counts(dict[Key, int]):
    modulus: int | None = None
    """The modulus, if the values are residues."""

    def copy(self) -> Self:
        return copy.copy(self)

    def __or__(self, other: Any) -> Self:  # type: ignore[override]
        """A union keeps the modulus, which both must have, and the earlier mark of conjectural terms."""
        if getattr(other, "modulus", self.modulus) != self.modulus:
            raise InputError("the two have different moduli")
        union = self.copy()
        union.update(other)
        marks = (getattr(side, "conjectural_from", None) for side in (self, other))
        vars(union)["conjectural_from"] = min((mark for mark in marks if mark is not None), default=None)
        return union

    def __repr__(self) -> str:
        return "{" + ", ".join(f"{key!r}: {shown(value)}" for key, value in self.items()) + "}"


class Terms(_Counts[int]):
    """A dict from each n to a(n). When it is printed, a term of over 600 digits shows only its length."""

    conjectural_from: int | None = None
    """The first n whose term a file marks as unrolled from a conjecture, and not counted."""


class Table(_Counts[tuple[int, int]]):
    """A dict from each (n, k) to T(n,k), in the order of the table's b-file. It prints as `Terms` does."""


def read_bfile(path: str | os.PathLike[str], *, offset: SupportsIndex | None = None) -> Terms:
    """The terms in a b-file or a plain list, in any of the forms that the command reads.

    `offset` is the n of the first term of a plain list, and 0 if left out.
    """
    try:
        file = _native.read_bfile(path)
    except InputError as fault:
        if os.access(path, os.R_OK) and not os.path.isdir(path):
            raise
        raise FileError(str(fault)) from None
    first = file["first"] if offset is None else index("offset", offset)
    if file["indexed"] and first != file["first"]:
        raise InputError(f"{path} starts at n = {file['first']}; offset is for plain lists")
    for note in file["notes"]:
        warnings.warn(note, stacklevel=2)
    terms = Terms(enumerate(file["values"], first))
    terms.modulus, terms.conjectural_from = file["modulus"], file["conjectural_from"]
    return terms
