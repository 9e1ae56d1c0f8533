"""Bringing a field of names into one form: a semicolon between names, a comma before given names."""

import re

from bibscan.segment.fields.cleaning import any_of
from bibscan.segment.fields.persons.vocabulary import OTHERS
from bibscan.segment.fields.settings import PersonSettings

_SEPARATOR = re.compile(r"[/|]|[—―]| [-–]+ ?|[-–]+ |--|(?<=\.)[-–](?=[^\W\d_]{3})")
_CLEAN = re.compile(r" ?(?:(?:[A-Z]?[a-zà-ž]+|[A-Z]+|&)\.?,?(?: |$))+")  # needs no mending
_BRACKETED = re.compile(r" ?\(([^()]*)\)?")
_STOP_FOR_COMMA = re.compile(r"(?<=[^\W\d_]{4})\. (?=\w)")
_GLUED = re.compile(r"(?<=\.)(?=[^\W\d_]{3})|(?<=[^\W\d_]{3})(?=[A-Z]\.)(?<![A-Z])")
_STRAY = re.compile(r"""[\[\]()*"“”„«»<>_]|\b\d+\b[a-z]?|(?<![^ ,;])[.:]+|:""")
_SPLIT_INITIAL = re.compile(r"^ ?([^\W\d_]) ([^\W\d_]{3,},)")
_KEY = re.compile(r"^(\w+)\D{0,30}? \d{4}[a-z]?\W+(?=\1\b)")  # "Doe 1990 Doe, J."
_DASH = re.compile(r"[-–](?=[^\W\d_])")


class Punctuation:
    def __init__(self, settings: PersonSettings) -> None:
        self._hyphen_separates = settings.hyphen_separates
        self.markers = {marker.lower().rstrip(".:") for marker in settings.markers}
        words = any_of((*settings.markers, *OTHERS))
        self._marker = re.compile(rf"(?<![^ (\[,;/&.])(?:{words})(?![^ )\],;:/.])[.:]*", re.IGNORECASE)

    def unmarked(self, text: str, is_author: bool) -> str:
        """With a semicolon for each word such as "eds." or "et al."."""

        def replacement(match: re.Match[str]) -> str:
            word = match[0].rstrip(".:")
            if word.islower() or (len(word) > 3 and " " not in word) or match[0][-1] == ":":
                return ";"
            # "Ed", "Tr." and "E. A." may be a name or initials, unless their place says otherwise.
            bracketed = text[match.start() - 1 : match.start()] in ("(", "[")
            if word.lower() in self.markers:
                leading = not text[: match.start()].strip(" ([") and (
                    word != match[0] or word.lower() != "ed"
                )
                trailing = not text[match.end() :].strip(" .,;:") and word.istitle() and word != match[0]
                return (
                    ";"
                    if bracketed or len(word) > 3 or (not is_author and (leading or trailing))
                    else match[0]
                )
            return ";" if len(word) > 4 or word[:2].lower() == "et" else match[0]

        return self._marker.sub(replacement, text)

    def groups(self, text: str, keep_bracketed: bool) -> list[str]:
        """The stretches that certainly hold different persons."""
        text = _KEY.sub("", text)
        if "(" in text:
            text = _BRACKETED.sub(lambda match: _bracketed(match, keep_bracketed), text)
        if not _CLEAN.fullmatch(text):
            text = _GLUED.sub(" ", _STRAY.sub(" ", _SEPARATOR.sub(";", text)))
        groups = [group if "," in group else _STOP_FOR_COMMA.sub(", ", group) for group in text.split(";")]
        groups = [_SPLIT_INITIAL.sub(_joined, group) for group in groups]
        if self._hyphen_separates:
            return [name for group in groups for name in _at_hyphens(group)]
        return groups


def parted_at_gaps(text: str) -> str:
    """A wide gap between two whole names stands for a semicolon."""
    first, *others = text.split("\t")
    names = [first]
    for piece in others:
        whole = " " in names[-1].strip() and " " in piece.strip() and not names[-1].rstrip().endswith(",")
        names[-1:] = [names[-1], piece] if whole else [f"{names[-1]} {piece}"]
    return ";".join(names)


def _bracketed(match: re.Match[str], keep: bool) -> str:
    """French lists print "Dalloz (Édouard)" and "Haas (de), Hein". Other brackets hold remarks."""
    inside = match[1].strip()
    if ";" in inside:
        return ";"
    before = re.split("[,;]", match.string[: match.start()])
    if inside.islower() and len(inside) < 8:
        return f" {inside} "
    has_given = "." in before[-1] or (len(before) == 2 and ")" not in before[0] and not before[1].isupper())
    return f", {inside};" if keep and inside[:1].isupper() and not has_given else " "


def _joined(match: re.Match[str]) -> str:
    """OCR parts the large capital from the small ones, as in "K öktürk, Milay"."""
    return match[1] + match[2] if match[1].isupper() and match[2].islower() else match[0]


def _at_hyphens(group: str) -> list[str]:
    """In "Diem, Werner-Majer, Hans" the words between two commas hold the end of one name and a start."""
    chunks = group.strip(" ,").split(",")
    if len(chunks) < 3:
        return [group]
    for index in range(1, len(chunks) - 1):
        chunk = chunks[index]
        dashes = [
            dash.start() for dash in _DASH.finditer(chunk) if chunk[dash.end() + 1 : dash.end() + 2] != "."
        ]
        if dashes and " " not in chunks[0].strip():
            cut = max(
                dashes,
                key=lambda at: (
                    chunk[at] != "-",
                    chunk[at + 1 : at + 3].isupper(),
                    chunk[at + 1].isupper(),
                    at,
                ),
            )
            chunks[index] = f"{chunk[:cut]};{chunk[cut + 1 :]}"
    return ",".join(chunks).split(";")
