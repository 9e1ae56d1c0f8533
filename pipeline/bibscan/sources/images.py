"""A scan's pixels, in 8-bit grey, turned as an image viewer shows them."""

import math
import os
import sys
import tempfile
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import cv2
import numpy as np
from numpy.typing import NDArray
from PIL import ExifTags, Image, UnidentifiedImageError

from bibscan.errors import PageError
from bibscan.records.source import Source
from bibscan.sources.limit import MAX_MEGAPIXELS, check_size

Grey = NDArray[np.uint8]

# Not all that Pillow knows: some of its readers start other programs.
_FORMATS = ("JPEG", "PNG", "TIFF", "JPEG2000", "BMP", "GIF", "PPM", "WEBP")
_ROWS_AT_ONCE = 512
_MOST_SAMPLES = 75e6  # OpenJPEG needs over 5 bytes for each, so a larger file is decoded at half its size


def load_scan(source: Source, max_megapixels: float = MAX_MEGAPIXELS) -> Grey:
    """Raises PageError, with the source's name and the cause."""
    assert source.image is not None
    try:
        if source.image.stat().st_size == 0:
            raise PageError("the file is empty")
        if source.image.suffix.lower() == ".pdf":
            from bibscan.sources.pdf import render_page  # PDFium is loaded only for those who need it

            return render_page(source.image, source.frame, max_megapixels)
        return _decode(source.image, source.frame, max_megapixels)
    except PageError as error:
        raise PageError(f"{source.name}: {error}") from error
    except UnidentifiedImageError as error:
        raise PageError(f"{source.name}: not an image, or its header is damaged") from error
    except Exception as error:  # Pillow has no one exception for a damaged file
        cause = getattr(error, "strerror", None) or f"the image is truncated or damaged ({error})"
        raise PageError(f"{source.name}: {cause}") from error


def _decode(path: Path, frame: int, max_megapixels: float) -> Grey:
    # Given a path, Pillow would map an uncompressed TIFF into memory, and garble it if it is to be turned.
    with _own_size_limit(), path.open("rb") as file, Image.open(file, formats=_FORMATS) as image:
        image.seek(frame)
        check_size(*image.size, max_megapixels)
        image.draft("L", None)  # spares a JPEG's colour
        size = image.size
        halved = image.format == "JPEG2000" and math.prod(size) * len(image.getbands()) > _MOST_SAMPLES
        if halved:
            image.reduce = 1  # type: ignore[assignment, method-assign]
        with _libtiff_errors_raised(image):
            image.load()
        across, down = _resolution(image)
        # Pillow has turned a TIFF by now, and removed its tag.
        orientation = image.getexif().get(ExifTags.Base.Orientation)
        grey = np.asarray(cv2.resize(_grey(image), size), np.uint8) if halved else _grey(image)
    # A fax has half as many rows an inch as columns. Its pixels are made square.
    if across and down and 1.4 < across / down < 2.6 and grey.shape == size[::-1]:
        grey = np.asarray(cv2.resize(grey, None, fx=1, fy=across / down), np.uint8)
    return _oriented(grey, orientation)


def _oriented(grey: Grey, orientation: object) -> Grey:
    """EXIF numbers the eight ways in which rows and columns can be swapped and reversed."""
    rows = -1 if orientation in (3, 4, 7, 8) else 1
    columns = -1 if orientation in (2, 3, 6, 7) else 1
    return np.ascontiguousarray((grey.T if orientation in (5, 6, 7, 8) else grey)[::rows, ::columns])


def _resolution(image: Image.Image) -> tuple[float, float]:
    across, down = image.info.get("dpi", (0, 0)) if image.mode == "1" else (0, 0)
    return float(across), float(down)


@contextmanager
def _own_size_limit() -> Iterator[None]:
    """Pillow's limit is global, and fixed. Its warnings are about tags that we do not read."""
    limit, Image.MAX_IMAGE_PIXELS = Image.MAX_IMAGE_PIXELS, None
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    finally:
        Image.MAX_IMAGE_PIXELS = limit


@contextmanager
def _libtiff_errors_raised(image: Image.Image) -> Iterator[None]:
    """libtiff decodes damaged G4 data into streaks, and tells of it only on the standard error stream."""
    if image.format != "TIFF" or sys.__stderr__ is None:
        yield
        return
    with tempfile.TemporaryFile() as messages:
        saved = os.dup(2)
        os.dup2(messages.fileno(), 2)
        try:
            yield
        finally:
            os.dup2(saved, 2)
            os.close(saved)
        messages.seek(0)
        for message in messages:
            if message.startswith((b"Fax3Decode", b"Fax4Decode")):
                raise OSError(message.decode(errors="replace").strip(".\n"))


def _grey(image: Image.Image) -> Grey:
    """Converted in strips, as a colour copy of a large scan would double its memory."""
    deep = image.mode.startswith(("I", "F"))
    grey = np.empty((image.height, image.width), np.uint8)
    brightest = _brightest(image) if deep else 255.0
    for top in range(0, image.height, _ROWS_AT_ONCE):
        strip = image.crop((0, top, image.width, min(top + _ROWS_AT_ONCE, image.height)))
        grey[top : top + strip.height] = (
            cv2.convertScaleAbs(np.asarray(strip, np.float32), alpha=255 / brightest)
            if deep
            else _flat(strip)
        )
    return grey


def _brightest(image: Image.Image) -> float:
    """White in a deep image. Scanners store 8, 12, 14 or 16 bits in 16."""
    sample = image.resize((min(image.width, 500), min(image.height, 500)), Image.Resampling.NEAREST)
    peak = float(np.nan_to_num(np.asarray(sample)).max())
    return float(2 ** max(1, int(peak).bit_length()) - 1)


def _flat(strip: Image.Image) -> Grey:
    if strip.mode == "LAB":
        return np.asarray(strip.getchannel("L"))
    if not strip.has_transparency_data:
        return np.asarray(strip if strip.mode == "L" else strip.convert("L"))
    colour = strip.convert("RGBA")
    paper = Image.new("L", strip.size, 255)
    paper.paste(colour.convert("L"), mask=colour.getchannel("A"))
    return np.asarray(paper)
