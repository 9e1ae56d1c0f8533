"""The steps of one project, wired together. Making it checks every setting, before any work."""

from bibscan.catalogue.corrections import corrected_entries
from bibscan.load.connection import open_database
from bibscan.load.stage import loaded_keys
from bibscan.tasks.selection import Selection
from bibscan.tasks.steps.context import Context
from bibscan.tasks.steps.entries import EntriesStep
from bibscan.tasks.steps.evidence import EvidenceStep
from bibscan.tasks.steps.load import LoadStep
from bibscan.tasks.steps.pages import PageSteps
from bibscan.tasks.steps.segment import SegmentStep
from bibscan.tasks.work.digests import digest
from bibscan.tasks.work.receipt import Receipt, Recipe


class Pipeline:
    def __init__(self, context: Context, selection: Selection) -> None:
        self.context = context
        self.selection = selection
        self.pages = {volume.name: PageSteps(context, volume) for volume in selection.chosen}
        self.entries = {name: EntriesStep(context, pages) for name, pages in self.pages.items()}
        self.evidence = EvidenceStep(context, self.entries, selection.corpus)
        self.segment = SegmentStep(context, self.entries, self.evidence)
        self.load = LoadStep(context)

    def consult_database(self) -> None:
        """Learns what is loaded and corrected. Unless read-only, it creates or migrates the database."""
        with open_database(self.context.project.db, create=not self.context.read_only) as engine:
            self.load.loaded = loaded_keys(engine)
            self.evidence.use_corrections(corrected_entries(engine))

    @property
    def volumes(self) -> list[str]:
        """Those that are still in the run."""
        return list(self.entries)

    def give_up(self, volume: str) -> None:
        """The volume stays as it was last loaded, and the others go on."""
        self.entries.pop(volume, None)

    def forget(self) -> None:
        """Has every checkpoint looked at again."""
        for pages in self.pages.values():
            pages.forget()
        for entries in self.entries.values():
            entries.forget()
        self.evidence.forget()

    def receipt(self, volume: str) -> Receipt | None:
        """What the volume would be loaded from; None until it is segmented."""
        entries, share, segment = self.entries[volume], self.evidence.share(volume), self.segment.key(volume)
        key = entries.key()
        if not (
            key and share and segment and (content := self.context.checkpoint("segment", segment).digest())
        ):
            return None
        load = digest(content, self.load.recipe)
        return Receipt(volume, entries.sources, self.recipes(volume), key, share, segment, load)

    def recipes(self, volume: str) -> dict[str, Recipe]:
        later = {"evidence": self.evidence.recipe, "segment": self.segment.recipe, "load": self.load.recipe}
        return self.pages[volume].recipes | {"entries": self.entries[volume].recipe} | later

    def is_loaded(self, volume: str) -> bool:
        receipt = self.receipt(volume)
        return receipt is not None and self.load.is_done(receipt)
