"""The segment stage: each entry's type and fields by the chosen method, and what the fields mean."""

from collections.abc import Sequence
from pathlib import Path

from msgspec.structs import replace

from bibscan.evidence.stage import Evidence, gather
from bibscan.profile import Profile
from bibscan.records.base import Settings
from bibscan.records.entry import Entry
from bibscan.records.volume import Volume
from bibscan.segment.fields.parser import FieldParser, FieldSettings
from bibscan.segment.labelling import labelled_entries
from bibscan.segment.methods import method_named
from bibscan.segment.tokens import tokenize

VERSION = 1


class SegmentSettings(Settings, frozen=True):
    method: str = "mln"
    model: str | None = None  # a file in the profile, or an absolute path


class Segmentation:
    """Raises UsageError for whatever is wrong with the settings, the rules or the model."""

    def __init__(self, profile: Profile, method: str | None = None, model: Path | None = None) -> None:
        """`method` and `model` stand in for those of the profile's segment.toml."""
        settings = profile.settings("segment", SegmentSettings)
        method = method or settings.method
        if model is None and settings.model and method == settings.method:
            model = profile.path(settings.model)
        self.model = model
        self._profile = profile
        self._segmenter = method_named(method).load(profile, model)
        self._parser = FieldParser(profile.settings("fields", FieldSettings))

    def entries(self, entries: Sequence[Entry], evidence: Evidence | None = None) -> list[Entry]:
        """Without `evidence`, the entries are their own corpus."""
        if evidence is None:
            evidence = gather([entries], (), self._profile, None).evidence_for(entries)
        tokens = tokenize(entries)
        labelling = self._segmenter.label(tokens, evidence.facts(tokens))
        return self._parser.parse(labelled_entries(tokens, labelling))

    def volume(self, volume: Volume, evidence: Evidence) -> Volume:
        passages = tuple(
            replace(passage, links=self._parser.links(passage.text))
            if passage.kind == "cross_reference"
            else passage
            for passage in volume.passages
        )
        return replace(volume, entries=tuple(self.entries(volume.entries, evidence)), passages=passages)
