"""What a citation can say about a reference: its names, its year and its key."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from bibscan.articles.citations.words import (
    YEAR,
    Word,
    keys_in,
    unwrapped,
    without_markup,
    words_in,
    year_key,
)
from bibscan.articles.settings import ArticleSettings, phrases
from bibscan.records.parts import Person
from bibscan.segment.fields.persons.reader import PersonReader

KEY = (
    r"\[\s*(?P<bracketed>[^\W_][\w\s+.,&-]{0,60}?)\s*\]|\(?(?P<number>\d{1,4})(?:\)|\.(?!\d)|(?=\s+[^\W\d]))"
)

_KEY = re.compile(rf"(?:{KEY})?\s*")
_NAMES_END = re.compile(r"""[(\[]?\d{2}|[“"«„‘:]|(?<=[^\W\d_]{2})(?<!\b[A-Z][hrt])\s?\.(?:\.\.)?\s|…""")
# In "Doe, J. Tides of ..." the stop of the initial is also that of the names; not so in "Doe, J., R. Roe".
_INITIAL_THEN_WORD = re.compile(
    r"\b(?:[^\W\d_]\.[ -]?)+(?<= )"
    r"(?![^\W\d_]\b[.,;-]|[^\W\d_]{1,2}\.|(?:and|und|et|e|y|d[aeio]s?|v[ao]n)\b|[&(-])"
    r"(?![^,;.]{1,30},\s[^\W\d_]\.,)"
)
_BEFORE_GIVEN_NAME = re.compile(r"(?:\.,|\band|\bund|\bet|&|[,d] (?:\w\.[ -]?)+[\w'’ -]+,) $")
_INVERTED = re.compile(r"(?:[^\W\d_]{2}[^\s,.]*\s){0,3}[^\W\d_]{2}[^\s,.]*(?:,|\s[A-Z]\.)")
_PROSE = re.compile(r",[^,;]*?\s(?!and\b|und\b|avec\b|with\b|dell)[a-zà-ÿ]{4}")
_PHRASE_END = re.compile(r"[,;:(\[/&…“\"]|\.\s|\.$|\s[-–—]\s|\s(?:1[5-9]|20)\d\d\b")
_ACRONYM = re.compile(r"(?<=[(\[])[A-Z][\w&]*[A-Z](?=[)\]])|(?<=\s[-–—]\s)[A-Z]\w*[A-Z]\b")
_ADDRESS = re.compile(r"(?:https?:|www\.|\b10\.\d{4,5}/)\S*")
_PAGES = re.compile(r"(?:p\.|\d\)?\s?:)\s?\d+\s?[-–]\s?\d+")
_BRACKETED = re.compile(r"\([^()]*\)|\[[^\[\]]*\]")
_MOST_WORDS = 12  # of an institution's name, or of a title that stands for one


@dataclass(frozen=True, slots=True)
class Work:
    opening: tuple[Word, ...] = ()  # its first name, or the first words of its title
    persons: tuple[Person, ...] = ()
    families: tuple[tuple[str, ...], ...] = ()  # the keys of each person's family name
    names: frozenset[str] = frozenset()  # the keys of all words among its names
    acronyms: tuple[str, ...] = ()
    abridged: bool = False  # by "et al."
    year: str = ""
    other_years: frozenset[str] = frozenset()
    key: str = ""  # "12", "Knu68"


class WorkReader:
    def __init__(self, settings: ArticleSettings, persons: PersonReader) -> None:
        self._persons = persons
        self._others = re.compile(phrases(settings.citations.others))
        self._access = re.compile(rf"[.,(\[]\s*{phrases(settings.lists.access)}")
        self._year = re.compile(rf"{YEAR}(?:[a-z]\b)?")
        self._undated = re.compile(rf"[(\[.,]\s*({phrases(settings.citations.undated)})")

    def works(self, references: Sequence[str]) -> list[Work]:
        works: list[Work] = []
        for reference in references:
            works.append(self._work(unwrapped(without_markup(reference)), works[-1] if works else Work()))
        return works

    def _work(self, text: str, before: Work) -> Work:
        label = _KEY.match(text)
        assert label is not None
        key, text = label["bracketed"] or label["number"] or "", text[label.end() :]
        if re.fullmatch(YEAR, key):  # a further work of the author above
            key, text = "", f"— {key} {text}"
        elif re.search(rf"\s{YEAR}", key):  # "[Doe and Roe, 1990] Jane Doe ..."
            key, text = "", f"{key}. {text}"
        dittos, text = self._persons.dittos(text)
        names = self._names(text)
        year, other_years = self._years(text, len(names))
        if dittos or not names:
            joined = self._persons.read(names, "author") if text[:1] in ",;&" or text[:4] == " and" else []
            work = _with_persons(before, (*before.persons[: 1 if joined else None], *joined))
        else:
            persons = self._persons.plain(names.rstrip(), "author") or self._persons.read(names, "author")
            work = _with_persons(self._named(names), persons)
        if key.isalpha():  # "[WHO] World Health Organization"
            work = replace(work, acronyms=keys_in(key))
        return replace(work, year=year, other_years=other_years, key=key)

    def _names(self, text: str) -> str:
        end = _NAMES_END.search(text, 1)
        names = text[: end.start() if end else len(text)] if not text[:2].isdecimal() else ""
        if _INVERTED.match(names):
            last = (
                m
                for m in _INITIAL_THEN_WORD.finditer(names)
                if not _BEFORE_GIVEN_NAME.search(names, 0, m.start())
            )
            names = names[: next((initials.end() for initials in last), len(names))]
        if others := self._others.search(names):
            return names[: others.end()]
        prose = _PROSE.search(names)
        return names[: prose.start()] if prose else names

    def _named(self, names: str) -> Work:
        others = self._others.search(names)
        words = words_in(names, 0, others.start() if others else None)
        start = next((word.start for word in words if not word.is_initial), 0)
        stops = (stop.start() for stop in _PHRASE_END.finditer(names, start))
        end = next(
            (at for at in stops if not (names[at] == "." and names[max(at - 2, 0)] in " .-")), len(names)
        )
        # The R of "R Core Team" is no initial.
        opening = [
            word
            for word in words
            if word.end <= end and not (word.is_initial and names[word.end : word.end + 1] in (".", ""))
        ]
        return Work(
            tuple(opening[:_MOST_WORDS]),
            names=frozenset(word.key for word in words),
            acronyms=keys_in(" ".join(_ACRONYM.findall(names))),
            abridged=others is not None,
        )

    def _years(self, text: str, names_end: int) -> tuple[str, frozenset[str]]:
        """The work's own year, and all others that its reference holds."""
        text = _ADDRESS.sub(" ", text)
        found = list(self._year.finditer(text))
        undated = self._undated.search(text, 0, found[0].start() if found else len(text))
        if undated or not found:
            own_year = year_key(undated[1]) if undated and not undated[1].isupper() else ""
            if own_year or not found:
                return own_year, frozenset([own_year, *(year_key(match[0]) for match in found)])
        own = found[0]
        if len(found) > 1 and len(text[names_end : own.start()].strip(" .,:;([")) > 2:
            own = self._imprint_year(text, found)
        return year_key(own[0]), frozenset(year_key(match[0]) for match in found)

    def _imprint_year(self, text: str, found: list[re.Match[str]]) -> re.Match[str]:
        """Of the years after the title: one with a letter, or else the last that is not an aside."""
        access = self._access.search(text, found[0].start())
        pages = [match.span() for match in _PAGES.finditer(text)]
        asides = [match.span() for match in _BRACKETED.finditer(text) if len(match[0]) > 7 or "[" in match[0]]

        def merit(year: re.Match[str]) -> tuple[bool, ...]:
            at = year.start()
            return (
                len(year[0]) == 5 and year[0][0].isdecimal() and year[0][4] != "s",
                access is None or at < access.start(),
                text[at - 1] not in "/-–" and not any(start <= at < end for start, end in pages),
                not any(start <= at < end for start, end in asides),
            )

        return max(reversed(found), key=merit)


def _with_persons(work: Work, persons: Sequence[Person]) -> Work:
    families = tuple(keys_in(person.family) for person in persons)
    return replace(work, persons=tuple(persons), families=families, names=work.names.union(*families))
