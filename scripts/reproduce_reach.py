"""Counting a sequence for so many CPU seconds, or up to the longest term that the OEIS takes."""

import math
import statistics
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Sequence
from itertools import accumulate
from pathlib import Path

from records import Entry, Workshop, figures, read_bfile

DIGITS = 1000
# The last n of a sequence that grows like a polynomial, and so never has that many digits.
MOST_TERMS = 10_000
# A run that ends too soon needs another, so the first aims a little high.
MARGIN = 1.06
# A run that is expected to take this share of the time may well take it all.
NEARLY = 0.75

# For each method, the measured times over the planned ones so far.
paces: dict[str, list[float]] = defaultdict(list)


def first_where(holds: Callable[[int], bool], candidates: Sequence[int]) -> int:
    """The place of the first candidate that `holds` for, or their number. It tries few large ones."""
    low, high = 0, 31
    while high < len(candidates) and not holds(candidates[high]):
        low, high = high + 1, high + 1 + high // 2
    return bisect_left(candidates, True, low, min(high, len(candidates)), key=holds)


def endings(workshop: Workshop, sequence: str, seconds: float) -> Sequence[int]:
    """The n at which a file may end. A table ends with a whole antidiagonal."""
    first = workshop.program.report(f"plan {sequence} --to 8")
    long_term = min(MOST_TERMS, first["first_long_term"] or MOST_TERMS)
    last = min(MOST_TERMS, 2 * long_term + 20)
    if "--table" in workshop.program.output("catalog", sequence):
        return [first["from"] + entries - 1 for entries in accumulate(range(1, math.isqrt(2 * last)))]
    whole = workshop.plan(f"{sequence} --to {long_term}")
    return [last] if whole and whole["cpu_seconds"] < seconds / 2 else range(first["from"], last + 1)


def last_n(workshop: Workshop, job: str, candidates: Sequence[int], seconds: float) -> int:
    """The first candidate whose job should take that long, or else the last that can be done."""

    def expected(to: int, start: str = job) -> float:
        plan = workshop.plan(f"{start} --to {to}")
        return plan["cpu_seconds"] * statistics.median(paces[plan["method"]][-15:] or [1]) if plan else math.inf

    place = first_where(lambda to: expected(to) >= seconds, candidates[:-1])
    if place == 0:
        return candidates[0]
    before, to = candidates[place - 1 : place + 1]
    whole, shorter = expected(to), expected(before)
    rest = expected(to, f"{job.partition(' --from')[0]} --from {before + 1}")
    # Where the terms share no work, it costs nothing to see first whether one fewer is enough.
    is_worth_a_try = NEARLY * seconds < shorter < NEARLY * whole and shorter + rest < MARGIN * whole
    return before if whole == math.inf or is_worth_a_try else to


def count_for(workshop: Workshop, sequence: str, seconds: float) -> tuple[Path, list[Entry]]:
    """The b-file, and the status of each run that added to it."""
    candidates, job = endings(workshop, sequence, seconds), sequence
    bfile: Path | None = None
    runs: list[Entry] = []
    while True:
        to = last_n(workshop, job, candidates, MARGIN * seconds - sum(run["cpu_seconds"] for run in runs))
        bfile, status = workshop.count(f"{sequence} --to {to} --digits {DIGITS}", bfile)
        runs.append(status)
        if status["cpu_seconds"] > seconds / 4 and (planned := workshop.plan(f"{job} --to {status['to']}")):
            paces[planned["method"]].append(status["cpu_seconds"] / planned["cpu_seconds"])
        candidates, job = [n for n in candidates if n > status["to"]], f"{sequence} --from {status['to'] + 1}"
        has_long_term = max(read_bfile(bfile)) < status["to"]
        if has_long_term or not candidates or sum(figures(run)["cpu_seconds"] for run in runs) >= seconds:
            return bfile, runs
