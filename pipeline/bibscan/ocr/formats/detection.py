"""Which format an OCR file has. Its content decides, as ".xml" may be any of four, or none."""

import re
from pathlib import Path
from typing import Literal

Format = Literal["alto", "page", "finereader", "wordml", "hocr", "text"]

_MARKUP_SUFFIXES = frozenset({".xml", ".html", ".htm", ".xhtml"})
_OWN_SUFFIXES = frozenset({".txt", ".hocr", ".alto"})
_HEAD = 1 << 14
_PROLOGUE = re.compile(rb"<\?.*?\?>|<!--.*?-->", re.DOTALL)
_ROOT = re.compile(rb"<(?:[\w.-]+:)?([A-Za-z][\w.-]*)")
_HOCR = re.compile(rb"""["'=]ocrx?[_-](page|line|word|system|capabilities)\b""")
_FINEREADER = re.compile(rb"FineReader\w*-schema|\sblockType=|\soriginalCoords=")
_ROOTS: dict[bytes, Format] = {b"alto": "alto", b"pcgts": "page", b"worddocument": "wordml"}


def is_ocr_file(path: Path) -> bool:
    """An empty or unreadable file counts as one, so that it fails by name instead of going missing."""
    suffix = path.suffix.lower()
    if suffix not in _MARKUP_SUFFIXES:
        return suffix in _OWN_SUFFIXES
    try:
        with path.open("rb") as file:
            head = file.read(_HEAD)
    except OSError:
        return True
    return format_of(path, head) is not None or not _ROOT.search(_markup(head))


def format_of(path: Path, content: bytes) -> Format | None:
    if path.suffix.lower() == ".txt":
        return "text"
    markup = _markup(content[:_HEAD])
    if root := _ROOT.search(markup):
        name = root[1].lower()
        if name in _ROOTS:
            return _ROOTS[name]
        # A page that was cut from a whole book's file has lost its namespace.
        if name in (b"document", b"page") and _FINEREADER.search(markup):
            return "finereader"
    return "hocr" if _HOCR.search(markup) else None


def _markup(head: bytes) -> bytes:
    """Without its zero bytes, markup in UTF-16 reads like any other."""
    return _PROLOGUE.sub(b"", head.replace(b"\0", b""))
