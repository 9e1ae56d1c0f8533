"""What the SVM sees of a note: its words and punctuation, and BILBO's local and global features."""

import re
from collections.abc import Iterator
from itertools import pairwise

from bibscan.records.entry import Entry
from bibscan.segment.tokens import Tokens
from bibscan.text.folding import fold

_INITIAL = r"\b[^\W\d_a-z][hl]?\.[\s-]?(?=[^\W\d_a-z])"
# Whether they occur counts, not how often.
_LOCAL = {
    "pages": re.compile(r"\b(?:pp?|S|págs?)\.?\s?\d"),
    "link": re.compile(r"https?:|www\."),
    "editor": re.compile(r"\b(?i:eds?|éds?|dir|hrsg|hg|coord|orgs?)\b[.)]"),
    "imprint": re.compile(r"[,:(]\s?(?:1[5-9]|20)\d\d[a-z]?\s?[,.;:)]"),
    "name": re.compile(rf"(?:{_INITIAL}|\b[^\W\d_a-z]\w+ )[^\W\d_a-z][\w'’-]+\s?[,:(]\s?[«“\"„\w]"),
}
_GLOBAL = {
    "initial": re.compile(_INITIAL),
    "first initial": re.compile(rf"^\W*{_INITIAL}"),
    "number": re.compile(r"\d"),
}
_MARK = re.compile(r"[^\w\s]")
_SAME_MARKS = str.maketrans("«»“”„‘’–—[]", '"""""\'\'--()')
_OUTLINE = [
    (re.compile(pattern), sign)
    for pattern, sign in (
        (r"[A-ZÀ-Þ]\w+", "A"),
        (r"[a-zà-ÿ]{3,}", "a"),
        (r"\b[12]\d{3}\b", "Y"),
        (r"\d+", "0"),
        (r"\s", ""),
        (r"a+", "a"),
    )
]
_OPENING = 3  # tokens


def features_of(tokens: Tokens) -> Iterator[set[str]]:
    """For each note, the names of the features that it has."""
    folded = [fold(word) if word.isalpha() else _shape(word) for word in tokens.words]
    shapes = list(map(_shape, tokens.words))
    marks = [
        delimiter.translate(_SAME_MARKS).replace(" ", "").replace("\xa0", "")[:3]
        for delimiter in tokens.delimiters
    ]
    italic = tokens.styled("italic").tolist()
    word, after = tokens.word.tolist(), tokens.after.tolist()
    for entry, (start, end) in zip(tokens.entries, pairwise(tokens.offsets.tolist()), strict=True):
        forms = [shapes[word[at]] + "i" * italic[at] + marks[after[at]] for at in range(start, end)]
        yield {
            *(f"word {folded[word[at]]}" for at in range(start, end)),
            *(f"mark {marks[after[at]]}" for at in range(start, end)),
            *(f"forms {first} {second}" for first, second in pairwise(["^", *forms, "$"])),
            f"opening {' '.join(forms[:_OPENING])}",
            *_outlines(entry.text),
            *_of_the_whole(entry, end - start),
        }


def _outlines(text: str) -> Iterator[str]:
    """Short runs of its outline, in which "Holm, Tides of old, 1990." is "A,Aa,Y."."""
    for pattern, sign in _OUTLINE:
        text = pattern.sub(sign, text)
    text = f"^{text}$"
    return (f"outline {text[at : at + size]}" for size in (3, 4, 5) for at in range(len(text) - size + 1))


def _of_the_whole(entry: Entry, length: int) -> Iterator[str]:
    yield from (f"local {name}" for name, pattern in _LOCAL.items() if pattern.search(entry.text))
    yield from (f"local {style}" for _, _, style in entry.styles)
    for start, end, style in entry.styles:
        words = entry.text[start:end].split()
        yield f"local {style} words {min(len(words), 4)} {entry.text[start:end].lstrip()[:1].isupper()}"
        yield f"local {style} between {entry.text[:start].rstrip()[-1:]} {entry.text[end:].lstrip()[:1]}"
    for name, pattern in _GLOBAL.items():
        yield f"global {name}" if pattern.search(entry.text) else f"global no {name}"
    yield f"global marks {min(len(_MARK.findall(entry.text)), 2)}"
    yield f"global length {length.bit_length()}"


def _shape(word: str) -> str:
    if word.isdecimal():
        return "year" if len(word) == 4 and word[0] in "12" else "0"
    if not word.isalpha():
        return "a0"
    if word.islower():
        return "a" if len(word) > 3 else fold(word)
    return "A" if len(word) == 1 else "AA" if word.isupper() else "Aa"
