"""Skip edges, summed up.

An edge joins two tokens in different references of one `doc` that look alike in some respect, and rewards
their starting, ending or lying in the same field. The tokens alike in one respect form a group, and each
hears the group's total less its own reference's part. So the cost is linear, though the edges are quadratic.
"""

from collections.abc import Iterator

import numpy as np

from bibscan.segment.crf.states import ROLES
from bibscan.segment.learning.columns import Codes, Runs, coded, joined, shifted
from bibscan.segment.learning.spelling import Spelling
from bibscan.segment.learning.weights import Matrix
from bibscan.segment.tokens import Bools, Ints

WITHIN, START, END = range(ROLES)

_NEGLIGIBLE = 0.02

# A name, the role that it speaks for, and its value for each token and field.
Message = tuple[str, int, Matrix]


def messages(spelling: Spelling, beliefs: Matrix) -> Iterator[Message]:
    """`beliefs` are the model's current probabilities, tokens by roles."""
    tokens = spelling.tokens
    doc = coded(entry.doc for entry in tokens.entries)[tokens.entry]
    by_role = [_Votes(beliefs[:, role::ROLES]) for role in range(ROLES)]
    for name, role, likeness in _respects(spelling, beliefs[:, WITHIN::ROLES].argmax(axis=1)):
        votes, voters = by_role[role].from_others(joined(doc, likeness), tokens.entry)
        yield f"{name}, share", role, votes / (voters + 1)
        yield f"{name}, seen", role, votes / (votes + np.float32(0.3))


def _respects(spelling: Spelling, field: Ints) -> Iterator[tuple[str, int, Codes]]:
    tokens, kind, word = spelling.tokens, spelling.kind, spelling.word
    italic = tokens.styled("italic")
    for edge, role, marks, step in (("start", START, spelling.before, -1), ("end", END, spelling.after, 1)):
        beyond_kind, beyond_field = shifted(tokens, kind, step), shifted(tokens, joined(field), step)
        yield edge, role, joined(np.zeros(len(tokens)))
        yield f"{edge} marks", role, joined(marks, italic, shifted(tokens, joined(italic), step))
        yield f"{edge} kinds", role, joined(marks, kind, beyond_kind)
        yield f"{edge} word", role, joined(marks, word)
        yield f"{edge} transition", role, joined(marks, spelling.shape, beyond_field)
    yield "word", WITHIN, word
    yield "setting", WITHIN, joined(spelling.before, kind, spelling.after)
    opens = (tokens.position == 0) | spelling.delimited(r"[,;:.()\[\]\"]")[0]
    phrases = Runs(opens)
    yield (
        "phrase",
        WITHIN,
        joined(spelling.before[phrases.first], kind[phrases.first], spelling.after[phrases.last]),
    )


class _Votes:
    """The beliefs in one role that are worth counting, as most are next to nothing."""

    def __init__(self, beliefs: Matrix) -> None:
        self._fields = beliefs.shape[1]
        self._token, self._field = np.nonzero(beliefs > _NEGLIGIBLE)
        self._belief = beliefs[self._token, self._field]

    def from_others(self, likeness: Codes, entry: Ints) -> tuple[Matrix, Matrix]:
        """For each token, the summed beliefs and the number of the like tokens in other entries."""
        order = np.sort(likeness.astype(np.uint64) << np.uint64(32) | np.arange(len(entry), dtype=np.uint64))
        token = (order & np.uint64(0xFFFFFFFF)).astype(np.int64)
        new_group = np.diff(likeness[token], prepend=-1) != 0
        group_votes, group_size = self._summed(token, new_group)
        own_votes, own_size = self._summed(token, new_group | (np.diff(entry[token], prepend=-1) != 0))
        group_votes -= own_votes
        return group_votes, (group_size - own_size).astype(np.float32)[:, None]

    def _summed(self, token: Ints, opens: Bools) -> tuple[Matrix, Ints]:
        group = np.empty(len(token), np.int64)
        group[token] = np.cumsum(opens) - 1
        sums = np.zeros((np.count_nonzero(opens), self._fields), np.float32)
        np.add.at(sums.ravel(), group[self._token] * self._fields + self._field, self._belief)
        return sums.take(group, axis=0), np.bincount(group)[group]
