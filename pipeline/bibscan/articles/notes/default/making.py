"""Labelled notes of our own making: references, whole or shortened, among made-up prose."""

from collections.abc import Sequence
from random import Random

from msgspec.structs import replace

from bibscan.articles.notes.default.prose import Prose
from bibscan.articles.notes.excerpts import excerpt, shifted
from bibscan.articles.notes.model import LabelledNote
from bibscan.records.entry import Entry, Span
from bibscan.records.page import StyleSpan
from bibscan.segment.fields.cleaning import bare

_LANGUAGES = ("en", "en", "en", "fr", "fr", "fr", "de", "de", "it", "es")


class NoteMaker:
    def __init__(self, references: Sequence[Entry], random: Random) -> None:
        """The references are parsed entries with the generic profile's labels."""
        self._references = [entry for entry in map(_unnumbered, references) if entry.text[:1].isalpha()]
        self._shortenable = [
            entry for entry in self._references if entry.persons and entry.details and entry.details.title
        ]
        self._random = random
        self._prose = Prose(random)
        self._language = "en"

    def note(self) -> LabelledNote:
        random = self._random
        self._language = random.choice(_LANGUAGES)
        if random.random() < 0.3:
            kinds = ["remark"] if random.random() < 0.25 else ["sentence"] * random.choice((1, 1, 2, 3, 4))
            return LabelledNote(Entry(" ".join(map(self._write, kinds))))
        bracketed = random.random() < 0.12
        lead = self._write(random.choice(("Long", "quotation"))) + " (" if bracketed else self._lead()
        note, extents = Entry(lead), []
        for number in range(random.choice((1, 1, 1, 1, 1, 2, 2, 3))):
            note = _joined(note, self._write("between") if number else "")
            start = len(note.text)
            note = _joined(note, self._reference(short=bracketed and random.random() < 0.5))
            extents.append((start, len(note.text)))
        closing = self._write("after") if random.random() < 0.25 else "." * (random.random() < 0.9)
        return LabelledNote(_joined(note, ")" * bracketed, closing), tuple(extents))

    def _write(self, name: str) -> str:
        return self._prose.write(name, self._language)

    def _lead(self) -> str:
        return self._write("Before").strip() + " " if self._random.random() < 0.45 else ""

    def _reference(self, *, short: bool) -> Entry:
        kind = self._random.random() * (0.35 if short else 1)
        if kind < 0.1:
            return _joined(self._marked(self._write("same_work"), "note"), *self._pages(0.75))
        if kind < 0.35:
            return _joined(*self._shortened(self._random.choice(self._shortenable)), *self._pages(0.85))
        entry = self._random.choice(self._references)
        if kind < 0.38 and entry.spans[0].label == "author" and len(entry.spans) > 1:
            rest = excerpt(entry, entry.spans[1].start, len(entry.text))
            entry = _joined(self._marked(self._write("same_author"), "author"), ", ", rest)
        has_pages = any(span.label == "pages" for span in entry.spans)
        return _joined(
            excerpt(entry, 0, len(entry.text.rstrip(" .,;:"))), *self._pages(0.1 if has_pages else 0.6)
        )

    def _shortened(self, entry: Entry) -> list[Entry | str]:
        random, person = self._random, entry.persons[0]
        assert entry.details is not None
        family = person.family.upper() if random.random() < 0.15 else person.family
        name = random.choice((family, family, f"{person.given} {family}", f"{person.given[:1]}. {family}"))
        parts: list[Entry | str] = [_labelled(name.strip(". "), "author")]
        marker = self._write("earlier_work")
        if random.random() < 0.2:
            return [*parts, random.choice((" ", ", ")), _labelled(str(entry.details.year or 1990), "date")]
        if not marker or random.random() < 0.6:
            title = bare(" ".join(entry.details.title.split()[: random.randint(1, 6)])) or "Works"
            quotes = random.choice(("{}", "{}", "{}…", "“{}”", "« {} »"))
            parts += [", ", _labelled(quotes.format(title), "title", italic=quotes[0] == "{")]
        return (
            [*parts, " " if marker.startswith("(") else ", ", self._marked(marker, "note")]
            if marker
            else parts
        )

    def _marked(self, marker: str, label: str) -> Entry:
        return _labelled(marker, label, italic=self._random.random() < 0.5)

    def _pages(self, chance: float) -> list[Entry | str]:
        random = self._random
        first = random.randint(1, random.choice((40, 600)))
        last = random.choice(("", "", f"-{first + random.randint(1, 20)}", f"–{first + 1}", " f.", " sq."))
        pages = f"{self._write('page')} {first}{last}".strip()
        return [", ", _labelled(pages, "pages")] if random.random() < chance else []


def _labelled(text: str, label: str, *, italic: bool = False) -> Entry:
    return Entry(
        text, spans=(Span(0, len(text), label),), styles=(StyleSpan(0, len(text), "italic"),) * italic
    )


def _unnumbered(entry: Entry) -> Entry:
    start = next((span.start for span in entry.spans if span.label != "number"), len(entry.text))
    return excerpt(entry, start, len(entry.text))


def _joined(*parts: Entry | str) -> Entry:
    whole = Entry("")
    for part in parts:
        if isinstance(part, str):
            part = Entry(part[whole.text.endswith(".") and part.startswith(".") :])
        by = len(whole.text)
        spans, styles = (*whole.spans, *shifted(part.spans, by)), (*whole.styles, *shifted(part.styles, by))
        whole = replace(whole, text=whole.text + part.text, spans=spans, styles=styles)
    return whole
