"""Reads some words again: foreign ones by other models, small capitals made even, doubtful ones wider."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby
from statistics import fmean

import numpy as np

from bibscan.ocr.capitals import enlarged, in_small_capitals
from bibscan.ocr.glyphs.frames import Frames
from bibscan.ocr.glyphs.network import FRAME
from bibscan.ocr.glyphs.traits import SCRIPTS, is_foreign, traits_of
from bibscan.ocr.letters import Letters, confidence, text_of
from bibscan.ocr.lines import Grey
from bibscan.ocr.spelling import spell
from bibscan.ocr.strips import Strip
from bibscan.ocr.tesseract.engine import Engine

_SURE = 0.8  # of a word in small capitals
_DOUBTFUL = 0.45
_MARGIN = 4  # in a wider one, the Greek and Russian models imagine signs
_WIDER = 1.3
_ROMAN = set("IVXLCDM")


@dataclass
class Draft:
    """A line while it is being read."""

    strip: Strip
    frames: Frames
    words: list[Letters]


@dataclass
class _Phrase:
    """Neighbouring words of a line."""

    draft: Draft
    words: list[Letters]

    @property
    def span(self) -> tuple[int, int]:
        return self.words[0][0].start, self.words[-1][-1].end

    @property
    def picture(self) -> Grey:
        start, end = self.span
        return self.draft.strip.pixels[:, max(start - 1, 0) * FRAME : (end + 1) * FRAME]

    def replace(self, words: list[Letters]) -> None:
        at = next(index for index, word in enumerate(self.draft.words) if word is self.words[0])
        self.draft.words[at : at + len(self.words)] = words


def look_again(drafts: Sequence[Draft], engine: Engine, other_scripts: Sequence[str]) -> None:
    _try_other_scripts(drafts, engine, other_scripts)
    _reread_small_capitals(drafts, engine)
    _reread_doubtful(drafts, engine)


def _try_other_scripts(drafts: Sequence[Draft], engine: Engine, models: Sequence[str]) -> None:
    phrases = [phrase for draft in drafts for phrase in _phrases(draft, _foreign_words(draft))]
    attempts = [_read(phrases, [each.picture for each in phrases], engine, model) for model in models]
    for phrase, *others in zip(phrases, *attempts, strict=True):
        foreign = [words for words in others if any(is_foreign(each.char) for word in words for each in word)]
        phrase.replace(max([phrase.words, *foreign], key=lambda words: _script_merit(phrase, words)))


def _foreign_words(draft: Draft) -> list[bool]:
    """Beside a clearly foreign word, less evidence will do: Η, και and на have Latin look-alikes."""
    shares = [_foreign_share(draft, word) for word in draft.words]
    clear = [False, *(share > 0.4 for share in shares), False]
    return [
        clear[index + 1] or (share > 0.1 and (clear[index] or clear[index + 2]))
        for index, share in enumerate(shares)
    ]


def _foreign_share(draft: Draft, word: Letters) -> float:
    letters = [letter for letter in word if letter.char.isalpha()]
    if _ROMAN.issuperset(text_of(letters)) and len(letters) != 1:
        return 0.0  # III is not Ш
    share = 1 - draft.frames.share("script", "latin", letters[0].start, letters[-1].end)
    # The network knows two other alphabets. A long word that nobody can read may be in a third.
    return max(share, 0.5) if len(letters) > 3 and confidence(word) < 0.1 else share


def _script_merit(phrase: _Phrase, words: list[Letters]) -> float:
    """Tesseract's confidence, and how far the network sees the alphabet that it was read in."""
    letters = [letter for word in words for letter in word if letter.char.isalpha()]
    shares = [phrase.draft.frames.share("script", script, *phrase.span) for script in SCRIPTS]
    return fmean([letter.trust + shares[traits_of(letter.char).script] for letter in letters] or [0])


def _reread_small_capitals(drafts: Sequence[Draft], engine: Engine) -> None:
    words = [(draft, word) for draft in drafts for word in draft.words if confidence(word) < _SURE]
    phrases = [_Phrase(draft, [word]) for draft, word in words if in_small_capitals(word) and _is_latin(word)]
    pictures = [enlarged(phrase.draft.strip.pixels, phrase.words[0]) for phrase in phrases]
    _keep_better(phrases, _read(phrases, pictures, engine), by=0)


def _reread_doubtful(drafts: Sequence[Draft], engine: Engine) -> None:
    def doubtful(word: Letters) -> bool:
        return confidence(word) < _DOUBTFUL and _is_latin(word) and not in_small_capitals(word)

    phrases = [phrase for draft in drafts for phrase in _phrases(draft, list(map(doubtful, draft.words)))]
    _keep_better(phrases, _read(phrases, [each.picture for each in phrases], engine, stretch=_WIDER), by=0.1)


def _is_latin(word: Letters) -> bool:
    return not any(is_foreign(letter.char) for letter in word)


def _phrases(draft: Draft, chosen: list[bool]) -> list[_Phrase]:
    groups = groupby(zip(draft.words, chosen, strict=True), lambda pair: pair[1])
    phrases = [_Phrase(draft, [word for word, _ in pairs]) for wanted, pairs in groups if wanted]
    return [phrase for phrase in phrases if phrase.span[0] < phrase.span[1]]


def _read(
    phrases: list[_Phrase], pictures: list[Grey], engine: Engine, model: str | None = None, stretch: float = 1
) -> list[list[Letters]]:
    padded = [np.pad(picture, ((0, 0), (_MARGIN, _MARGIN)), constant_values=255) for picture in pictures]
    return [
        spell(phrase.draft.frames, readings, *phrase.span)
        for phrase, readings in zip(phrases, engine.read(padded, model, stretch), strict=True)
    ]


def _keep_better(phrases: list[_Phrase], attempts: list[list[Letters]], by: float) -> None:
    for phrase, words in zip(phrases, attempts, strict=True):
        if words and min(map(confidence, words)) > min(map(confidence, phrase.words)) + by:
            phrase.replace(words)
