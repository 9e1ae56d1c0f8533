"""Lists of reviews: who wrote each, and where it appeared."""

import re

from bibscan.records.parts import Review
from bibscan.segment.fields.cleaning import any_of, between
from bibscan.segment.fields.persons.reader import PersonReader
from bibscan.segment.fields.references import ReferenceReader
from bibscan.segment.fields.settings import ReviewSettings, compiled

# The names end at the last comma before the first number, or before a word and a colon.
_NAMES = re.compile(r"([^\d:]*)[,;](?!\s*\d)|([^\d:]*)[,;]")


class ReviewReader:
    def __init__(self, settings: ReviewSettings, persons: PersonReader, references: ReferenceReader) -> None:
        self._persons = persons
        self._references = references
        self._kinds = list(settings.markers.values())
        markers = "|".join(f"({any_of([marker])})" for marker in settings.markers) or "(?!)"
        self._marker = re.compile(rf"(?:^|(?<=[\d.\]] ))(?:{markers})(?:[.:,]+ ?| )")
        self._separator = compiled(settings.separator)

    def read(self, text: str, small_capitals: frozenset[str]) -> list[Review]:
        markers = list(self._marker.finditer(text))
        kinds = ["review", *(self._kinds[(marker.lastindex or 1) - 1] for marker in markers)]
        reviews = []
        for kind, listed in zip(kinds, between(self._marker, text), strict=True):
            for printed in between(self._separator, listed):
                if printed := printed.strip(" ,;–—-"):
                    reviews.append(self._one(printed, kind == "report", small_capitals))
        return reviews

    def _one(self, text: str, is_report: bool, small_capitals: frozenset[str]) -> Review:
        names = _NAMES.match(text)
        printed = names[0] if names else ""
        persons = self._persons.plain(printed, "reviewer") or self._persons.read(
            printed, "reviewer", small_capitals
        )
        references = self._references.read(text[names.end() if names else 0 :])
        appearance, link, _ = (
            references[0] if references and references[0].understood else (None, None, False)
        )
        return Review(text, "report" if is_report else "review", tuple(persons), appearance, link)
