"""Reading back what the stages left in the work folder."""

from collections.abc import Iterable, Iterator
from pathlib import Path

from bibscan.errors import UsageError
from bibscan.records.page import Page
from bibscan.records.volume import ReadPage, Volume
from bibscan.tasks.work.folder import WorkFolder
from bibscan.tasks.work.receipt import SourceReceipt


def loaded_names(work: Path) -> list[str]:
    return sorted(receipt.volume for receipt in WorkFolder(work).receipts())


def loaded_volume(work: Path, name: str) -> tuple[Volume, list[ReadPage]]:
    """A volume and its pages, as they were last loaded."""
    folder = WorkFolder(work)
    folder.check_format()
    if (receipt := folder.receipt(name)) is None:
        known = ", ".join(loaded_names(work)) or "none"
        raise UsageError(f"work folder {work}: no volume {name} has been loaded from it (volumes: {known})")
    return folder.checkpoint("segment", receipt.segment).read_volume(), list(
        read_pages(folder, receipt.sources)
    )


def read_pages(work: WorkFolder, sources: Iterable[SourceReceipt]) -> Iterator[ReadPage]:
    for source in sources:
        if source.ocr is None:
            yield ReadPage(source.name, source.name, error=source.error)
            continue
        pages = work.checkpoint("ocr", source.ocr).read(Page)
        for index, page in enumerate(pages):
            name = source.name if len(pages) == 1 else f"{source.name}#{index + 1}"
            yield ReadPage(
                name, source.name, page, source.images[index] if index < len(source.images) else None
            )
