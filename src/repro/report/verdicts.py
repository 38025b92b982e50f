"""The verdicts as text."""

from collections.abc import Mapping, Sequence
from typing import Any

from repro.experiments.claims import VERDICTS, tally_by_kind
from repro.report.text import Table

KIND_NAMES = {
    "theorem": "theorems",
    "result": "reported results",
    "picture": "remarks on one picture",
    "erratum": "errata",
    "conjecture": "conjectures",
}


def tally_table(entries: Sequence[Mapping[str, Any]]) -> Table:
    """Return a row of counts for each kind of claim, from the entries of claims.json."""
    rows = [
        [KIND_NAMES[kind], *map(str, counts.values())]
        for kind, counts in tally_by_kind(entries).items()
    ]
    return Table("", ["kind", *VERDICTS], rows)
