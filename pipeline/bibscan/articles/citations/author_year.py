"""Citations by author and year."""

import re
from collections.abc import Iterator

from bibscan.articles.citations.alignment import Aligner, Alignment, Run
from bibscan.articles.citations.authors import Lead, LeadReader, Name
from bibscan.articles.citations.dates import Date, DateReader, Year, open_bracket
from bibscan.articles.citations.index import WorkIndex
from bibscan.articles.citations.mention import Mention, Stretch, linked
from bibscan.articles.citations.words import unwrapped
from bibscan.articles.settings import CitationSettings

_CLOSING = re.compile(r"\.?\s*[)\],;:]")
_LISTED = re.compile(r"[(\[,]\s*$")
_NARRATIVE = re.compile(r"(?:['’]s?)?\s*[(\[]\s*")
_CAPITAL = re.compile(r"[^\W\d_a-z]")
_ENDS_CLAUSE = re.compile(r"[);]")


class AuthorYearFinder:
    def __init__(self, settings: CitationSettings) -> None:
        self._dates = DateReader(settings)
        self._leads = LeadReader(settings)

    def mentions(self, text: str, body: Stretch, index: WorkIndex) -> Iterator[Mention]:
        floor = body[0]
        for dates in self._dates.lists(text, *body):
            at = dates[0].years[0].span[0]
            bracket = open_bracket(text, at - (text[at - 1 : at] == "[" and len(dates[0].years) > 1))
            # The names stand inside the year's bracket if any do, and right before a year without one.
            inside = bracket is not None and _CAPITAL.search(text, max(bracket, floor), at)
            starts = [max(bracket, floor)] if bracket is not None and inside else []
            found: list[Mention] = []
            for start in dict.fromkeys([*starts, floor]):
                lead = self._leads.before(text, at, start, bracket)
                wider = self._cited(text, lead, dates, index) if lead else []
                found = wider if not found or any(map(_fits, wider)) else found
                if any(map(_fits, found)):
                    break
            if found:
                yield from found
                floor = dates[-1].end

    def _cited(self, text: str, lead: Lead, dates: list[Date], index: WorkIndex) -> list[Mention]:
        fits = [self._best_fit(lead, date, index) for date in dates]
        first = next((alignments[0] for _, alignments in fits if alignments), None)
        surnames, fitted = (first.surnames, index.works[first.work]) if first else ((), None)
        if not _is_plain(text, dates[0]) and any(each.between for each in fits[0][1]):
            return []
        if not surnames and _CLOSING.match(text, dates[0].end) and _is_plain(text, dates[0]):
            surnames = self._unlisted(lead, dates[0].years[0].key, index)
        if not surnames:
            return []
        start = lead.words[surnames[0][0]].start
        names = tuple(unwrapped(text[slice(*lead.stretch(*run))]) for run in surnames)
        last = lead.words[surnames[-1][1] - 1].key
        if fitted and last.endswith("s") and last not in fitted.names and last[:-1] in fitted.names:
            names = (*names[:-1], names[-1][:-1])  # a German genitive
        mentions: list[Mention] = []
        for date, (year, alignments) in zip(dates, fits, strict=True):
            fitting = [each.work for each in alignments if each.surnames[0][0] == surnames[0][0]]
            if mentions and not fitting and lead.bracket is None:
                break
            span = (
                date.years[0].span[0] if mentions else start,
                _closed(text, start, date.end, bool(mentions)),
            )
            printed = year.key if year.key[0].isdecimal() else unwrapped(text[slice(*year.span)])
            mentions.append(Mention(span, year.span, names, printed, *linked(fitting)))
        return mentions

    def _best_fit(self, lead: Lead, date: Date, index: WorkIndex) -> tuple[Year, list[Alignment]]:
        """The works that fit best, all equally well, and the year by which they do."""
        found = [(each, year) for year in date.years for each in self._alignments(lead, year.key, index)]
        if not found:
            return date.years[0], []
        best, year = min(found, key=lambda pair: pair[0].cost)
        tied = {each.work: each for each, by in found if each.cost == best.cost and by == year}
        by_both = {each.work for each, by in found if by != year}
        tied = {work: each for work, each in tied.items() if work in by_both} or tied
        return year, list(tied.values())

    def _alignments(self, lead: Lead, year: str, index: WorkIndex) -> list[Alignment]:
        aligner = Aligner(lead, self._leads.conjunctions, index.given_first)
        named = {at for name in lead.names for at in range(name.start, name.end)}
        found = []
        for at, word in enumerate(lead.words):
            hits = index.exact(word.key, year)
            if not hits and word.capitalised and at in named:
                hits = index.near(word.key, year)
            if (
                not hits
                and word is lead.words[-1]
                and word.capitalised
                and len(word.key) > 3
                and lead.glue[0:1] == "."
            ):
                hits = index.abbreviated(word.key, year)
            for hit in hits:
                alignment = aligner.align(at, hit, index.works[hit.work], year)
                if alignment and self._is_credible(lead, alignment, year, index):
                    found.append(alignment)
        return found

    def _is_credible(self, lead: Lead, alignment: Alignment, year: str, index: WorkIndex) -> bool:
        start, end = alignment.surnames[0]
        if lead.bracket is None and lead.words[start].key in self._leads.dates and not lead.abridged:
            return len(alignment.surnames) > 1  # "in May 1972"
        if not alignment.between:
            return not _follows_coauthor(lead, start, index.works[alignment.work].names)
        last = lead.words[-1]
        if index.works[alignment.work].year[:4] != year[:4]:
            return False
        if (
            lead.bracket is None
            or lead.abridged
            or not _LISTED.search(lead.glue)
            or last.key in self._leads.dates
        ):
            return False
        if any(_ENDS_CLAUSE.search(word.before) for word in lead.words[end:] if word.start > lead.bracket):
            return False
        # "Smith" is meant by "Smith's theory (1990)", but not by "Smith agrees with Jones (1990)".
        return not (
            lead.names and index.knows(last.key) and last.key not in index.works[alignment.work].names
        )

    def _unlisted(self, lead: Lead, year: str, index: WorkIndex) -> tuple[Run, ...]:
        """The surnames of what looks like a citation although no reference fits it."""
        names = lead.names
        if not names or (lead.bracket is None and not lead.abridged):
            return ()
        # An early year is more often that of an event or a specimen, and a late one that of a plan.
        if not "1900" <= year <= index.latest_year and not index.knows(lead.words[-1].key):
            return ()
        if lead.in_bracket(names[-1].start):
            names = [name for name in names if lead.in_bracket(name.start)]
            # Words between commas alone are as often a maker and a town.
            listed = len(names) == 1 or names[-1].joined or lead.abridged
            return tuple((name.start, name.end) for name in names if listed)
        if not lead.abridged and not _NARRATIVE.fullmatch(lead.glue):
            return ()
        # In running text only "and" shows that the capitalised word before is a name too.
        kept = names[-2:] if names[-1].joined else names[-1:]
        return (_surname_in(kept[0], lead, index), *((name.start, name.end) for name in kept[1:]))


def _fits(mention: Mention) -> bool:
    return mention.reference is not None or bool(mention.candidates)


def _follows_coauthor(lead: Lead, start: int, names: frozenset[str]) -> bool:
    """Whether the name is only the second of "(Smith and Jones 1990)", whose work is not listed."""
    for before, name in zip(lead.names, lead.names[1:], strict=False):
        if name.start <= start < name.end and name.joined and lead.in_bracket(before.start):
            return lead.words[before.end - 1].key not in names and ";" not in lead.words[name.start].before
    return False


def _surname_in(name: Name, lead: Lead, index: WorkIndex) -> Run:
    """The last word, with what is hyphenated to it or stands before it in a reference."""
    words, start = lead.words, name.end - 1
    listed = {
        word.key for hit in index.of_any_year(words[start].key) for word in index.works[hit.work].opening
    }
    while start > name.start and (words[start].before.strip() or words[start - 1].key in listed):
        start -= 1
    return start, name.end


def _is_plain(text: str, date: Date) -> bool:
    """Neither a decade nor a span of years."""
    year = date.years[0]
    return not year.key.endswith("0s") and (date.end == year.span[1] or text[year.span[1]] not in "-–")


def _closed(text: str, start: int, end: int, is_further: bool) -> int:
    """With the bracket of "Smith (1990)"."""
    return end + (not is_further and text[end : end + 1] == ")" and "(" in text[start:end])
