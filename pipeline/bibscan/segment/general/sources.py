"""Public labelled references, brought to the conventions of the generic profile."""

import re
from collections.abc import Iterable, Iterator, Sequence

from msgspec.structs import replace

from bibscan.records.entry import Entry, Span
from bibscan.segment.learning.vocabulary import Vocabulary

# Their tokens end at spaces only, so "2014;20(6):1-28" is one field to them.
_GLUED = re.compile(
    r"(?P<date>(?:19|20)\d\d;)?(?P<volume>.+?)(?P<pages>(?<=[\d)]:)[A-Za-z]?\d+(?:[-–]+\w+)?\W*)?"
)
_MARKERS_BEFORE = re.compile(r"\b((in|dans|vol|pp?|no|eds?|edited ?by|éditeur)\b\W*)+$", re.IGNORECASE)
_MARKER_AFTER = re.compile(r"\W*(eds?|editors?)\b\.?\)?", re.IGNORECASE)
_ISSUE = re.compile(r"\W*(no\W*\d+)", re.IGNORECASE)
_NUMBER = re.compile(r"\W*\d+\W*")
_THESIS = re.compile(r"thesis|th[eè]se|diss|ph\.? ?d|master|m[ée]moire|dipl[oô]m", re.IGNORECASE)
_REPORT = re.compile(r"rep(or)?t|rapport|\btr\b|tr-?\d|paper|memo|tech", re.IGNORECASE)
_HOST = re.compile(r"^\W*(in|dans)\b|\bproc(eedings|\.)? of the \d|conf|workshop|sympos", re.IGNORECASE)
_PLAIN = re.compile(r"[^{}<>|*]{3,160}")


def harmonised(entry: Entry) -> Entry:
    """With markers inside their fields, glued fields parted, a thesis's institution named so, and a type."""
    spans = [part for span in _with_markers(entry) for part in _parted(entry.text, span)]
    kind = _type({label: entry.text[start:end] for start, end, label in spans})
    if kind in ("thesis", "report"):
        spans = [span._replace(label="institution") if span.label == "publisher" else span for span in spans]
    return replace(entry, spans=tuple(spans), type=kind)


def borrowed_words(entries: Sequence[Entry]) -> Vocabulary:
    """Real titles, journals and so on, to be rendered in other styles."""

    def printed(label: str, *types: str) -> list[str]:
        fields = ((it.text, span) for it in entries if it.type in types for span in it.spans)
        return _bare(text[span.start : span.end] for text, span in fields if span.label == label)

    return {
        "heading": printed("title", "article", "book", "chapter"),
        "journal": printed("container", "article"),
        "collection": printed("container", "chapter"),
        "publisher": printed("publisher", "book", "chapter"),
        "place": printed("location", "book", "chapter"),
    }


def _bare(fields: Iterable[str]) -> list[str]:
    stripped = (re.sub(r"^\W*([Ii]n\b:? )?\W*|[^\w?)]+$", "", field) for field in fields)
    return [it for it in stripped if _PLAIN.fullmatch(it) and it.count("(") == it.count(")")]


def _with_markers(entry: Entry) -> Iterator[Span]:
    text, reached = entry.text, 0
    if entry.spans and _NUMBER.fullmatch(text, 0, entry.spans[0].start):
        reached = entry.spans[0].start
        yield Span(0, reached, "number")
    limits = [*(span.start for span in entry.spans[1:]), len(text)]
    for (start, end, label), limit in zip(entry.spans, limits, strict=False):
        if before := _MARKERS_BEFORE.search(text, reached, start):
            start = before.start()
        following = {"editor": _MARKER_AFTER, "volume": _ISSUE}.get(label)
        if following and (after := following.match(text, end, limit)):
            end = after.end()
        reached = end
        yield Span(start, end, label)


def _parted(text: str, span: Span) -> list[Span]:
    glued = _GLUED.fullmatch(text, span.start, span.end) if span.label == "volume" else None
    if glued is None:
        return [span]
    return [Span(*glued.span(label), label) for label, part in glued.groupdict().items() if part]


def _type(fields: dict[str, str]) -> str:
    if "container" in fields:
        in_book = "editor" in fields or "publisher" in fields or _HOST.search(fields["container"])
        return "chapter" if in_book else "article"
    if _THESIS.search(fields.get("genre", "")):
        return "thesis"
    if _REPORT.search(fields.get("genre", "")):
        return "report"
    return "book" if fields.keys() & {"publisher", "location", "edition"} else "other"
