"""All that an entry's fields say besides its persons."""

from functools import lru_cache

from bibscan.records.entry import Entry
from bibscan.records.parts import Appearance, Details, Link, LinkKind, Review
from bibscan.segment.fields.cleaning import bare, between
from bibscan.segment.fields.labelled_texts import Texts, small_capitals
from bibscan.segment.fields.links import LinkReader
from bibscan.segment.fields.numbers import Numbering, NumberReader
from bibscan.segment.fields.persons.reader import PersonReader
from bibscan.segment.fields.references import ReferenceReader
from bibscan.segment.fields.reviews import ReviewReader
from bibscan.segment.fields.settings import FieldSettings, compiled

_REMEMBERED = 1 << 13  # dates, places, volumes and extents recur all through a bibliography


class DetailReader:
    def __init__(self, settings: FieldSettings, persons: PersonReader) -> None:
        self._settings = settings
        self._numbers = NumberReader(settings)
        self.links = LinkReader(settings.links)
        self.references = ReferenceReader(settings.references, self._numbers, self.links)
        self._reviews = ReviewReader(settings.reviews, persons, self.references)
        self._place_separator = compiled(settings.place_separator)
        remembered = lru_cache(maxsize=_REMEMBERED)
        self._date, self._places = remembered(self._read_date), remembered(self._read_places)
        self._pages, self._numbering = remembered(self._numbers.pages), remembered(self._numbers.numbering)

    def read(self, entry: Entry, texts: Texts, flags: set[str]) -> Details:
        """Adds to `flags` what a person should look at."""
        titles = texts.get("title", ())
        other = [(label, bare(text)) for label, text in (*texts.get("other", ()), *titles[1:])]
        year, year_printed = self._year(texts["year"], other, flags) if "year" in texts else (None, "")
        pages, page_count = self._pages(texts["pages"][0][1]) if "pages" in texts else ("", None)
        appearances, links = self._references(texts["reference"], flags) if "reference" in texts else ([], [])
        if container := texts.get("journal") or texts.get("book") or texts.get("container"):
            appearances.append(self._appearance(entry, texts, container[0][1], year_printed, pages))
            page_count = None
        elif "volume" in texts:
            other += [(label, bare(text)) for label, text in texts["volume"]]
        if appearances and not year_printed:
            year, year_printed = appearances[0].year, appearances[0].year_printed
        places = [place for _, text in texts.get("places", ()) for place in self._places(text)]
        return Details(
            title=bare(titles[0][1]) if titles else "",
            year=year,
            year_printed=year_printed,
            page_count=page_count,
            pages_printed=pages,
            places=tuple(dict.fromkeys(places)),
            appearances=tuple(appearances),
            links=(*links, *self._pointers(entry, texts)),
            reviews=self._read_reviews(entry, texts["reviews"]) if "reviews" in texts else (),
            other=tuple([pair for pair in other if pair[1]]),
        )

    def _year(
        self, dates: list[tuple[str, str]], other: list[tuple[str, str]], flags: set[str]
    ) -> tuple[int | None, str]:
        """Of the first date that has one. The remaining dates join `other`."""
        read = [self._date(text) for _, text in dates]
        year, printed = read[0] if len(read) == 1 else min(read, key=lambda date: date[0] is None)
        if year is None and any(self._numbers.implausible(text) for _, text in read):
            flags.add("year_implausible")
        if len(read) > 1:
            other += [
                (label, text) for (label, _), (_, text) in zip(dates, read, strict=True) if text != printed
            ]
        return year, printed

    def _read_date(self, text: str) -> tuple[int | None, str]:
        printed = bare(text)
        return self._numbers.year(printed), printed

    def _references(
        self, fields: list[tuple[str, str]], flags: set[str]
    ) -> tuple[list[Appearance], list[Link]]:
        appearances, links = [], []
        for _, text in fields:
            for appearance, link, understood in self.references.read(text):
                appearances.append(appearance)
                if link:
                    links.append(link)
                if not understood:
                    flags.add("reference_unparsed")
                elif appearance.year is None and self._numbers.implausible(appearance.year_printed):
                    flags.add("year_implausible")
        return appearances, links

    def _appearance(self, entry: Entry, texts: Texts, container: str, year: str, pages: str) -> Appearance:
        """From container, volume and pages that are fields of their own."""
        volumes = texts.get("volume")
        volume, issue, own_pages = (
            self._numbering(", ".join([text for _, text in volumes])) if volumes else Numbering()
        )
        if "journal" in texts or "book" in texts or entry.type in ("article", "chapter"):
            is_book = "journal" not in texts and ("book" in texts or entry.type == "chapter")
        else:
            is_book = "places" in texts or not (volume or issue)
        name = bare(self.references.unmarked(container))
        return self.references.appearance(
            "book" if is_book else "journal", name, volume, issue, year, pages or own_pages
        )

    def _read_places(self, text: str) -> list[str]:
        whole = self._settings.whole_places
        for number, name in enumerate(whole):
            text = text.replace(name, f"\ue000{number}\ue000")
        places = []
        for place in between(self._place_separator, bare(text)):
            for number, name in enumerate(whole):
                place = place.replace(f"\ue000{number}\ue000", name)
            places.append(bare(place))
        return list(filter(None, places))

    def _read_reviews(self, entry: Entry, fields: list[tuple[str, str]]) -> tuple[Review, ...]:
        return tuple(
            review for _, text in fields for review in self._reviews.read(text, small_capitals(entry))
        )

    def _pointers(self, entry: Entry, texts: Texts) -> tuple[Link, ...]:
        settings = self._settings.links
        if not settings.patterns:
            return ()
        repeats = entry.type in settings.repeating_types
        kind: LinkKind = "repeats" if repeats else "see_also"
        fields = [*texts.get("other", ()), *(texts.get("title", ()) if repeats else ())]
        return self.links.all_in(" ".join([text for _, text in fields]), kind) if fields else ()
