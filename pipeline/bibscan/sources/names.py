"""What a file's name says: its place in the order, its kind, and the page it belongs to."""

import os
import re
import unicodedata
from pathlib import Path

from bibscan.text.folding import fold

TIFF_SUFFIXES = frozenset({".tif", ".tiff"})
IMAGE_SUFFIXES = TIFF_SUFFIXES | {
    *(".png", ".jpg", ".jpeg", ".jpe", ".jfif", ".jp2", ".j2k", ".jpx", ".jpf"),
    *(".bmp", ".gif", ".webp", ".pbm", ".pgm", ".ppm", ".pnm", ".pdf"),
}

# As in "page_2.alto.xml" and "page_2.tif.txt".
_INNER_SUFFIXES = IMAGE_SUFFIXES | {".alto", ".page", ".hocr", ".ocr", ".abbyy"}
_SYSTEM_NAMES = frozenset({"__macosx", "@eadir", "$recycle.bin", "system volume information", "lost+found"})
_NOTES = re.compile(r"(read_?me|liesmich|licen[cs]e|copying|notes?|(md5|sha\d*|check)sums?)\b", re.IGNORECASE)


def readable(name: str) -> str:
    """The same on macOS as on Linux, and printable even if the name is not in UTF-8."""
    return unicodedata.normalize("NFC", os.fsencode(name).decode("utf-8", "backslashreplace"))


def natural_key(name: str) -> tuple[list[str | int], str]:
    """Orders page_2 before Page_10, and page_2 before page_2a."""
    parts = re.split(r"([0-9]+)", fold(name))
    return [int(part) if index % 2 else part for index, part in enumerate(parts)], name


def is_system_file(name: str) -> bool:
    return name.startswith((".", "~$")) or name.lower() in _SYSTEM_NAMES


def is_scan(path: Path) -> bool:
    return path.suffix.lower() in IMAGE_SUFFIXES


def is_plain_text(path: Path) -> bool:
    return path.suffix.lower() == ".txt"


def is_note(path: Path) -> bool:
    return is_plain_text(path) and _NOTES.match(path.name) is not None


def page_stem(path: Path) -> str:
    """What a scan's name and its OCR file's have in common."""
    stem = readable(path.stem).casefold()
    head, dot, tail = stem.rpartition(".")
    return head if dot + tail in _INNER_SUFFIXES and not is_scan(path) else stem
