"""Corrects the accents of Latin letters. Tesseract turns ō into ö, and has no ḥ or ṣ at all."""

from bibscan.ocr.glyphs.traits import SHAPES, capital, character, traits_of
from bibscan.ocr.letters import Letter, Letters


def mend_accents(word: Letters) -> None:
    for letter in word:
        traits = traits_of(letter.char)
        if traits.script or not letter.char.isalpha() or len(SHAPES[traits.shape]) > 1:
            continue
        marks = _mark(letter, "above", traits.above), _mark(letter, "below", traits.below)
        if marks != (traits.above, traits.below) and (char := character(traits.shape, *marks)):
            letter.char = ("İ" if char == "i" else capital(char)) if letter.char.isupper() else char


def _mark(letter: Letter, side: str, read: int) -> int:
    scores = letter.scores(side)
    seen = int(scores.argmax())
    if seen == read:
        return read
    if letter.char == "i" and side == "above":
        # In heavy print the dot runs into the stem, which is far commoner than a dotless i.
        margin = 1 + 2 * letter.trust**2 if seen else 4 + 4 * letter.trust
    elif read and seen:
        margin = 0.7 + 2 * letter.trust**4  # both see an accent, and the network has met all kinds alike
    else:
        margin = 1.5 + 2 * letter.trust**2
    return seen if scores[seen] - scores[read] > margin else read
