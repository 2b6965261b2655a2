#!/usr/bin/env python3
"""Computes and checks the files in results/, and rewrites its tables and its plot.

    scripts/reproduce.py b172534 A172555.recurrence
    scripts/reproduce.py b172534 --seconds 3600
    scripts/reproduce.py all

A name is that of a file without its folder and ending; results/table.md lists them. With none, only
the tables and the plot are rewritten. Build with `cargo build --release` first. A stopped run
carries on when the same command is given again.
"""

import tomllib
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from program import ROOT, parser_with_program
from published import load
from records import Entry, Workshop, load_record
from reproduce_count import check_again, reproduce_count
from reproduce_polytope import reproduce_polytope
from reproduce_recurrence import reproduce_recurrence
from results_table import write_tables

Maker = Callable[[Workshop, str, Entry], None]
MAKERS: dict[str, Maker] = {
    "counts": reproduce_count,
    "polytopes": reproduce_polytope,
    "recurrences": reproduce_recurrence,
}


def wanted_results() -> dict[str, dict[str, Entry]]:
    """The entries of scripts/results.toml, and one for each other sequence of equal margins."""
    wanted = tomllib.loads((ROOT / "scripts/results.toml").read_text())
    survey = wanted.pop("survey")
    for number, known in load("margins").items():
        entry = wanted["counts"].setdefault(f"b{number[1:]}", {"sequence": number} | survey)
        entry["hardin"] = known.get("hardin", False)
        entry["oeis_to"] = known.get("published_to")
    return wanted


def main() -> None:
    wanted = wanted_results()
    makers = {name: (MAKERS[kind], entry) for kind, entries in wanted.items() for name, entry in entries.items()}
    parser = parser_with_program(__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help="a file's name, `all`, or `missing`")
    parser.add_argument("--seconds", type=float, help="count for this CPU time, and not to the recorded n")
    parser.add_argument("--checks", action="store_true", help="only check the b-files that are there")
    parser.add_argument("--jobs", type=int, default=1, help="how many files to work on at once")
    parser.add_argument("--work", type=Path, default=ROOT / "target/runs", help="the folder for run directories")
    parser.add_argument("--options", default="", help="more options for every count, such as --options='--memory 8G'")
    parser.add_argument("--checkpoint-every", default="10m", metavar="TIME", help="as for `count`")
    arguments = parser.parse_args()
    groups = {"all": list(makers), "missing": [name for name in makers if not load_record(name)]}
    names = [name for word in arguments.names for name in groups.get(word, [word])]
    if unknown := [name for name in names if name not in makers]:
        parser.error(f"no result is called {unknown[0]}")
    if arguments.seconds and (fixed := [name for name in names if "seconds" not in makers[name][1]]):
        parser.error(f"--seconds does not apply to {fixed[0]}, whose last n is set in scripts/results.toml")
    workshop = Workshop(arguments.program, arguments.work, arguments.options, arguments.checkpoint_every)

    def succeeds(name: str) -> bool:
        make, entry = makers[name]
        if arguments.checks and make is not reproduce_count:
            return True
        longer = {"seconds": arguments.seconds, "afresh": True} if arguments.seconds else {}
        try:
            (check_again if arguments.checks else make)(workshop, name, entry | longer)
        except SystemExit as failure:
            print(f"{name}: not written ({failure.code})", flush=True)
            return False
        print(f"{name}: done", flush=True)
        return True

    with ThreadPoolExecutor(arguments.jobs) as pool:
        outcomes = list(pool.map(succeeds, names))
    write_tables(workshop.program, wanted)
    raise SystemExit(0 if all(outcomes) else 1)


if __name__ == "__main__":
    main()
