"""People's corrections. docs/corrections.md says how they outlast a run."""

from bibscan.catalogue.corrections.actions import Conflict, confirm, mend, merge, reattach, split, undo
from bibscan.catalogue.corrections.edits import InvalidCorrection
from bibscan.catalogue.corrections.log import Correction, history, orphans
from bibscan.catalogue.corrections.queue import review_queue
from bibscan.catalogue.corrections.training import corrected_entries

__all__ = [
    "Conflict",
    "Correction",
    "InvalidCorrection",
    "confirm",
    "corrected_entries",
    "history",
    "mend",
    "merge",
    "orphans",
    "reattach",
    "review_queue",
    "split",
    "undo",
]
