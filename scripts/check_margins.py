#!/usr/bin/env python3
"""Compares the sequences of equal margins with their terms and b-files in the OEIS.

A job that `plan` puts above the limit is left out, and so is one that takes twice as long. The exit
code is 1 if a listed term differs. A b-file whose digest differs is only reported, since comments or
other spacing in the published file have that effect too.
"""

import math
import resource
import signal
import subprocess
import sys
from collections import Counter
from dataclasses import dataclass
from typing import Any

from program import REFUSED, Program, parser_with_program
from published import has_digest, load


@dataclass
class CappedProgram:
    program: Program
    seconds: float
    options: list[str]

    def run(self, *words: str) -> str | None:
        """The output of a command, or None if the job is refused or runs out of time."""
        limit = math.ceil(2 * self.seconds) + 1
        done = subprocess.run(
            [self.program.path, *words, *self.options],
            capture_output=True,
            text=True,
            check=False,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_CPU, (limit, limit)),
        )
        if done.returncode not in (0, REFUSED, -signal.SIGKILL, -signal.SIGXCPU):
            raise SystemExit(f"{' '.join(words)} exited with {done.returncode}: {done.stderr}")
        return done.stdout if done.returncode == 0 else None

    def bfile(self, name: str, first: int, last: int) -> str | None:
        job = [name, "--from", str(first), "--to", str(last)]
        plan = self.program.plan(" ".join([*job, *self.options]))
        if plan is None or plan["cpu_seconds"] > self.seconds:
            return None
        return self.run("count", *job)


def compare_terms(program: CappedProgram, name: str, entry: dict[str, Any]) -> tuple[str, int]:
    """The outcome, and how many of the listed terms were compared."""
    first, listed = entry["offset"], entry["terms"]
    for count in range(len(listed), 0, -1):
        if (bfile := program.bfile(name, first, first + count - 1)) is not None:
            if bfile != "".join(f"{n} {term}\n" for n, term in enumerate(listed[:count], first)):
                return "differ", count
            return "match" if count == len(listed) else "match in part", count
    return "skipped", 0


def compare_digest(program: CappedProgram, name: str, entry: dict[str, Any]) -> str:
    if (bfile := program.bfile(name, *entry["bfile_range"])) is None:
        return "skipped"
    return "match" if has_digest(entry, bfile) else "differ"


def summary(outcomes: Counter[str]) -> str:
    return ", ".join(f"{outcomes[word]} {word}" for word in sorted({"match", "differ", "skipped", *outcomes}))


def main() -> None:
    published = load("margins")
    parser = parser_with_program(__doc__)
    parser.add_argument("--seconds", type=float, default=60, help="the CPU time for one job (default: 60)")
    parser.add_argument("--method", help="use only this method")
    parser.add_argument("names", nargs="*", metavar="A-NUMBER", help="the sequences (default: all)")
    arguments = parser.parse_args()
    if unknown := [name for name in arguments.names if name not in published]:
        parser.error(f"tests/data/margins.json does not have {', '.join(unknown)}")
    options = ["--threads", "1", *(["--method", arguments.method] if arguments.method else [])]
    program = CappedProgram(arguments.program, arguments.seconds, options)

    sequences, digests, terms = Counter[str](), Counter[str](), Counter[str]()
    for name in arguments.names or published:
        entry = published[name]
        outcome, compared = compare_terms(program, name, entry)
        sequences[outcome] += 1
        terms.update(compared=compared, listed=len(entry["terms"]))
        line = f"{name}  terms: {outcome} ({compared} of {len(entry['terms'])})"
        if "bfile_sha256" in entry:
            outcome = compare_digest(program, name, entry)
            digests[outcome] += 1
            line += f"  b-file to n = {entry['bfile_range'][1]}: {outcome}"
        print(line, flush=True)
    print(f"Sequences: {summary(sequences)}; {terms['compared']} of {terms['listed']} terms compared")
    print(f"Digests: {summary(digests)}")
    sys.exit(1 if sequences["differ"] else 0)


if __name__ == "__main__":
    main()
