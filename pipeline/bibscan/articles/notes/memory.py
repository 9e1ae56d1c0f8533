"""The works that the notes of one document have cited so far, and which of them a short reference means."""

import re
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from msgspec.structs import replace

from bibscan.articles.citations.words import YEAR, keys_in, words_in
from bibscan.articles.notes.markers import Marker
from bibscan.records.entry import Entry
from bibscan.records.parts import Person

_YEAR = re.compile(YEAR)
_LOCATOR = re.compile(r"[,:(]?\s\(?(?:[^\W\d_]{1,4}\.\s?)?\d")
_NAME_WITHIN = 8  # words from the start of a reference
_SHORT = 3  # letters of a word that says nothing about a title


class Recall(NamedTuple):
    """`works` is empty for a marker that fits none, and has several where none could be chosen."""

    works: tuple[int, ...]
    marker: str = ""


class _Known(NamedTuple):
    persons: tuple[Person, ...]
    family: str  # the last word of the first person's
    names: frozenset[str]
    words: frozenset[str]
    title: tuple[str, ...]
    year: int | None


class WorkMemory:
    """Works are numbered in the order in which they are added."""

    def __init__(self) -> None:
        self._works: list[_Known] = []
        self._by_word: dict[str, list[int]] = defaultdict(list)
        self._by_note: dict[str, list[int]] = {}
        self._cited_here: list[int] = []
        self._last: tuple[int, ...] = ()

    def add(self, entry: Entry) -> int:
        persons = _leading(entry.persons)
        family = keys_in(persons[0].family)[-1:] if persons else ()
        title = _telling(keys_in(entry.details.title if entry.details else ""))
        names = frozenset(key for person in persons for key in keys_in(f"{person.given} {person.family}"))
        year = entry.details.year if entry.details else None
        for word in {*family, *title[:1]}:
            self._by_word[word].append(len(self._works))
        self._works.append(
            _Known(persons, "".join(family), names, frozenset(keys_in(entry.text)), title, year)
        )
        return len(self._works) - 1

    def open_note(self, label: str) -> None:
        self._cited_here = self._by_note[label] = []

    def cite(self, works: tuple[int, ...]) -> None:
        """What is in doubt stays so for the ibid. after it."""
        self._last = works
        self._cited_here += works if len(works) == 1 else ()

    def with_author(self, entry: Entry, markers: Sequence[Marker]) -> Entry:
        """After "id." or "ders.", with the persons of the work that was cited last."""
        if not (markers and markers[0].kind == "same_author" and _opens(entry, markers[0]) and self._last):
            return entry
        meant = [replace(person, printed=markers[0].printed) for person in self._works[self._last[0]].persons]
        others = [person for person in entry.persons if person.role != "author"]
        flags = tuple(flag for flag in entry.flags if flag != "ditto_unresolved" or not meant)
        return replace(entry, persons=(*meant, *others), flags=flags)

    def recall(self, entry: Entry, markers: Sequence[Marker]) -> Recall | None:
        """None for the first reference to a work."""
        pointing = next((marker for marker in markers if marker.kind != "same_author"), None)
        same_author = (
            markers[0] if markers and markers[0].kind == "same_author" and _opens(entry, markers[0]) else None
        )
        marker = pointing or same_author
        head = entry.text[
            same_author.end if same_author else 0 : pointing.start if pointing else _title_end(entry)
        ]
        words = [word.key for word in words_in(head) if not word.text.isdecimal()]
        if marker and not _telling(words) and not marker.note and not any(map(self._by_word.get, words)):
            return Recall(self._last, marker.printed)
        if same_author:
            words = [*(self._works[work].family for work in self._last[:1]), *words]
        fitting = self._fitting(words, entry, pointed=pointing is not None)
        if pointing and pointing.note and (there := self._by_note.get(pointing.note)):
            fitting = [work for work in fitting if work in there] or fitting or ([] if words else there)
        elif pointing and pointing.kind == "same_work" and len(self._last) == 1 and self._last[0] in fitting:
            fitting = list(self._last)
        if fitting or (pointing and not (pointing.kind == "same_work" and _names_a_work(entry))):
            return Recall(tuple(dict.fromkeys(fitting)), marker.printed if marker else "")
        return None

    def _fitting(self, words: list[str], entry: Entry, *, pointed: bool) -> list[int]:
        """Without a marker all the words must be the work's; with one, most of them."""
        years = {int(year) for year in _YEAR.findall(entry.text) if year.isdecimal()}
        dated = entry.details is not None and entry.details.year is not None
        initial = next(
            (keys_in(person.given)[0][0] for person in entry.persons[:1] if keys_in(person.given)), ""
        )
        merits = {}
        for number in {number for word in words[:_NAME_WITHIN] for number in self._by_word.get(word, ())}:
            work = self._works[number]
            rest = _telling([word for word in words if word not in work.names])
            share = sum(word in work.words for word in rest) / len(rest) if rest else 1.0
            named = work.family in words
            if share < (0.6 if pointed else 1.0) or (dated and work.year and work.year not in years):
                continue
            if not named and (rest[:1] != work.title[:1] or len(rest) < (1 if pointed else 2)):
                continue
            given = keys_in(work.persons[0].given) if work.persons else ()
            same_given = not (initial and given) or given[0][0] == initial
            if same_given or rest:
                merits[number] = (named, share, same_given, _all_named(work, words))
        best = max(merits.values(), default=None)
        return sorted(number for number, merit in merits.items() if merit == best)


def _all_named(work: _Known, words: Sequence[str]) -> bool:
    """So that "Smith, op. cit." is his own book rather than that of Smith and Jones."""
    return (
        len(work.persons) > 2
        if "al" in words
        else all(set(keys_in(p.family)) & set(words) for p in work.persons)
    )


def _leading(persons: Sequence[Person]) -> tuple[Person, ...]:
    return tuple(person for person in persons if person.role == persons[0].role)


def _telling(keys: Sequence[str]) -> tuple[str, ...]:
    return tuple(key for key in keys if len(key) > _SHORT and key != "alii")


def _opens(entry: Entry, marker: Marker) -> bool:
    return not any(character.isalpha() for character in entry.text[: marker.start])


def _title_end(entry: Entry) -> int:
    """Or, where a model found no title, the place of the first page or year."""
    locator = _LOCATOR.search(entry.text)
    fallback = locator.start() if locator else len(entry.text)
    return next((span.end for span in entry.spans if span.label == "title"), fallback)


def _names_a_work(entry: Entry) -> bool:
    """As "Smith, 'Tides', in ibid., 12" does: a new work, in the book that was cited last."""
    return bool(entry.persons and entry.details and entry.details.title)
