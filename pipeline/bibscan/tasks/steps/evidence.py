"""The evidence stage: one pass over the corpus, and one share of the result for each volume."""

from collections.abc import Mapping, Sequence

from bibscan.evidence.stage import gather
from bibscan.records.base import Record
from bibscan.records.entry import Entry
from bibscan.tasks.steps.context import Context
from bibscan.tasks.steps.entries import EntriesStep
from bibscan.tasks.steps.recipes import evidence_recipe
from bibscan.tasks.work.checkpoint import DamagedCheckpointError
from bibscan.tasks.work.digests import digest


class Shares(Record, frozen=True):
    """Each share is stored under its own digest, so one that stays the same re-runs nothing."""

    keys: dict[str, str]  # by volume
    partial: bool = False  # made without the outside catalogue, and so good for one run only


class EvidenceStep:
    def __init__(self, context: Context, chosen: Mapping[str, EntriesStep], corpus: Sequence[str]) -> None:
        """Volumes of the `corpus` that are not `chosen` count as they were last loaded."""
        self._context = context
        self._chosen = chosen
        self._corpus = corpus
        self._corrected: Sequence[Entry] = ()
        self.recipe = evidence_recipe(context.project.profile)
        self._inputs: dict[str, str] | None = None
        self._key: str | None = None
        self._shares: dict[str, str] | None = None

    def use_corrections(self, corrected: Sequence[Entry]) -> None:
        self._corrected = corrected
        self.recipe["a correction"] = digest(corrected)

    def key(self) -> str | None:
        if self._key is None and all(step.is_done() for step in self._chosen.values()):
            self._inputs = {name: key for name in self._corpus if (key := self._entries_key(name))}
            work = self._context.work
            contents = [work.checkpoint("entries", key).digest() for key in self._inputs.values()]
            self._key = digest(contents, self.recipe)
        return self._key

    def share(self, volume: str) -> str | None:
        """The key of the volume's share; None until the stage is done."""
        return self._shares.get(volume) if self.is_done() and self._shares else None

    def is_done(self) -> bool:
        if self._shares is None and (key := self.key()):
            self._shares = self._stored_shares(key)
        return self._shares is not None

    def forget(self) -> None:
        self._inputs = self._key = self._shares = None

    def run(self) -> None:
        key, work = self.key(), self._context.work
        assert key is not None and self._inputs is not None
        files = {name: work.checkpoint("entries", entries) for name, entries in self._inputs.items()}
        volumes = (file.read_volume().entries for file in files.values())
        index = gather(volumes, self._corrected, self._context.project.profile, work.catalogue_cache)
        keys = {}
        for name, file in files.items():
            evidence = index.evidence_for(file.read_volume().entries)
            keys[name] = digest(evidence)
            if not (share := work.checkpoint("evidence", keys[name])).exists():
                share.write([evidence])
        self._context.checkpoint("evidence", key).write([Shares(keys, index.partial)])

    def _entries_key(self, volume: str) -> str | None:
        if volume in self._chosen:
            return self._chosen[volume].key()
        receipt = self._context.work.receipt(volume)
        return (
            receipt.entries
            if receipt and self._context.work.checkpoint("entries", receipt.entries).exists()
            else None
        )

    def _stored_shares(self, key: str) -> dict[str, str] | None:
        work, stored = self._context.work, self._context.checkpoint("evidence", key)
        try:
            shares = stored.read(Shares)[0] if stored.exists() else None
        except DamagedCheckpointError:
            return None
        if shares is None or (
            shares.partial and not work.checkpoint("evidence", key, self._context.started).exists()
        ):
            return None
        whole = all(work.checkpoint("evidence", share).exists() for share in shares.keys.values())
        return shares.keys if whole else None
