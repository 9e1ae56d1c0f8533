"""Italic and bold, decided for each run of letters and digits in the light of its neighbours."""

from collections.abc import Sequence
from statistics import fmean, median

from bibscan.ocr.glyphs.frames import Frames
from bibscan.ocr.letters import Letters, runs
from bibscan.records.page import Style, StyleSpan

_CHANGE = 2.5  # what a change of style within a line costs, in log-odds
_MOST = 4.0  # that one letter can say
_AROUND = 3  # lines
# From a logistic regression on pages that we set.
_PER_STROKE, _PER_ODDS, _HEAVIER = 16.0, 0.75, 4.4


def find_styles(lines: Sequence[tuple[Frames, Sequence[Letters]]]) -> list[list[tuple[StyleSpan, ...]]]:
    """For each word of each line of a page."""
    weights = [
        [_weight(frames, run) for word in words for run in runs(word, str.isalnum)] for frames, words in lines
    ]
    on_page, styles = _typical(weights), []
    for at, (_, words) in enumerate(lines):
        # Bold is heavier than the page and than the lines around it, as presses ink unevenly.
        least = max(on_page, _typical(weights[max(at - _AROUND, 0) : at + _AROUND + 1])) + _HEAVIER
        styles.append(_line_styles(words, [weight - least for weight in weights[at]]))
    return styles


def _typical(lines: Sequence[Sequence[float]]) -> float:
    return median([weight for line in lines for weight in line] or [0])


def _weight(frames: Frames, run: Letters) -> float:
    """In log-odds of bold, but for a constant. The measured strokes say more than the network does."""
    seen = fmean(letter.odds("bold", "yes", "no") for letter in run)
    return _PER_STROKE * frames.stroke(run[0].start, run[-1].end) + _PER_ODDS * seen


def _line_styles(words: Sequence[Letters], bold: Sequence[float]) -> list[tuple[StyleSpan, ...]]:
    pieces = [(index, run) for index, word in enumerate(words) for run in runs(word, str.isalnum)]
    verdicts: dict[Style, list[bool]] = {
        "italic": _smoothed([_italic_odds(run) for _, run in pieces]),
        "smallcaps": [any(letter.small_capital for letter in run) for _, run in pieces],
        "bold": _smoothed(
            [len(run) * _capped(odds, _MOST) for (_, run), odds in zip(pieces, bold, strict=True)]
        ),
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


def _italic_odds(run: Letters) -> float:
    odds = sum(_capped(letter.odds("italic", "yes", "no"), _MOST) for letter in run)
    # Many italic founts borrow upright figures, so a number within an italic title goes along with it.
    return max(odds, -_MOST) if run[0].char.isdigit() else odds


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
