"""The segment stage."""

from collections.abc import Mapping

from bibscan.evidence.stage import Evidence
from bibscan.segment.stage import Segmentation
from bibscan.tasks.steps.context import Context
from bibscan.tasks.steps.entries import EntriesStep
from bibscan.tasks.steps.evidence import EvidenceStep
from bibscan.tasks.steps.recipes import segment_recipe
from bibscan.tasks.work.digests import digest


class SegmentStep:
    def __init__(self, context: Context, entries: Mapping[str, EntriesStep], evidence: EvidenceStep) -> None:
        self._context = context
        self._entries = entries
        self._evidence = evidence
        self._segmentation = Segmentation(context.project.profile)
        self.recipe = segment_recipe(context.project.profile, self._segmentation.model)

    def key(self, volume: str) -> str | None:
        share, entries = self._evidence.share(volume), self._entries[volume].key()
        if share is None or entries is None:
            return None
        return digest(self._context.work.checkpoint("entries", entries).digest(), share, self.recipe)

    def is_done(self, volume: str) -> bool:
        key = self.key(volume)
        return key is not None and self._context.checkpoint("segment", key).exists()

    def run(self, volume: str) -> None:
        key, share, entries = self.key(volume), self._evidence.share(volume), self._entries[volume].key()
        assert key and share and entries
        work = self._context.work
        evidence = work.checkpoint("evidence", share).read(Evidence)[0]
        segmented = self._segmentation.volume(work.checkpoint("entries", entries).read_volume(), evidence)
        self._context.checkpoint("segment", key).write_volume(segmented)
