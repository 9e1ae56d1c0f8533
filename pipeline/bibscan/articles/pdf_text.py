"""The text of a PDF, read by the pipeline's own page stages but without a work folder."""

from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from bibscan.entries.stage import EntrySettings, split_volume
from bibscan.errors import PageError, UsageError
from bibscan.ocr.formats.reading import read_existing
from bibscan.profile import Profile
from bibscan.records.page import Line, Page
from bibscan.records.source import Source
from bibscan.records.volume import ReadPage
from bibscan.sources.frames import page_frames
from bibscan.text.superscripts import raise_digits

_INDENTED = 1.0  # x-heights
_PARAGRAPH_GAP = 2.0  # x-heights between the boxes of two lines


def pdf_text(path: Path, profile: Profile) -> str:
    """Line by line in reading order, with indents and blank lines, and without running heads."""
    sources = [Source(f"{path}, page {frame + 1}", path, frame) for frame in page_frames(path)]
    try:
        pages = list(_pages(sources, profile))
    except PageError as error:
        raise UsageError(str(error) if str(path) in str(error) else f"{path}: {error}") from error
    read = [ReadPage(str(number), path.name, page) for number, page in enumerate(pages)]
    volume = split_volume(path.stem, read, profile.settings("entries", EntrySettings))
    heads = {
        (region.page, region.line)
        for passage in volume.passages
        if passage.kind == "running_head"
        for region in passage.regions
    }
    text: list[str] = []
    for number, page in enumerate(pages):
        lines = [line for index, line in enumerate(page.lines) if (number, index) not in heads]
        text += map(_written, lines, [None, *lines])
    return "".join(text)


def _pages(sources: list[Source], profile: Profile) -> Iterator[Page]:
    existing = [read_existing(source, [], "always") for source in sources]
    unread = [source for source, pages in zip(sources, existing, strict=True) if pages is None]
    recognised = iter(_recognised(unread, profile) if unread else ())
    for pages in existing:
        yield from next(recognised) if pages is None else pages


def _recognised(sources: list[Source], profile: Profile) -> list[list[Page]]:
    import cv2

    from bibscan.ocr.stage import OcrSettings, PageReader
    from bibscan.preprocess.stage import PreprocessSettings, prepare

    settings = profile.settings("preprocess", PreprocessSettings)
    pages = []
    with TemporaryDirectory() as folder, PageReader(profile.settings("ocr", OcrSettings)) as reader:
        for source in sources:
            prepared = []
            for side, (layout, grey) in enumerate(prepare(source, settings)):
                prepared.append((layout, Path(folder, f"{side}.png")))
                cv2.imwrite(str(prepared[-1][1]), grey)
            pages.append(reader.read(source, prepared))
    return pages


def _written(line: Line, above: Line | None) -> str:
    words = "".join(raise_digits(word.text) if word.superscript else f" {word.text}" for word in line.words)
    apart = (
        above
        and above.block == line.block
        and line.box.top - above.box.bottom > _PARAGRAPH_GAP * line.x_height
    )
    return "\n" * bool(apart) + "  " * (line.indent > _INDENTED) + words.lstrip() + "\n"
