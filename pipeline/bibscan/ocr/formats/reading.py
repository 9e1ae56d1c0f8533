"""The entry point for existing OCR."""

import math
from collections.abc import Callable, Sequence
from functools import lru_cache
from pathlib import Path
from typing import Literal

from lxml import etree

from bibscan.errors import PageError, UsageError
from bibscan.files.decoding import decode
from bibscan.ocr.formats.alto import read_alto
from bibscan.ocr.formats.assembly import page_alone
from bibscan.ocr.formats.detection import format_of
from bibscan.ocr.formats.finereader import read_finereader
from bibscan.ocr.formats.hocr import read_hocr
from bibscan.ocr.formats.markup import as_utf8, parse
from bibscan.ocr.formats.overlay import pages_over
from bibscan.ocr.formats.page_xml import read_page_xml
from bibscan.ocr.formats.plain_text import read_plain_text
from bibscan.ocr.formats.sheet import Sheet
from bibscan.ocr.formats.wordml.document import read_wordml
from bibscan.records.page import Layout, Page
from bibscan.records.source import Source
from bibscan.sources.frames import page_frames
from bibscan.sources.images import load_scan

TextLayer = Literal["auto", "always", "never"]

_READERS: dict[str, Callable[[bytes], Sequence[Sheet | Page]]] = {
    "alto": read_alto,
    "page": read_page_xml,
    "finereader": read_finereader,
    "hocr": read_hocr,
    "wordml": read_wordml,
}


def read_existing(
    source: Source, layouts: Sequence[Layout], text_layer: TextLayer = "auto"
) -> list[Page] | None:
    """None if there is no text to be had without Tesseract. `layouts` are those of the source's scan."""
    if source.ocr is not None:
        found = _from_file(source, source.ocr)
    elif (layer := _from_text_layer(source, text_layer)) is not None:
        found = [layer]
    else:
        return None
    if layouts and len(found) == 1 and isinstance(found[0], Sheet):
        height, width = load_scan(source, math.inf).shape
        return pages_over(found[0], layouts, (width, height))
    return [page_alone(each) if isinstance(each, Sheet) else each for each in found]


def _from_text_layer(source: Source, text_layer: TextLayer) -> Sheet | None:
    if text_layer == "never" or source.image is None or source.image.suffix.lower() != ".pdf":
        return None
    from bibscan.ocr.formats.pdf.layer import read_text_layer  # PDFium is loaded only for those who need it

    return read_text_layer(source.image, source.frame, even_hidden=text_layer == "always")


def _from_file(source: Source, path: Path) -> Sequence[Sheet | Page]:
    name = source.name if source.image is None else f"{source.name}: {path.name}"
    try:
        status = path.stat()
        found = _read_file(path, status.st_size, status.st_mtime_ns, status.st_ctime_ns)
    except OSError as error:
        raise PageError(f"{name}: {error.strerror}") from error
    except etree.XMLSyntaxError as error:
        raise PageError(f"{name}: the XML is cut short or damaged: {error.msg}") from error
    except UsageError as error:
        raise PageError(f"{name}{error}") from error
    except (ValueError, RecursionError) as error:
        raise PageError(f"{name}: {error}") from error
    frames = page_frames(source.image) if source.image else [0]
    if len(frames) == 1:
        return found
    if len(found) != len(frames):
        raise PageError(f"{name} has {len(found)} pages, but the scan has {len(frames)}")
    return [found[frames.index(source.frame)]]


@lru_cache(maxsize=1)
def _read_file(path: Path, *_version: int) -> Sequence[Sheet | Page]:
    """The last file is kept, since every page of a PDF asks for the one beside it."""
    content = path.read_bytes()
    if not content.strip() and path.suffix.lower() != ".txt":
        raise ValueError("the file is empty")
    form = format_of(path, content)
    if form == "text":
        return read_plain_text(decode(content, ""))
    content = as_utf8(content, "")
    if form is None:
        parse(content)
        raise ValueError("neither hOCR, ALTO, PAGE, FineReader XML nor WordML")
    if not (found := _READERS[form](content)):
        raise ValueError("the file holds no page")
    return found
