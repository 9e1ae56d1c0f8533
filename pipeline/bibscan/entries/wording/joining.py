"""The text of a paragraph, with its styles and the place on the page of each of its lines."""

from collections.abc import Sequence
from typing import NamedTuple

from bibscan.entries.rows import Paragraph
from bibscan.entries.wording.hyphens import Hyphenation
from bibscan.records.entry import Region
from bibscan.records.page import Style, StyleSpan, Word
from bibscan.text.superscripts import raise_digits


class Joined(NamedTuple):
    text: str
    styles: tuple[StyleSpan, ...]
    regions: tuple[Region, ...]


def join(paragraph: Paragraph, hyphenation: Hyphenation) -> Joined:
    # The space after a number or bullet is wide because it hangs, and divides no fields.
    hung = paragraph.kind == "cross_reference" or (paragraph.kind == "entry" and bool(paragraph.label))
    text, rows = "", paragraph.rows
    spans: list[StyleSpan] = []
    regions = []
    for row, following in zip(rows, [*rows[1:], None], strict=True):
        start, words = len(text), row.words
        for at, word in enumerate(words):
            if at:
                text += _space(words, at, gaps=not (hung and start == 0 and at == 1))
            if word.styles:
                spans += [StyleSpan(len(text) + a, len(text) + b, style) for a, b, style in word.styles]
            text += raise_digits(word.text) if word.superscript else word.text
        joint = hyphenation.joint(words[-1].text, following.words[0].text) if following else "closed"
        if joint in ("drop", "hyphen"):
            text = text[:-1] + "-" * (joint == "hyphen")
            spans = [span._replace(end=len(text)) if span.end > len(text) else span for span in spans]
        regions.append(Region(start, len(text), row.page, row.line, row.box))
        text += " " * (joint == "space")
    return Joined(text.replace("\u00ad", "-"), _merged(spans, text), tuple(regions))


def _space(words: Sequence[Word], at: int, *, gaps: bool) -> str:
    before, word = words[at - 1], words[at]
    if word.superscript or (before.superscript and at > 1):
        # A raised mark clings to the word that it is nearest to.
        mark = at if word.superscript else at - 1
        left = words[mark].box.left - words[mark - 1].box.right
        right = words[mark + 1].box.left - words[mark].box.right if mark + 1 < len(words) else 2 * left
        leads = right < 0.5 * left
        return "" if leads != word.superscript else " "
    return "\t" if word.gap_before and gaps else " "


def _merged(spans: list[StyleSpan], text: str) -> tuple[StyleSpan, ...]:
    merged: list[StyleSpan] = []
    last: dict[Style, int] = {}
    for span in spans:
        at = last.get(span.style)
        if at is not None and text[merged[at].end : span.start] in ("", " "):
            merged[at] = StyleSpan(merged[at].start, span.end, span.style)
        elif span.start < span.end:
            last[span.style] = len(merged)
            merged.append(span)
    return tuple(merged)
