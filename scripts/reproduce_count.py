"""One b-file of results/, which is kept only if it passes its checks."""

from pathlib import Path

from records import RESULTS, Entry, Terms, Workshop, figures, keep, load_record, read_bfile, require
from reproduce_checks import compare_with_published, last_term_again, overlap, overlap_of_volumes
from reproduce_reach import DIGITS, MOST_TERMS, count_for


def counted(workshop: Workshop, entry: Entry, earlier: Entry) -> tuple[Path, list[Entry]]:
    """An entry with no last n gets that of its earlier record, or else one that fills its time."""
    method = f" --method {entry['method']}" if "method" in entry else ""
    if to := entry.get("to") or earlier.get("to"):
        bfile, status = workshop.count(f"{entry['sequence']} --to {to}{method}")
        return bfile, [status]
    return count_for(workshop, entry["sequence"], entry["seconds"])


def record_of(file: str, entry: Entry, terms: Terms, runs: list[Entry]) -> Entry:
    record = {
        "file": file,
        "sequence": entry["sequence"],
        "to": max(terms),
        "options": f"--method {entry['method']}" if "method" in entry else "",
        "primes": len(runs[-1]["primes"]),
    } | figures(runs[-1])
    record["method"] = ", ".join(dict.fromkeys(part["method"] for run in runs for part in run["sections"]))
    return record | {key: round(sum(figures(run)[key] for run in runs), 2) for key in ("cpu_seconds", "wall_seconds")}


def reproduce_count(workshop: Workshop, name: str, entry: Entry) -> None:
    earlier = {} if entry.get("afresh") else load_record(name)
    bfile, runs = counted(workshop, entry, earlier)
    terms, last_run = read_bfile(bfile), runs[-1]
    record = record_of(f"{workshop.family(entry['sequence'])}/{name}.txt", entry, terms, runs)
    if "to" not in entry:
        by_length = "digits" if max(terms) < last_run["to"] else "terms" if max(terms) == MOST_TERMS else "time"
        record["ended_by"] = earlier.get("ended_by", by_length)
    if "second" in entry:
        record["second"] = last_term_again(workshop, entry, last_run, terms)
    check_and_keep(workshop, name, entry, record, bfile)


def check_again(workshop: Workshop, name: str, entry: Entry) -> None:
    record = load_record(name)
    require(bool(record), f"{name} has not been counted yet")
    check_and_keep(workshop, name, entry, record, RESULTS / record["file"])


def check_and_keep(workshop: Workshop, name: str, entry: Entry, record: Entry, bfile: Path) -> None:
    terms = read_bfile(bfile)
    if "volumes_by" in entry:
        record["overlap"] = overlap_of_volumes(workshop, entry["volumes_by"], terms)
    else:
        record["overlap"] = overlap(workshop, entry, record["method"].split(", "), terms)
    record["compared"] = compare_with_published(entry, terms, record["overlap"]["to"])
    if not entry.get("long_terms"):
        # The form of the whole file is checked, however few terms are counted again.
        is_strict = workshop.program.succeeds(
            f"check --strict --to {min(terms) + 2}", bfile, *entry["sequence"].split()
        )
        require(is_strict, f"{name} is not a strict b-file with terms of up to {DIGITS} digits")
    keep(name, record, bfile.read_text())
