"""Finds what declarations look for in a batch of tokens."""

import re
import unicodedata
from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise

import numpy as np

from bibscan.segment.mln.compiler.lexicon import Lexicon
from bibscan.segment.mln.compiler.matchers import COMPLETE, Matcher
from bibscan.segment.mln.grounding.bindings import ranges
from bibscan.segment.tokens import Bools, Ints, Tokens
from bibscan.text.folding import for_patterns

Masks = dict[str, Bools]  # by the suffix of the predicate's name


class Finder:
    def __init__(self, tokens: Tokens, lexicon: Lexicon) -> None:
        self._tokens = tokens
        self._keys, self._matches = lexicon.look_up(tokens.words)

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
        delimiters = list(map(for_patterns, self._tokens.delimiters))
        found = [list(map(bool, map(pattern.search, delimiters))) for pattern in patterns]
        return np.asarray(np.array(found, np.bool_).reshape(-1, len(self._tokens.delimiters)).any(axis=0))

    @cached_property
    def _composed(self) -> list[str]:
        return [for_patterns(entry.text) for entry in self._tokens.entries]

    @cached_property
    def _decomposed(self) -> Bools:
        pairs = zip(self._tokens.entries, self._composed, strict=True)
        return np.array([entry.text != text for entry, text in pairs], np.bool_)

    @cached_property
    def _word_list(self) -> list[int]:
        return list(self._tokens.word.tolist())

    def _words(self, matcher: Matcher) -> Masks:
        return {"": self._matches[matcher][self._tokens.word]}

    def _phrases(self, matcher: Matcher) -> Masks:
        tokens, keys, words = self._tokens, self._keys, self._word_list
        candidates = np.flatnonzero(self._words(matcher)[""])
        limits = tokens.offsets[tokens.entry[candidates] + 1]
        firsts, stops = [0], [0]
        for first, limit in zip(candidates.tolist(), limits.tolist(), strict=True):
            node, at, stop = matcher.phrases, first, first
            while first >= stops[-1] and at < limit and (node := node.get(keys[words[at]], {})):
                at += 1
                stop = at if COMPLETE in node else stop
            if stop > first:
                firsts.append(first)
                stops.append(stop)
        return self._runs(np.array(firsts), np.array(stops))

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
        inside, start, end = np.zeros((3, len(self._tokens)), np.bool_)
        inside[ranges(first, stop - first)] = start[first] = end[stop - 1] = True
        return {"": inside, "Start": start, "End": end}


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
