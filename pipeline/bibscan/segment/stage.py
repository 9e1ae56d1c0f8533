"""The segment stage: each entry's type and fields by the chosen method, and what the fields mean."""

from collections.abc import Iterator, Sequence
from itertools import chain, groupby
from pathlib import Path

from msgspec.structs import replace

from bibscan.articles.stage import ArticleLinker
from bibscan.collector import collector_paused
from bibscan.evidence.field.mending import mended
from bibscan.evidence.stage import Evidence, gather
from bibscan.profile import Profile
from bibscan.records.base import Settings
from bibscan.records.entry import Entry
from bibscan.records.volume import Volume
from bibscan.segment.fields.parser import FieldParser, FieldSettings
from bibscan.segment.labelling import labelled_entries
from bibscan.segment.learning.modelfile import method_of
from bibscan.segment.methods import METHODS, method_named
from bibscan.segment.tokens import Tokens, tokenize

VERSION = 1

_BATCH = 16_000  # entries: enough for array operations to pay, and little memory
_USE_GENERAL_MODEL = ("crf", "skipchain", "hybrid")


class SegmentSettings(Settings, frozen=True):
    method: str = "mln"
    model: str | None = None  # a file in the profile, or an absolute path

    def __post_init__(self) -> None:
        if self.method not in METHODS:
            raise ValueError(f"method {self.method}: expected one of {', '.join(METHODS)}")


class Segmentation:
    """Raises UsageError for whatever is wrong with the settings, the rules or the model."""

    def __init__(self, profile: Profile, method: str | None = None, model: Path | None = None) -> None:
        """`method` and `model` stand in for those of the profile's segment.toml. A model knows its method."""
        settings = profile.settings("segment", SegmentSettings)
        self._method = method or (method_of(model) or "mln" if model else settings.method)
        if model is None and settings.model and self._method == settings.method:
            model = profile.path(settings.model)
        self._model = model
        self._profile = profile
        self._segmenter = method_named(self._method).load(profile, model)
        self._parser = FieldParser(profile.settings("fields", FieldSettings))
        self._articles = ArticleLinker(profile)

    @property
    def model(self) -> Path | None:
        """The model file on which the results depend."""
        if self._model is None and self._method in _USE_GENERAL_MODEL:
            from bibscan.segment.crf.model import GENERAL_MODEL

            return GENERAL_MODEL
        return self._model

    def entries(self, entries: Sequence[Entry], evidence: Evidence | None = None) -> list[Entry]:
        """Without `evidence`, the entries are their own corpus."""
        if evidence is None:
            return list(self.corpus(entries))
        with collector_paused():
            parsed = self._parser.parse(self._labelled(tokenize(entries), evidence))
            return [mended(entry, evidence.surnames) for entry in parsed]

    def corpus(self, entries: Sequence[Entry]) -> Iterator[Entry]:
        """Gathers the evidence of all, and then holds only one batch of results at a time."""
        with collector_paused():
            index = gather(_batches(entries), (), self._profile, None)
        surnames: dict[str, str] = {}

        def labelled(batch: Sequence[Entry]) -> list[Entry]:
            with collector_paused():
                tokens = tokenize(batch)
                evidence = index.evidence_for_tokens(tokens)
                surnames.update(evidence.surnames)
                return self._labelled(tokens, evidence)

        for entry in self._parser.stream(chain.from_iterable(map(labelled, _batches(entries)))):
            yield mended(entry, surnames)

    def volume(self, volume: Volume, evidence: Evidence) -> Volume:
        passages = tuple(
            replace(passage, links=self._parser.links(passage.text))
            if passage.kind == "cross_reference"
            else passage
            for passage in volume.passages
        )
        entries = tuple(self.entries(volume.entries, evidence))
        return self._articles.volume(replace(volume, entries=entries, passages=passages))

    def _labelled(self, tokens: Tokens, evidence: Evidence) -> list[Entry]:
        return labelled_entries(tokens, self._segmenter.label(tokens, evidence.facts(tokens)))


def _batches(entries: Sequence[Entry]) -> Iterator[Sequence[Entry]]:
    """A document stays in one batch if it fits, as some methods let its entries support one another."""
    start = stop = 0
    for _, document in groupby(entry.doc for entry in entries):
        size = sum(1 for _ in document)
        if stop > start and stop + size - start > _BATCH:
            yield entries[start:stop]
            start = stop
        stop += size
        while stop - start > _BATCH:
            yield entries[start : start + _BATCH]
            start += _BATCH
    if stop > start:
        yield entries[start:stop]
