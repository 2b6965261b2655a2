"""The Ehrhart polynomial of one Birkhoff polytope, with its values and its series."""

import math
from itertools import pairwise

from program import write_whole
from records import RESULTS, Entry, Workshop, figures, load_record, read_bfile, require
from reproduce_count import check_and_keep, record_of

LAST_SUM = 1000
# How far the asymptotic formula's error may be from the trend of the two polytopes before.
TOLERANCE = 1e-4


def h_star(values: list[int], dimension: int) -> list[int]:
    """The series of the values times (1 - t)^(dimension + 1), without the zeros at its end."""
    for _ in range(dimension + 1):
        values = [later - earlier for earlier, later in pairwise([0, *values])]
    return values[: 1 + max(index for index, value in enumerate(values) if value)]


def estimate_over_volume(n: int, normalised_volume: int) -> float:
    """Canfield and McKay (2009): the volume is about (2 pi)^(1/2 - n) n^(-d) exp(1/3 + n^2), for d = (n - 1)^2."""
    dimension = (n - 1) ** 2
    estimate = (0.5 - n) * math.log(2 * math.pi) - dimension * math.log(n) + 1 / 3 + n * n
    volume = math.log(normalised_volume) - math.lgamma(dimension + 1) + (n - 1) * math.log(n)
    return math.exp(estimate - volume)


def reproduce_polytope(workshop: Workshop, name: str, entry: Entry) -> None:
    n = entry["side"]
    squares = f"margins --rows {n} --columns {n} --row-sum n --max-entry none"
    entry = entry | {"sequence": squares, "method": "ehrhart", "overlap": {"method": "power-sums"}}
    bfile, status = workshop.count(f"{squares} --to {LAST_SUM} --method ehrhart")
    terms = read_bfile(bfile)

    one_more = (n - 1) * (n - 2) // 2 + 1
    direct, second = workshop.count(f"{squares} --from {one_more} --to {one_more} --method roots")
    require(read_bfile(direct) == {one_more: terms[one_more]}, f"the count at {one_more} is not on the polynomial")
    vector = h_star([int(term) for term in terms.values()], (n - 1) ** 2)
    require(len(vector) == (n - 1) * (n - 2) + 1, "the h*-vector has another length")
    require(min(vector) >= 0 and vector == vector[::-1], "the h*-vector is not non-negative and palindromic")
    volumes = load_record("b037302")
    require(bool(volumes), "b037302 has not been counted yet")
    volume = {side: int(term) for side, term in read_bfile(RESULTS / volumes["file"]).items()}
    require(sum(vector) == volume[n], "h*(1) is not the volume in A037302")
    second_last, last, ratio = (estimate_over_volume(side, volume[side]) for side in (n - 2, n - 1, n))
    # The error falls about as 1 / n, so its reciprocal is nearly linear.
    trend = 1 + 1 / (2 / (last - 1) - 1 / (second_last - 1))
    require(abs(ratio - trend) < TOLERANCE, f"the asymptotic formula gives {ratio} times the volume, and not {trend}")

    record = record_of(f"birkhoff/{name}.txt", entry, terms, [status])
    record |= {"one_more": {"sum": one_more} | figures(second), "estimate_over_volume": round(ratio, 5)}
    record["trend"] = round(trend, 5)
    check_and_keep(workshop, name, entry, record, bfile)
    for ending, option in [("series", ""), ("polynomial", "--polynomial")]:
        formula = workshop.program.output(f"gf {squares} {option} --terms", bfile)
        write_whole(RESULTS / f"birkhoff/{name}.{ending}.txt", formula)
