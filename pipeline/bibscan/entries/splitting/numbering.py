"""Gives the lines that begin numbered entries their numbers, mending misread ones from their neighbours."""

from collections import Counter
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

from bibscan.entries.rows import Row
from bibscan.entries.settings import EntrySettings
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

    def __init__(
        self, rows: list[Row], first: set[Row], odds: dict[Row, float], settings: EntrySettings
    ) -> None:
        self._rows, self._first, self._odds, self._settings = rows, first, odds, settings
        self._read = {at: number for at, row in enumerate(rows) if (number := read_number(row.text))}
        self._shape = self._usual_shape()
        weights = ((at, number, self._weight(at, number)) for at, number in self._read.items())
        self._candidates = {at: Candidate(at, number, weight) for at, number, weight in weights}
        self._chain = best_chain(list(self._candidates.values()))
        steps = [b.number.value - a.number.value for a, b in pairwise(self._chain)]
        self._regular = sum(step in (0, 1) for step in steps) >= max(0.6 * len(steps), 1)

    def is_numbered(self) -> bool:
        if self._settings.numbered != "auto":
            return self._settings.numbered
        certain = [each for each in self._candidates.values() if each.weight >= _CERTAIN]
        members = self._chain if self._regular and len(self._chain) > 2 else certain
        # A list in the order of its years has numbers that repeat.
        if not members or 2 * sum(bool(YEAR.fullmatch(each.number.label)) for each in members) > len(
            members
        ) > 1.3 * len({each.number.label for each in members}):
            return False
        if members is certain and all(YEAR.fullmatch(each.number.label) for each in members):
            return False
        starts = [at for at, row in enumerate(self._rows) if self._odds[row] > 0]
        dated = [at for at in starts if any(YEAR.search(row.text) for row in self._rows[at : at + 3])]
        return len(members) >= (0.3 if members is self._chain else 0.6) * len(dated)

    def assign(self) -> dict[Row, Numbered]:
        """Also rewrites the numbers in the rows."""
        found = {
            each.at: Numbered(each.number.label, "number_repaired" * each.number.garbled)
            for each in self._chain
        }
        for before, after in pairwise([None, *self._chain, None]):
            found |= self._between(before, after)
        for at, (label, _) in found.items():
            print_number(self._rows[at], self._read.get(at), label.join(self._shape))
        return {self._rows[at]: numbered for at, numbered in found.items()}

    def _usual_shape(self) -> tuple[str, str]:
        """That of most of the numbers which follow on from one shortly before."""
        votes: Counter[tuple[str, str]] = Counter()
        seen: dict[int, int] = {}
        for at, number in self._read.items():
            follows = at - seen.get(number.value - 1, -99) < 60
            votes[number.shape] += (
                0 if number.garbled else 20 * follows + 1 + 2 * (self._odds[self._rows[at]] > 0)
            )
            seen[number.value] = at
        return votes.most_common(1)[0][0] if votes else ("", ".")

    def _weight(self, at: int, number: Number) -> float:
        row = self._rows[at]
        rest = row.text[number.end :].lstrip()
        shape = (
            2.0
            if number.shape == self._shape
            else -1.0
            if all(map(bool, number.shape)) == all(map(bool, self._shape)) and number.shape[1]
            else -2.5
        )
        wording = 1.0 if begins_with_name(rest) else -1.0 if rest[:1].islower() or not rest else 0.0
        return shape + wording - 2.0 * number.garbled + self._placing(at)

    def _placing(self, at: int) -> float:
        """That an entry begins on this line, from its indent and from the end of the one before."""
        row = self._rows[at]
        if at == 0 or row in self._first:
            return 2.5
        before = self._rows[at - 1]
        closing = max(-2.0, min(closing_odds(before, row), 2.0))
        hangs = 2.5 if row.beyond < -0.8 else 0.0
        return closing + max(hangs, min(self._odds[row] / 2, 2.5), -1.5)

    def _between(self, before: Candidate | None, after: Candidate | None) -> dict[int, Numbered]:
        span = range(before.at + 1 if before else 0, after.at if after else len(self._rows))
        certain = [at for at in span if at in self._candidates and self._candidates[at].weight >= _CERTAIN]
        found = {
            at: Numbered(self._read[at].label, "number_out_of_sequence" * self._regular) for at in certain
        }
        if self._regular:
            missing = self._missing(before, after, certain)
            found |= {
                at: Numbered(str(value), "number_repaired")
                for at, value in self._fill(span, missing, before and after)
            }
        return found

    def _missing(self, before: Candidate | None, after: Candidate | None, certain: list[int]) -> range:
        if before and after and after.number.value > before.number.value:
            return range(before.number.value + 1, after.number.value + bool(after.number.suffix))
        if before:  # at the end of a sequence
            return range(before.number.value + 1, before.number.value + 1 + len(certain))
        assert after is not None
        return range(max(after.number.value - len(certain), 1), after.number.value)

    def _fill(self, span: range, missing: range, closed: object) -> Iterator[tuple[int, int]]:
        if not 0 < len(missing) <= _WIDEST_GAP:
            return
        likely = {at: odds for at in span if (odds := self._unread_odds(at, missing)) > 2.5}
        chosen = sorted(sorted(likely, key=likely.__getitem__, reverse=True)[: len(missing)])
        if closed and len(chosen) == len(missing):
            yield from zip(chosen, missing, strict=True)
            return
        # Without the count to go by, a number is mended only to one that it resembles.
        values = list(missing)
        for at in chosen:
            read = self._read[at].label if at in self._read else ""
            alike = [value for value in values if read and Levenshtein.distance(read, str(value)) <= 1]
            if alike:
                yield at, alike[0]
                values = values[values.index(alike[0]) + 1 :]

    def _unread_odds(self, at: int, missing: range) -> float:
        row = self._rows[at]
        if row.text.startswith((*self._settings.attached, *self._settings.bullets)):
            return 0.0
        if at in self._candidates:
            label = self._read[at].label
            alike = any(Levenshtein.distance(label, str(value)) <= 1 for value in missing)
            return self._candidates[at].weight + 1.0 + 1.5 * alike
        named = begins_with_name(row.text) or begins_with_name(row.text.partition(" ")[2])
        return self._placing(at) + 1.5 * named - 0.5


def gaps_in(labels: list[str]) -> tuple[tuple[int, int], ...]:
    """The numbers that are missing from each rising stretch, unless they turn up elsewhere."""
    values = [int(label.rstrip("abcdefghis")) for label in labels]
    present, gaps = set(values), []
    for before, after in pairwise(values):
        low, high = before + 1, after - 1
        while low <= high and low in present:
            low += 1
        while low <= high and high in present:
            high -= 1
        gaps += [(low, high)] if low <= high else []
    return tuple(gaps)
