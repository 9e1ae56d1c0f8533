"""One pass over the corpus fills hash indexes. Then any entries can be looked up in them."""

import os
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from bibscan.errors import UsageError
from bibscan.evidence.field.index import FieldIndex
from bibscan.evidence.keys import Keyed
from bibscan.evidence.repetitions import RepetitionIndex
from bibscan.evidence.settings import EvidenceSettings, compiled
from bibscan.evidence.share import Evidence, Marks
from bibscan.profile import Profile
from bibscan.records.entry import Entry
from bibscan.segment.fields.links import LinkReader
from bibscan.segment.fields.settings import FieldSettings
from bibscan.segment.tokens import Tokens, tokenize

if TYPE_CHECKING:
    from bibscan.evidence.outside.matching import OutsideCatalogue

__all__ = ["VERSION", "CorpusIndex", "Evidence", "EvidenceSettings", "gather", "outside_files"]

VERSION = 1


class CorpusIndex:
    """Each part is None if its kind of joint inference is switched off."""

    def __init__(self, profile: Profile, cache: Path | None) -> None:
        settings = profile.settings("evidence", EvidenceSettings)
        self._fields = FieldIndex(settings.field) if settings.uses("field") else None
        self._mends_names = settings.mend_names
        self._repetitions = None
        if settings.uses("citation") and (pointer := settings.citation.pointer):
            links = LinkReader(profile.settings("fields", FieldSettings).links)
            self._repetitions = RepetitionIndex(compiled(pointer), links)
        self._catalogue: OutsideCatalogue | None = None
        if settings.uses("catalogue"):
            from bibscan.evidence.outside import (
                matching,
            )  # XML and HTTP are seldom needed, and slow to import

            files = outside_files(profile)
            self._catalogue = matching.OutsideCatalogue(files, settings.catalogue, cache or _users_cache())

    @property
    def partial(self) -> bool:
        """Whether the outside catalogue has failed so far, so that a later run may know more."""
        return bool(self._catalogue and self._catalogue.failures)

    def add(self, entries: Sequence[Entry]) -> None:
        for index in (self._fields, self._repetitions):
            if index:
                index.add(entries)

    def add_corrected(self, entries: Sequence[Entry]) -> None:
        if self._fields:
            self._fields.add_corrected(entries)

    def evidence_for(self, entries: Sequence[Entry]) -> Evidence:
        return self.evidence_for_tokens(tokenize(entries))

    def evidence_for_tokens(self, tokens: Tokens) -> Evidence:
        batch, marks = Keyed(tokens), Marks()
        for index in (self._fields, self._repetitions, self._catalogue):
            if index:
                index.mark(batch, marks)
        surnames = self._fields.mendings(batch.distinct) if self._fields and self._mends_names else {}
        return Evidence(dict(marks.cues), surnames)


def gather(
    volumes: Iterable[Sequence[Entry]], corrected: Sequence[Entry], profile: Profile, cache: Path | None
) -> CorpusIndex:
    """Only the labels of `corrected` are read. `cache` keeps a catalogue's answers; None is the user's."""
    index = CorpusIndex(profile, cache)
    for entries in volumes:
        index.add(entries)
    index.add_corrected(corrected)
    return index


def outside_files(profile: Profile) -> list[Path]:
    settings = profile.settings("evidence", EvidenceSettings)
    if not settings.uses("catalogue"):
        return []
    if not (settings.catalogue.files or settings.catalogue.sru):
        raise UsageError("joint inference with a catalogue needs one: set `files` or `sru` in evidence.toml")
    return [profile.path(name) for name in settings.catalogue.files]


def _users_cache() -> Path:
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "bibscan" / "catalogue"
