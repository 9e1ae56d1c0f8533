"""Gives the lines that begin numbered entries their numbers, mending misread ones from their neighbours."""

from collections import Counter
from itertools import pairwise
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

from bibscan.entries.rows import Row
from bibscan.entries.settings import EntrySettings, any_of
from bibscan.entries.splitting.chain import Candidate, best_chain
from bibscan.entries.splitting.cues import YEAR, begins_with_name, closing_odds
from bibscan.entries.splitting.numbers import Number, print_number, read_number

_CERTAIN = 4.0  # the weight from which a line begins an entry whatever its number
_WIDEST_GAP = 30  # of numbers, in which misread ones are looked for


class Numbered(NamedTuple):
    label: str
    flag: str = ""


class Numbering:
    """`odds` says for each row how likely a paragraph begins with it, and `first` which follow a heading."""

    def __init__(self, odds: dict[Row, float], first: set[Row], settings: EntrySettings) -> None:
        self._rows, self._first, self._odds, self._settings = list(odds), first, odds, settings
        self._read = {at: number for at, row in enumerate(self._rows) if (number := read_number(row.text))}
        self._shape = self._usual_shape()
        self._weights = {at: self._weight(at, number) for at, number in self._read.items()}
        self._chain = best_chain(
            [Candidate(at, self._read[at], weight) for at, weight in self._weights.items()]
        )
        steps = [b.number.value - a.number.value for a, b in pairwise(self._chain)]
        self._regular = sum(0 <= step <= _WIDEST_GAP for step in steps) >= 0.75 * len(steps) and 1 in steps

    def is_numbered(self) -> bool:
        if self._settings.numbered != "auto":
            return self._settings.numbered
        chained = self._regular and len(self._chain) > 2
        certain = [self._read[at].label for at, weight in self._weights.items() if weight >= _CERTAIN]
        # A list in the order of its years has numbers that repeat or leap.
        years = [label for label in certain if YEAR.fullmatch(label)]
        if 2 * len(years) > len(certain) and (not chained or len(years) > 1.2 * len(set(years))):
            return False
        starts = [at for at, row in enumerate(self._rows) if self._odds[row] > 0]
        dated = sum(any(YEAR.search(row.text) for row in self._rows[at : at + 3]) for at in starts)
        return len(self._chain) >= 0.3 * dated if chained else len(certain) >= max(0.6 * dated, 1)

    def assign(self) -> dict[Row, Numbered]:
        """Also rewrites the numbers in the rows."""
        chain = self._without_usurpers()
        labels = {each.at: each.number.label for each in chain}
        strays: set[int] = set()
        for before, after in pairwise([None, *chain, None]):
            span = range(before.at + 1 if before else 0, after.at if after else len(self._rows))
            certain = [at for at in span if self._weights.get(at, 0) >= _CERTAIN]
            if self._regular:
                labels |= self._fill(span, _missing(before, after, len(certain)), before, after)
            strays.update(at for at in certain if at not in labels)
        found = {}
        for at in (*labels, *strays):
            row, read = self._rows[at], self._read.get(at)
            label = labels[at] if at in labels else self._read[at].label
            if not label:
                found[row] = Numbered("", "number_unread")
                continue
            mended = read is None or read.garbled or read.label != label
            stray = at in strays and self._regular
            found[row] = Numbered(label, "number_out_of_sequence" if stray else "number_repaired" * mended)
            print_number(row, read, label.join(self._shape))
        return found

    def _usual_shape(self) -> tuple[str, str]:
        """That of most of the numbers which follow on from one shortly before."""
        votes: Counter[tuple[str, str]] = Counter()
        seen: dict[int, int] = {}
        for at, number in self._read.items():
            follows, opens = at - seen.get(number.value - 1, -99) < 60, self._odds[self._rows[at]] > 0
            votes[number.shape] += 0 if number.garbled else 1 + 20 * follows + 2 * opens
            seen[number.value] = at
        return votes.most_common(1)[0][0] if votes else ("", ".")

    def _weight(self, at: int, number: Number) -> float:
        rest = self._rows[at].text[number.end :].lstrip()
        similar = [bool(part) for part in number.shape] == [bool(part) for part in self._shape]
        shape = 2.0 if number.shape == self._shape else 0.0 if similar else -2.5
        wording = 1.0 if begins_with_name(rest) else 0.0 if rest[:1].isupper() else -1.0
        return shape + wording - 2.0 * number.garbled + self._placing(at)

    def _placing(self, at: int) -> float:
        """That an entry begins on this line, from its indent and from the end of the one before."""
        row = self._rows[at]
        if row in self._first:
            return 2.5 + (row.beyond < -0.8)
        closing = max(-2.0, min(closing_odds(self._rows[at - 1], row), 2.0))
        return closing + (2.5 if row.beyond < -0.8 else max(-1.5, min(self._odds[row] / 2, 2.5)))

    def _without_usurpers(self) -> list[Candidate]:
        """A number misread as its neighbour's has a gap on one side, and one entry too many on the other."""
        usurpers = set()
        for before, each, after in zip(self._chain, self._chain[1:], self._chain[2:], strict=False):
            steps = each.number.value - before.number.value, after.number.value - each.number.value
            if sorted(steps) == [1, 2]:
                crowded = range(before.at + 1, each.at) if steps[0] == 1 else range(each.at + 1, after.at)
                twins = (
                    at for at in crowded if at in self._read and self._read[at].value == each.number.value
                )
                usurpers |= {each.at} if any(self._weights[at] > 1 for at in twins) else set()
        return [each for each in self._chain if each.at not in usurpers]

    def _fill(
        self, span: range, missing: range, before: Candidate | None, after: Candidate | None
    ) -> dict[int, str]:
        if not 0 < len(missing) <= _WIDEST_GAP:
            return {}
        likely = {at: odds for at in span if (odds := self._unread_odds(at, missing)) > 2.5}
        chosen = sorted(sorted(likely, key=likely.__getitem__, reverse=True)[: len(missing)])
        if after and len(chosen) == len(missing) and (before or missing[0] == 1):
            return dict(zip(chosen, map(str, missing), strict=True))
        # Without the count to go by, a number is mended only to one that it resembles.
        labels = {at: "" for at in chosen if at not in self._read and likely[at] > _CERTAIN - 0.5}
        values = [str(value) for value in missing]
        for at in (at for at in chosen if at in self._read):
            if alike := [value for value in values if Levenshtein.distance(self._read[at].label, value) <= 1]:
                labels[at] = alike[0] if before else alike[-1]
                values = values[values.index(labels[at]) + 1 :]
        return labels

    def _unread_odds(self, at: int, missing: range) -> float:
        text = self._rows[at].text
        if text.startswith((*self._settings.attached, *self._settings.bullets)):
            return 0.0
        if at in self._read:
            alike = any(Levenshtein.distance(self._read[at].label, str(value)) <= 1 for value in missing)
            return self._weights[at] + 1.0 + 1.5 * alike
        if any_of(self._settings.cross_reference).fullmatch(text):
            return 0.0
        first, _, rest = text.partition(" ")
        remnant = len(first) < 4 and not any(map(str.isalnum, first)) and first not in "-–—&"
        named = begins_with_name(text) or begins_with_name(rest)
        return self._placing(at) + 1.5 * named + 2.0 * remnant - 0.5


def _missing(before: Candidate | None, after: Candidate | None, strays: int) -> range:
    """The numbers that are wanting between two of the chain, or that could extend it at an end."""
    if before and after and after.number.value > before.number.value:
        return range(before.number.value + 1, after.number.value + bool(after.number.suffix))
    if before:
        return range(before.number.value + 1, before.number.value + 1 + strays)
    assert after is not None
    return range(1 if after.number.value <= _WIDEST_GAP else after.number.value - strays, after.number.value)


def gaps_in(labels: list[str]) -> tuple[tuple[int, int], ...]:
    """The numbers that are missing from each rising stretch, unless they turn up elsewhere."""
    values = [int(label.rstrip("abcdefghis")) for label in labels]
    if 4 * sum(1 < after < before for before, after in pairwise(values)) > len(values):
        return ()  # a selection, in some other order
    present, gaps = set(values), []
    for before, after in pairwise(values):
        low, high = before + 1, after - 1
        while low <= high and low in present:
            low += 1
        while low <= high and high in present:
            high -= 1
        gaps += [(low, high)] if low <= high else []
    return tuple(gaps)
