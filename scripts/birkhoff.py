"""What the counts of n x n semi-magic squares say about the Birkhoff polytope, of dimension (n - 1)^2."""

import math
from itertools import pairwise


def squares(n: int) -> str:
    """The sequence whose term t counts the squares with all sums t."""
    return f"margins --rows {n} --columns {n} --row-sum n --max-entry none"


def last_needed_sum(n: int) -> int:
    """The counts up to it fix the Ehrhart polynomial. It is the middle place of the h*-vector."""
    return (n - 1) * (n - 2) // 2


def h_star(n: int, counts: list[int]) -> list[int]:
    """The series of the counts times (1 - t)^(dimension + 1), as far as they go."""
    for _ in range((n - 1) ** 2 + 1):
        counts = [later - earlier for earlier, later in pairwise([0, *counts])]
    return counts


def volume_from(n: int, counts: list[int]) -> int:
    """The normalised volume is the sum of the h*-vector, which is palindromic."""
    *before, middle = h_star(n, counts)[: last_needed_sum(n) + 1]
    return 2 * sum(before) + middle


def estimate_over_volume(n: int, normalised_volume: int) -> float:
    """Canfield and McKay (2009): the volume is about (2 pi)^(1/2 - n) n^(-d) exp(1/3 + n^2), for d = (n - 1)^2."""
    dimension = (n - 1) ** 2
    estimate = (0.5 - n) * math.log(2 * math.pi) - dimension * math.log(n) + 1 / 3 + n * n
    volume = math.log(normalised_volume) - math.lgamma(dimension + 1) + (n - 1) * math.log(n)
    return math.exp(estimate - volume)
