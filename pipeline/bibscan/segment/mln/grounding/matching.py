"""Finds what declarations look for in a batch of tokens."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import pairwise

import numpy as np

from bibscan.segment.mln.compiler.matchers import COMPLETE, Matcher
from bibscan.segment.tokens import Bools, Ints, Tokens
from bibscan.text.folding import fold, latinise

Masks = dict[str, Bools]  # by the suffix of the predicate's name


class Finder:
    def __init__(self, tokens: Tokens) -> None:
        self._tokens = tokens

    def find(self, kind: str, matcher: Matcher) -> Masks:
        finders = {
            "word": self._words,
            "phrase": self._phrases,
            "stretch": self._stretches,
            "brackets": self._brackets,
        }
        return finders[kind](matcher)

    def delimiters(self, patterns: Sequence[re.Pattern[str]]) -> Bools:
        """Which of the distinct delimiters match."""
        return _passing([pattern.search for pattern in patterns], self._tokens.delimiters)

    @cached_property
    def _latin(self) -> list[str]:
        return list(map(latinise, self._tokens.words))

    @cached_property
    def _keys(self) -> list[str]:
        return list(map(fold, self._latin))

    @cached_property
    def _composed(self) -> list[str]:
        return [unicodedata.normalize("NFC", entry.text) for entry in self._tokens.entries]

    @cached_property
    def _decomposed(self) -> Bools:
        pairs = zip(self._tokens.entries, self._composed, strict=True)
        return np.array([entry.text != text for entry, text in pairs], np.bool_)

    def _listed(self, matcher: Matcher) -> Bools:
        return _passing([matcher.phrases.__contains__] if matcher.phrases else [], self._keys)

    def _words(self, matcher: Matcher) -> Masks:
        matched = _passing([pattern.fullmatch for pattern in matcher.patterns], self._latin)
        return {"": (matched | self._listed(matcher))[self._tokens.word]}

    def _phrases(self, matcher: Matcher) -> Masks:
        tokens, keys = self._tokens, self._keys
        candidates = np.flatnonzero(self._listed(matcher)[tokens.word])
        limits = tokens.offsets[tokens.entry[candidates] + 1]
        found = [(0, 0)]
        for first, limit in zip(candidates.tolist(), limits.tolist(), strict=True):
            node, at, stop = matcher.phrases, first, first
            while first >= found[-1][1] and at < limit and (node := node.get(keys[tokens.word[at]], {})):
                at += 1
                stop = at if COMPLETE in node else stop
            if stop > first:
                found.append((first, stop))
        return self._runs(*np.array(found).T)

    def _stretches(self, matcher: Matcher) -> Masks:
        found: list[tuple[int, int, int]] = []
        for pattern in matcher.patterns:
            group = pattern.groupindex.get("this", 0)
            found += [
                (index, *match.span(group))
                for index, text in enumerate(self._composed)
                for match in pattern.finditer(text)
            ]
        rows = np.array(found, np.int64).reshape(-1, 3)
        rows = rows[rows[:, 1] >= 0]
        for at in np.flatnonzero(self._decomposed[rows[:, 0]]):
            rows[at, 1:] = _printed_offsets(self._tokens.entries[rows[at, 0]].text)[rows[at, 1:]]
        return self._runs(*self._tokens.covering(*rows.T))

    def _brackets(self, matcher: Matcher) -> Masks:
        tokens = self._tokens
        opening, closing = matcher.strings
        effects = np.array([_effect(text, opening, closing) for text in tokens.delimiters], np.int64).reshape(
            -1, 2
        )
        closed, opened = effects[tokens.before].T
        # Depth never falls below 0: it is the running sum less its lowest point so far. A deep fall
        # at each entry's start makes that the lowest point.
        closed = closed + (tokens.position == 0) * (opened.sum() + 1)
        level = np.cumsum(opened - closed)
        depth = level - np.minimum.accumulate(level - opened)
        inside = depth > 0
        start = inside & (depth == opened)
        end = inside & np.roll(start | ~inside, -1)
        return {"": inside, "Start": start, "End": end, "Nested": depth > 1}

    def _runs(self, first: Ints, stop: Ints) -> Masks:
        first, stop = first[first < stop], stop[first < stop]
        size = len(self._tokens) + 1
        starts, stops = np.bincount(first, minlength=size), np.bincount(stop, minlength=size)
        return {"": np.cumsum(starts - stops)[:-1] > 0, "Start": starts[:-1] > 0, "End": stops[1:] > 0}


def _passing(tests: Sequence[Callable[[str], object]], strings: list[str]) -> Bools:
    passed = np.zeros(len(strings), np.bool_)
    for test in tests:
        passed |= np.fromiter(map(bool, map(test, strings)), np.bool_, len(strings))
    return passed


def _effect(delimiter: str, opening: str, closing: str) -> tuple[int, int]:
    """How many brackets it closes, and how many it then leaves open."""
    closed = opened = 0
    for char in delimiter:
        if char in opening:
            opened += 1
        elif char in closing:
            closed, opened = (closed, opened - 1) if opened else (closed + 1, 0)
    return closed, opened


def _printed_offsets(text: str) -> Ints:
    """For each offset into the composed text, the one into the text as it is."""
    starts = [at for at, char in enumerate(text) if at == 0 or not unicodedata.combining(char)]
    offsets = []
    for start, end in pairwise([*starts, len(text)]):
        offsets += [start] * len(unicodedata.normalize("NFC", text[start:end]))
    return np.array([*offsets, len(text)])
