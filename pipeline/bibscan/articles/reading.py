"""Articles as users hand them in: JSON Lines, a text file or a PDF."""

import re
import sys
from pathlib import Path

from bibscan.errors import UsageError
from bibscan.files.decoding import decode
from bibscan.files.jsonl import numbered_records
from bibscan.profile import Profile
from bibscan.records.base import Record

_JSON_LINES = re.compile(r'\s*\{\s*"')
_JSON_DOCUMENT = re.compile(r'\s*(?:\[\s*\{\s*"|\{\s*\n\s*")')


class Article(Record, frozen=True):
    text: str
    id: str | int | None = None


def read_articles(path: Path, profile: Profile) -> list[Article]:
    """`-` is standard input. An article without an id gets its line's number, or its file's name."""
    piped = path == Path("-")
    name = "standard input" if piped else str(path)
    try:
        content = sys.stdin.buffer.read() if piped else path.read_bytes()
    except OSError as error:
        raise UsageError(f"{path}: {error.strerror}") from error
    if content.startswith(b"%PDF") or path.suffix.lower() == ".pdf":
        if path.suffix.lower() != ".pdf":
            raise UsageError(f"{name}: this is a PDF; give it as a file whose name ends in .pdf")
        from bibscan.articles.pdf_text import pdf_text

        return [Article(pdf_text(path, profile), path.stem)]
    text = decode(content, name)
    if _JSON_DOCUMENT.match(text):
        raise UsageError(f"{name}: this is one JSON document; expected JSON Lines, one object a line")
    if not (_JSON_LINES.match(text) or path.suffix.lower() in (".jsonl", ".ndjson")):
        return [Article(text, path.stem)]
    records = numbered_records(text, Article, name)
    return [Article(each.text, str(line) if each.id is None else each.id) for line, each in records]
