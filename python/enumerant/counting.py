"""Counting terms and tables, and asking what that would take."""

from __future__ import annotations

import json
from collections.abc import Callable
from datetime import timedelta
from os import PathLike
from typing import Any, SupportsFloat, SupportsIndex

from . import _native
from ._integers import natural, naturals
from .errors import InputError
from .terms import Table, Terms

Progress = Callable[[float, float], object]


def _settings(
    method: str | None,
    kernel: str | None,
    scratch: str | PathLike[str] | None,
    within: SupportsFloat | timedelta | None,
    **numbers: SupportsIndex | None,
) -> dict[str, Any]:
    if isinstance(within, str):
        raise TypeError("within must be a number of seconds or a timedelta, not text")
    seconds = within.total_seconds() if isinstance(within, timedelta) else None if within is None else float(within)
    if seconds is not None and not 0 < seconds < 2**32:
        raise InputError("within must be a positive number of seconds, below 2^32")
    time = None if seconds is None else timedelta(seconds=seconds)
    return {"method": method, "kernel": kernel, "scratch": scratch, "within": time, **naturals(**numbers)}


def _checked(progress: Progress | None) -> Progress | None:
    if progress is not None and not callable(progress):
        raise TypeError("progress must be a function of the fraction done and the seconds left")
    return progress


def count(
    sequence: str,
    to: SupportsIndex | None = None,
    *,
    start: SupportsIndex | None = None,
    digits: SupportsIndex | None = None,
    within: SupportsFloat | timedelta | None = None,
    modulus: SupportsIndex | None = None,
    method: str | None = None,
    threads: SupportsIndex | None = None,
    memory: SupportsIndex | None = None,
    scratch: str | PathLike[str] | None = None,
    kernel: str | None = None,
    progress: Progress | None = None,
) -> Terms:
    """The exact terms of a sequence, as a dict from n to a(n).

    Other threads run meanwhile, and Ctrl-C stops the count.

    Args:
        sequence: An A-number, or a family with its options.
        to: The last n. The count ends at the first of `to`, `digits` and `within` that it meets.
        start: The first n, if not the sequence's offset.
        digits: Stop before the first term with more digits than this.
        within: Give as many terms as fit in about so many seconds.
        modulus: Give residues. A large prime is usually much quicker than the exact terms.
        method: A method by name, if not the fastest.
        threads: The number of threads, if not one for each core.
        memory: A budget in bytes, if not 90% of what the machine allows.
        scratch: A folder for arrays that exceed the budget.
        kernel: The vector code, if not the fastest that the CPU has.
        progress: It is called on the caller's thread, a few times a second, with the fraction done and
            about the seconds left, and with 1.0 and 0.0 at the end. If it raises, the count stops.
            With `within` the count may go in several rounds, and the fraction starts again with each.

    >>> count("latin --rows 3 --reduced", to=6, start=4)
    {4: 4, 5: 46, 6: 1064}
    """
    settings = _settings(
        method, kernel, scratch, within, start=start, digits=digits, modulus=modulus, threads=threads, memory=memory
    )
    first, values = _native.count(sequence, naturals(to=to)["to"], settings, _checked(progress))
    terms = Terms(enumerate(values, first))
    terms.modulus = settings["modulus"]
    return terms


def table(
    sequence: str,
    to: SupportsIndex,
    *,
    triangle: bool = False,
    start: SupportsIndex | None = None,
    modulus: SupportsIndex | None = None,
    method: str | None = None,
    threads: SupportsIndex | None = None,
    memory: SupportsIndex | None = None,
    scratch: str | PathLike[str] | None = None,
    kernel: str | None = None,
    progress: Progress | None = None,
) -> Table:
    """The entries of a table, as a dict from (n, k) to T(n,k).

    Args:
        sequence: The A-number of a table, or a family with a size that holds k.
        to: The last n + k, or for a triangle the last n.
        triangle: Take only the entries with k <= n, row by row.
        start: The first n and k, if not 0.

    The other arguments are those of `count`.

    >>> table("margins --rows n --columns n --row-sum k", 4, triangle=True)[4, 2]
    90
    """
    settings = _settings(
        method, kernel, scratch, None, start=start, digits=None, modulus=modulus, threads=threads, memory=memory
    )
    entries = Table(_native.table(sequence, natural("to", to), bool(triangle), settings, _checked(progress)))
    entries.modulus = settings["modulus"]
    return entries


def plan(
    sequence: str,
    to: SupportsIndex | None = None,
    *,
    start: SupportsIndex | None = None,
    digits: SupportsIndex | None = None,
    within: SupportsFloat | timedelta | None = None,
    modulus: SupportsIndex | None = None,
    method: str | None = None,
    threads: SupportsIndex | None = None,
    memory: SupportsIndex | None = None,
    scratch: str | PathLike[str] | None = None,
    kernel: str | None = None,
    shards: SupportsIndex = 1,
) -> dict[str, Any]:
    """What `count` would need with the same arguments, or so many `shards` of the command would.

    The keys are those of `enumerant plan --format json`. Among them are `method`, `to`, `wall_seconds`,
    `cpu_seconds` and `memory_bytes`. `refusal` says why the count would not start, or is None.

    >>> plan("A058527", 16)["cpu_seconds"] > 60
    True
    """
    settings = _settings(
        method, kernel, scratch, within, start=start, digits=digits, modulus=modulus, threads=threads, memory=memory
    )
    figures: dict[str, Any] = json.loads(
        _native.plan(sequence, naturals(to=to)["to"], natural("shards", shards), settings)
    )
    return figures
