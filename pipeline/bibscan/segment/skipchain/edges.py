"""Skip edges, summed up.

An edge joins two tokens in different references of one `doc` that look alike in some respect, and rewards
their starting, ending or lying in the same field. The tokens alike in one respect form a group, and each
hears the group's total less its own reference's part. So the cost is linear, though the edges are quadratic.
"""

from collections.abc import Iterator

import numpy as np

from bibscan.segment.crf.states import ROLES
from bibscan.segment.learning.columns import Codes, Runs, coded, joined, shifted
from bibscan.segment.learning.spelling import NUMBERS, Spelling
from bibscan.segment.learning.weights import Matrix
from bibscan.segment.tokens import Bools, Ints

WITHIN, START, END = range(ROLES)

_NEGLIGIBLE = 0.02
_DOUBT = np.float32(0.2)  # votes that every field is given in advance
_USUAL_SHARE = np.float32(0.1)
_ODDS = 0.05, 2.7  # bounded, or a long doc would drown what an entry itself says

# A name, the role that it speaks for, and its value for each token and field.
Message = tuple[str, int, Matrix]


def messages(spelling: Spelling, beliefs: Matrix) -> Iterator[Message]:
    """`beliefs` are the model's current probabilities, tokens by roles."""
    tokens = spelling.tokens
    doc = coded(entry.doc for entry in tokens.entries)[tokens.entry]
    by_role = [_Votes(beliefs[:, role::ROLES]) for role in range(ROLES)]
    for name, role, likeness in _respects(spelling, joined(beliefs[:, WITHIN::ROLES].argmax(axis=1))):
        votes, voters = by_role[role].from_others(joined(doc, likeness), tokens.entry)
        yield f"{name}, share", role, votes / (voters + 1)
        # Unlike the share, this also speaks against what the others never do.
        votes += _DOUBT
        votes /= _DOUBT + voters * _USUAL_SHARE
        np.log(np.clip(votes, *_ODDS, out=votes), out=votes)
        yield f"{name}, odds", role, votes / np.float32(3)


def _respects(spelling: Spelling, field: Codes) -> Iterator[tuple[str, int, Codes]]:
    """The ways in which tokens may be alike. `field` is the model's current labelling."""
    tokens, kind, before, after = spelling.tokens, spelling.kind, spelling.before, spelling.after
    italic = joined(tokens.styled("italic"))
    previous, following = shifted(tokens, field, -1), shifted(tokens, field, 1)
    for edge, role, marks, beyond, step in (
        ("start", START, before, previous, -1),
        ("end", END, after, following, 1),
    ):
        yield f"{edge} marks", role, joined(marks, italic, shifted(tokens, italic, step))
        yield f"{edge} kinds", role, joined(marks, kind, shifted(tokens, kind, step))
        yield f"{edge} word", role, joined(marks, spelling.word)
        yield f"{edge} neighbour", role, beyond
        yield f"{edge} transition", role, joined(marks, spelling.shape, beyond)
    fields = Runs((tokens.position == 0) | (field != previous))
    phrases = Runs((tokens.position == 0) | spelling.delimited(r"[,;:.()\[\]\"]")[0])
    entries, number = Runs(tokens.position == 0), spelling.shaped(*NUMBERS)
    yield "any", WITHIN, np.zeros(len(tokens), np.uint32)
    yield "word", WITHIN, spelling.word
    yield "setting", WITHIN, joined(before, kind, after)
    yield "phrase", WITHIN, joined(before[phrases.first], kind[phrases.first], after[phrases.last])
    yield "field before", WITHIN, previous[fields.first]
    yield "fields around", WITHIN, joined(previous[fields.first], following[fields.last])
    yield "field marks", WITHIN, joined(before[fields.first], after[fields.last])
    yield (
        "numbers",
        WITHIN,
        joined(np.minimum(entries.before(number), 3), np.minimum(entries.after(number), 3), number),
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
