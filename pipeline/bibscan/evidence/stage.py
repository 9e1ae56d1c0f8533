"""One pass over the corpus fills the indexes; then any entries can be looked up in them."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from bibscan.evidence.settings import EvidenceSettings
from bibscan.evidence.share import Evidence
from bibscan.profile import Profile
from bibscan.records.entry import Entry

__all__ = ["VERSION", "CorpusIndex", "Evidence", "EvidenceSettings", "gather", "outside_files"]

VERSION = 1


class CorpusIndex:
    partial = False

    def evidence_for(self, entries: Sequence[Entry]) -> Evidence:
        return Evidence()


def gather(
    volumes: Iterable[Sequence[Entry]], corrected: Sequence[Entry], profile: Profile, cache: Path | None
) -> CorpusIndex:
    return CorpusIndex()


def outside_files(profile: Profile) -> list[Path]:
    return []
