"""Italic and bold, decided for each run of letters and digits in the light of its neighbours."""

from collections.abc import Sequence

import numpy as np

from bibscan.ocr.letters import Letters, runs
from bibscan.records.page import Style, StyleSpan

_CHANGE = 2.5  # what a change of style within a line costs, in log-odds
_MOST = 4.0  # that one letter can say


def ordinary_weight(words: Sequence[Letters]) -> float:
    """The odds of bold that a page's plain text gets. Heavy inking must not make a whole page bold."""
    odds = [letter.odds("bold", "yes", "no") for word in words for letter in word if letter.char.isalnum()]
    return float(np.percentile(odds, 40)) if odds else 0.0


def find_styles(words: Sequence[Letters], weight: float) -> list[tuple[StyleSpan, ...]]:
    """For each word of a line."""
    pieces = [(index, run) for index, word in enumerate(words) for run in runs(word, str.isalnum)]
    verdicts: dict[Style, list[bool]] = {
        "italic": _smoothed([_odds(run, "italic", 0) for _, run in pieces]),
        "smallcaps": [any(letter.small_capital for letter in run) for _, run in pieces],
        "bold": _smoothed([_odds(run, "bold", max(weight + 3, 0)) for _, run in pieces]),
    }
    spans: list[list[StyleSpan]] = [[] for _ in words]
    for style, styled in verdicts.items():
        for number, (index, run) in enumerate(pieces):
            if styled[number]:
                start = next(at for at, letter in enumerate(words[index]) if letter is run[0])
                goes_on = number and styled[number - 1] and pieces[number - 1][0] == index
                spans[index].append(
                    StyleSpan(spans[index].pop().start if goes_on else start, start + len(run), style)
                )
    return [tuple(each) for each in spans]


def _odds(run: Letters, trait: str, handicap: float) -> float:
    odds = sum(_capped(letter.odds(trait, "yes", "no") - handicap, _MOST) for letter in run)
    # Many italic founts borrow upright figures, so a number within an italic title goes along with it.
    return max(odds, -_MOST) if trait == "italic" and run[0].char.isdigit() else odds


def _capped(value: float, limit: float) -> float:
    return min(max(value, -limit), limit)


def _smoothed(odds: list[float]) -> list[bool]:
    """The best labelling of a chain in which each change has a price."""

    def carried(values: list[float]) -> list[float]:
        messages = [0.0]
        for value in values[:-1]:
            messages.append(_capped(messages[-1] + value, _CHANGE))
        return messages

    return [
        own + left + right > 0
        for own, left, right in zip(odds, carried(odds), carried(odds[::-1])[::-1], strict=False)
    ]
