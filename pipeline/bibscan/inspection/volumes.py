"""Makes the pictures of a volume's pages."""

import io
import math
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from pathlib import Path, PurePosixPath

from PIL import Image

from bibscan.errors import BibscanError, PageError
from bibscan.files.atomic import write_atomically
from bibscan.inspection.canvas import Canvas
from bibscan.inspection.picture import draw_page
from bibscan.records.page import Page
from bibscan.records.source import Source
from bibscan.records.volume import ReadPage, Volume
from bibscan.sources.images import load_scan


def choose_pages(volume: Volume, pages: Collection[str], entries: Collection[str]) -> list[int]:
    """Indexes of the pages that are named, or that hold the entries. All, if nothing is named."""
    if not pages and not entries:
        return list(range(len(volume.pages)))
    chosen = {
        index
        for index, page in enumerate(volume.pages)
        if {page.name, page.source, PurePosixPath(page.source).stem, page.printed_number} & set(pages)
    }
    wanted = (entry for entry in volume.entries if entry.number in entries or entry.id in entries)
    return sorted(chosen | {region.page for entry in wanted for region in entry.regions})


class Inspector:
    def __init__(
        self, volume: Volume, pages: Sequence[ReadPage], work: Path, sources: Iterable[Source] | None
    ) -> None:
        """Without `sources` it draws over the prepared pages."""
        self._volume = volume
        self._pages = pages
        self._work = work
        self._sources = None if sources is None else {source.name: source for source in sources}

    def save(self, indexes: Iterable[int], folder: Path, warn: Callable[[str], None]) -> Iterator[Path]:
        for index in indexes:
            read = self._pages[index]
            if read.page is None:
                warn(f"No picture of a page that failed: {read.error}")
                continue
            picture = draw_page(self._canvas(read, read.page, warn), self._volume, index, read.page)
            content = io.BytesIO()
            picture.save(content, "PNG", compress_level=1)
            path = folder / self._volume.name / f"{read.name.replace('#', '-')}.png"
            try:
                write_atomically(path, content.getvalue())
            except OSError as error:
                raise BibscanError(f"{path}: {error.strerror}") from error
            yield path

    def _canvas(self, read: ReadPage, page: Page, warn: Callable[[str], None]) -> Canvas:
        if read.image is None or not page.measured:
            return Canvas.over_text(page)
        if self._sources is not None:
            try:
                return Canvas.over_scan(self._scan(self._sources, read.source), page.layout)
            except PageError as error:
                warn(f"{self._volume.name}/{error}; drawn over the prepared page")
        try:
            with Image.open(self._work / read.image) as image:
                return Canvas.over_prepared(image, page.layout)
        except OSError as error:
            raise BibscanError(f"{self._work / read.image}: gone or damaged; `run` remakes it") from error

    @staticmethod
    def _scan(sources: dict[str, Source], name: str) -> Image.Image:
        if name not in sources or sources[name].image is None:
            raise PageError(f"{name}: the scan is not under the root")
        return Image.fromarray(load_scan(sources[name], math.inf))
