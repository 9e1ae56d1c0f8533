"""The entries stage, for one volume."""

from bibscan.entries.stage import EntrySettings, split_volume
from bibscan.errors import BibscanError
from bibscan.tasks.results import read_pages
from bibscan.tasks.steps.context import Context
from bibscan.tasks.steps.pages import PageSteps
from bibscan.tasks.steps.recipes import entries_recipe
from bibscan.tasks.work.digests import digest
from bibscan.tasks.work.receipt import SourceReceipt


class EntriesStep:
    def __init__(self, context: Context, pages: PageSteps) -> None:
        self._context = context
        self._pages = pages
        self._settings = context.project.profile_for(pages.volume).settings("entries", EntrySettings)
        self.recipe = entries_recipe(self._settings)
        self._key: str | None = None
        self.sources: tuple[SourceReceipt, ...] = ()  # known once the key is

    def key(self) -> str | None:
        """None until each page is read or has failed."""
        pages = self._pages
        if self._key is None and all(pages.is_done("ocr", source) for source in pages.sources):
            self.sources = tuple(map(pages.receipt, pages.sources))
            given = [(source.name, source.images, source.error) for source in self.sources]
            self._key = digest(pages.volume, given, [*map(pages.reading, pages.sources)], self.recipe)
        return self._key

    def is_done(self) -> bool:
        key = self.key()
        return key is not None and self._context.checkpoint("entries", key).exists()

    def forget(self) -> None:
        self._key = None

    def run(self) -> None:
        key, volume = self.key(), self._pages.volume
        assert key is not None
        if all(source.error for source in self.sources):
            raise BibscanError(f"volume {volume}: no page could be read, so the database keeps what it had")
        pages = list(read_pages(self._context.work, self.sources))
        self._context.checkpoint("entries", key).write_volume(split_volume(volume, pages, self._settings))
