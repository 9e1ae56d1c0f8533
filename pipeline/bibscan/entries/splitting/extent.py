"""Where the list of entries begins and ends, among prefaces, body text and indexes.

Headings that the profile names say most. Between them, stretches are judged by how much their
paragraphs read like references; the best division is found by dynamic programming.
"""

import re

from bibscan.entries.rows import Paragraph
from bibscan.entries.settings import EntrySettings
from bibscan.entries.splitting.cues import YEAR, begins_with_ditto, begins_with_name
from bibscan.entries.splitting.titles import Role, role_of

_SMALL_WORD = re.compile(r" [a-zà-ÿа-я]{2,}(?= )")
_STOP = re.compile(r"[.,:;()]")
_PAGES_ONLY = re.compile(r"\D{2,60}\d[-–\d,;.fn ]*")
_WORD = re.compile(r"[^\W\d]{3,}")

# What a change between list and other text costs, against scores of about 1 to 3 a paragraph.
_AT_HEADING, _AT_PAGE, _ELSEWHERE = 1.5, 4.0, 7.0
_LEANING: dict[Role | None, float] = {"start": 1.2, None: 0.3, "end": -1.6, "notes": -9.0}


def in_list(paragraphs: list[Paragraph], settings: EntrySettings) -> list[bool]:
    """A heading is judged with what follows it."""
    roles = [role_of(each.text, settings) if each.kind == "heading" else None for each in paragraphs]
    role: Role | None = "end" if settings.article or "start" in roles else None
    totals, choices = [0.0, 0.0], []  # outside and inside
    opening = True
    for at, paragraph in enumerate(paragraphs):
        if paragraph.kind == "heading":
            named_end = roles[at] in ("end", "notes")
            role = roles[at] or ("end" if role == "notes" else role)
            cost = 0 if roles[at] else _AT_HEADING
            score = -6.0 if named_end else 3.0 if roles[at] else 0.0
        else:
            new_page = at > 0 and paragraph.rows[0].page != paragraphs[at - 1].rows[-1].page
            cost = _AT_PAGE if new_page else _ELSEWHERE
            score = _LEANING[role] + _likeness(paragraph, settings) * (
                0.6 if role == "end" and settings.article else 1
            )
            # An introductory remark may stand between a heading and its entries.
            cost = 0.5 if opening else cost
            opening = opening and score < -1
        opening = opening or paragraph.kind == "heading"
        stay_out, stay_in = totals[0] >= totals[1] - cost, totals[1] >= totals[0] - cost
        choices.append((not stay_out, stay_in))
        totals = [max(totals[0], totals[1] - cost), max(totals[1], totals[0] - cost) + score]
    inside, result = totals[1] >= totals[0], []
    for choice in reversed(choices):
        result.append(inside)
        inside = choice[inside]
    return result[::-1]


def _likeness(paragraph: Paragraph, settings: EntrySettings) -> float:
    """From about -4 for plain prose to 3 for a name and a year."""
    if paragraph.kind == "cross_reference":
        return 0.5
    text = paragraph.text
    body = text.partition(" ")[2] if paragraph.label else text
    if _is_index_line(body):
        return -2.0
    head = body[:300]
    words = head.count(" ") + 1
    dated, named = YEAR.search(body[:600]) is not None, begins_with_name(body) or begins_with_ditto(body)
    small, stops = len(_SMALL_WORD.findall(head)) / words, len(_STOP.findall(head)) / words
    score = (1.3 if dated else -0.8) + 1.5 * named + 1.2 * bool(paragraph.label)
    if words > 7 and small > 0.5 and stops < 0.22:
        score -= 1.0 if named or paragraph.label else 3.0
    return min(score, 0.0) if paragraph.kind == "unplaced" and settings.numbered is True else score


def _is_index_line(text: str) -> bool:
    """A word or name with nothing but numbers after it, or a line of a table of contents."""
    if ". . ." in text or "....." in text:
        return text[-1].isdigit()
    return (
        len(text) < 200
        and text[-1:].isdigit()
        and len(_WORD.findall(text)) < 5
        and bool(_PAGES_ONLY.fullmatch(text))
    )
