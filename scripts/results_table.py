"""The tables and the plot of results/, from its records."""

import statistics
from dataclasses import dataclass
from itertools import groupby

from program import Program, duration, replace_tables, size, table, write_whole
from records import RESULTS, Entry, load_record, read_bfile

HEADING = """# All the b-files

`scripts/reproduce.py` writes this page from the [records](records). [The README](README.md#the-table) explains its columns.
"""
COLUMNS = ["File", "Arrays", "Published", "Ours", "Ends by", "CPU time", "Memory", "Method", "Primes"]
CHECKS = ["Agrees with", "Second method", "Last term again"]


@dataclass
class Result:
    name: str
    entry: Entry
    record: Entry

    @property
    def published(self) -> int | None:
        return max(filter(None, [self.entry.get("published"), self.entry.get("oeis_to")]), default=None)

    @property
    def link(self) -> str:
        return f"[{self.name}]({self.record['file']})"


def finished(entries: dict[str, Entry]) -> list[Result]:
    return [Result(name, entry, record) for name, entry in entries.items() if (record := load_record(name))]


def agreement(result: Result) -> str:
    compared = result.record["compared"]
    if not compared:
        return str(result.entry.get("compared", ""))
    but = "".join(f", but for a({n})" for n in compared.get("differing", {}))
    if "digest_to" in compared and compared["digest_to"] >= compared["entry_to"]:
        return f"digest to {compared['digest_to']}{but}"
    return f"terms to {compared['entry_to']}{but}"


def row(result: Result, spellings: dict[str, str]) -> list[object]:
    record, overlap = result.record, result.record["overlap"]
    again = record.get("second")
    return [
        result.link,
        result.entry.get("title") or f"`{spellings[record['sequence']]}`",
        result.published or "",
        record["to"],
        record.get("ended_by", ""),
        duration(record["cpu_seconds"]) if record["cpu_seconds"] else "under 10 ms",
        size(record["peak_memory_bytes"]),
        record["method"],
        record["primes"],
        agreement(result),
        f"{' and '.join(overlap['methods'])} to {overlap['to']}",
        f"{again['method']}, {again['kernels'][0]}" if again else "",
    ]


def whole_table(program: Program, results: list[Result]) -> str:
    catalogue = (line.partition("#")[0].split(maxsplit=1) for line in program.output("catalog").splitlines())
    spellings = {number: spelling.strip().partition(" ")[2] for number, spelling in catalogue}
    ordered = sorted(results, key=lambda result: str(result.record["file"]))
    sections = (
        f"\n## {family}\n\n{table(COLUMNS + CHECKS, (row(result, spellings) for result in own))}\n"
        for family, own in groupby(ordered, lambda result: result.record["file"].partition("/")[0])
    )
    return HEADING + "".join(sections)


def summary(results: list[Result]) -> str:
    def figures(own: list[Result]) -> list[object]:
        ratios = [result.record["to"] / result.published for result in own if result.published]
        hours = duration(sum(result.record["cpu_seconds"] for result in own))
        return [len(own), len(ratios), sum(ratio > 1 for ratio in ratios), f"{statistics.median(ratios):.2f}", hours]

    hardin = [result for result in results if result.entry.get("hardin")]
    others = [result for result in results if not result.entry.get("hardin")]
    heading = ["", "Files", "With a known published reach", "Beyond it", "Median of ours / published", "CPU time"]
    return table(heading, [["Hardin's block", *figures(hardin)], ["The others", *figures(others)]])


def differing(results: list[Result]) -> str:
    rows = (
        [result.link, n, theirs, read_bfile(RESULTS / result.record["file"])[int(n)]]
        for result in results
        for n, theirs in result.record["compared"].get("differing", {}).items()
    )
    return table(["File", "n", "Published", "Ours"], rows)


def polytopes(results: list[Result]) -> str:
    def cells(result: Result) -> list[object]:
        stem, more = result.record["file"].removesuffix(".txt"), result.record["one_more"]
        files = f"[polynomial]({stem}.polynomial.txt), [series]({stem}.series.txt), [values]({stem}.txt)"
        extra = f"{more['sum']}, in {duration(more['cpu_seconds'])}"
        return [result.entry["side"], files, extra, result.record["estimate_over_volume"], result.record["trend"]]

    return table(["n", "Files", "One more sum counted", "Formula / volume", "Trend"], map(cells, results))


def recurrences(results: list[Result]) -> str:
    keys = ["status", "order", "degree", "digits", "source", "checks"]
    rows = ([result.link, *(result.record[key] for key in keys)] for result in results)
    return table(["File", "Status", "Order", "Degree", "Digits", "Found from", "Checks"], rows)


def plot(results: list[Result]) -> None:
    try:
        from matplotlib import rcParams
        from matplotlib.figure import Figure
    except ImportError:
        print("The plot is left as it was, since matplotlib is not installed.")
        return
    rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "enumerant"})
    figure = Figure(figsize=(6.4, 4.8), layout="constrained")
    axes = figure.subplots()
    for label, is_hardin, marker in [("Hardin's block", True, "o"), ("the others", False, "^")]:
        own = [result for result in results if result.published and result.entry.get("hardin", False) == is_hardin]
        points = [result.published or 0 for result in own], [result.record["to"] for result in own]
        axes.loglog(*points, marker, markersize=4, alpha=0.7, label=label)
    for factor, style, label in [(1, "solid", "as published"), (2, "dotted", "twice as far")]:
        axes.axline((10, 10 * factor), (100, 100 * factor), color="grey", linestyle=style, linewidth=1, label=label)
    axes.set(xlabel="the last published n", ylabel="our last n", title="How far each sequence is counted")
    axes.legend()
    figure.savefig(RESULTS / "reach.svg", metadata={"Date": None, "Creator": None})


def write_tables(program: Program, wanted: dict[str, dict[str, Entry]]) -> None:
    done = {kind: finished(entries) for kind, entries in wanted.items()}
    bfiles = done["counts"] + done["polytopes"]
    write_whole(RESULTS / "table.md", whole_table(program, bfiles))
    tables = {
        "summary": summary(bfiles),
        "differing": differing(bfiles),
        "polytopes": polytopes(done["polytopes"]),
        "recurrences": recurrences(done["recurrences"]),
    }
    replace_tables(RESULTS / "README.md", tables)
    plot(bfiles)
