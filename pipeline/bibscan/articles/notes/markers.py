"""The words by which a note points back: ibid., id., op. cit., supra note 12."""

import re
from typing import Literal, NamedTuple

from bibscan.articles.settings import NoteSettings, phrases

Kind = Literal["same_work", "same_author", "earlier_work", "earlier_note"]

_INITIALS = re.compile(r"(?:[A-Z]\.\s?)+")


class Marker(NamedTuple):
    kind: Kind
    start: int
    end: int
    printed: str
    note: str = ""  # the number of the note that it names


class MarkerFinder:
    def __init__(self, settings: NoteSettings) -> None:
        # Each is also a word, a name or part of one, unless its stop or comma follows.
        ends = r"(?:\.|(?=\s*(?:[,;:)\]]|$|\d|(?:pp?|S|at)\b)))"
        self._pattern = re.compile(
            rf"(?:{phrases(settings.earlier_work)}\.?,?\s*\(?)?(?P<earlier_note>{phrases(settings.earlier_note)})\.?\s*(?P<note>\d{{1,4}})"
            rf"|(?P<earlier_work>{phrases(settings.earlier_work)}){ends}"
            rf"|(?P<same_work>{phrases(settings.same_work)}){ends}"
            rf"|(?P<same_author>{phrases(settings.same_author)}){ends}"
        )

    def markers(self, text: str) -> list[Marker]:
        found = []
        for match in self._pattern.finditer(text):
            kinds: tuple[Kind, ...] = ("earlier_note", "earlier_work", "same_work", "same_author")
            if not _INITIALS.fullmatch(match[0]):
                kind = next(kind for kind in kinds if match[kind])
                found.append(Marker(kind, *match.span(), match[0], match["note"] or ""))
        return found
