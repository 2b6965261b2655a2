"""One recurrence of results/: proved, or else guessed from the exact terms of a b-file there."""

import json
import subprocess
import sys
from pathlib import Path

from program import ROOT
from records import RESULTS, Entry, Workshop, keep, load_record, read_bfile

CHECKED_TO = 5000
# `guess` lifts from primes of 48 bits, so this one is fresh.
PRIME = 549755813881


def reproduce_recurrence(workshop: Workshop, name: str, entry: Entry) -> None:
    bfile = Path(load_record(entry["terms"])["file"])
    terms, equation = RESULTS / bfile, workshop.work / f"{name}.json"
    workshop.work.mkdir(parents=True, exist_ok=True)
    if "proved" in entry:
        source, checks = prove(workshop, entry["proved"], equation)
    else:
        source, checks = guess(workshop, entry["residues"], terms, equation)
    workshop.program.output("check", terms, "--recurrence", equation)
    found = json.loads(equation.read_text())
    record = {"file": f"{bfile.parent}/{name}.json"} | {key: found[key] for key in ("status", "order", "degree")}
    record |= {
        "digits": max(len(number.lstrip("-")) for row in found["coefficients"] for number in row),
        "source": source,
        "checks": f"all exact terms, to n = {max(read_bfile(terms))}; {checks}",
    }
    keep(name, record, equation.read_text())


def prove(workshop: Workshop, sequence: str, equation: Path) -> tuple[str, str]:
    """Saves the recurrence, and says where it is from and how it was checked. It needs python-flint."""
    certificate = workshop.work / f"{sequence}.proof.json"
    workshop.program.output(f"prove {sequence} --format json -o", equation, "--certificate", certificate)
    subprocess.run([sys.executable, ROOT / "scripts/check_proof.py", certificate], check=True)
    return f"`prove {sequence}`", "its certificate, by `check_proof.py`"


def guess(workshop: Workshop, job: str, terms: Path, equation: Path) -> tuple[str, str]:
    """The same for a conjecture, which is also tried on the residues that `job` counts."""
    program = workshop.program
    residues, _ = workshop.count(f"{job} --to {CHECKED_TO} --modulus {PRIME}")
    program.output("guess --format json", terms, "-o", equation)
    program.output(f"check --modulus {PRIME}", residues, "--recurrence", equation)
    program.output(f"extend --to {CHECKED_TO}", terms, "--recurrence", equation)
    fitted = json.loads(equation.read_text())["fitted_terms"]
    return f"{fitted} exact terms", f"counted residues modulo {PRIME}, and integrality, to n = {CHECKED_TO}"
