"""The CRF's features: those of ParsCit and BILBO, the phrase and sentence around a token, and its type style.

A model names the columns that it has weights for. New ones may be added, but none may change its meaning.
"""

from typing import get_args

import numpy as np

from bibscan.records.page import Style
from bibscan.segment.learning.columns import Codes, Columns, Runs, coded, joined, only, shifted
from bibscan.segment.learning.lexicon import Lexicon, PhraseFinder
from bibscan.segment.learning.spelling import NUMBERS, Spelling
from bibscan.segment.tokens import Bools, Ints, is_gap

# Markers that speak for their whole phrase or sentence.
_TELLING = (
    *("editor", "translator", "thesis", "report", "note", "meeting", "journal", "publisher"),
    *("university", "institution", "society", "series", "address", "edition", "month"),
)


class Features:
    def __init__(self, lexicon: Lexicon) -> None:
        self._finder = PhraseFinder(lexicon)

    def columns(self, spelling: Spelling) -> Columns:
        tokens = spelling.tokens
        lists = self._finder.find(tokens, spelling.word)
        listed = joined(np.zeros(len(tokens)), *lists.values())
        entries = Runs(tokens.position == 0)
        yield from _word(spelling)
        yield from _neighbours(spelling, listed)
        yield from _position(spelling, entries)
        yield from _landmarks(spelling, entries)
        yield from _stretches(spelling, entries, lists)
        yield from _typography(spelling, entries)
        for name, found in lists.items():
            yield f"list {name}", only(found, joined(spelling.shaped("lower")))


def _word(spelling: Spelling) -> Columns:
    yield "word", spelling.word
    for size in (2, 3, 4):
        long_enough = [word if len(word) > size else "" for word in spelling.folded]
        yield f"word prefix {size}", spelling.of_words([word[:size] for word in long_enough])
        yield f"word suffix {size}", spelling.of_words([word[-size:] for word in long_enough])
    for distance in (-2, -1, 1, 2):
        yield f"word {distance:+}", shifted(spelling.tokens, spelling.word, distance)
    yield "word pair", joined(shifted(spelling.tokens, spelling.word, -1), spelling.word)
    yield "word, after", joined(spelling.word, spelling.after)


def _neighbours(spelling: Spelling, listed: Codes) -> Columns:
    tokens, kind, before, after = spelling.tokens, spelling.kind, spelling.before, spelling.after
    previous, following = shifted(tokens, kind, -1), shifted(tokens, kind, 1)
    earlier, later = shifted(tokens, before, -1), shifted(tokens, after, 1)
    length = np.array([min(len(word), 8) for word in tokens.words], np.int64)[tokens.word]
    spaced = coded(f"|{text}" for text in spelling.delimiters)
    yield "bias", np.ones(len(tokens), np.uint32)
    yield "shape", spelling.shape
    yield "shape, length", joined(spelling.shape, length)
    yield "marker", spelling.marker
    yield "lists", joined(listed, spelling.shape)
    for distance in (-3, -2, -1, 1, 2, 3):
        yield f"kind {distance:+}", shifted(tokens, kind, distance)
    yield "before", before
    yield "after", after
    yield "before, spaced", spaced[tokens.before]
    yield "after, spaced", spaced[tokens.after]
    yield "before -1", joined(earlier, before)
    yield "after +1", joined(after, later)
    yield "before, kind", joined(before, kind)
    yield "kind, after", joined(kind, after)
    yield "before, shape, after", joined(before, spelling.shape, after)
    yield "kind -1, before", joined(previous, before)
    yield "after, kind +1", joined(after, following)
    yield "kind -1, before, kind", joined(previous, before, kind)
    yield "kind, after, kind +1", joined(kind, after, following)
    yield "after, kind +1, after +1", joined(after, following, later)
    yield "before -1, kind -1, before", joined(earlier, previous, before)
    yield "lists -1, before", joined(shifted(tokens, listed, -1), before)
    yield "after, lists +1", joined(after, shifted(tokens, listed, 1))
    yield "shape, length, after", joined(spelling.shape, length, after)


def _position(spelling: Spelling, entries: Runs) -> Columns:
    position, length = spelling.tokens.position, entries.length
    yield "position", joined(position * 10 // length)
    yield "from start", joined(_rough(position))
    yield "from end", joined(_rough(length - 1 - position))
    opened, _ = spelling.delimited(r"[(\[][^)\]]*$")
    closed, _ = spelling.delimited(r"[)\]]")
    bracketed = opened[Runs(opened | closed | (position == 0)).first]
    yield "bracketed", only(bracketed, joined(spelling.shaped(*NUMBERS)))
    quotes, _ = spelling.delimited(r"\"|(^| )'.| '|[.,?]'|'[.,]")
    quotes |= spelling.delimited("^'$")[0] & (position == 0)
    seen = entries.before(quotes) + quotes
    yield "quoted", joined(np.minimum(seen, 2 + seen % 2 + 2 * (seen > 3)), entries.after(quotes) > 0)


def _landmarks(spelling: Spelling, entries: Runs) -> Columns:
    """What stands anywhere before and after the token."""
    tokens = spelling.tokens
    number = spelling.shaped(*NUMBERS) & (tokens.position > 0)
    year = spelling.shaped("year")
    punctuated, _ = spelling.delimited(r"[.,:;?\"(]")
    ranged = number & ~year & spelling.delimited("^ ?- ?$")[1] & np.roll(number, -1)
    landmarks = {
        "year": year,
        "number": number & ~year,
        "range": ranged,
        "in": spelling.marked("in") & punctuated,
        "editor": spelling.marked("editor") & (punctuated | spelling.delimited(r"[.,)]")[1]),
        "initial": spelling.shaped("initial"),
        "lower": spelling.shaped("lower") & ~spelling.marked("and", "others", "particle"),
        "academic": spelling.marked("thesis", "report"),
        "colon": spelling.delimited(":")[1],
    }
    for name, found in landmarks.items():
        yield f"{name} around", joined(entries.before(found) > 0, entries.after(found) > 0)
    yield "years", only(year, joined(np.minimum(entries.before(year), 2), np.minimum(entries.after(year), 2)))
    counts = np.minimum(entries.before(number), 4), np.minimum(entries.after(number), 4)
    yield "numbers", only(number, joined(*counts, year))
    addressed = spelling.marked("address", "identifier")
    unspaced = Runs(spelling.delimited(" ")[0] | (tokens.position == 0))
    yield "address", only(unspaced.total(addressed) > 0, joined(spelling.word[unspaced.first]))


def _stretches(spelling: Spelling, entries: Runs, lists: dict[str, Bools]) -> Columns:
    opens = spelling.tokens.position == 0
    after_initial = np.roll(spelling.shaped("initial"), 1)
    stop = spelling.delimited(r"[.?!]")[0] & ~after_initial
    sentences = opens | stop | spelling.delimited(r'"')[0]
    phrases = sentences | spelling.delimited(r"[,;:()\[\]]| - ")[0]
    for name, starts in (("phrase", phrases), ("sentence", sentences)):
        yield f"{name} number", joined(np.minimum(entries.before(starts) + starts, 8))
        yield f"{name}s left", joined(np.minimum(entries.after(starts), 8))
        yield from ((f"{name} {part}", codes) for part, codes in _stretch(spelling, Runs(starts), lists))


def _stretch(spelling: Spelling, runs: Runs, lists: dict[str, Bools]) -> Columns:
    tokens, first, last = spelling.tokens, runs.first, runs.last
    lower = runs.total(spelling.shaped("lower"))
    make = joined(
        np.minimum(_rough(runs.length), 6),
        (lower > 0) * 1 + (2 * lower > runs.length),
        runs.total(spelling.shaped("initial")) > 0,
        runs.total(spelling.shaped(*NUMBERS)) > 0,
    )
    markers = [runs.total(spelling.marked(name)) > 0 for name in _TELLING]
    coverage = [runs.total(found) for found in lists.values()]
    listed = joined(lower > 0, *(count == runs.length for count in coverage))
    telling = joined(*markers)
    yield "make", make
    yield "lists", listed
    yield "word first", spelling.word[first]
    yield "word last", spelling.word[last]
    yield "opening", joined(spelling.before[first], spelling.kind[first])
    yield "closing", joined(spelling.kind[last], spelling.after[last])
    yield "marks", joined(spelling.before[first], spelling.after[last])
    yield "next kind", joined(spelling.after[last], shifted(tokens, spelling.kind, 1)[last])
    yield "previous kind", joined(spelling.before[first], shifted(tokens, spelling.kind, -1)[first])
    for name, codes in (("make", make), ("lists", listed), ("markers", telling)):
        yield f"next {name}", shifted(tokens, codes, 1)[last]
        yield f"previous {name}", shifted(tokens, codes, -1)[first]
    for name, found in zip(_TELLING, markers, strict=True):
        yield name, found.astype(np.uint32)


def _typography(spelling: Spelling, entries: Runs) -> Columns:
    """Absent from an entry that lacks the cue altogether, as plain text does."""
    tokens = spelling.tokens
    for style in get_args(Style):
        styled = tokens.styled(style)
        present = entries.total(styled) > 0
        previous, following = (shifted(tokens, styled * np.uint32(2), distance) for distance in (-1, 1))
        yield style, only(present, joined(previous, styled, following))
        yield f"{style} before", only(present, joined(previous, styled))
        yield f"{style} after", only(present, joined(styled, following))
        yield (
            f"{style} around",
            only(present, joined(entries.before(styled) > 0, styled, entries.after(styled) > 0)),
        )
    gap_before = tokens.preceded_by(is_gap)
    present = entries.total(tokens.gap_after) > 0
    yield "gap", only(present, joined(gap_before, tokens.gap_after))
    yield "gap before", only(present, joined(gap_before))
    yield "gap after", only(present, joined(tokens.gap_after))
    yield "gaps passed", only(present, joined(np.minimum(entries.before(tokens.gap_after), 3)))


def _rough(counts: Ints) -> Ints:
    return np.searchsorted([1, 2, 3, 4, 6, 9, 13, 20], counts, side="right")
