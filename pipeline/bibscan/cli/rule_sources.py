"""The rules and the entries that `rules` and `explain` work on."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from bibscan.errors import UsageError
from bibscan.evidence.stage import Evidence, gather
from bibscan.profile import Profile
from bibscan.records.entry import Entry
from bibscan.segment.labelling import Facts
from bibscan.segment.mln.rulebook import Rulebook
from bibscan.segment.reading import read_input
from bibscan.segment.stage import SegmentSettings
from bibscan.segment.tokens import Tokens, tokenize


class Batch(NamedTuple):
    entries: Sequence[Entry]
    evidence: Evidence | None = None  # as the last run used it


def rulebook_in_use(profile: Profile, model: Path | None) -> Rulebook:
    """The same that `segment --method mln` would take."""
    settings = profile.settings("segment", SegmentSettings)
    if model is None and settings.model and settings.method == "mln":
        model = profile.path(settings.model)
    return Rulebook.load(profile, model)


def read_corpus(file: Path | None, work: Path) -> list[Batch]:
    """The file's entries, or else the volumes that were loaded from the work folder, if any."""
    if file:
        return [Batch(read_input(file).entries)]
    if not work.is_dir():
        return []
    from bibscan.tasks.work.folder import WorkFolder  # which takes Luigi with it

    folder = WorkFolder(work)
    folder.check_format()
    return [
        Batch(
            folder.checkpoint("entries", receipt.entries).read_volume().entries,
            folder.checkpoint("evidence", receipt.evidence).read(Evidence)[0],
        )
        for receipt in folder.receipts()
    ]


def find_entry(corpus: Sequence[Batch], name: str, where: Path) -> tuple[Batch, int]:
    for batch in corpus:
        for index, entry in enumerate(batch.entries):
            if entry.id == name:
                return batch, index
    some = next((f"; the first is {batch.entries[0].id}" for batch in corpus if batch.entries), "")
    raise UsageError(f"{where}: no entry has the id {name}{some}")


def with_facts(
    batches: Sequence[Batch], corpus: Sequence[Batch], profile: Profile, anew: bool
) -> Iterator[tuple[Tokens, Facts]]:
    """Joint evidence is gathered from the corpus if none is stored, or if it is wanted `anew`."""
    stored = not anew and all(batch.evidence is not None for batch in batches)
    index = None if stored else gather((batch.entries for batch in corpus), (), profile, None)
    for batch in batches:
        tokens = tokenize(batch.entries)
        evidence = index.evidence_for_tokens(tokens) if index else batch.evidence or Evidence()
        yield tokens, evidence.facts(tokens)
