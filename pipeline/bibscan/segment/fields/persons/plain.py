"""A short way through the fields that hold nothing but ordinary names, as most do."""

import re
from collections.abc import Callable

from bibscan.records.parts import Person
from bibscan.segment.fields.persons.words import WORD

_UPPER = "".join(letter for letter in map(chr, range(0x41, 0x180)) if letter.isupper())
_LOWER = "".join(letter for letter in map(chr, range(0x61, 0x180)) if letter.islower())
_WORD = rf"[{_UPPER}][{_LOWER}]{{2,}}"
_INITIALS = rf"[{_UPPER}]\.(?: ?[{_UPPER}]\.)*"
_AND = r",? (?:and|&|und|et) "
_APART = r"; | — "

# For each form of name: its family and given names, and what may stand between two such names.
_FORMS = [
    (re.compile(name), re.compile(rf"{bare}(?:(?:{between}){bare})*[.,:]?"))
    for name, between in (
        (rf"(?P<family>{_WORD}), (?P<given>{_INITIALS})", f", |{_AND}|{_APART}"),
        (rf"(?P<given>{_INITIALS}) (?P<family>{_WORD})", f", |{_AND}|{_APART}"),
        (rf"(?P<family>{_WORD}), (?P<given>{_WORD}(?: {_WORD})?(?: {_INITIALS})?)", _APART),
    )
    for bare in [re.sub(r"\?P<\w+>", "?:", name)]
]
# Only where the profile says that this is the order.
_GIVEN_FIRST = re.compile(rf"(?P<given>{_WORD}(?: {_INITIALS})?) (?P<family>{_WORD})")
_WITH_GIVEN_FIRST = [*_FORMS, (_GIVEN_FIRST, re.compile(rf"{_GIVEN_FIRST.pattern}[.,:]?"))]
_WORDS = re.compile(_WORD)


def plain_persons(
    text: str, role: str, class_of: Callable[[str], str], markers: set[str], *, given_first: bool
) -> list[Person] | None:
    """None where the field needs a closer look."""
    for name, whole in _WITH_GIVEN_FIRST if given_first else _FORMS:
        if whole.fullmatch(text):
            if any(class_of(word) != WORD or word.lower() in markers for word in _WORDS.findall(text)):
                return None
            return [
                Person(role, each["family"], each["given"], printed=each[0]) for each in name.finditer(text)
            ]
    return None
