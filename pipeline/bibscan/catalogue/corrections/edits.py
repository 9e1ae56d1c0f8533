"""What each kind of correction makes of the entries that it is given."""

import re
import unicodedata
from collections.abc import Collection, Iterable, Sequence
from itertools import pairwise

from msgspec.structs import replace

from bibscan.errors import UsageError
from bibscan.load.overlay.alignment import Alignment, clipped, joined
from bibscan.load.overlay.change import UNCHECKED
from bibscan.records.entry import Entry, Span

_NUMBER_LABEL = "number"
_NUMBER = re.compile(r"[0-9]+[a-z]?\b")
_OPENING_NUMBER = re.compile(r"\W?[0-9]{1,6}[a-z]?[.)\]]*(?=\s)")
_LONGEST_TEXT = 20_000


class InvalidCorrection(UsageError):  # noqa: N818
    """Nothing was changed."""


def mended(
    entry: Entry, text: str | None, spans: Iterable[tuple[int, int, str]] | None, labels: Collection[str]
) -> Entry:
    text = entry.text if text is None else _checked_text(text, entry.text)
    alignment = Alignment(entry.text, text)
    fields = alignment.carry(entry.spans) if spans is None else _checked_spans(spans, text, labels)
    new = replace(entry, text=text, spans=fields, styles=alignment.carry(entry.styles))
    # A number that was repaired from its neighbours stands until somebody types another.
    if _printed_number(new) not in ("", _printed_number(entry)):
        new = replace(new, number=_printed_number(new))
    return confirmed(new)


def confirmed(entry: Entry) -> Entry:
    return replace(entry, flags=(), confidence=1.0, probabilities=(1.0,) * len(entry.spans))


def parted(entry: Entry, offset: int, volume: str) -> tuple[Entry, Entry]:
    head, tail = entry.text[:offset].rstrip(), entry.text[offset:].lstrip()
    if not (0 < offset < len(entry.text) and head and tail):
        raise InvalidCorrection("a split needs text on both sides")
    second = _piece(entry, tail, len(entry.text) - len(tail))
    if entry.number and (opening := _OPENING_NUMBER.match(tail)):
        rest = clipped(clipped(second.spans, tail[opening.end() :], opening.end()), tail, -opening.end())
        second = replace(second, spans=(Span(0, opening.end(), _NUMBER_LABEL), *rest))
    number = _printed_number(second)
    second = replace(second, number=number, id=f"{volume}.{number}" if number else f"{entry.id}-2")
    return _piece(entry, head, 0), second


def merged(first: Entry, second: Entry) -> Entry:
    whole = joined([first, second])
    spans = list(whole.spans)
    if second.spans and first.spans and first.spans[-1].label == second.spans[0].label:
        seam = len(first.spans)
        spans[seam - 1 : seam + 1] = [spans[seam - 1]._replace(end=spans[seam].end)]
    return _unchecked(replace(first, text=whole.text, spans=tuple(spans), styles=whole.styles))


def _piece(entry: Entry, text: str, offset: int) -> Entry:
    spans, styles = clipped(entry.spans, text, offset), clipped(entry.styles, text, offset)
    return _unchecked(replace(entry, text=text, spans=spans, styles=styles))


def _unchecked(entry: Entry) -> Entry:
    return replace(entry, flags=(UNCHECKED,), confidence=0.0, probabilities=())


def _printed_number(entry: Entry) -> str:
    printed = next((entry.text[start:end] for start, end, label in entry.spans if label == _NUMBER_LABEL), "")
    number = _NUMBER.search(printed)
    return number[0] if number else ""


def _checked_text(text: str, old: str) -> str:
    """One character for one, so that the offsets of fields stay true."""
    text = text.replace("\r", " ").replace("\n", " ")
    if not text.strip():
        raise InvalidCorrection("the text is empty; to be rid of an entry, merge it into its neighbour")
    if len(text) > max(_LONGEST_TEXT, len(old)):
        raise InvalidCorrection(f"the text is longer than {_LONGEST_TEXT:,} characters")
    for char in set(text) - set(old) - {"\t"}:
        if unicodedata.category(char) in ("Cc", "Cs"):
            raise InvalidCorrection(f"the text holds the control character U+{ord(char):04X}")
    return text


def _checked_spans(
    spans: Iterable[tuple[int, int, str]], text: str, labels: Collection[str]
) -> tuple[Span, ...]:
    ordered: Sequence[Span] = sorted(Span(*span) for span in spans)
    for start, end, label in ordered:
        if label not in labels:
            raise InvalidCorrection(f"there is no field {label}; expected one of {', '.join(labels)}")
        if not 0 <= start < end <= len(text):
            raise InvalidCorrection(f"the field {label} does not lie within the text")
    for first, second in pairwise(ordered):
        if first.end > second.start:
            raise InvalidCorrection(f"the fields {first.label} and {second.label} overlap")
    return clipped(ordered, text, 0)
