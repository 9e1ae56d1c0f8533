"""From the text of an article to its references and its linked citations."""

import re
from collections.abc import Sequence

from msgspec.structs import replace

from bibscan.articles.citations.author_year import AuthorYearFinder
from bibscan.articles.citations.index import WorkIndex
from bibscan.articles.citations.indexed import indexed_mentions
from bibscan.articles.citations.mention import Mention, Stretch
from bibscan.articles.citations.sections import SectionFinder
from bibscan.articles.citations.sentences import sentence_around
from bibscan.articles.citations.splitting import Cited, ListSplitter
from bibscan.articles.citations.words import YEAR, key_of, without_markup, year_key
from bibscan.articles.citations.works import WorkReader
from bibscan.articles.settings import ArticleSettings
from bibscan.profile import Profile
from bibscan.records.base import Record
from bibscan.segment.fields.persons.reader import PersonReader
from bibscan.segment.fields.settings import FieldSettings

_YEAR = re.compile(YEAR)
_NAME = re.compile(r"[^\W\d_a-z][^\W\d_]+")
_NO_LIST = (
    "no reference section: neither a heading such as References, nor lines that look like a list of works"
)
_NO_CITATIONS = (
    "no citations: the text before the references names no author with a year, and no number of the list"
)


class Findings(Record, frozen=True):
    references: tuple[Stretch, ...]
    citations: tuple[Mention, ...]
    undated: tuple[Mention, ...] = ()  # with "in press" or the like for their year
    notice: str = ""  # why nothing was found


class CitationFinder:
    def __init__(self, profile: Profile) -> None:
        settings = profile.settings("articles", ArticleSettings)
        self._sections = SectionFinder(settings.lists)
        self._splitter = ListSplitter(settings)
        self._works = WorkReader(settings, PersonReader(profile.settings("fields", FieldSettings).persons))
        self._author_year = AuthorYearFinder(settings.citations)

    def find(self, text: str) -> Findings:
        """Each list serves the text before it, and the last one also what follows it."""
        printed, text = text, without_markup(text)
        sections = self._sections.sections(text)
        if not sections:
            return Findings((), (), notice=_NO_LIST)
        references: list[Stretch] = []
        citations: list[Mention] = []
        for start, section in zip([0, *(section.end for section in sections)], sections, strict=False):
            bodies = [(start, section.start)]
            bodies += [(section.end, len(text))] if section is sections[-1] else []
            cited = _names_before_years(text, bodies)
            listed = [span for each in section.lists for span in self._splitter.references(text, each, cited)]
            found = self._mentions(text, bodies, [text[start:end] for start, end in listed])
            citations += [
                _renumbered(mention, len(references)) for mention in _with_sentences(printed, bodies, found)
            ]
            references += listed
        dated = tuple(mention for mention in citations if not _is_undated(mention))
        undated = tuple(filter(_is_undated, citations))
        return Findings(tuple(references), dated, undated, "" if citations else _NO_CITATIONS)

    def link(self, text: str, bodies: Sequence[Stretch], references: Sequence[str]) -> list[Mention]:
        """The citations in these stretches of the text, in order."""
        return _with_sentences(text, bodies, self._mentions(without_markup(text), bodies, references))

    def _mentions(self, text: str, bodies: Sequence[Stretch], references: Sequence[str]) -> list[Mention]:
        works = self._works.works(references)
        index = WorkIndex(works)
        numbered = indexed_mentions(text, bodies, works)
        named = [mention for body in bodies for mention in self._author_year.mentions(text, body, index)]
        # An article keeps to one system, and what looks like the other is something else.
        if len(numbered) > len(named):
            named = [mention for mention in named if mention.reference is not None]
        return sorted(numbered + named, key=lambda mention: mention.year_span)


def _with_sentences(text: str, bodies: Sequence[Stretch], mentions: Sequence[Mention]) -> list[Mention]:
    return [
        replace(mention, sentence=sentence_around(text, mention.span, body))
        for body in bodies
        for mention in mentions
        if body[0] <= mention.span[0] < body[1]
    ]


def _names_before_years(text: str, bodies: Sequence[Stretch]) -> Cited:
    return {
        (key_of(word), year_key(year[0]))
        for body in bodies
        for year in _YEAR.finditer(text, *body)
        for word in _NAME.findall(text, max(year.start() - 45, 0), year.start())
    }


def _is_undated(mention: Mention) -> bool:
    return mention.year is not None and not mention.year[0].isdecimal()


def _renumbered(mention: Mention, first: int) -> Mention:
    reference = None if mention.reference is None else first + mention.reference
    return replace(
        mention, reference=reference, candidates=tuple(first + each for each in mention.candidates)
    )
