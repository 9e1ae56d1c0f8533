"""Grounds a batch in parts of a size that the memory allows."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import TypeVar

import numpy as np

from bibscan.segment.labelling import Facts
from bibscan.segment.mln.compiler.program import Program
from bibscan.segment.mln.compiler.vocabulary import Sort, Vocabulary
from bibscan.segment.mln.grounding.bindings import ranges
from bibscan.segment.mln.grounding.evidence import Evidence
from bibscan.segment.mln.grounding.search import ExplosionError
from bibscan.segment.tokens import Ints, Tokens

T = TypeVar("T")

MAX_TOKENS = 1000  # of an entry
_TOKENS_AT_ONCE = 300_000


def segmentable(tokens: Tokens) -> Ints:
    return np.flatnonzero((tokens.lengths > 0) & (tokens.lengths <= MAX_TOKENS))


def in_parts(
    program: Program, tokens: Tokens, facts: Facts, work: Callable[[Evidence], T]
) -> Iterator[tuple[Ints, T]]:
    """Halves a part that is too large, or on which a rule explodes, unless rules join entries."""
    pending = [entries] if len(entries := segmentable(tokens)) else []
    while pending:
        entries = pending.pop()
        divisible = len(entries) > 1 and not program.joins_entries
        if not divisible or tokens.lengths[entries].sum() <= _TOKENS_AT_ONCE:
            try:
                result = work(Evidence(program, *select(tokens, facts, entries, program.vocabulary)))
            except ExplosionError:
                if not divisible:
                    raise
            else:
                yield entries, result
                continue
        pending += np.array_split(entries, 2)[::-1]


def token_indexes(tokens: Tokens, entries: Ints) -> Ints:
    return ranges(tokens.offsets[entries], tokens.lengths[entries])


def select(tokens: Tokens, facts: Facts, entries: Ints, vocabulary: Vocabulary) -> tuple[Tokens, Facts]:
    """`entries` are in ascending order. Facts about any other entry are left out."""
    if len(entries) == len(tokens.entries):
        return tokens, facts
    kept = token_indexes(tokens, entries)
    words, word = np.unique(tokens.word[kept], return_inverse=True)
    selected = replace(
        tokens,
        entries=[tokens.entries[index] for index in entries.tolist()],
        offsets=np.cumsum([0, *tokens.lengths[entries].tolist()]),
        start=tokens.start[kept],
        end=tokens.end[kept],
        words=[tokens.words[index] for index in words.tolist()],
        word=word,
        before=tokens.before[kept],
        after=tokens.after[kept],
    )
    relations = {
        name: _renumbered(rows, vocabulary.signatures[name].sorts, entries)
        for name, rows in facts.relations.items()
        if name in vocabulary.facts
    }
    return selected, Facts({name: cue[kept] for name, cue in facts.cues.items()}, relations)


def _renumbered(rows: Ints, sorts: tuple[Sort, ...], entries: Ints) -> Ints:
    if rows.shape[1:] != (len(sorts),):
        return rows  # reported when a rule asks for it
    columns = [at for at, sort in enumerate(sorts) if sort is Sort.ENTRY]
    rows = rows[np.isin(rows[:, columns], entries).all(axis=1)]
    rows[:, columns] = np.searchsorted(entries, rows[:, columns])
    return rows
