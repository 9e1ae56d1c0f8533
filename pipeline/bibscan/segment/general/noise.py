"""Entries as OCR might have read them."""

from random import Random

from msgspec.structs import replace

from bibscan.records.entry import Entry
from bibscan.segment.learning.targets import rewritten
from bibscan.text.folding import fold

_MISREAD = {
    **{"l": "1Ii", "I": "l1|", "1": "lI", "0": "Oo", "O": "0Q", "5": "S", "S": "5s", "8": "B3", "J": "]I"},
    **{
        "e": "co",
        "c": "e",
        "a": "eo",
        "n": "ur",
        "u": "n",
        "h": "b",
        "i": "lı",
        "t": "f",
        "r": "t",
        "s": "a",
    },
    **{".": ",,", ",": "..;", ":": ";.", ";": ":,", "(": "{[", ")": "}]", "-": "—~", "–": "-", "—": "-"},
    **{"“": '"', "”": '"', "‘": "'", "’": "'"},
}
_SPECKS = (" . ", " ' ", " | ", " ,", "- ")


def misread(entry: Entry, random: Random) -> Entry:
    rate = random.choice((0.005, 0.01, 0.02, 0.04))
    characters = list(entry.text)
    for start, end, style in entry.styles:
        if style == "smallcaps" and random.random() < 0.4:
            share = random.choice((0.4, 1))
            characters[start:end] = [
                it.upper() if random.random() < share else it for it in characters[start:end]
            ]
    for index, character in enumerate(characters):
        if random.random() < (3 * rate if character in ".,:" else rate):
            characters[index] = _instead(character, entry.text[index - 1 : index], random)
    # A type style is missed here and there, or seen in a part of its words only.
    styles = tuple(
        style._replace(start=random.randrange(style.start, style.end)) if random.random() < 0.15 else style
        for style in entry.styles
        if random.random() < 0.9
    )
    return rewritten(replace(entry, styles=styles), characters)


def _instead(character: str, previous: str, random: Random) -> str:
    if character == " ":
        return random.choice(_SPECKS) if previous.isalnum() else ""
    if character in ".," and random.random() < 0.4:
        return ""
    if character in _MISREAD:
        return random.choice(_MISREAD[character])
    return "rn" if character == "m" else fold(character) if character.islower() else character
