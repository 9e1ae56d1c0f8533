"""What lies under the root folder."""

from pathlib import Path

from bibscan.records.base import Record


class Source(Record, frozen=True):
    """The unit of work of the page stages: one scan, one OCR file, or the two side by side.

    It may give several pages: a scan can show two facing ones, and an OCR file can hold a whole book.
    """

    name: str  # unique in its volume, and what messages call it: "page_2.tif", "book.pdf#12"
    image: Path | None = None  # an image file or a PDF
    frame: int = 0  # which page of a PDF or multi-page TIFF
    ocr: Path | None = None  # existing OCR, read instead of running Tesseract


class SourceVolume(Record, frozen=True):
    name: str
    sources: tuple[Source, ...]  # in reading order
