"""The checks of a b-file of results/: against published terms, other methods and other kernels."""

import json
import subprocess

from birkhoff import last_needed_sum, squares, volume_from
from published import has_digest, listed_terms, load
from records import Entry, Terms, Workshop, figures, read_bfile, require
from reproduce_reach import first_where

PUBLISHED = load("margins") | load("published")
# It is 1 modulo every number up to 28, so it has most of the roots of unity that a method may need.
PRIME = 1365328364401
# What a second method may take. It works modulo one prime, where the count itself took ten or more.
OVERLAP_SECONDS = 15.0


def confirm(workshop: Workshop, job: str, prime: int, terms: Terms) -> Entry:
    """Counts the job's terms again, modulo a prime."""
    bfile, status = workshop.count(f"{job} --modulus {prime}")
    residues = read_bfile(bfile)
    require(all(int(terms[n]) % prime == int(x) for n, x in residues.items()), f"{job} differs modulo {prime}")
    return figures(status)


def last_term_again(workshop: Workshop, entry: Entry, first_run: Entry, terms: Terms) -> Entry:
    """Counts the last term with another kernel, modulo a prime that the first run did not use."""
    options = f"{entry['second']} --kernel {'avx2' if first_run['kernels'] == ['avx512'] else 'portable'}".strip()
    job = f"{entry['sequence']} --from {max(terms)} --to {max(terms)} {options}"
    prime = next(p for p in workshop.primes(job, entry.get("roots")) if p not in first_run["primes"])
    return {"options": f"{options} --modulus {prime}"} | confirm(workshop, job, prime, terms)


def methods_of(workshop: Workshop, sequence: str) -> list[str]:
    """The program names them when it is asked for one that it lacks."""
    words = [workshop.program.path, "plan", *sequence.split(), "--to", "8", "--method", "?"]
    refusal = subprocess.run(words, capture_output=True, text=True, check=False).stderr
    return [name for name in refusal.strip().partition("it takes: ")[2].split(", ") if name != "fastest"]


def reach(workshop: Workshop, job: str, terms: Terms, seconds: float) -> int:
    """The last n that a job gets to in that CPU time, modulo the prime."""

    def is_too_far(to: int) -> bool:
        plan = workshop.plan(f"{job} --to {to} --modulus {PRIME}")
        return plan is None or plan["cpu_seconds"] > seconds or plan["scratch_bytes"] > 0

    return min(terms) + first_where(is_too_far, list(terms)) - 1


def overlap(workshop: Workshop, entry: Entry, used: list[str], terms: Terms) -> Entry:
    """Counts the first terms by a method other than the one `used`, or by two if the run mixed them."""
    sequence = entry["sequence"]
    methods = methods_of(workshop, sequence)
    if "fastest" in used:
        # A table would take the default for each column that another method does not apply to.
        methods = ["power-sums", "roots"]
    is_mixed = len(used) > 1 or used[0] not in methods
    others = methods if is_mixed else [method for method in methods if method not in used]
    asked, seconds = entry.get("overlap", {}), entry.get("overlap_seconds", OVERLAP_SECONDS)
    reaches = {
        method: asked.get("to") or reach(workshop, f"{sequence} --method {method}", terms, seconds)
        for method in ([asked["method"]] if asked else others)
    }
    chosen = sorted(reaches, key=reaches.__getitem__)[-2 if is_mixed else -1 :]
    require(len(chosen) == 1 + is_mixed, f"{sequence} has no second method")
    to = min(reaches[method] for method in chosen)
    runs = [confirm(workshop, f"{sequence} --to {to} --method {method}", PRIME, terms) for method in chosen]
    return {"methods": chosen, "to": to, "modulus": PRIME, "cpu_seconds": round(sum(r["cpu_seconds"] for r in runs), 2)}


def overlap_of_volumes(workshop: Workshop, method: str, volumes: Terms) -> Entry:
    """The program has one method for the volumes, but they follow from any method's counts of squares."""
    spent, reached = 0.0, 0
    for n, volume in volumes.items():
        job = f"{squares(n)} --to {last_needed_sum(n)} --method {method} --modulus {PRIME}"
        plan = workshop.plan(job)
        if plan is None or plan["cpu_seconds"] > OVERLAP_SECONDS:
            break
        bfile, status = workshop.count(job)
        counts = [int(count) for count in read_bfile(bfile).values()]
        require((volume_from(n, counts) - int(volume)) % PRIME == 0, f"{job} gives another volume")
        spent, reached = spent + status["cpu_seconds"], n
    return {"methods": [method], "to": reached, "modulus": PRIME, "cpu_seconds": round(spent, 2)}


def compare_with_published(entry: Entry, terms: Terms, confirmed_to: int) -> Entry:
    """A published term may differ only where a second method has confirmed ours."""
    known = PUBLISHED.get(entry["sequence"])
    if known is None:
        return {}
    listed = {n: term for n, term in listed_terms(known).items() if n in terms}
    differing = {n: term for n, term in listed.items() if term != terms[n]}
    require(all(n <= confirmed_to for n in differing), f"{entry['sequence']} differs at {json.dumps(differing)}")
    outcome: Entry = {"entry_to": max(listed)} | ({"differing": differing} if differing else {})
    if "bfile_sha256" in known and known["bfile_range"][1] in terms and entry.get("digest", True):
        first, last = known["bfile_range"]
        lines = "".join(f"{n} {terms.get(n)}\n" for n in range(first, last + 1))
        require(has_digest(known, lines), f"{entry['sequence']} does not give the digest of its b-file")
        outcome["digest_to"] = last
    return outcome
