"""Which pages a file holds, without decoding any. A broken file has one, which fails when it is read."""

import struct
import warnings
from pathlib import Path

from bibscan.sources.names import TIFF_SUFFIXES

_SUBFILE_TYPE = 254
_THUMBNAIL_OR_MASK = 0b101


def page_frames(path: Path) -> list[int]:
    suffix = path.suffix.lower()
    if suffix == ".pdf":
        return _pdf_frames(path)
    if suffix in TIFF_SUFFIXES and not _has_one_directory(path):
        return _tiff_frames(path)
    return [0]


def _pdf_frames(path: Path) -> list[int]:
    import pypdfium2  # here, as most runs that have nothing to do never need it

    try:
        with pypdfium2.PdfDocument(path) as document:
            return list(range(len(document))) or [0]
    except (pypdfium2.PdfiumError, OSError):
        return [0]


def _has_one_directory(path: Path) -> bool:
    """Twenty times as fast as Pillow, for the thousands of ordinary TIFFs that every run lists."""
    try:
        with path.open("rb") as file:
            order = "<" if file.read(2) == b"II" else ">"
            version, first = struct.unpack(f"{order}HI", file.read(6))
            if version != 42:
                return False
            file.seek(first)
            (tags,) = struct.unpack(f"{order}H", file.read(2))
            file.seek(12 * tags, 1)
            return file.read(4) == bytes(4)
    except (OSError, struct.error):
        return True


def _tiff_frames(path: Path) -> list[int]:
    from PIL import TiffImagePlugin

    frames: list[int] = []
    frame = 0
    try:
        with warnings.catch_warnings(action="ignore"), TiffImagePlugin.TiffImageFile(path) as image:
            while True:
                if not image.tag_v2.get(_SUBFILE_TYPE, 0) & _THUMBNAIL_OR_MASK:
                    frames.append(frame)
                frame += 1
                image.seek(frame)
    except EOFError:
        return frames or [0]
    except Exception:  # Pillow has no one exception for a damaged file
        return [*frames, frame]
