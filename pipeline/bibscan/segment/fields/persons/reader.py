"""From the text of a field to its persons."""

import re
from collections.abc import Sequence

from msgspec.structs import replace

from bibscan.records.parts import Person
from bibscan.segment.fields.cleaning import any_of, bare, latinised
from bibscan.segment.fields.persons.case import is_ragged, restored
from bibscan.segment.fields.persons.parts import Parts, parts_of, stands_family_first
from bibscan.segment.fields.persons.plain import plain_persons
from bibscan.segment.fields.persons.punctuation import Punctuation
from bibscan.segment.fields.persons.splitting import Chunk, Name, at_conjunctions, paired
from bibscan.segment.fields.persons.words import CAPITALS, INITIALS, INSTITUTION, PARTICLE, WORD, WordClasses
from bibscan.segment.fields.settings import PersonSettings

_DASHES = r"[-‐‑‒–—―−_⸺⸻]+(?: [-–—_]+)*(?![^\W_A-Z])"
_ACRONYM = re.compile(r"[A-Z]{2,}(?:[-/][A-Z]+)*")
_LETTER = re.compile(r"[^\W\d_]")
_HYPHENS = str.maketrans({"‐": "-", "‑": "-", "\u00ad": None})
_NONE: frozenset[str] = frozenset()


class PersonReader:
    def __init__(self, settings: PersonSettings) -> None:
        self._settings = settings
        self._classes = WordClasses(settings)
        self._punctuation = Punctuation(settings)
        self._ditto = re.compile(
            r"[ ,;/(\[]*(?:(?:and|und|et|&) )?"
            rf"({_DASHES}|(?i:{any_of(settings.dittos)})(?:\.|(?![^ ,;:/])))\.?"
        )

    def dittos(self, text: str) -> tuple[list[str], str]:
        """The ditto marks that open a field, and the rest of it."""
        marks = []
        while mark := self._ditto.match(text):
            marks.append(mark[1])
            text = text[mark.end() :]
        return marks, text

    def plain(self, text: str, role: str) -> list[Person] | None:
        """What `read` would give, several times faster, if the field holds only ordinary names."""
        given_first = self._settings.order.get(role) == "given first"
        return plain_persons(text, role, self._classes.of, self._punctuation.markers, given_first=given_first)

    def read(
        self, text: str, role: str, small_capitals: frozenset[str] = _NONE, *, inverting: bool = False
    ) -> list[Person]:
        """`small_capitals` are the words that are set in them; an `inverting` list prints "Doe Jane"."""
        text = text if text.isascii() else latinised(text).translate(_HYPHENS)
        order = self._settings.order.get(role)
        found: list[Name | str] = []
        for stretch in self._punctuation.unmarked(text, role == "author").split(";"):
            if _LETTER.search(stretch):
                found += self._names(stretch, role, small_capitals)
        hints = (
            [stands_family_first(name) for name in found if isinstance(name, Name)] if order is None else []
        )
        family_first = hints.count(True) + inverting / 2 > hints.count(False)
        persons = [
            Person(role, name, institution=True, printed=name)
            if isinstance(name, str)
            else self._person(role, name, parts_of(name, order, family_first), small_capitals)
            for name in found
        ]
        return [person for person in persons if person.family]

    def assembled(self, role: str, family: str, given: str, particle: str, suffix: str) -> Person:
        """A person whose parts a model has labelled."""
        family = f"{particle} {family}".strip()
        words = family.split()
        main = Chunk(words, "".join(map(self._classes.of, words)))
        name = Name(main, Chunk(given.split(), "") if given else None, suffix)
        return self._person(role, name, Parts(main, given.split(), suffix), _NONE)

    def _names(self, text: str, role: str, small_capitals: frozenset[str]) -> Sequence[Name | str]:
        """Names of persons, and as strings those of institutions."""
        order = self._settings.order.get(role)
        groups = [
            [self._chunk(words, small_capitals) for part in group.split(",") if (words := part.split())]
            for group in self._punctuation.groups(text, keep_bracketed=order is None)
        ]
        shape = "".join(chunk.shape for group in groups for chunk in group)
        if INITIALS not in shape.lstrip(INITIALS) and _is_institution(groups, shape):
            return [bare(text)]
        if order is None and _ACRONYM.fullmatch(text.partition("(")[0].strip(" .,:")):
            return (
                [bare(text)]
                if len(shape) == 1 or (INITIALS not in shape and WORD not in shape)
                else paired(groups[0], order)
            )
        names: list[Name | str] = []
        for group in groups:
            if len(group) > 1 and group[0].shape == INSTITUTION:
                group[0] = Chunk(group[0].words, WORD)
            for run in at_conjunctions(group):
                for name in paired([chunk for chunk in run if INSTITUTION not in chunk.shape], order):
                    names.append(name)
                names += [bare(" ".join(chunk.words)) for chunk in run if INSTITUTION in chunk.shape]
        return [name for name in names if isinstance(name, str) or name.main.shape.strip("ipyx&")]

    def _chunk(self, words: list[str], small_capitals: frozenset[str]) -> Chunk:
        shape = "".join(map(self._classes.of, words))
        if small_capitals:
            shape = "".join(
                CAPITALS if kind in "wS" and word.rstrip(".") in small_capitals else kind
                for word, kind in zip(words, shape, strict=True)
            )
        return Chunk(words, shape)

    def _person(self, role: str, name: Name, parts: Parts, small_capitals: frozenset[str]) -> Person:
        words, shape = parts.family
        particles = len(shape) - len(shape.lstrip(PARTICLE)) if shape.strip(PARTICLE) else 0
        family = " ".join(words[particles:]).strip(".-–")
        given = " ".join(parts.given)
        if given.endswith(".") and self._classes.of(parts.given[-1].rpartition("-")[2]) != INITIALS:
            given = given[:-1]
        if not family.istitle() and (
            self._settings.capitals == "restore" or family in small_capitals or is_ragged(family)
        ):
            family = " ".join(
                word if kind in "py" and word.islower() else restored(word, given)
                for word, kind in zip(family.split(), shape[particles:], strict=False)
            )
        particle = " ".join(words[:particles])
        if particle:
            family = particle + ("" if particle.endswith(("'", "’")) else " ") + family
        printed = " ".join(name.main.words) + (", " + " ".join(name.given.words) if name.given else "")
        if printed.endswith(".") and (name.given or name.main).shape[-1:] in (WORD, CAPITALS):
            printed = printed[:-1]
        return Person(role, family, given, particle, parts.suffix, False, printed)


def _is_institution(groups: list[list[Chunk]], shape: str) -> bool:
    """A word such as "Ministry" says so, unless it is the surname of "Bureau, Luc"."""
    if INSTITUTION not in shape:
        return False
    first = next(group for group in groups if group)
    return len(first[0].shape) > 1 or len(first) == 1


def repeated(persons: Sequence[Person], marks: Sequence[str], role: str) -> list[Person]:
    """One mark stands for all the persons of the entry before, and each of several for one of them."""
    if len(marks) == 1:
        return [replace(person, role=role, printed=marks[0]) for person in persons]
    return [replace(person, role=role, printed=mark) for person, mark in zip(persons, marks, strict=False)]
