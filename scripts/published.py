"""The published terms and b-file digests in tests/data/, and comparing terms with them."""

import hashlib
import json
from typing import Any

from program import ROOT

Published = dict[str, Any]


def load(name: str) -> dict[str, Published]:
    sequences: dict[str, Published] = json.loads((ROOT / f"tests/data/{name}.json").read_text())["sequences"]
    return sequences


def listed_terms(entry: Published) -> dict[int, str]:
    """The terms of the OEIS entry, with those that are known to be misprinted."""
    misprinted = {int(n): term for n, term in entry.get("misprinted", {}).items()}
    return dict(enumerate(entry["terms"], entry["offset"])) | misprinted


def has_digest(entry: Published, bfile: str) -> bool:
    """Whether these lines are the published b-file. Many of those end in blank lines."""
    return bool(hashlib.sha256(bfile.ljust(entry["bfile_size"], "\n").encode()).hexdigest() == entry["bfile_sha256"])
