"""The Ehrhart polynomial of one Birkhoff polytope, with its values and its series."""

from birkhoff import estimate_over_volume, h_star, last_needed_sum, squares
from program import write_whole
from records import RESULTS, Entry, Workshop, figures, load_record, read_bfile, require
from reproduce_count import check_and_keep, record_of

LAST_SUM = 1000
# How far the asymptotic formula's error may be from the trend of the two polytopes before.
TOLERANCE = 1e-4


def reproduce_polytope(workshop: Workshop, name: str, entry: Entry) -> None:
    n = entry["side"]
    sequence = squares(n)
    entry = entry | {"sequence": sequence, "method": "ehrhart", "overlap": {"method": "power-sums"}}
    bfile, status = workshop.count(f"{sequence} --to {LAST_SUM} --method ehrhart")
    terms = read_bfile(bfile)

    one_more = last_needed_sum(n) + 1
    direct, second = workshop.count(f"{sequence} --from {one_more} --to {one_more} --method roots")
    require(read_bfile(direct) == {one_more: terms[one_more]}, f"the count at {one_more} is not on the polynomial")
    series, length = h_star(n, [int(term) for term in terms.values()]), 2 * last_needed_sum(n) + 1
    vector = series[:length]
    require(not any(series[length:]), "the h*-vector is too long")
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
        formula = workshop.program.output(f"gf {sequence} {option} --terms", bfile)
        write_whole(RESULTS / f"birkhoff/{name}.{ending}.txt", formula)
