"""Garbles a page as OCR would."""

import random

from msgspec.structs import replace

_LOOKS_LIKE = dict(zip("0123456789.,:;[]()eclimnIOSB", "OlZ8A6578g,.;:({[]cel1nul058", strict=True))


def misread(page, rate, seed=0):
    """Changes about that share of the characters (half have a look-alike), and lines' sizes a little."""
    chance = random.Random(seed * 1000 + len(page.lines))

    def garbled(word):
        text = "".join(
            _LOOKS_LIKE.get(char, char) if chance.random() < 2 * rate else char for char in word.text
        )
        return replace(word, text=text)

    def changed(line):
        size = line.x_height * chance.uniform(1 - 3 * rate, 1 + 3 * rate)
        return replace(line, words=tuple(map(garbled, line.words)), x_height=size)

    return replace(page, lines=tuple(map(changed, page.lines))) if rate else page
