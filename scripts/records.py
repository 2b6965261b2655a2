"""The runs behind results/: making them, and keeping their files and figures."""

import json
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from program import ROOT, Program, processor, write_whole

sys.set_int_max_str_digits(0)

RESULTS = ROOT / "results"
Entry = dict[str, Any]
Terms = dict[int, str]


@dataclass
class Workshop:
    program: Program
    work: Path
    options: str
    checkpoint_every: str

    def count(self, job: str, continued: Path | None = None) -> tuple[Path, Entry]:
        """Counts in a run directory of the job's own, and returns the b-file and the run's status."""
        folder = self.work / "_".join(job.replace("--", "").split())
        self.work.mkdir(parents=True, exist_ok=True)
        bfile = continued or folder.with_name(f"{folder.name}.txt")
        line = f"count {job} {self.options} --checkpoint-every {self.checkpoint_every}"
        self.program.output(line, "--dir", folder, "--continue" if continued else "-o", bfile)
        return bfile, self.program.report("status", folder)

    def plan(self, job: str) -> Entry | None:
        return self.program.plan(f"{job} {self.options}")

    def family(self, sequence: str) -> str:
        name = sequence.split()[0]
        return self.program.output("catalog", name).split()[1] if name[1:].isdigit() else name

    def primes(self, job: str, roots: int | None = None) -> Iterator[int]:
        """The primes that suit a job, or give it roots of this order, greatest first. `count` proves them prime."""
        allowed = self.prime_range(job)
        step = roots or allowed["root_order"]
        candidates = range((allowed["greatest"] - 1) // step * step + 1, allowed["least"] - 1, -step)
        primes = (p for p in candidates if all(pow(base, p - 1, p) == 1 for base in (2, 3, 5, 7)))
        return (p for p in primes if self.prime_range(f"{job} --modulus {p}")["root_order"] == step)

    def prime_range(self, job: str) -> Entry:
        allowed: Entry = self.program.report(f"plan {job} {self.options}")["prime_range"]
        return allowed


def require(holds: bool, what: str) -> None:
    if not holds:
        raise SystemExit(f"FAILED: {what}")


def figures(status: Entry) -> Entry:
    kept = {key: status[key] for key in ("method", "kernels", "peak_memory_bytes")}
    return kept | {key: round(status[key], 2) for key in ("cpu_seconds", "wall_seconds")} | {"machine": processor()}


def read_bfile(path: Path) -> Terms:
    lines = (line.split() for line in path.read_text().splitlines() if not line.startswith("#"))
    return {int(n): term for n, term in lines}


def load_record(name: str) -> Entry:
    path = RESULTS / "records" / f"{name}.json"
    record: Entry = json.loads(path.read_text()) if path.exists() else {}
    return record


def keep(name: str, record: Entry, text: str) -> None:
    """Writes a file that has passed its checks, and then its record."""
    (RESULTS / record["file"]).parent.mkdir(exist_ok=True)
    write_whole(RESULTS / record["file"], text)
    write_whole(RESULTS / "records" / f"{name}.json", json.dumps(record, indent=2) + "\n")
