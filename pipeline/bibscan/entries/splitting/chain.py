"""Finds the running numbers: the best chain through all the lines that begin with a number."""

from collections.abc import Sequence
from typing import NamedTuple

from bibscan.entries.splitting.numbers import Number

# In the log odds of the candidates' weights.
_NEXT = 4.0
_RESTART = -2.0
_JUMP = -6.0
_LONGEST_SKIP = 12


class Candidate(NamedTuple):
    at: int  # the index of its row
    number: Number
    weight: float  # that the line begins an entry, its value aside


def best_chain(candidates: Sequence[Candidate]) -> list[Candidate]:
    """Takes linear time, since only the best chain that ends in each value is kept."""
    scores: list[float] = []
    links: list[int | None] = []
    ending_in: dict[int, int] = {}
    best: int | None = None
    for index, (_, number, weight) in enumerate(candidates):
        options: list[tuple[float, int | None]] = [(0.0, None)]
        if best is not None:
            options.append((scores[best] + (_RESTART if number.value == 1 else _JUMP), best))
        for step in range(0 if number.suffix else 1, _LONGEST_SKIP):
            if (before := ending_in.get(number.value - step)) is not None:
                reward = _NEXT if step <= 1 else 2 - 0.6 * step
                options.append((scores[before] + reward, before))
        score, link = max(options, key=lambda option: option[0])
        # No line is worth a jump by itself: what stands alone is a stray, and may be misread.
        scores.append(score + min(weight, 3 + weight / 10))
        links.append(link)
        if scores[index] > (scores[ending_in[number.value]] if number.value in ending_in else -99):
            ending_in[number.value] = index
        if scores[index] > (0 if best is None else scores[best]):
            best = index
    chain = []
    while best is not None:
        chain.append(candidates[best])
        best = links[best]
    return chain[::-1]
