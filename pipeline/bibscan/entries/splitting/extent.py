"""Where the list of entries begins and ends, among prefaces, body text and indexes.

Headings that the profile names say most. Between them, stretches are judged by how much their
paragraphs read like references; the best division is found by dynamic programming.
"""

import re
from collections.abc import Iterator

from bibscan.entries.rows import Paragraph
from bibscan.entries.settings import EntrySettings
from bibscan.entries.splitting.cues import YEAR, begins_with_ditto, begins_with_name
from bibscan.entries.splitting.titles import Role, role_of

_SMALL_WORD = re.compile(r" [a-zà-ÿа-я]{2,}(?= )")
_STOP = re.compile(r"[.,:;()]")
_PAGES_ONLY = re.compile(r"\D{2,60}(\d[-–\d,;.fn ]*)")
_WORD = re.compile(r"[^\W\d]{3,}")

# What a change between list and other text costs, against scores of 1 to 3 for a reference.
_AT_HEADING, _AT_PAGE, _ELSEWHERE, _AFTER_REMARK = 1.5, 4.0, 7.0, 0.5
# What each paragraph gains from the last named heading.
_LEANING: dict[Role | None, float] = {"start": 1.2, None: 0.3, "end": -2.6, "notes": -9.0}
_DOUBT = -1.5  # before a named start, and once an ended part has had prose or a further heading
_PROSE, _REFERENCE = -2.5, 2.5


def in_list(paragraphs: list[Paragraph], settings: EntrySettings) -> list[bool]:
    roles = [role_of(each.text, settings) if each.kind == "heading" else None for each in paragraphs]
    inside = _best_division(list(_evidence(paragraphs, roles, settings)))
    # A heading goes with what it heads.
    for at in reversed(range(len(paragraphs) - 1)):
        if paragraphs[at].kind == "heading" and not roles[at]:
            same_page = paragraphs[at].rows[0].page == paragraphs[at + 1].rows[0].page
            if roles[at + 1] or (settings.article and not inside[at + 1]):
                inside[at] = False
            elif inside[at + 1] and same_page:
                inside[at] = True
    return inside


def _evidence(
    paragraphs: list[Paragraph], roles: list[Role | None], settings: EntrySettings
) -> Iterator[tuple[float, float]]:
    """For each paragraph: what a change before it costs, and what it gains by being in the list."""
    doubt = _DOUBT - 0.5 * settings.article
    leaning = doubt if settings.article or "start" in roles else _LEANING[None]
    opening, page, previous = True, 0, 0.0
    for paragraph, role in zip(paragraphs, roles, strict=True):
        if paragraph.kind == "heading":
            leaning, opening = _LEANING[role] if role else max(leaning, doubt), True
            yield (0.0, 3.0 if role == "start" else -6.0) if role else (_AT_HEADING, 0.0)
        elif paragraph.kind == "skipped":
            leaning, opening = min(leaning, _LEANING[None]), True
            yield _AFTER_REMARK, -2.0
        else:
            likeness = _likeness(paragraph, settings)
            # Prose right after a reference may be its annotation.
            gain = -0.1 if likeness <= _PROSE < _REFERENCE <= previous else leaning + likeness
            cost = _AT_PAGE if paragraph.rows[0].page != page else _ELSEWHERE
            yield _AFTER_REMARK if opening and leaning > doubt else cost, gain
            opening = opening and likeness <= _PROSE
            leaning = doubt if leaning == _LEANING["end"] and likeness <= _PROSE else leaning
        page, previous = paragraph.rows[-1].page, likeness if paragraph.kind == "entry" else 0.0


def _best_division(evidence: list[tuple[float, float]]) -> list[bool]:
    outside = inside = 0.0
    came_from = []
    for cost, gain in evidence:
        came_from.append((inside - cost > outside, inside >= outside - cost))
        outside, inside = max(outside, inside - cost), max(inside, outside - cost) + gain
    state, states = inside >= outside, []
    for choice in reversed(came_from):
        states.append(state)
        state = choice[state]
    return states[::-1]


def _likeness(paragraph: Paragraph, settings: EntrySettings) -> float:
    """From -4 for plain prose to 4 for a number, a name and a year."""
    if paragraph.kind == "cross_reference":
        return 0.5
    text = paragraph.text
    body = text.partition(" ")[2] if paragraph.label else text
    if _is_index_line(body):
        return -2.0
    dated = YEAR.search(body, 0, 600) is not None
    named = begins_with_name(body) or begins_with_ditto(body)
    if _is_prose(body[:300]) and not (named and YEAR.search(body, 0, 250)):
        return (
            (-1.0 if named else -4.0) + 1.0 * dated + 2.5 * (bool(paragraph.label) and not settings.article)
        )
    score = (1.3 if dated else -0.2) + 1.5 * named + 1.2 * bool(paragraph.label)
    return min(score, 0.0) if paragraph.kind == "unplaced" and settings.numbered is True else score


def is_annotation(paragraph: Paragraph, settings: EntrySettings) -> bool:
    return paragraph.kind == "entry" and not paragraph.label and _likeness(paragraph, settings) <= _PROSE


def _is_prose(text: str) -> bool:
    words = text.count(" ") + 1
    return (
        words > 7 and len(_STOP.findall(text)) < 0.2 * words and len(_SMALL_WORD.findall(text)) > 0.5 * words
    )


def _is_index_line(text: str) -> bool:
    """A word or name with nothing but numbers after it, or a line of a table of contents."""
    if not text[-1:].isdigit():
        return False
    if ". . ." in text or "....." in text:
        return True
    found = _PAGES_ONLY.fullmatch(text) if len(text) < 200 else None
    return found is not None and len(_WORD.findall(text)) < (3 if YEAR.fullmatch(found[1]) else 5)
