"""Fields that say in one breath where a work appeared, read with the profile's patterns."""

import re
from typing import Literal, NamedTuple

from bibscan.records.parts import Appearance, Link
from bibscan.segment.fields.cleaning import bare, between, latinised, plain_dashes
from bibscan.segment.fields.links import LinkReader
from bibscan.segment.fields.numbers import NumberReader, page_range
from bibscan.segment.fields.settings import ReferenceSettings, compiled

Kind = Literal["journal", "book"]

_LAST_PAGES = re.compile(r"(?:\d+|[IVXLC]+)(?:-(?:\d+|[IVXLC]+))?(?:, ?\d+-\d+)*$")


class Reference(NamedTuple):
    appearance: Appearance
    link: Link | None = None
    understood: bool = True


class ReferenceReader:
    def __init__(self, settings: ReferenceSettings, numbers: NumberReader, links: LinkReader) -> None:
        self._numbers = numbers
        self._links = links
        self._marker = compiled(settings.marker)
        self._separator = compiled(settings.separator)
        self._repairs = [(compiled(pattern), replacement) for pattern, replacement in settings.repairs]
        self._patterns: list[tuple[Kind, re.Pattern[str]]] = []
        self._patterns += [("journal", compiled(pattern)) for pattern in settings.journals]
        self._patterns += [("book", compiled(pattern)) for pattern in settings.books]

    def unmarked(self, text: str) -> str:
        marker = self._marker.match(text)
        return text[marker.end() :].lstrip() if marker else text

    def read(self, text: str) -> list[Reference]:
        """One for each place that the field names. A part with no container continues the one before."""
        if not text.isascii():
            text = plain_dashes(latinised(text))
        for pattern, replacement in self._repairs:
            if pattern.search(text):
                text = replacement.join(between(pattern, text))
        references: list[Reference] = []
        for part in between(self._separator, text):
            if part := self.unmarked(part.strip()).strip(" .,;:"):
                references.append(self._one(part, references[-1] if references else None))
        return references

    def appearance(
        self, kind: Kind, container: str, volume: str, issue: str, year: str, pages: str
    ) -> Appearance:
        first, last = page_range(pages) if pages else (None, None)
        number = self._numbers.year(year) if year else None
        return Appearance(container, kind, volume, issue, number, year, first, last, pages)

    def _one(self, text: str, previous: Reference | None) -> Reference:
        if linked := self._links.opening(text):
            link, rest = linked
            pages = _LAST_PAGES.search(rest)
            volume = rest[: pages.start() if pages else None].strip(" .,")
            volume = volume if volume[:1].isdigit() or (volume.isupper() and len(volume) > 1) else ""
            return Reference(self.appearance("book", "", volume, "", "", pages[0] if pages else ""), link)
        for kind, pattern in self._patterns:
            if match := pattern.fullmatch(text):
                return self._matched(kind, match.groupdict(""), previous)
        return Reference(Appearance(bare(text)), understood=False)

    def _matched(self, kind: Kind, groups: dict[str, str], previous: Reference | None) -> Reference:
        container, volume, issue, year, pages = (
            groups.get(name, "") for name in ("container", "volume", "issue", "year", "pages")
        )
        container = (
            container.strip(" ,;:") if "." in container[:-1] and kind == "journal" else bare(container)
        )
        if not container and previous:
            before = previous.appearance
            container, kind = before.container, before.kind
            if not year:
                volume, year = volume or before.volume, before.year_printed
        return Reference(self.appearance(kind, container, volume, issue, year, pages))
