"""Reading what people type into a search box. Whatever is not syntax is text to look for."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from bibscan.errors import UsageError
from bibscan.load.documents import TAGS
from bibscan.load.keys import words

ZONES = {"person": "names", "title": "title", "source": "source"}
FILTERS = ("year", "volume", "number", "type", "subject")
_SYNONYMS = {
    "name": "person",
    "journal": "source",
    "autor": "author",
    "titel": "title",
    "zeitschrift": "source",
    "ort": "place",
    "jahr": "year",
    "band": "volume",
}

_QUOTES = '"“”„«»'
_PART = re.compile(
    rf"""(?P<minus>-(?=\S))?
    (?:(?P<field>(?i:{"|".join((*ZONES, *TAGS, *FILTERS, *_SYNONYMS))})):\s*)?
    (?:[{_QUOTES}](?P<quoted>[^{_QUOTES}]*)[{_QUOTES}]?(?P<mark>[*~]?) | (?P<plain>[^\s{_QUOTES}]+))""",
    re.VERBOSE | re.ASCII,
)
_YEARS = re.compile(r"([0-9]{4})?(?:(-|–|\.\.)([0-9]{4})?)?")
_MOST_WORDS = 64


class QueryError(UsageError):
    """The message says how to put it instead."""


class Term(NamedTuple):
    words: tuple[str, ...]  # several are a phrase
    field: str = ""
    prefix: bool = False  # of its last word
    near: bool = False


class Filter(NamedTuple):
    field: str
    value: str
    negated: bool = False


@dataclass
class Parsed:
    wanted: list[list[Term]] = field(default_factory=list)  # one of each list
    unwanted: list[Term] = field(default_factory=list)
    filters: list[list[Filter]] = field(default_factory=list)


def parse(text: str) -> Parsed:
    if len(words(text)) > _MOST_WORDS:
        raise QueryError(f"a search may have {_MOST_WORDS} words at most")
    parsed = Parsed()
    before: Term | Filter | None = None
    either = False
    for part in _PART.finditer(" ".join(text.split())):
        if part[0] in ("OR", "AND"):
            either = part[0] == "OR" and before is not None
        elif found := _read(part):
            if either and (type(found) is not type(before) or (isinstance(found, Term) and part["minus"])):
                raise QueryError("OR joins two words or two filters, as in `ankara OR izmir`")
            before = _add(parsed, found, either, bool(part["minus"]))
            either = False
    if text.strip() and parsed == Parsed():
        raise QueryError("a search needs a word or a number to look for")
    return parsed


def year_range(value: str) -> tuple[int | None, int | None]:
    years = _YEARS.fullmatch(value)
    if not (years and (years[1] or years[3])):
        raise QueryError(f"year:{value}: expected a year or a range, such as 1990, 1990-1995, 1990- or -1995")
    first, last = (int(year) if year else None for year in (years[1], years[3] if years[2] else years[1]))
    return (last, first) if first and last and first > last else (first, last)


def _read(part: re.Match[str]) -> Term | Filter | None:
    name = (part["field"] or "").lower()
    name = _SYNONYMS.get(name, name)
    value = part["plain"] or part["quoted"] + part["mark"]
    if name in FILTERS:
        return Filter(name, value, bool(part["minus"])) if words(value) else None
    term = Term(tuple(words(value)), name, value.endswith("*"), value.endswith("~"))
    if term.prefix and len("".join(term.words)) == 1:
        raise QueryError(f"{value}: give at least two letters before the *")
    return term if term.words else None


def _add(parsed: Parsed, found: Term | Filter, either: bool, negated: bool) -> Term | Filter | None:
    """Gives what a following OR would continue."""
    if isinstance(found, Filter):
        parsed.filters.append([*parsed.filters.pop(), found] if either else [found])
    elif negated:
        parsed.unwanted.append(found)
        return None
    else:
        parsed.wanted.append([*parsed.wanted.pop(), found] if either else [found])
    return found
