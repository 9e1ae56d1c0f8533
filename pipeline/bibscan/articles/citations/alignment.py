"""Aligning the words before a year with a reference. What both hold is a surname, whatever its prefixes."""

from dataclasses import dataclass
from itertools import pairwise

from bibscan.articles.citations.authors import Lead
from bibscan.articles.citations.index import ACRONYM, Hit, is_near
from bibscan.articles.citations.words import Word, key_of
from bibscan.articles.citations.works import Work
from bibscan.segment.fields.persons.splitting import is_given_name
from bibscan.segment.fields.persons.vocabulary import PARTICLES

Run = tuple[int, int]  # of words

_ARTICLES = PARTICLES | {"the", "a", "o", "os", "as", "les", "die"}
_JOINING = " \n\xa0'’-‐"  # what stands between the words of one name
_OTHER_YEAR = 3
_OTHER_LETTER = 4


@dataclass(frozen=True, slots=True)
class Alignment:
    work: int
    surnames: tuple[Run, ...]
    strangers: int  # names in the citation that the reference lacks
    between: int  # other words before the year
    misfit: int  # for a wrong number of authors, a near spelling, a doubtful year

    @property
    def cost(self) -> tuple[int, ...]:
        first = self.surnames[0]
        return self.between > 0, self.strangers - len(self.surnames), self.between, self.misfit, first[0]


class Aligner:
    def __init__(self, lead: Lead, conjunctions: frozenset[str], given_first: bool) -> None:
        self._lead = lead
        self._words = lead.words
        self._conjunctions = conjunctions
        self._given_first = given_first

    def align(self, at: int, hit: Hit, work: Work, year: str) -> Alignment | None:
        """With the word `at` taken for a word of the work's first name."""
        first = self._first_surname(at, hit, work)
        if first is None:
            return None
        surnames, strangers, between = self._further_surnames(first, work)
        surnames = (*self._named_before(first, work), *surnames)
        misfit = hit.near + _year_misfit(year, work) + self._initial_misfit(first, work)
        misfit += _count_misfit(len(surnames) + strangers, self._lead.abridged, work)
        if work.families and hit.position != ACRONYM:
            keys = [self._words[start].key for start, _ in surnames]
            misfit += any(key not in family for key, family in zip(keys[1:], work.families[1:], strict=False))
            misfit += first[1] - first[0] < len(work.families[0])
        return Alignment(hit.work, surnames, strangers, between, misfit)

    def _first_surname(self, at: int, hit: Hit, work: Work) -> Run | None:
        words, opening = self._words, work.opening
        if hit.position == ACRONYM:
            return (at, at + 1) if words[at].capitalised else None
        family = work.families[0] if work.families else ()
        start, end = self._common_run(at, hit.position, work)
        if _is_person(work) and (self._given_first or is_given_name(words[start].text)):
            while end - start > 1 and words[start].key not in family:
                start += 1
        while end - start > 1 and not words[end - 1].capitalised and words[end - 1].key not in family:
            end -= 1
        if not any(word.capitalised for word in words[start:end]):
            return None
        if (
            end - start < len(opening)
            and end - start != len(family)
            and all(word.key in _ARTICLES for word in words[start:end])
        ):
            return None
        # A word from within an institution's name or a title does not stand for all of it.
        if hit.position > at - start and words[at].key not in family and not _is_person(work):
            return None
        return start, end

    def _common_run(self, at: int, position: int, work: Work) -> Run:
        """As far forwards and backwards as text and reference agree."""
        words, start, end = self._words, at, at + 1
        for listed in work.opening[position + 1 :]:
            if end == len(words) or not is_near(words[end].key, listed.key) or "," in words[end].before:
                break
            end += 1
        own = {word.key for word in work.opening[:position]}.union(*work.families[:1])
        while start > 0 and words[start - 1].key in own and not words[start].before.strip(_JOINING):
            start -= 1
        while start > 0 and words[start - 1].is_initial and words[start - 1].key in work.names:
            if _is_person(work):
                break
            start -= 1  # U.S. Census Bureau
        return start, end

    def _named_before(self, first: Run, work: Work) -> list[Run]:
        """A citation may name the authors in another order than the reference."""
        for before, name in pairwise(self._lead.names):
            if name.start == first[0] and name.joined and _in_a_family(self._words[before.end - 1], work):
                return [(before.end - 1, before.end)]
        return []

    def _further_surnames(self, first: Run, work: Work) -> tuple[tuple[Run, ...], int, int]:
        words = self._words
        surnames, strangers, between = [first], 0, 0
        named = {index for name in self._lead.names for index in range(name.start, name.end)}
        for index in range(first[1], len(words)):
            word = words[index]
            continues = index == surnames[-1][1] and not word.before.strip(_JOINING)
            if word.key in self._conjunctions and index < len(words) - 1 and not word.is_initial:
                continue
            if "(" in word.before and not between:
                between += 1
            elif not between and _among(word, work):
                if continues and _same_family(words[index - 1], word, work):
                    surnames[-1] = (surnames[-1][0], index + 1)
                elif not word.is_initial and _in_a_family(word, work):
                    surnames.append((index - (word.before in ("'", "’")), index + 1))
            elif not between and not continues and (index in named or word.is_initial):
                strangers += not word.is_initial and any(index == name.start for name in self._lead.names)
            else:
                between += 1
        return tuple(surnames), strangers, between

    def _initial_misfit(self, first: Run, work: Work) -> int:
        """Authors of one surname are told apart as "J. Smith" or "SMITH, J."."""
        given = key_of(work.persons[0].given[:1]) if work.persons else ""
        before = self._words[max(first[0] - 2, 0) : first[0]]
        after = self._words[first[1] : first[1] + 1]
        stated = [
            word.key[0]
            for word in before
            if word.is_initial or (word.capitalised and is_given_name(word.text))
        ]
        stated += [word.key for word in after if word.is_initial and first[1] + 1 >= len(self._words)]
        return 2 * bool(given and stated and given not in stated)


def _is_person(work: Work) -> bool:
    return bool(work.persons) and not work.persons[0].institution and len(work.opening) <= 5


def _among(word: Word, work: Work) -> bool:
    return word.key in work.names or (word.capitalised and _in_a_family(word, work))


def _in_a_family(word: Word, work: Work) -> bool:
    return any(is_near(word.key, key) for family in work.families[1:] for key in family)


def _same_family(one: Word, other: Word, work: Work) -> bool:
    return any(one.key in family and other.key in family for family in work.families)


def _year_misfit(year: str, work: Work) -> int:
    if year == work.year:
        return 0
    if year[:4] != work.year[:4]:
        return _OTHER_YEAR
    return _OTHER_LETTER if len(year) == len(work.year) else 1


def _count_misfit(cited: int, abridged: bool, work: Work) -> int:
    listed = len(work.persons) + 2 * work.abridged
    if abridged:
        return 0 if listed > cited + 1 else 2 if listed > cited else 3
    return 0 if listed == cited else 2
