"""Finds small capitals, and gives every letter its proper case: Kreiser, not KREISER or KrEIsER."""

import cv2
import numpy as np

from bibscan.ocr.glyphs.network import FRAME
from bibscan.ocr.glyphs.traits import capital, is_foreign, small
from bibscan.ocr.letters import Letter, Letters, runs
from bibscan.ocr.lines import Grey
from bibscan.ocr.strips import ASCENT, BASELINE, HEIGHT, INK

# In log-odds.
_MOST = 5.0  # that one letter can say
_ENOUGH = 2.5
_READ_AS_CAPITAL = 2.0  # a low letter inside a word: all that tells a small capital O from an o


def in_small_capitals(word: Letters) -> list[Letters]:
    return [run for run in runs(word, str.isalpha) if _are_small_capitals(run)]


def restore_case(word: Letters) -> None:
    for run in runs(word, str.isalpha):
        if _are_small_capitals(run):
            for index, letter in enumerate(run):
                # An initial is a capital unless it is plainly low, and the other way round.
                tall = _tallness(letter) > (_ENOUGH if index else -1.5)
                letter.char = capital(letter.char) if tall else small(letter.char.replace("ı", "i"))
                letter.small_capital = True
        else:
            for letter in run:
                if abs(tall_by := _tallness(letter)) > 1 + 3 * letter.trust**2 and not is_foreign(
                    letter.char
                ):
                    letter.char = capital(letter.char) if tall_by > 0 else small(letter.char)


def enlarged(pixels: Grey, word: Letters) -> Grey:
    """The word with its small capitals as tall as the others, since Tesseract was not taught the mixture."""
    low, tops = np.zeros(pixels.shape[1], bool), []
    for letter in (letter for run in in_small_capitals(word) for letter in run if _tallness(letter) < 0):
        columns = slice(letter.start * FRAME, letter.end * FRAME)
        low[columns] = True
        tops.append((pixels[:, columns] < INK).any(axis=1).argmax())
    zoom = float(np.clip(ASCENT / max(BASELINE - np.median(tops), 1), 1, 1.6))
    columns = slice(word[0].start * FRAME, word[-1].end * FRAME)
    picture = pixels[:, columns]
    stretch = np.array([[1, 0, 0], [0, zoom, (1 - zoom) * (BASELINE - 0.5)]])
    grown = cv2.warpAffine(picture, stretch, (picture.shape[1], HEIGHT), borderValue=(255,))
    return np.where(low[columns], grown, picture).astype(np.uint8)


def _are_small_capitals(run: Letters) -> bool:
    votes = [
        min(max(letter.odds("case", "small capital", "lower"), -_MOST), _MOST)
        + _READ_AS_CAPITAL * (index > 0 and letter.char.isupper())
        for index, letter in enumerate(run)
        if _tallness(letter) < 0
    ]
    return len(run) > 1 and 2 * len(votes) >= len(run) and sum(votes) > _ENOUGH


def _tallness(letter: Letter) -> float:
    """The log-odds that it is a full capital."""
    return letter.score("case", "capital") - max(
        letter.score("case", "small capital"), letter.score("case", "lower")
    )
