"""Labelled references of our own making, a bibliography at a time, each with habits of its own."""

import itertools
import re
from collections.abc import Iterator, Mapping
from random import Random
from typing import NamedTuple, cast, get_args

from bibscan.files.toml import convert, read_toml
from bibscan.profile import Manifest
from bibscan.records.base import Settings
from bibscan.records.entry import Entry, Span
from bibscan.records.page import Style, StyleSpan
from bibscan.segment.general.inventing import Inventor
from bibscan.segment.general.templates import Choice, Marked, Number, Reference, Template, parse, weighted
from bibscan.segment.learning.vocabulary import MODELS, Vocabulary, vocabularies

ENTRIES_EACH = 12  # in a bibliography

_BORROWED = "borrowed"  # the language whose titles, names and journals are those of real references
# How often a word of these lists gives way to an invented one, as real ones are often in no list.
_UNLISTED = {
    "family": 0.75,
    "given": 0.3,
    "noun": 0.45,
    "adjective": 0.35,
    "place": 0.12,
    "abbreviation": 0.4,
}
_FOREIGN_WORKS = ("en", "en", "en", _BORROWED, _BORROWED, "de", "de", "fr", "fr", "it", "es")
_MINOR_WORD = re.compile(r"(a|an|and|as|at|by|for|from|in|of|on|the|to|with|under|between)\b")
_TITLE_CASED = ("heading", "journal", "collection", "series", "institution")


class CitationStyle(Settings, frozen=True):
    weight: int
    languages: list[str]
    rules: dict[str, list[str]] = {}


class Mark(NamedTuple):
    """Stands among the pieces of text where a field, type or type style opens, or None where it closes."""

    name: str | None


Pieces = list[str | Mark]


class Renderer:
    def __init__(self, manifest: Manifest, borrowed: Vocabulary, seed: int = 0) -> None:
        self._manifest = manifest
        self.random = Random(seed)
        self.languages = vocabularies()
        self.languages[_BORROWED] = self.languages["en"] | {name: it for name, it in borrowed.items() if it}
        self.inventors = {
            (language, name): Inventor(words[name])
            for language, words in self.languages.items()
            for name in _UNLISTED
        }
        self._grammar = {name: weighted(items) for name, items in read_toml(MODELS / "grammar.toml").items()}
        paths = sorted((MODELS / "styles").glob("*.toml"))
        self._styles = [convert(read_toml(path), CitationStyle, str(path)) for path in paths]

    def entries(self, count: int) -> Iterator[Entry]:
        return itertools.islice(self._endless(), count)

    def _endless(self) -> Iterator[Entry]:
        for number in itertools.count():
            style = self.random.choices(self._styles, [style.weight for style in self._styles])[0]
            rules = self._grammar | {name: weighted(items) for name, items in style.rules.items()}
            bibliography = _Bibliography(self, rules, self.random.choice(style.languages))
            for _ in range(ENTRIES_EACH):
                entry = _assembled(bibliography.entry(), f"rendered {number}", self._manifest)
                # Habits are drawn one by one, so some add up to two years for a work, or to none.
                dates = [entry.text[start:end] for start, end, label in entry.spans if label == "date"]
                if sum(not date.isalpha() for date in dates) == 1 or self.random.random() < 0.06:
                    yield entry


class _Bibliography:
    def __init__(self, renderer: Renderer, rules: Mapping[str, list[str]], language: str) -> None:
        self._renderer, self._random, self._rules = renderer, renderer.random, rules
        self._language = self._work_language = language
        self._habits: dict[str | Choice, Template] = {}
        self._title_case = self._random.random() < 0.6

    def entry(self) -> Pieces:
        own = self._random.choice(("en", _BORROWED)) if self._language == "en" else self._language
        self._work_language = own if self._random.random() < 0.6 else self._random.choice(_FOREIGN_WORKS)
        return self._written(parse("{entry}"))

    def _written(self, template: Template) -> Pieces:
        pieces: Pieces = []
        for node in template:
            match node:
                case str():
                    pieces.append(node)
                case Number(least, most):
                    pieces.append(str(self._random.randint(least, most)))
                case Marked(name, content):
                    pieces += _marked(name, self._written(content))
                case Choice():
                    pieces += self._written(self._option(node))
                case Reference():
                    pieces += self._expanded(node)
        return pieces

    def _option(self, choice: Choice) -> Template:
        option = self._random.choice(choice.options) if self._random.random() < choice.chance else ()
        return self._habits.setdefault(choice, option) if choice.habit else option

    def _expanded(self, reference: Reference) -> Pieces:
        rule = reference.rule
        if reference.habit:
            template = self._habits.setdefault(rule, self._item(rule, self._language))
        else:
            template = self._item(rule, self._work_language)
        pieces = self._written(template)
        if self._work_language == "en" and rule in _TITLE_CASED and (self._title_case or rule != "heading"):
            pieces = _marked("titlecase", pieces)
        if reference.capital and pieces and isinstance(pieces[0], str):
            pieces[0] = pieces[0][:1].upper() + pieces[0][1:]
        return pieces

    def _item(self, rule: str, language: str) -> Template:
        if self._random.random() < _UNLISTED.get(rule, 0):
            return (self._renderer.inventors[language, rule].word(self._random),)
        words = self._renderer.languages[language]
        borrowed = language == _BORROWED and rule == "heading" and rule in words
        return parse(self._random.choice(words[rule] if borrowed else self._rules.get(rule) or words[rule]))


def _marked(name: str, pieces: Pieces) -> Pieces:
    change = {"upper": str.upper, "lower": str.lower, "titlecase": _title_case}.get(name)
    if change is None:
        return [Mark(name), *pieces, Mark(None)]
    return [change("".join(piece for piece in pieces if isinstance(piece, str)))]


def _title_case(text: str) -> str:
    return " ".join(
        word if _MINOR_WORD.match(word) else word[:1].upper() + word[1:] for word in text.split(" ")
    )


def _assembled(pieces: Pieces, doc: str, manifest: Manifest) -> Entry:
    text = ""
    opened: list[tuple[str, int]] = []
    found: list[Span] = []
    for piece in pieces:
        if isinstance(piece, str):
            text = _joined(text, piece)
        elif piece.name:
            opened.append((piece.name, len(text)))
        else:
            name, start = opened.pop()
            found.append(Span(start, len(text), name))
    found = [Span(start, min(end, len(text)), name) for start, end, name in found if start < end]
    return Entry(
        text,
        doc=doc,
        type=next(name for _, _, name in found if name in manifest.types),
        spans=tuple(span for span in found if span.label in manifest.fields),
        styles=tuple(StyleSpan(a, b, cast(Style, name)) for a, b, name in found if name in get_args(Style)),
    )


def _joined(text: str, piece: str) -> str:
    """As a typesetter would: no stop after a stop, and no space before a comma."""
    if piece.startswith(".") and text.endswith((".", "?", "!")):
        return text + piece[1:]
    return (text.rstrip(" ") if piece.startswith(",") else text) + piece
