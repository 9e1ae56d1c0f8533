"""The one place where text files, however people saved them, become strings."""

import codecs
import logging
import re
from pathlib import Path

from bibscan.errors import UsageError

log = logging.getLogger(__name__)

# UTF-32 first: its little-endian mark begins like that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_UTF8_LETTER = re.compile(rb"[\xc3-\xd1][\x80-\xbf]|\xe2\x80[\x80-\xbf]")
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19]")


def read_text(path: Path) -> str:
    try:
        return decode(path.read_bytes(), str(path))
    except OSError as error:
        raise UsageError(f"{path}: {error.strerror}") from error


def decode(content: bytes, name: str) -> str:
    """Text with plain line feeds and no byte-order mark. `name` is for messages."""
    encoding = _declared_encoding(content)
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError as error:
        text = _decode_legacy(content, name, error)
    if _CONTROL.search(text):
        raise UsageError(f"{name}: not a text file (it holds control characters); save it as UTF-8")
    # Joined files carry a mark at each seam, and DOS editors end a file with Ctrl-Z.
    return text.replace("\r\n", "\n").replace("\r", "\n").replace("\n\ufeff", "\n").rstrip("\x1a")


def _declared_encoding(content: bytes) -> str:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero byte of each Latin letter, digit and space.
    head = content[:2000]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) // 16 and min(even, odd) <= max(even, odd) // 8:
        return "utf-16-le" if odd > even else "utf-16-be"
    return "utf-8"


def _decode_legacy(content: bytes, name: str, error: UnicodeDecodeError) -> str:
    line = content.count(b"\n", 0, error.start) + 1
    refusal = UsageError(f"{name}, line {line}: not valid {error.encoding.upper()}; save the file as UTF-8")
    if error.encoding != "utf-8" or content.startswith(codecs.BOM_UTF8):
        raise refusal from error
    # Mostly well-formed UTF-8 is a damaged or mixed file, which no code page would read rightly.
    if len(_UTF8_LETTER.findall(content)) >= content.decode(errors="replace").count("\ufffd"):
        raise refusal from error
    try:
        text = content.decode("cp1252")
    except UnicodeDecodeError:
        raise refusal from error
    log.warning("%s is not UTF-8 and was read as Windows-1252; if letters look wrong, save it as UTF-8", name)
    return text
